using System.Runtime;

namespace Fitting.Cli;

/// <summary>
/// A short job spends most of its time compiling. The runtime can note which methods a command needs,
/// and on the next run compile them ahead on another core. The note is a cache: it may be deleted, and it changes no
/// result.
/// </summary>
internal static class StartupProfile
{
    public static void Start(string home, string? command)
    {
        if (command is not ("fit" or "refit" or "report" or "predict"))
        {
            return;
        }

        try
        {
            ProfileOptimization.SetProfileRoot(Directory.CreateDirectory(Path.Combine(home, "cache")).FullName);
            ProfileOptimization.StartProfile(command + ".profile");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A home that cannot be written only makes the start slower.
        }
    }
}

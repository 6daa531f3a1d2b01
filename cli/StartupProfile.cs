using System.Runtime;

namespace Fitting.Cli;

/// <summary>
/// A short job spends most of its time loading and compiling code. The runtime can note which methods a command needs,
/// and on the next run prepare them ahead on another core. The note is a cache: it may be deleted, and it changes no
/// result.
/// </summary>
/// <remarks>
/// The runtime would write the note anew at every exit, in thousands of small pieces. So it is given a copy in a folder
/// that is then taken away, and gets that folder back only if the note has served this run badly.
/// </remarks>
internal sealed class StartupProfile : IDisposable
{
    private readonly string kept;
    private readonly string folder;
    private readonly string copy;

    private StartupProfile(string home, string command)
    {
        kept = Path.Join(home, "cache", command + ".profile");
        folder = Path.Join(home, "cache", Path.GetRandomFileName());
        copy = Path.Join(folder, "profile");
    }

    // A note is of little use if the program's own thread had to compile most methods itself.
    private static bool HasServedBadly =>
        JitInfo.GetCompiledMethodCount(currentThread: true) > JitInfo.GetCompiledMethodCount() / 2;

    /// <summary>Null for a command that is not worth it.</summary>
    public static StartupProfile? Start(string home, string[] arguments)
    {
        if (arguments is not ["fit" or "refit" or "report" or "predict", ..])
        {
            return null;
        }

        var profile = new StartupProfile(home, arguments[0]);
        profile.WithFolder(profile.Play);
        return profile;
    }

    public void Dispose()
    {
        if (HasServedBadly)
        {
            WithFolder(Renew);
        }
    }

    private void Play()
    {
        if (File.Exists(kept))
        {
            File.Copy(kept, copy);
        }

        ProfileOptimization.SetProfileRoot(folder);
        ProfileOptimization.StartProfile(Path.GetFileName(copy));
    }

    // Ending the note writes it, except on a machine with one core.
    private void Renew()
    {
        ProfileOptimization.StartProfile(null);
        if (File.Exists(copy))
        {
            File.Move(copy, kept, overwrite: true);
        }
    }

    private void WithFolder(Action work)
    {
        try
        {
            Directory.CreateDirectory(folder);
            try
            {
                work();
            }
            finally
            {
                Directory.Delete(folder, recursive: true);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            // A home that cannot be written, or a limit on the size of files, only makes the start slower.
        }
    }
}

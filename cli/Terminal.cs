using Fitting.Common;
using Fitting.Reports.Documents;

namespace Fitting.Cli;

/// <summary>
/// All that a command knows of the world outside. Results go to <paramref name="Out"/>; everything else goes to
/// <paramref name="Error"/>.
/// </summary>
/// <param name="Folder">The working directory.</param>
/// <param name="Home">The user's database.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, string Folder, string Home)
{
    public bool OutputIsScreen { get; init; }

    /// <summary>Gives the characters in a line of the output; 0 if there is no limit.</summary>
    public Func<int> ScreenWidth { get; init; } = () => 0;

    public bool ErrorIsScreen { get; init; }

    public CancellationToken Cancellation { get; init; }

    public string PathOf(string path) => Path.Combine(Folder, path);

    /// <summary>Holds a folder against other runs, and says so if it has to wait for one.</summary>
    public IDisposable Lock(string folder) =>
        FolderLock.Acquire(
            PathOf(folder),
            () => Say("Waiting for another solfit that is using the same folder."),
            Cancellation
        );

    public void Say(string message) => Error.WriteLine(PlainText.OneLine(message));

    public void Warn(string message) => Say($"warning: {message}");

    /// <summary>Warns with a sentence that holds full paths.</summary>
    public void Notify(string message) => Warn(Relative(message));

    /// <summary>A text in which paths below the working directory are written from there.</summary>
    public string Relative(string text)
    {
        string prefix = Path.TrimEndingDirectorySeparator(Folder) + Path.DirectorySeparatorChar;
        return Path.GetDirectoryName(Folder) is null
            ? text
            : text.Replace(prefix + "." + Path.DirectorySeparatorChar, "", StringComparison.Ordinal)
                .Replace(prefix, "", StringComparison.Ordinal);
    }

    public void Fail(string message) => Say($"error: {message}");

    public void Print(string line = "") => Out.WriteLine(PlainText.OneLine(line));
}

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>A fit did not converge or failed, or a check found something.</summary>
    public const int Failed = 1;

    public const int BadInput = 2;
}

namespace Fitting.Cli.Output;

/// <summary>Refuses to write over what a command reads, before any work is done.</summary>
internal static class InputGuard
{
    // Links that lead in a circle end here.
    private const int MostLinks = 40;

    private static readonly StringComparison Comparison = OperatingSystem.IsLinux()
        ? StringComparison.Ordinal
        : StringComparison.OrdinalIgnoreCase;

    /// <param name="name">The output as the user wrote it.</param>
    /// <param name="inputs">Files; or folders of a database, which stand for the files in them.</param>
    /// <param name="option">The option that names the output.</param>
    public static void Check(Terminal terminal, string name, IEnumerable<string> inputs, string option)
    {
        string output = terminal.PathOf(name);
        if (Directory.Exists(output) || Path.GetFileName(output).Length == 0)
        {
            throw new InputException(name, "This is a folder.", $"Give {option} the name of a file.");
        }

        bool IsRead(string input) =>
            AreSame(input, output)
            || (
                Directory.Exists(input)
                && IsStudyFile(output)
                && AreSame(input, Path.GetDirectoryName(Resolve(output))!)
            );
        if (File.Exists(output) && inputs.Any(IsRead))
        {
            throw new InputException(
                name,
                "This file is an input, and would be lost. It was left as it is.",
                $"Give {option} another name."
            );
        }
    }

    public static bool AreSame(string first, string second) => Resolve(first).Equals(Resolve(second), Comparison);

    /// <summary>The full path, with every link in it followed.</summary>
    public static string Resolve(string path) =>
        Resolve(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)), MostLinks);

    private static bool IsStudyFile(string path) => Path.GetExtension(path).ToLowerInvariant() is ".csv" or ".json";

    private static string Resolve(string path, int links)
    {
        if (Path.GetDirectoryName(path) is not { } parent || links == 0)
        {
            return path;
        }

        string folder = Resolve(parent, links);
        string resolved = Path.Combine(folder, Path.GetFileName(path));
        return new FileInfo(resolved).LinkTarget is { } target
            ? Resolve(Path.TrimEndingDirectorySeparator(Path.GetFullPath(target, folder)), links - 1)
            : resolved;
    }
}

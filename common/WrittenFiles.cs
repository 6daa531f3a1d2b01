using System.Security.Cryptography;

namespace Fitting.Common;

/// <summary>
/// The record of one set of files that solfit wrote in a folder, such as those of a fit or of a supplement. It is a
/// hidden text file with a hash and a name on each line.
/// </summary>
internal sealed class WrittenFiles
{
    private const string Heading =
        "# Files that solfit wrote here. It replaces or removes one only while it has this SHA-256.";

    // While a set is being put in place the record lists both the old files and the new, and says so.
    private const string Changing = "# The set was being replaced, and may be a mixture.";
    private const int HashLength = 64;

    private readonly string folder;

    public WrittenFiles(string folder, string set)
    {
        this.folder = folder;
        Location = Path.Combine(folder, $".solfit-{set}.sha256");
        using StreamReader? reader = File.Exists(Location) ? new(AtomicFile.OpenShared(Location)) : null;
        Exists = reader?.ReadLine() == Heading;
        while (Exists && reader!.ReadLine() is { } line)
        {
            IsUnfinished |= line == Changing;
            if (line is not ['#', ..] && line.Length > HashLength + 2 && IsWithinFolder(line[(HashLength + 2)..]))
            {
                Entries.Add((line[(HashLength + 2)..], line[..HashLength]));
            }
        }
    }

    public string Location { get; }

    /// <summary>False also if something else has the record's name.</summary>
    public bool Exists { get; }

    /// <summary>Whether the writer was killed while it put the files in place.</summary>
    public bool IsUnfinished { get; }

    /// <summary>The names are relative to the folder, with forward slashes.</summary>
    public HashSet<(string Name, string Hash)> Entries { get; } = [];

    public static string HashOf(string path)
    {
        using FileStream file = AtomicFile.OpenShared(path);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }

    public static Action<Stream> Content(IEnumerable<(string Name, string Hash)> entries, bool isUnfinished) =>
        AtomicFile.AsText(writer =>
        {
            writer.WriteLine(isUnfinished ? $"{Heading}\n{Changing}" : Heading);
            foreach (var (name, hash) in entries.Distinct().OrderBy(entry => entry.Name, StringComparer.Ordinal))
            {
                writer.WriteLine($"{hash}  {name}");
            }
        });

    public bool Lists(string name) => Entries.Any(entry => entry.Name == name);

    /// <summary>Whether a file is there as solfit wrote it.</summary>
    public bool Holds(string name) =>
        Lists(name)
        && Path.Combine(folder, name) is var path
        && File.Exists(path)
        && Entries.Contains((name, HashOf(path)));

    // A record may come from somebody else, with the folder.
    private static bool IsWithinFolder(string name) =>
        !Path.IsPathRooted(name) && !name.Split('/', '\\').Contains("..");
}

using System.Text;

namespace Fitting.Common;

/// <summary>
/// The one writer of output. It replaces or removes a file only if its record shows that solfit wrote it and that it is
/// unchanged. Whatever else is in the way is set aside under another name. A set of files changes whole or not at all.
/// </summary>
/// <param name="set">Names the record. Files of the set that are not written again are removed.</param>
/// <param name="notify">Is told, in a sentence, of whatever was set aside.</param>
internal sealed class FolderWriter(string folder, string set, Action<string>? notify) : IDisposable
{
    /// <summary>Where the files of a release that kept no record go, since they may have been edited.</summary>
    public const string Replaced = "replaced";

    private readonly AtomicFile files = new();
    private readonly OrderedDictionary<string, (string Temporary, string? Hash)> added = [];
    private readonly HashSet<string> withdrawn = [];
    private readonly HashSet<string> claimed = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<string> notices = [];

    public WrittenFiles Record => field ??= new(folder, set);

    /// <summary>Whether the files of the set that are not written again stay.</summary>
    public bool KeepsTheRest { get; init; }

    /// <summary>
    /// The names of files that are solfit's beyond doubt, by their content, or whose content is safe elsewhere.
    /// </summary>
    public Func<string, bool> IsExpendable { get; set; } = _ => false;

    /// <summary>The files that a release without records wrote as this set, as far as can be told.</summary>
    public IReadOnlyCollection<string> Inherited { get; set; } = [];

    /// <summary>Writes one file among others that the same command wrote there before.</summary>
    public static void WriteOne(string path, string set, Action<string>? notify, Action<FolderWriter, string> add)
    {
        using var writer = new FolderWriter(Path.GetDirectoryName(Path.GetFullPath(path))!, set, notify)
        {
            KeepsTheRest = true,
        };
        add(writer, Path.GetFileName(path));
        writer.Commit();
    }

    /// <param name="name">Relative to the folder, with forward slashes.</param>
    public void Add(string name, Action<Stream> write) => Enter(name, Prepare(name, write));

    public void AddText(string name, string text) => Add(name, AtomicFile.AsText(writer => writer.Write(text)));

    /// <summary>
    /// A CSV file. Excel takes one without a byte-order mark to be in the local code page, and some scripts stumble
    /// over the mark, so it gets one exactly when it is more than ASCII.
    /// </summary>
    public void AddCsv(string name, Action<TextWriter> write)
    {
        string plain = Prepare(name, AtomicFile.AsText(write));
        Enter(name, IsAscii(plain) ? plain : Prepare(name, stream =>
                {
                    stream.Write(Encoding.UTF8.Preamble);
                    AtomicFile.CopyOf(plain)(stream);
                }));
    }

    /// <summary>A file under a name that is free, which is left out of the record and so is never touched again.</summary>
    public void AddForGood(string name, Action<Stream> write) => added[name] = (Prepare(name, write), null);

    /// <summary>Removes a file of a set whose other files stay.</summary>
    public void Withdraw(string name) => withdrawn.Add(name);

    /// <summary>Whether a file that has been added is there already, byte for byte.</summary>
    public bool Leaves(string name) => File.Exists(PathOf(name)) && HashOfExisting(PathOf(name)) == added[name].Hash;

    /// <exception cref="FileInUseException">A file cannot be replaced. Nothing has changed then.</exception>
    public void Commit() => Commit([this]);

    /// <summary>Commits several sets as one.</summary>
    public static void Commit(IReadOnlyList<FolderWriter> writers)
    {
        foreach (FolderWriter writer in writers)
        {
            writer.Plan();
        }

        AtomicFile.Commit([.. writers.Select(writer => writer.files)]);
        foreach (FolderWriter writer in writers)
        {
            writer.Announce();
        }
    }

    public void Dispose() => files.Dispose();

    private void Announce() => notices.Distinct().ToList().ForEach(notice => notify?.Invoke(notice));

    private void Plan()
    {
        var written = added
            .Where(file => file.Value.Hash is not null)
            .Select(file => (Name: file.Key, Hash: file.Value.Hash!))
            .ToList();
        bool Stays(string name) => KeepsTheRest && !added.ContainsKey(name) && !withdrawn.Contains(name);
        var kept = Record.Entries.Where(entry => Stays(entry.Name) && Path.Exists(PathOf(entry.Name))).ToList();
        if (!Record.Exists && written.Count > 0 && Path.Exists(Record.Location))
        {
            SetAside(Record.Location, "solfit did not write it");
        }

        // Written first, so that after a crash both the old files and the new are known to be solfit's.
        bool hasRecord = Record.Exists || written.Count > 0;
        if (hasRecord)
        {
            files.Stage(Record.Location, WrittenFiles.Content(Record.Entries.Concat(written), isUnfinished: true));
        }

        foreach (var (name, (temporary, hash)) in added)
        {
            Place(name, temporary, hash);
        }

        var earlier = Record.Entries.Select(entry => entry.Name).Concat(Inherited).Concat(withdrawn).Distinct();
        foreach (
            string name in earlier.Where(name => !added.ContainsKey(name) && !Stays(name) && File.Exists(PathOf(name)))
        )
        {
            Retire(name);
        }

        if (written.Count + kept.Count > 0)
        {
            files.Stage(
                Record.Location,
                WrittenFiles.Content(kept.Concat(written), Record.IsUnfinished && KeepsTheRest)
            );
        }
        else if (hasRecord)
        {
            files.Remove(Record.Location);
        }
    }

    private static bool IsAscii(string path)
    {
        using FileStream file = AtomicFile.OpenShared(path);
        var buffer = new byte[1 << 16];
        for (int count; (count = file.Read(buffer)) > 0; )
        {
            if (!Ascii.IsValid(buffer.AsSpan(0, count)))
            {
                return false;
            }
        }

        return true;
    }

    private string PathOf(string name) => Path.Combine(folder, name.Replace('/', Path.DirectorySeparatorChar));

    private string Prepare(string name, Action<Stream> write)
    {
        // The set's own folder must be there before anything can be written in it.
        if (File.Exists(folder))
        {
            string free = FreeName(folder, ".kept");
            File.Move(folder, free);
            notify?.Invoke($"{folder} was in the way, and solfit did not write it. It is kept as {free}.");
        }

        return files.Prepare(folder, PathOf(name), write);
    }

    private void Enter(string name, string temporary) => added[name] = (temporary, WrittenFiles.HashOf(temporary));

    private void Place(string name, string temporary, string? hash)
    {
        string path = PathOf(name);
        MakeWayForFolder(Path.GetDirectoryName(path)!);
        string? present = File.Exists(path) ? HashOfExisting(path) : null;
        if (present is not null && present == hash)
        {
            return;
        }

        bool isOwn = present is not null && (Record.Entries.Contains((name, present)) || IsExpendable(name));
        if (present is not null && !isOwn && Inherited.Contains(name) && !Record.Lists(name))
        {
            Shelve(name);
        }
        else if (!isOwn && Path.Exists(path))
        {
            SetAside(
                path,
                Record.Lists(name) ? "it has been changed since solfit wrote it" : "solfit has no record of writing it"
            );
        }

        files.Move(temporary, path);
    }

    // A file of the set that is not written again. One that has been edited is the user's now, and stays where it is.
    private void Retire(string name)
    {
        if (Record.Entries.Contains((name, HashOfExisting(PathOf(name)))) || IsExpendable(name))
        {
            files.Remove(PathOf(name));
        }
        else if (Record.Lists(name))
        {
            notices.Add(
                $"{PathOf(name)} is no longer part of the output. It has been changed since solfit wrote it, so it stays."
            );
        }
        else if (Inherited.Contains(name))
        {
            Shelve(name);
        }
    }

    private static string HashOfExisting(string path)
    {
        try
        {
            return WrittenFiles.HashOf(path);
        }
        catch (Exception error) when (error is (IOException and not FileInUseException) or UnauthorizedAccessException)
        {
            throw new FileInUseException(path, error);
        }
    }

    private void MakeWayForFolder(string path)
    {
        if (File.Exists(path) && claimed.Add(path))
        {
            SetAside(path, "solfit did not write it");
        }
    }

    private void SetAside(string path, string why)
    {
        string free = FreeName(path, ".kept");
        files.Move(path, free);
        notices.Add($"{path} was in the way, and {why}. It is kept as {free}.");
    }

    private void Shelve(string name)
    {
        string shelf = PathOf(Replaced);
        MakeWayForFolder(shelf);
        files.Move(PathOf(name), FreeName(Path.Combine(shelf, Path.GetFileName(name)), ""));
        notices.Add(
            $"The files that an earlier release wrote in {folder} are kept in {shelf}, in case you have edited them."
        );
    }

    // figure.svg becomes figure.kept.svg, then figure.kept-2.svg.
    private string FreeName(string path, string tag)
    {
        path = Path.TrimEndingDirectorySeparator(path);
        string extension = Path.GetExtension(path);
        return Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(n => $"{path[..^extension.Length]}{tag}{(n > 1 ? Invariant($"-{n}") : "")}{extension}")
            .First(free => !Path.Exists(free) && claimed.Add(free));
    }
}

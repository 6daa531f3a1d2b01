using System.Text;
using System.Text.RegularExpressions;

namespace Fitting.Common;

/// <summary>
/// Changes several files together. A reader or a crash finds each of them whole; and if one cannot be put in place, the
/// others are put back. It does not ask whose they are: that is for <see cref="FolderWriter"/>.
/// </summary>
internal sealed partial class AtomicFile : IDisposable
{
    // A virus scanner or an indexer holds a file for a moment only.
    private const int Attempts = 4;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    // ERROR_SHARING_VIOLATION on Windows, and EWOULDBLOCK elsewhere.
    private static readonly int SharingViolation =
        OperatingSystem.IsWindows() ? unchecked((int)0x80070020)
        : OperatingSystem.IsMacOS() ? 35
        : 11;

    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    private readonly List<(string From, string To)> moves = [];
    private readonly List<string> temporaries = [];

    public static void Write(string path, Action<Stream> write)
    {
        using var files = new AtomicFile();
        files.Stage(path, write);
        files.Commit();
    }

    public static void WriteText(string path, string text) => Write(path, AsText(writer => writer.Write(text)));

    public static Action<Stream> AsText(Action<TextWriter> write) =>
        stream =>
        {
            using var writer = new StreamWriter(stream, Utf8, 1 << 16, leaveOpen: true) { NewLine = "\n" };
            write(writer);
        };

    /// <summary>Opens a file that Excel, or any other program, may have open too.</summary>
    /// <exception cref="FileInUseException">That program does not share it.</exception>
    public static FileStream OpenShared(string path)
    {
        try
        {
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 1 << 16);
        }
        catch (IOException error) when (error.HResult == SharingViolation)
        {
            throw new FileInUseException(path, error);
        }
    }

    /// <summary>What writes a copy of a file.</summary>
    public static Action<Stream> CopyOf(string path) =>
        stream =>
        {
            using FileStream file = OpenShared(path);
            file.CopyTo(stream);
        };

    /// <summary>Deletes what writers that were killed have left. Call it only with the folder locked.</summary>
    public static void Sweep(string folder)
    {
        string[] candidates = Directory.Exists(folder) ? Directory.GetFiles(folder, ".solfit-*.tmp") : [];
        foreach (string stale in candidates.Where(path => TemporaryName().IsMatch(Path.GetFileName(path))))
        {
            File.Delete(stale);
        }
    }

    /// <summary>Writes a temporary file in a folder, which lasts as long as this object unless it is moved.</summary>
    /// <param name="name">What it is to become, for a message.</param>
    public string Prepare(string folder, string name, Action<Stream> write)
    {
        Directory.CreateDirectory(folder);
        string temporary = NewTemporary(folder);
        try
        {
            using var stream = new FileStream(
                temporary,
                FileMode.CreateNew,
                FileAccess.ReadWrite,
                FileShare.None,
                1 << 16
            );
            write(stream);
            stream.Flush(flushToDisk: true);
            return temporary;
        }
        catch (ArgumentOutOfRangeException error)
            when (error.StackTrace?.Contains("System.IO.RandomAccess", StringComparison.Ordinal) == true)
        {
            // This is how the runtime reports a limit on the size of files.
            throw new IOException($"{name} is larger than the system allows.", error);
        }
    }

    public void Stage(string path, Action<Stream> write) => Move(Prepare(FolderOf(path), path, write), path);

    /// <summary>Plans to move a file or a folder, over any file that is there.</summary>
    public void Move(string from, string to) => moves.Add((from, to));

    /// <summary>Plans to delete a file.</summary>
    public void Remove(string path) => Move(path, NewTemporary(FolderOf(path)));

    /// <summary>Does all that was planned, in that order, or none of it.</summary>
    /// <exception cref="FileInUseException">A file could not be replaced or moved.</exception>
    public void Commit() => Commit([this]);

    /// <summary>Commits several as one.</summary>
    public static void Commit(IReadOnlyList<AtomicFile> all)
    {
        Stack<Action> undo = [];
        foreach (
            var (files, from, to) in all.SelectMany(files => files.moves.Select(move => (files, move.From, move.To)))
        )
        {
            try
            {
                undo.Push(Persistently(() => files.Perform(from, to)));
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                while (undo.TryPop(out Action? step))
                {
                    step();
                }

                string held = files.temporaries.Contains(from) ? to : from;
                throw Path.Exists(held) ? new FileInUseException(held, error) : new IOException(error.Message, error);
            }
        }
    }

    public void Dispose()
    {
        foreach (string temporary in temporaries.Where(File.Exists))
        {
            File.Delete(temporary);
        }
    }

    private static string FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path))!;

    private static Action Persistently(Func<Action> step)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                return step();
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException && attempt < Attempts)
            {
                Thread.Sleep(Pause);
            }
        }
    }

    [GeneratedRegex(@"\A\.solfit-[0-9a-f]{32}\.tmp\z")]
    private static partial Regex TemporaryName();

    private string NewTemporary(string folder)
    {
        temporaries.Add(Path.Combine(folder, $".solfit-{Guid.NewGuid():N}.tmp"));
        return temporaries[^1];
    }

    // Returns what undoes it.
    private Action Perform(string from, string to)
    {
        if (Directory.Exists(from))
        {
            Directory.Move(from, to);
            return () => Directory.Move(to, from);
        }

        if (File.Exists(to))
        {
            string backup = NewTemporary(FolderOf(to));
            File.Replace(from, to, backup, ignoreMetadataErrors: true);
            return () => File.Move(backup, to, overwrite: true);
        }

        bool isNewFolder = !Directory.Exists(FolderOf(to));
        Directory.CreateDirectory(FolderOf(to));
        File.Move(from, to);
        return () =>
        {
            File.Move(to, from);
            if (isNewFolder)
            {
                Directory.Delete(FolderOf(to));
            }
        };
    }
}

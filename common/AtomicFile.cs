using System.Text;

namespace Fitting.Common;

/// <summary>
/// Writes files so that a reader, a crash or a full disk finds either the old content or the new, never a part.
/// An instance holds several back until all are on the disk.
/// </summary>
internal sealed class AtomicFile : IDisposable
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    private readonly List<(string Temporary, string Path)> staged = [];

    public static void Write(string path, Action<Stream> write)
    {
        using var files = new AtomicFile();
        files.Stage(path, write);
        files.Commit();
    }

    public static void WriteText(string path, Action<TextWriter> write) => Write(path, AsText(write));

    public static void WriteText(string path, string text) => WriteText(path, writer => writer.Write(text));

    /// <summary>Deletes what writers that were killed have left. Call it only with the folder locked.</summary>
    public static void Sweep(string folder)
    {
        foreach (string stale in Directory.Exists(folder) ? Directory.GetFiles(folder, ".solfit-*.tmp") : [])
        {
            File.Delete(stale);
        }
    }

    public void Stage(string path, Action<Stream> write)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        Directory.CreateDirectory(folder);
        staged.Add((Path.Combine(folder, $".solfit-{Guid.NewGuid():N}.tmp"), path));
        try
        {
            using var stream = new FileStream(
                staged[^1].Temporary,
                FileMode.CreateNew,
                FileAccess.ReadWrite,
                FileShare.None,
                1 << 16
            );
            write(stream);
            stream.Flush(flushToDisk: true);
        }
        catch (ArgumentOutOfRangeException error)
            when (error.StackTrace?.Contains("System.IO.RandomAccess", StringComparison.Ordinal) == true)
        {
            // This is how the runtime reports a limit on the size of files.
            throw new IOException($"{path} is larger than the system allows.", error);
        }
    }

    public void StageText(string path, Action<TextWriter> write) => Stage(path, AsText(write));

    public void StageText(string path, string text) => StageText(path, writer => writer.Write(text));

    /// <summary>Puts the files in place, in the order in which they were staged.</summary>
    public void Commit()
    {
        staged.ForEach(file => File.Move(file.Temporary, file.Path, overwrite: true));
        staged.Clear();
    }

    public void Dispose() => staged.ForEach(file => File.Delete(file.Temporary));

    private static Action<Stream> AsText(Action<TextWriter> write) =>
        stream =>
        {
            using var writer = new StreamWriter(stream, Utf8, 1 << 16, leaveOpen: true) { NewLine = "\n" };
            write(writer);
        };
}

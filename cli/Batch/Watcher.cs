using Fitting.Common;

namespace Fitting.Cli.Batch;

/// <summary>
/// Runs a batch again whenever one of its inputs is saved. It polls, which also works on network drives and through an
/// editor's save-by-rename, and it waits until the files have stopped changing, so as not to read one that is half
/// written.
/// </summary>
internal static class Watcher
{
    private const int PollMilliseconds = 250,
        CalmPolls = 3;

    // A text file that ends in the middle of a line may be stalled in the middle of a number.
    private const int CalmPollsIfOpen = 12;

    /// <param name="run">Runs the batch and returns the files and folders to watch.</param>
    public static int Run(Terminal terminal, Func<IReadOnlyCollection<string>> run)
    {
        while (!terminal.Cancellation.IsCancellationRequested)
        {
            DateTime began = DateTime.UtcNow;
            IReadOnlyCollection<string> paths = run();
            var seen = Stamps(paths);
            terminal.Out.Flush();
            terminal.Say("Watching for changes; Ctrl-C stops.");

            // A file that was saved during the run may have been read before that.
            bool changed = seen.Exists(file => file.Written >= began && file.Written <= DateTime.UtcNow);
            for (
                int calm = 0;
                !(
                    changed
                    && calm
                        >= (
                            seen.Exists(file => file.Written >= began && EndsOpen(file.Path))
                                ? CalmPollsIfOpen
                                : CalmPolls
                        )
                );

            )
            {
                if (terminal.Cancellation.WaitHandle.WaitOne(PollMilliseconds))
                {
                    break;
                }

                var now = Stamps(paths);
                (changed, calm, seen) = now.SequenceEqual(seen) ? (changed, calm + 1, seen) : (true, 0, now);
            }
        }

        return ExitCode.Done;
    }

    private static List<(string Path, long Length, DateTime Written)> Stamps(IEnumerable<string> paths) =>
        [
            .. paths
                .SelectMany(path => Directory.Exists(path) ? Directory.GetFiles(path).Where(IsStudyFile) : [path])
                .Order(StringComparer.Ordinal)
                .Select(path => new FileInfo(path))
                .Where(file => file.Exists)
                .Select(file => (file.FullName, file.Length, file.LastWriteTimeUtc)),
        ];

    private static bool IsStudyFile(string path) =>
        Path.GetExtension(path) is ".csv" or ".json" && !Litter.Includes(path);

    private static bool EndsOpen(string path)
    {
        try
        {
            using FileStream stream = AtomicFile.OpenShared(path);
            stream.Position = Math.Max(0, stream.Length - 1);
            return stream.ReadByte() is not ('\n' or '\r' or '}' or 0);
        }
        catch (IOException)
        {
            return true;
        }
    }
}

namespace Fitting.Common;

/// <summary>Lets one process at a time write to a folder. The system releases the lock if its holder dies.</summary>
internal static class FolderLock
{
    private const int PauseMilliseconds = 50;
    private const int QuietAttempts = 20;

    /// <summary>Waits for the lock, then clears away the temporary files of writers that were killed.</summary>
    /// <param name="waiting">Called once if another process holds the lock.</param>
    public static IDisposable Acquire(string folder, Action? waiting = null, CancellationToken cancellation = default)
    {
        Directory.CreateDirectory(folder);
        string path = Path.Combine(folder, ".lock");
        for (int attempt = 0; ; attempt++)
        {
            try
            {
                var held = new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
                AtomicFile.Sweep(folder);
                return held;
            }
            catch (IOException error) when (IsHeldElsewhere(error))
            {
                if (attempt == QuietAttempts)
                {
                    waiting?.Invoke();
                }

                cancellation.WaitHandle.WaitOne(PauseMilliseconds);
                cancellation.ThrowIfCancellationRequested();
            }
        }
    }

    // EWOULDBLOCK on Linux and on macOS; a sharing violation on Windows.
    private static bool IsHeldElsewhere(IOException error) => error.HResult is 11 or 35 or unchecked((int)0x80070020);
}

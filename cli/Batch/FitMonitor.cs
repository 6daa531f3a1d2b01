using Fitting.Running;

namespace Fitting.Cli.Batch;

/// <summary>
/// Watches a running fit from a thread of its own: shows its progress and saves its checkpoint. A fit that ends within
/// two seconds causes neither.
/// </summary>
internal sealed class FitMonitor : IDisposable
{
    private const int QuietSeconds = 2,
        LogSeconds = 10,
        SaveSeconds = 5;

    private readonly ManualResetEventSlim stop = new();
    private readonly Thread thread;

    public FitMonitor(Terminal terminal, string name, FitContext context, Action save)
    {
        thread = new(() => Watch(terminal, name, context, save)) { IsBackground = true };
        thread.Start();
    }

    public void Dispose()
    {
        stop.Set();
        thread.Join();
        stop.Dispose();
    }

    private void Watch(Terminal terminal, string name, FitContext context, Action save)
    {
        int shown = 0,
            saved = context.Finished.Count;
        for (int second = 1; !stop.Wait(1000); second++)
        {
            var (stage, done, total, evaluations) = context.Progress;
            string line = Invariant(
                $"{name}: {stage}{(total > 0 ? $" {done}/{total}" : "")}, {evaluations} evaluations, {second} s"
            );
            if (terminal.ErrorIsScreen && second >= QuietSeconds)
            {
                terminal.Error.Write($"\r{line.PadRight(shown)}");
                shown = line.Length;
            }
            else if (second % LogSeconds == QuietSeconds)
            {
                terminal.Say(line);
            }

            if (second % SaveSeconds == QuietSeconds && context.Finished.Count > saved)
            {
                try
                {
                    saved = context.Finished.Count;
                    save();
                }
                catch (Exception error) when (error is IOException or UnauthorizedAccessException)
                {
                    terminal.Warn($"{name}: the checkpoint could not be saved: {error.Message}");
                }
            }
        }

        terminal.Error.Write(shown > 0 ? $"\r{new string(' ', shown)}\r" : "");
    }
}

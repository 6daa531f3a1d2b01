using Fitting.Cli.Configuration;
using Fitting.Optimizers;
using Fitting.Results;
using Fitting.Running;

namespace Fitting.Cli.Batch;

/// <summary>Runs one job, with progress and a checkpoint.</summary>
internal sealed class JobRunner(Terminal terminal, int seed, int threads)
{
    public FitContext NewContext() =>
        new()
        {
            Seed = seed,
            Threads = threads,
            Cancellation = terminal.Cancellation,
        };

    /// <summary>The result, with its provenance. A model that throws fails its own fit.</summary>
    /// <param name="checkpoint">Where to resume from and save to; null for nowhere.</param>
    public FitResult Fit(Job job, string? checkpoint, FitContext? context = null)
    {
        FitResult result;
        try
        {
            result = Watched(job, checkpoint, context ?? NewContext(), running => Fitter.Fit(job.Problem, running));
        }
        catch (Exception error)
            when (error is not (InputException or OperationCanceledException)
                && (error is not IOException || job.Plugin is not null)
            )
        {
            string who = job.Plugin is { } plugin ? $"the plug-in {plugin.Name}" : "the fit";
            result = new()
            {
                Name = job.Name,
                Model = job.Problem.Model.Info.Id,
                Status = FitStatus.Failed,
                Reason = $"{who} threw {App.Describe(error).TrimEnd('.')}",
            };
        }

        result = Grouping.Labelled(result, job);
        return result with
        {
            Warnings = [.. job.Notices, .. result.Warnings],
            Provenance = result.Provenance with
            {
                Seed = seed,
                Configuration = FitSettings.Resolved(job.Configuration, result),
                Inputs = job.Inputs,
                Fingerprint = result.Interrupted ? null : job.Fingerprint,
            },
        };
    }

    /// <summary>Does a shard's share of a job, and saves it.</summary>
    public void FitShare(Job job, string path, Shard shard) => Watched(job, path, NewContext(), context =>
        {
            Fitter.FitShare(job.Problem, context, shard);
            Checkpoint.Save(path, job.Fingerprint, context.Finished, terminal.Notify);
            return true;
        });

    private T Watched<T>(Job job, string? checkpoint, FitContext context, Func<FitContext, T> work)
    {
        void Save()
        {
            if (checkpoint is not null && !context.Finished.IsEmpty)
            {
                Checkpoint.Save(checkpoint, job.Fingerprint, context.Finished, terminal.Notify);
            }
        }

        if (checkpoint is not null && Checkpoint.TryLoad(checkpoint, job.Fingerprint, context.Finished))
        {
            terminal.Say($"{job.Name}: resuming from a checkpoint with {context.Finished.Count} finished tasks.");
        }

        T outcome;
        using (new FitMonitor(terminal, job.Name, context, Save))
        {
            outcome = work(context);
        }

        if (terminal.Cancellation.IsCancellationRequested)
        {
            Save();
        }

        return outcome;
    }
}

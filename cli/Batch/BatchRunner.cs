using Fitting.Cli.Configuration;
using Fitting.Cli.Output;
using Fitting.Datasets.Database;
using Fitting.Optimizers;
using Fitting.Results;

namespace Fitting.Cli.Batch;

/// <summary>What a batch came to.</summary>
/// <param name="Results">By entry; an entry that was not run is absent.</param>
/// <param name="Problems">What kept fits from running.</param>
/// <param name="Read">The files and studies that the entries draw on.</param>
internal sealed record BatchOutcome(
    IReadOnlyDictionary<string, List<FitResult>> Results,
    IReadOnlyList<string> Problems,
    Sources Read,
    int Exit
)
{
    public IReadOnlyList<FitResult> All => [.. Results.Values.SelectMany(list => list)];
}

/// <summary>
/// Goes through the fits of a configuration in order and hands each job to a command. A fault in one stops no other.
/// </summary>
/// <param name="handle">Gives the job's result, or null if this run has none for it.</param>
internal sealed class BatchRunner(Terminal terminal, JobConfig config, Func<Job, FitResult?> handle)
{
    private readonly Dictionary<string, List<FitResult>> results = [];
    private readonly List<string> problems = [];
    private readonly HashSet<string> accounts = [];
    private int exit;

    /// <summary>Is told of each entry or group that could not run, by name, and why.</summary>
    public Action<FitEntry, string, string>? WhenUnrun { get; init; }

    /// <param name="only">
    /// Patterns for the entries to run, along with those whose results they use; none for all.
    /// </param>
    public BatchOutcome Run(IReadOnlyList<string> only)
    {
        var builder = new JobBuilder(
            config,
            new StudyDatabase(config.UsesHome ? terminal.Home : null, config.DatabasePath),
            results
        );
        foreach (FitEntry entry in Choose(only).TakeWhile(_ => !terminal.Cancellation.IsCancellationRequested))
        {
            results[entry.Name] = [];
            Guarded(entry.Name, entry, () => RunEntry(builder.Build(entry)));
        }

        return new(
            results,
            problems,
            builder.Read,
            Math.Max(exit, terminal.Cancellation.IsCancellationRequested ? ExitCode.Failed : ExitCode.Done)
        );
    }

    private List<FitEntry> Choose(IReadOnlyList<string> only)
    {
        HashSet<string> names = [];
        foreach (string pattern in only.DefaultIfEmpty("*"))
        {
            var matching = config
                .Fits.Where(entry => Names.Matches(pattern, entry.Name) || entry.Sweep == pattern)
                .Select(entry => entry.Name)
                .ToList();
            names.UnionWith(
                matching.Count > 0
                    ? matching
                    : throw new InputException(
                        null,
                        $"There is no fit '{Names.Shorten(pattern)}'.",
                        Names.Suggest(pattern, config.Fits.Select(entry => entry.Name))
                    )
            );
        }

        foreach (FitEntry entry in config.Fits.Reverse().Where(entry => names.Contains(entry.Name)))
        {
            names.UnionWith(JobBuilder.Dependencies(entry));
        }

        return [.. config.Fits.Where(entry => names.Contains(entry.Name))];
    }

    private void RunEntry(Job whole)
    {
        foreach (InputRecord file in whole.Inputs.Where(input => input.Columns is not null))
        {
            string account = AccountText.Summary(file.Name, file.Columns!);
            if (accounts.Add(account))
            {
                terminal.Say(account);
            }
        }

        List<string> small = [];
        IReadOnlyList<Job> jobs = Grouping.Split(whole);
        foreach (Job job in jobs.TakeWhile(_ => !terminal.Cancellation.IsCancellationRequested))
        {
            Guarded(job.Name, job.Entry, () =>
            {
                if (
                    job.IsGroup
                    && config.Fits.Any(entry => entry.Name.Equals(job.Name, StringComparison.OrdinalIgnoreCase))
                )
                {
                    throw new InputException(
                        null,
                        "This group would share its folder with another fit.",
                        "Rename one of them."
                    );
                }

                try
                {
                    Record(job, handle(job));
                }
                catch (TooFewRowsException) when (job.IsGroup && small.Count < jobs.Count - 1)
                {
                    small.Add(job.Name);
                }
            });
        }

        if (small.Count > 0)
        {
            problems.Add(
                $"{whole.Name}: {small.Count} of {jobs.Count} groups have too few usable calibration rows and were not fitted: "
                    + $"{string.Join(", ", small.Take(12))}{(small.Count > 12 ? ", ..." : ".")}"
            );
            terminal.Warn(problems[^1]);
        }
    }

    private void Record(Job job, FitResult? result)
    {
        results[job.Entry.Name].AddRange(result is null ? [] : [result]);
        if (result is { Status: not FitStatus.Converged })
        {
            terminal.Fail(
                $"{job.Name}: {(result.Status == FitStatus.Failed ? "failed" : "did not converge")}: {result.Reason}."
            );
            exit = Math.Max(exit, ExitCode.Failed);
        }
    }

    private void Guarded(string name, FitEntry entry, Action action)
    {
        try
        {
            action();
        }
        catch (Exception error)
        {
            string message = App.Describe(error is InputException input ? input.At(entry.Node.Where) : error);
            terminal.Fail($"{name}: {message}");
            problems.Add($"{name} did not run, and any files in its folder are from an earlier run. {message}");
            exit = Math.Max(exit, error is InputException ? ExitCode.BadInput : ExitCode.Failed);
            if (error is not (OperationCanceledException or IOException))
            {
                WhenUnrun?.Invoke(entry, name, message);
            }
        }
    }
}

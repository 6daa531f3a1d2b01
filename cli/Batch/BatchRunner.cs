using Fitting.Cli.Configuration;
using Fitting.Common;
using Fitting.Datasets.Database;
using Fitting.Optimizers;
using Fitting.Reports;
using Fitting.Reports.Pages;
using Fitting.Results;

namespace Fitting.Cli.Batch;

/// <summary>What a batch came to.</summary>
internal sealed record BatchOutcome(IReadOnlyList<FitResult> Results, int Exit);

/// <summary>Runs the fits of a configuration in order and writes their files. A fault in one stops no other.</summary>
internal sealed class BatchRunner(Terminal terminal, JobConfig config, string folder)
{
    private readonly Dictionary<string, List<FitResult>> results = [];
    private readonly List<string> problems = [];
    private int exit;

    public BatchOutcome Run(IReadOnlyList<string> only)
    {
        List<FitEntry> chosen = Choose(only);
        using IDisposable held = FolderLock.Acquire(folder, () => terminal.Say("Waiting for another solfit that is writing to the same folder."), terminal.Cancellation);
        var builder = new JobBuilder(config, new StudyDatabase(terminal.Home, config.DatabasePath), results);
        foreach (FitEntry entry in chosen.TakeWhile(_ => !terminal.Cancellation.IsCancellationRequested))
        {
            results[entry.Name] = [];
            Guarded(entry.Name, entry, () => RunEntry(builder.Build(entry)));
        }

        ResultFiles.WritePage(folder, "index.html", IndexPage.Of([.. config.Fits.SelectMany(entry => results.GetValueOrDefault(entry.Name) ?? Stored(entry))], problems));
        return new([.. results.Values.SelectMany(list => list)], Math.Max(exit, terminal.Cancellation.IsCancellationRequested ? ExitCode.Failed : ExitCode.Done));
    }

    // The entries asked for, and those whose results they use.
    private List<FitEntry> Choose(IReadOnlyList<string> only)
    {
        HashSet<string> names = [];
        foreach (string pattern in only.DefaultIfEmpty("*"))
        {
            var matching = config.Fits.Where(entry => Names.Matches(pattern, entry.Name) || entry.Sweep == pattern).Select(entry => entry.Name).ToList();
            names.UnionWith(matching.Count > 0 ? matching : throw new InputException(null, $"There is no fit '{Names.Shorten(pattern)}'.", Names.Suggest(pattern, config.Fits.Select(entry => entry.Name))));
        }

        foreach (FitEntry entry in config.Fits.Reverse().Where(entry => names.Contains(entry.Name)))
        {
            names.UnionWith(JobBuilder.Dependencies(entry));
        }

        return [.. config.Fits.Where(entry => names.Contains(entry.Name))];
    }

    private void RunEntry(Job whole)
    {
        List<string> small = [];
        IReadOnlyList<Job> jobs = whole.Split();
        foreach (Job job in jobs.TakeWhile(_ => !terminal.Cancellation.IsCancellationRequested))
        {
            Guarded(job.Name, job.Entry, () =>
            {
                try
                {
                    Finish(job, Fit(job));
                }
                catch (TooFewRowsException) when (job.IsGroup && small.Count < jobs.Count - 1)
                {
                    small.Add(job.Name);
                }
            });
        }

        if (small.Count > 0)
        {
            problems.Add($"{whole.Name}: {small.Count} of {jobs.Count} groups have too few usable rows and were not fitted: {string.Join(", ", small.Take(12))}{(small.Count > 12 ? ", ..." : ".")}");
            terminal.Warn(problems[^1]);
        }
    }

    private FitResult Fit(Job job)
    {
        try
        {
            return Fitter.Fit(job.Problem, terminal.Cancellation);
        }
        catch (Exception error) when (error is not (InputException or IOException or OperationCanceledException))
        {
            string who = job.Inputs.FirstOrDefault(input => input.Kind == "assembly") is { } plugin ? $"the plug-in {plugin.Name}" : "the fit";
            return new() { Name = job.Name, Model = job.Problem.Model.Info.Id, Status = FitStatus.Failed, Reason = $"{who} threw {App.Describe(error).TrimEnd('.')}" };
        }
    }

    private void Finish(Job job, FitResult fitted)
    {
        FitResult result = fitted with
        {
            Warnings = [.. job.Notices, .. fitted.Warnings],
            Provenance = fitted.Provenance with { Seed = config.Seed, Configuration = FitSettings.Resolved(job.Configuration, fitted), Inputs = job.Inputs },
        };
        foreach (string warning in result.Warnings)
        {
            terminal.Warn($"{job.Name}: {warning}");
        }

        if (result.Status != FitStatus.Converged)
        {
            terminal.Fail($"{job.Name}: {(result.Status == FitStatus.Failed ? "failed" : "did not converge")}: {result.Reason}.");
            exit = Math.Max(exit, ExitCode.Failed);
        }

        ResultFiles.Write(Path.Combine(folder, job.Name), result);
        results[job.Entry.Name].Add(result);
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
        }
    }

    // The results of an entry that this run passed over.
    private List<FitResult> Stored(FitEntry entry) =>
        [.. OutputFolder.Results(folder, name => name == entry.Name || (entry.Node["groupBy"] is not null && name.StartsWith(entry.Name + "-", StringComparison.Ordinal)))];
}

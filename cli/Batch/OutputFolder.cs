using Fitting.Cli.Configuration;
using Fitting.Models;
using Fitting.Reports;
using Fitting.Reports.Documents;
using Fitting.Reports.Pages;
using Fitting.Results;

namespace Fitting.Cli.Batch;

/// <summary>An output folder, locked against other runs for as long as this object lives.</summary>
internal sealed class OutputFolder : IDisposable
{
    private readonly Terminal terminal;
    private readonly IDisposable held;
    private readonly List<FitChange> changes = [];

    public OutputFolder(Terminal terminal, string name)
    {
        (this.terminal, Location) = (terminal, terminal.PathOf(name));
        held = File.Exists(Location)
            ? throw new InputException(name, "This is a file.", "Name a folder for the results.")
            : terminal.Lock(name);
    }

    public string Location { get; }

    /// <summary>How the results stored by this run differ from those they replaced.</summary>
    public IReadOnlyList<FitChange> Changes => changes;

    /// <summary>The results of each sweep that has any.</summary>
    public static IEnumerable<(string Name, IReadOnlyList<FitResult> Results)> Sweeps(
        JobConfig config,
        Func<FitEntry, IEnumerable<FitResult>> results
    ) =>
        config
            .Fits.Where(entry => entry.Sweep is not null)
            .GroupBy(entry => entry.Sweep!)
            .Select(sweep => (sweep.Key, (IReadOnlyList<FitResult>)[.. sweep.SelectMany(results)]))
            .Where(sweep => sweep.Item2.Count > 0);

    public string CheckpointOf(Job job) => Path.Combine(Location, job.Name, Checkpoint.Name);

    /// <summary>The result in a fit's folder; null if there is none that can be read.</summary>
    public FitResult? Stored(string fit)
    {
        try
        {
            return File.Exists(Path.Combine(Location, fit, ResultFiles.ResultName))
                ? ResultFiles.Read(Path.Combine(Location, fit))
                : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>The stored result of a job, if it is whole and nothing that determines it has changed.</summary>
    public FitResult? Current(Job job) =>
        ResultFiles.IsComplete(Path.Combine(Location, job.Name))
        && Stored(job.Name) is { } result
        && result.Provenance.Fingerprint == job.Fingerprint
            ? result
            : null;

    public FitResult Store(Job job, FitResult result)
    {
        result.Warnings.ToList().ForEach(warning => terminal.Warn($"{job.Name}: {warning}"));
        FitResult? earlier = ResultFiles.HasFingerprint(Path.Combine(Location, job.Name), job.Fingerprint)
            ? null
            : Stored(job.Name);
        FitChange? change =
            earlier is { Parameters.Count: > 0, Interrupted: false } && result.Parameters.Count > 0
                ? FitChange.Between(earlier, result, Restore(earlier, job), Restore(result, job))
                : null;
        ResultFiles.Write(Path.Combine(Location, job.Name), result, change);
        changes.AddRange(change is null ? [] : [change]);
        if (!result.Interrupted)
        {
            File.Delete(CheckpointOf(job));
        }

        return result;
    }

    /// <summary>Writes index.html. Entries that this run passed over appear with their stored results.</summary>
    public void WriteIndex(JobConfig config, BatchOutcome outcome)
    {
        IEnumerable<FitResult> Unrun(FitEntry entry) =>
            Directory
                .GetDirectories(Location)
                .Select(Path.GetFileName)
                .Order(StringComparer.Ordinal)
                .Where(name =>
                    name == entry.Name
                    || (
                        entry.Node["groupBy"] is not null
                        && name!.StartsWith(entry.Name + "-", StringComparison.Ordinal)
                    )
                )
                .Select(name => Stored(name!))
                .OfType<FitResult>()
                .Where(result => (string?)result.Provenance.Configuration?["name"] == entry.Name);

        var results = config.Fits.ToDictionary(
            entry => entry.Name,
            entry => outcome.Results.GetValueOrDefault(entry.Name) ?? [.. Unrun(entry)]
        );
        IEnumerable<Table> rankings = Sweeps(config, entry => results[entry.Name])
            .Select(sweep => SweepTable.Of(sweep.Name, sweep.Results));
        ResultFiles.WritePage(
            Location,
            "index.html",
            IndexPage.Of([.. results.Values.SelectMany(list => list)], outcome.Problems, rankings)
        );
    }

    public void Dispose() => held.Dispose();

    // A plug-in is taken from the job, since a result never loads one.
    private static FittedModel? Restore(FitResult result, Job job)
    {
        try
        {
            return job.Plugin is null ? ParameterSets.Restore(result) : new(job.Problem.Model, result);
        }
        catch (InputException)
        {
            return null;
        }
    }
}

using Fitting.Cli.Configuration;
using Fitting.Reports;
using Fitting.Reports.Pages;
using Fitting.Results;

namespace Fitting.Cli.Batch;

/// <summary>The page that sums up an output folder.</summary>
internal static class IndexFile
{
    public const string Name = "index.html";

    /// <summary>The results of each sweep that has any. Each group of a "groupBy" has a sweep of its own.</summary>
    public static IEnumerable<(string Name, IReadOnlyList<FitResult> Results)> Sweeps(
        JobConfig config,
        Func<FitEntry, IEnumerable<FitResult>> results
    ) =>
        config
            .Fits.Where(entry => entry.Sweep is not null)
            .GroupBy(entry => entry.Sweep!)
            .SelectMany(sweep =>
                sweep
                    .SelectMany(results)
                    .GroupBy(result => result.Provenance.Group is { } group ? $"{sweep.Key} ({group})" : sweep.Key)
            )
            .Select(rivals => (rivals.Key, (IReadOnlyList<FitResult>)[.. rivals]));

    /// <summary>Entries that this run passed over appear with their stored results, and are named as unchecked.</summary>
    public static void Write(Terminal terminal, OutputFolder output, JobConfig config, BatchOutcome outcome)
    {
        var results = config.Fits.ToDictionary(
            entry => entry.Name,
            entry => outcome.Results.GetValueOrDefault(entry.Name) ?? [.. output.StoredOf(entry)]
        );
        List<string> problems = [.. outcome.Problems, .. output.Problems];
        if (
            results.Where(entry => entry.Value.Count > 0 && !outcome.Results.ContainsKey(entry.Key)).ToList() is
            { Count: > 0 } passed
        )
        {
            problems.Add(
                $"From an earlier run, and not checked by this one: {string.Join(", ", passed.Select(entry => entry.Key))}."
            );
        }

        if (output.LeftOver(config, outcome) is { Count: > 0 } leftOver)
        {
            problems.Add(
                $"Left over in this folder, from fits that this configuration does not have: {string.Join(", ", leftOver)}."
            );
            terminal.Warn(problems[^1]);
        }

        var rankings = Sweeps(config, entry => results[entry.Name])
            .Select(sweep => SweepTable.Of(sweep.Name, sweep.Results));
        ResultFiles.WritePage(
            output.Location,
            Name,
            IndexPage.Of([.. results.Values.SelectMany(list => list)], problems, rankings),
            terminal.Notify
        );
    }
}

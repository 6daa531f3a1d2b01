using System.Text.Json.Nodes;
using Fitting.Cli.Configuration;
using Fitting.Datasets.Database;
using Fitting.Optimizers;
using Fitting.Reports;
using Fitting.Results;

namespace Fitting.Cli.Batch;

internal enum ResultState
{
    /// <summary>It is the result of its fit as that is now, as far as can be told.</summary>
    Current,

    /// <summary>Its data, configuration, starting set or plug-in have changed, or its last refit failed.</summary>
    Stale,
    Failed,

    /// <summary>The configuration has no such fit any more.</summary>
    LeftOver,

    /// <summary>The fit has not been run.</summary>
    Missing,
}

/// <summary>How a fit's stored result stands to its configuration.</summary>
/// <param name="Remark">What a user should be told, to follow the name; null if all is well.</param>
internal sealed record Surveyed(string Name, FitResult? Result, ResultState State, string? Remark);

/// <summary>Holds stored results against the present fits of their configurations. It fits nothing, and runs no plug-in.</summary>
/// <param name="folder">The output folder.</param>
internal sealed class Survey(Terminal terminal, string folder, IReadOnlyList<FitResult> stored)
{
    /// <summary>The name of the entry of a configuration that a result came from; null if it came from none.</summary>
    public static string? EntryOf(FitResult result) =>
        result.Provenance.Configuration?["name"] is JsonValue name && name.TryGetValue(out string? text) ? text : null;

    /// <summary>One finding for each fit, and for each result that is left over.</summary>
    /// <param name="configs">Of two fits with one name, the first counts.</param>
    public List<Surveyed> Against(IEnumerable<JobConfig> configs)
    {
        List<Surveyed> found = [];
        HashSet<string> seen = [];
        foreach (JobConfig config in configs)
        {
            Dictionary<string, List<FitResult>> results = [];
            HashSet<string> doubtful = [];
            var builder = new JobBuilder(
                config,
                new StudyDatabase(config.UsesHome ? terminal.Home : null, config.DatabasePath),
                results
            );
            foreach (FitEntry entry in config.Fits)
            {
                List<Surveyed> own = Examine(
                    entry,
                    config,
                    builder,
                    JobBuilder.Dependencies(entry).FirstOrDefault(doubtful.Contains)
                );
                results[entry.Name] = [.. own.Select(each => each.Result).OfType<FitResult>()];
                doubtful.UnionWith(
                    own.Exists(each => each.State is ResultState.Stale or ResultState.Failed) ? [entry.Name] : []
                );
                found.AddRange(seen.Add(entry.Name) ? own : []);
            }
        }

        foreach (FitResult result in stored.Where(result => !found.Exists(each => each.Name == result.Name)))
        {
            // A result that a program made with the library has no configuration to be left over from.
            found.Add(
                EntryOf(result) is null
                    ? Unchecked(result, "it comes from no configuration")
                    : new(
                        result.Name,
                        result,
                        ResultState.LeftOver,
                        "is left over: the configuration has no such fit now"
                    )
            );
        }

        return found;
    }

    /// <summary>A result for which there is nothing to hold it against.</summary>
    /// <param name="origin">The folder in which its configuration was, if that is known. Its files may still be there.</param>
    public Surveyed Unchecked(FitResult result, string why, string? origin = null) =>
        Judge(
            result,
            origin is null ? [] : ChangedFiles(result, name => Path.Combine(origin, name)),
            $"was not checked against its inputs, since {why}"
        );

    private List<Surveyed> Examine(FitEntry entry, JobConfig config, JobBuilder builder, string? staleBasis)
    {
        var own = stored.Where(result => EntryOf(result) == entry.Name).ToList();
        if (own.Count == 0)
        {
            return [NotRun(entry.Name)];
        }

        if (staleBasis is not null)
        {
            return own.ConvertAll(result => Judge(result, [$"the fit '{staleBasis}' that it builds on"], null));
        }

        var configuration = (JsonObject)entry.Node.ToJson()!;
        try
        {
            bool hasPlugin = ConfiguredPaths.In(configuration).Any(named => named.Key == PluginFiles.Assembly);
            return hasPlugin
                ? own.ConvertAll(result =>
                    ByProvenance(result, configuration, builder.InputsWithoutModel(entry, result))
                )
                : ByFingerprint(builder.Build(entry), own);
        }
        catch (InputException error)
        {
            // The results may have been passed on without their data. What is there must still be what it was.
            return own.ConvertAll(result =>
                Judge(
                    result,
                    [.. Drift.OfSettings(result, configuration), .. ChangedFiles(result, config.PathOf)],
                    $"was not checked in full: {error.Where}{(error.Where is null ? "" : ": ")}{error.Cause.TrimEnd('.')}"
                )
            );
        }
    }

    private static List<string> ChangedFiles(FitResult result, Func<string, string> pathOf) =>
        [
            .. result
                .Provenance.Inputs.Where(input =>
                    (input.Kind == "file" || PluginFiles.IsPart(input)) && File.Exists(pathOf(input.Name))
                )
                .Where(input => Common.WrittenFiles.HashOf(pathOf(input.Name)) != input.Sha256)
                .Select(input => ConfiguredPaths.FileName(input.Name)),
        ];

    private List<Surveyed> ByFingerprint(Job whole, List<FitResult> own)
    {
        List<Surveyed> surveyed = [];
        foreach (Job job in Grouping.Split(whole))
        {
            if (own.FindAll(result => result.Name == job.Name) is { Count: > 0 } results)
            {
                surveyed.AddRange(
                    results.Select(result =>
                        Drift.IsOfThisVersion(result)
                            ? Judge(result, Changes(job, result), null)
                            : ByProvenance(result, job.Configuration, job.Inputs)
                    )
                );
            }
            else
            {
                surveyed.Add(
                    CanBeFitted(job)
                        ? NotRun(job.Name)
                        : new(job.Name, null, ResultState.Missing, "has too few rows to be fitted")
                );
            }
        }

        return surveyed;
    }

    /// <summary>What has changed since a result of this version was made; nothing if it is current.</summary>
    public static List<string> Changes(Job job, FitResult result)
    {
        // A seed may have been given on the command line, and any seed gives a valid result.
        if (result.Provenance.Fingerprint == Fingerprint.Of(job with { Seed = (int)result.Provenance.Seed }))
        {
            return [];
        }

        return Drift.Of(result, job.Configuration, job.Inputs) is { Count: > 0 } changes
            ? changes
            : ["its configuration or the build of solfit"];
    }

    private static Surveyed NotRun(string name) =>
        new(name, null, ResultState.Missing, "has no result: it has not been run, or could not be");

    private static bool CanBeFitted(Job job)
    {
        try
        {
            Fitter.Check(job.Problem);
            return true;
        }
        catch (TooFewRowsException)
        {
            return false;
        }
    }

    private Surveyed ByProvenance(FitResult result, JsonObject configuration, IReadOnlyList<InputRecord> inputs) =>
        Judge(
            result,
            Drift.Of(result, configuration, inputs),
            Drift.IsOfThisVersion(result)
                ? null
                : $"was made by solfit {result.Provenance.Version}, and this version may correct it"
        );

    private Surveyed Judge(FitResult result, List<string> changes, string? caveat)
    {
        string? failure = ResultFiles.WhyOutdated(Path.Combine(folder, result.Name));
        var (state, remark) = result switch
        {
            { Interrupted: true } => (ResultState.Failed, "was interrupted"),
            _ when changes.Count > 0 => (
                ResultState.Stale,
                $"is stale: {string.Join(" and ", changes)} changed since it was made{(failure is null ? "" : $". {failure.TrimEnd('.')}")}"
            ),
            _ when failure is not null && caveat is not null => (
                ResultState.Stale,
                $"is stale. {failure.TrimEnd('.')}"
            ),
            { Status: FitStatus.Failed } => (ResultState.Failed, $"failed: {result.Reason}"),
            { Status: FitStatus.NotConverged } => (ResultState.Current, $"did not converge: {result.Reason}"),
            _ => (ResultState.Current, caveat),
        };
        return new(result.Name, result, state, remark);
    }
}

using System.Security.Cryptography;
using Fitting.Cli.Configuration;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Reports;
using Fitting.Results;

namespace Fitting.Cli.Batch;

/// <summary>
/// Finds the parameter sets that a fit names: shipped ones, result files and earlier fits. Each joins the fit's inputs.
/// </summary>
/// <param name="earlier">The results of the entries that have run, by entry name.</param>
internal sealed class NamedSets(JobConfig config, IReadOnlyDictionary<string, List<FitResult>> earlier)
{
    /// <summary>
    /// A hash of what a later fit takes over: the values, their uncertainty, and which rows made them.
    /// </summary>
    public static InputRecord Record(string name, IEnumerable<FitResult> results, params IEnumerable<string> more)
    {
        static IEnumerable<double> Numbers(FitResult result) =>
            [
                .. result.Parameters.SelectMany(p => (double[])[p.Value, p.DegreesOfFreedom ?? 0]),
                .. (result.Covariance?.Matrix ?? []).SelectMany(row => row),
                .. (result.Covariance?.Root ?? []).Concat(result.Inherited?.Root ?? []).SelectMany(row => row),
                .. result.Rows.Where(row => row.Role == Role.Calibration).Select(row => row.Measured),
                .. result.Basis is { } basis ? Numbers(basis) : [],
            ];

        var words = results
            .SelectMany(result =>
                result.Parameters.Select(p => p.Name).Concat(Numbers(result).Select(value => Invariant($"{value:R}")))
            )
            .Concat(more);
        return new(
            "parameters",
            name,
            Convert.ToHexStringLower(SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(string.Join(' ', words))))
        );
    }

    /// <summary>The fit's "parameterSet"; null for the published one.</summary>
    public FitResult? Basis(ConfigNode fit, List<InputRecord> inputs) =>
        fit["parameterSet"] is { } set ? set.Placed(() => Find(set.Text, fit, inputs)) : null;

    /// <summary>
    /// The set of its anchor, which predicts with its own formula and settings; null for the published one.
    /// </summary>
    /// <param name="model">The fit's own. It serves for a plug-in, which a result never loads.</param>
    public FittedModel? Anchor(ConfigNode fit, Model? model, List<InputRecord> inputs)
    {
        FittedModel? Restored(FitResult? set)
        {
            if (set is null || model is null)
            {
                return null;
            }

            return set.Provenance.Inputs.Any(PluginFiles.IsPart) ? new(model, set) : ParameterSets.Restore(set);
        }

        return StudySettings.AnchorSet(fit) is { } name
            ? name.Placed(() => OfOtherModel(name.Text, inputs) ?? Restored(Find(name.Text, fit, inputs)))
            : null;
    }

    /// <summary>
    /// The fit that gives its model's activities. Null if the setting names none, which the model then says.
    /// </summary>
    public FitResult? Activity(ConfigNode fit, List<InputRecord> inputs)
    {
        if (
            ActivitySource.Of(fit) is not { Text: var name } node
            || !(ActivitySource.IsFile(name) || config.Fits.Any(entry => entry.Name == name))
        )
        {
            return null;
        }

        FitResult result = node.Placed(() => Find(name, fit, []))!;
        inputs.Add(Record(name, [result], AsAnchor(result)));
        return result;
    }

    public List<FitResult> Earlier(string name) =>
        earlier.GetValueOrDefault(name) is { Count: > 0 } results ? results
        : config.Fits.Any(entry => entry.Name == name)
            ? throw new InputException(
                null,
                $"The fit '{name}' has no result to use.",
                "It must come earlier in the configuration, and must run."
            )
        : throw new InputException(
            null,
            $"There is no fit '{Names.Shorten(name)}'.",
            Names.Suggest(name, config.Fits.Select(entry => entry.Name))
        );

    // An anchor may name a shipped set of any model, as in "evans-salt:published".
    private static FittedModel? OfOtherModel(string name, List<InputRecord> inputs)
    {
        if (name.Split(':') is not [var id, var set] || !ModelCatalog.Ids.Contains(id))
        {
            return null;
        }

        FittedModel shipped = ParameterSets.Load(id, set);
        inputs.AddRange(shipped.Result is { } result ? [Record(name, [result])] : []);
        return shipped;
    }

    // An anchor also takes over the set's model with its settings, the range of its rows, and its name.
    private static IEnumerable<string> AsAnchor(FitResult set) =>
        [
            set.Name,
            set.Model,
            .. (set.Description?.Options ?? new Dictionary<string, string>())
                .Select(option => $"{option.Key}={option.Value}")
                .Order(StringComparer.Ordinal),
            .. set
                .CalibratedRange.SelectMany(region => region.Spans)
                .Select(span => Invariant($"{span.Key}={span.Value.Min:R}..{span.Value.Max:R}")),
            .. set.Basis is { } basis ? AsAnchor(basis) : [],
        ];

    private FitResult? Find(string set, ConfigNode fit, List<InputRecord> inputs)
    {
        FitResult? basis =
            set == ParameterSets.Published ? null
            : config.Fits.Any(entry => entry.Name == set)
                ? (
                    Earlier(set) is [var only]
                        ? only
                        : throw new InputException(null, $"'{set}' is a group of fits.", "Name a single fit.")
                )
            : set.EndsWith(".json", StringComparison.OrdinalIgnoreCase) ? ResultFiles.Read(config.PathOf(set), set)
            : ParameterSets.Result(fit.Require("model").Expanded("id")["id"]?.Text ?? "formula", set);
        if (basis is not null)
        {
            inputs.Add(Record(set, [basis], StudySettings.AnchorSet(fit)?.Text == set ? AsAnchor(basis) : []));
        }

        return basis;
    }
}

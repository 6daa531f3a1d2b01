using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Fitting.Data;
using Fitting.Modelling;

namespace Fitting.Results;

/// <summary>
/// A row that only one of two results has, with the model's value by the old and by the new coefficients.
/// </summary>
public sealed record ChangedRow(
    string Study,
    string Run,
    Role Role,
    Conditions Conditions,
    string Observable,
    ObservationKind Kind,
    double Measured,
    double? Before,
    double? After
);

/// <summary>A parameter in two results.</summary>
/// <param name="Shift">The new value less the old, over the old standard error.</param>
public sealed record ParameterChange(
    string Name,
    double? Before,
    double? ErrorBefore,
    double? After,
    double? ErrorAfter,
    double? Shift
);

/// <summary>What changed between two results of one fit.</summary>
/// <param name="OtherChanges">The keys of the configuration that differ, and "version" or "seed".</param>
/// <param name="NewRowsBefore">How well the old coefficients predicted the rows that came.</param>
/// <param name="NewRowsAfter">How well the new ones fit them.</param>
public sealed record FitChange(
    string Name,
    IReadOnlyList<string> OtherChanges,
    double? AardPercentBefore,
    double? AardPercentAfter,
    Deviation NewRowsBefore,
    Deviation NewRowsAfter,
    IReadOnlyList<ParameterChange> Parameters,
    IReadOnlyList<ChangedRow> Added,
    IReadOnlyList<ChangedRow> Removed
)
{
    /// <summary>The old coefficients against the new ones, both on the validation rows of the new result.</summary>
    public IReadOnlyList<HeldOutComparison> Validation { get; init; } = [];

    /// <summary>The old result, if this record was made by <see cref="Between"/>.</summary>
    [JsonIgnore]
    public FitResult? Earlier { get; init; }

    /// <summary>Likewise the new one.</summary>
    [JsonIgnore]
    public FitResult? Later { get; init; }

    /// <summary>
    /// Compares two results. Rows are matched by their content, so inserting one does not renumber the rest into
    /// changes.
    /// </summary>
    /// <param name="oldModel">The model as the earlier result left it, if it can still be made.</param>
    /// <param name="newModel">Likewise for the later one.</param>
    public static FitChange Between(FitResult earlier, FitResult later, FittedModel? oldModel, FittedModel? newModel)
    {
        List<RowResult> came = Only(later, earlier);
        List<RowResult> went = Only(earlier, later);
        double?[] predicted = Predict(oldModel, came),
            refitted = Predict(newModel, went);
        var counted = Brackets
            .Fold(HeldOutScores.Observations(came))
            .Where(f => f.Row.Observable == later.Statistics?.Observable)
            .ToList();
        ChangedRow Changed(RowResult row, double? before, double? after) =>
            new(row.Study, row.Run, row.Role, row.Conditions, row.Observable, row.Kind, row.Measured, before, after);
        ParameterChange Moved(string name)
        {
            ParameterEstimate? was = earlier.Parameters.FirstOrDefault(p => p.Name == name);
            ParameterEstimate? now = later.Parameters.FirstOrDefault(p => p.Name == name);
            return new(
                name,
                was?.Value,
                was?.StandardError,
                now?.Value,
                now?.StandardError,
                Finite.OrNull((now?.Value - was?.Value) / was?.StandardError ?? double.NaN)
            );
        }

        return new(
            later.Name,
            [.. Differences(earlier.Provenance, later.Provenance)],
            earlier.Statistics?.AardPercent,
            later.Statistics?.AardPercent,
            Deviation.Of(counted.Select(f => (f.Row.Value, predicted[f.Index] ?? double.NaN))),
            Deviation.Of(counted.Select(f => (f.Row.Value, came[f.Index].Calculated ?? double.NaN))),
            [.. later.FreeParameters.Concat(earlier.FreeParameters).Select(p => p.Name).Distinct().Select(Moved)],
            [.. came.Select((row, i) => Changed(row, predicted[i], row.Calculated))],
            [.. went.Select((row, i) => Changed(row, row.Calculated, refitted[i]))]
        )
        {
            Validation = CompareValidation(earlier, later, came.Zip(predicted)),
            Earlier = earlier,
            Later = later,
        };
    }

    // The old value of a row is in the old result or, if the row is new, has been predicted.
    private static List<HeldOutComparison> CompareValidation(
        FitResult earlier,
        FitResult later,
        IEnumerable<(RowResult Row, double? Value)> predicted
    )
    {
        var old = earlier
            .Rows.Select(row => (Row: row, Value: row.Calculated))
            .Concat(predicted)
            .ToLookup(entry => (entry.Row.Conditions, entry.Row.Observable), entry => entry.Value);
        double?[] before = [.. later.Rows.Select(row => old[(row.Conditions, row.Observable)].First())];

        // What the old starting set had seen went into the old coefficients too.
        var known = earlier.Rows.Select(row => row.Seen ? row with { Role = Role.Calibration } : row);
        return HeldOutScores.OfValidation(later, before, known.Concat(later.Rows));
    }

    private static List<RowResult> Only(FitResult these, FitResult others)
    {
        static object Identity(RowResult row) =>
            (row.Study, row.Role, row.Conditions, row.Observable, row.Kind, row.Measured, row.Sigma, row.Weight);

        var left = others.Rows.CountBy(Identity).ToDictionary();
        return [.. these.Rows.Where(row => (left[Identity(row)] = left.GetValueOrDefault(Identity(row)) - 1) < 0)];
    }

    private static double?[] Predict(FittedModel? fitted, List<RowResult> rows) =>
        [
            .. rows.Select(row =>
                fitted?.Model is { } model
                && model.Mismatch(new(row.Conditions, row.Observable, row.Measured)) is null
                && model.Objection(model.OwnConditions(row.Conditions), fitted.Parameters) is null
                    ? Finite.OrNull(fitted.Predict(row.Conditions, row.Observable))
                    : null
            ),
        ];

    private static IEnumerable<string> Differences(Provenance earlier, Provenance later)
    {
        JsonObject was = earlier.Configuration as JsonObject ?? [];
        JsonObject now = later.Configuration as JsonObject ?? [];
        IEnumerable<InputRecord> Sources(Provenance of, string kind) => of.Inputs.Where(input => input.Kind == kind);
        return was.Concat(now)
            .Select(member => member.Key)
            .Distinct()
            .Where(key => !JsonNode.DeepEquals(was[key], now[key]))
            .Concat(
                ((string[])["assembly", "parameters"]).Where(kind =>
                    !Sources(earlier, kind).SequenceEqual(Sources(later, kind))
                )
            )
            .Concat(earlier.Version != later.Version ? ["version"] : [])
            .Concat(earlier.Seed != later.Seed ? ["seed"] : [])
            .Distinct();
    }
}

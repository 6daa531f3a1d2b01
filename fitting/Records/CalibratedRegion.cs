using Fitting.Data;
using Fitting.Modelling;

namespace Fitting.Results;

/// <summary>
/// The span of each condition over the calibration rows of one kind, such as those with NaCl and no CO2.
/// </summary>
/// <param name="Present">The conditions that these rows have away from the model's defaults.</param>
public sealed record CalibratedRegion(IReadOnlyList<string> Present, IReadOnlyDictionary<string, Interval> Spans)
{
    /// <summary>A fit's own regions, then those of the results it builds on for the kinds of fluid that it lacks.</summary>
    public static IReadOnlyList<CalibratedRegion> OfAllStages(FitResult result) =>
        [.. WithBasis(result.CalibratedRange, result.Basis).DistinctBy(region => string.Join('\n', region.Present))];

    internal static IReadOnlyList<CalibratedRegion> Of(ModelInfo model, IEnumerable<Observation> rows) =>
        [
            .. rows.Select(row => row.Conditions)
                .Where(conditions => conditions.Count > 0)
                .GroupBy(conditions => string.Join(' ', PresentIn(model, conditions)))
                .Select(kind => new CalibratedRegion(
                    [.. PresentIn(model, kind.First())],
                    kind.SelectMany(conditions => conditions)
                        .Where(entry => model.Conditions.Any(c => c.Name == entry.Key && c.Default != entry.Value))
                        .AggregateBy(
                            entry => entry.Key,
                            name => new Interval(
                                model.Conditions.First(c => c.Name == name).Default ?? double.PositiveInfinity,
                                double.NegativeInfinity
                            ),
                            (span, entry) => new(Math.Min(span.Min, entry.Value), Math.Max(span.Max, entry.Value))
                        )
                        .ToDictionary()
                )),
        ];

    /// <summary>Whether a state has the conditions that these rows have, and no others.</summary>
    internal bool IsOfKind(ModelInfo model, Conditions conditions) =>
        Present.SequenceEqual(PresentIn(model, conditions));

    /// <summary>A fit's own regions, then those of the results it builds on.</summary>
    internal static IReadOnlyList<CalibratedRegion> WithBasis(IReadOnlyList<CalibratedRegion> own, FitResult? basis) =>
        basis is null ? own : [.. own, .. WithBasis(basis.CalibratedRange, basis.Basis)];

    /// <summary>
    /// How a state lies outside the calibration rows of its kind. Nothing was calibrated if there are no regions.
    /// </summary>
    internal static IEnumerable<string> Notes(
        IReadOnlyList<CalibratedRegion> regions,
        ModelInfo model,
        Conditions conditions
    )
    {
        if (regions.Count == 0 || conditions.Count == 0)
        {
            return [];
        }

        string[] present = [.. PresentIn(model, conditions)];
        return regions.FirstOrDefault(region => region.Present.SequenceEqual(present)) is { } same
            ? same
                .Spans.Select(span =>
                    ModelExtensions.Extrapolation(conditions, span.Key, span.Value, "the calibration rows")
                )
                .OfType<string>()
            :
            [
                "extrapolated: no calibration row has "
                    + $"{(present.Length > 0 ? string.Join(" together with ", present) : "this composition")}",
            ];
    }

    private static IEnumerable<string> PresentIn(ModelInfo model, Conditions conditions) =>
        model
            .Conditions.Where(c => c.Default is { } usual && (conditions.Find(c.Name) ?? usual) != usual)
            .Select(c => c.Name);
}

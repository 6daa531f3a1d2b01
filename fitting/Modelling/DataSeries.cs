using Fitting.Modelling;

namespace Fitting.Data;

/// <summary>Rows that differ in one condition only, such as an isobar.</summary>
/// <param name="Held">The conditions that they share.</param>
/// <param name="Span">The range of the one that varies.</param>
/// <param name="Rows">Their indices.</param>
public sealed record DataSeries(Conditions Held, Interval Span, IReadOnlyList<int> Rows)
{
    /// <summary>
    /// The series along an axis that have the most distinct points, in the order of their first held condition.
    /// </summary>
    public static IReadOnlyList<DataSeries> Find(
        IEnumerable<(int Index, Observation Item)> rows,
        string axis,
        int most
    ) =>
        [
            .. rows.Where(entry =>
                    entry.Item.Conditions.Find(axis) is not null && !(axis == "P" && entry.Item.Conditions.IsSaturated)
                )
                .GroupBy(
                    entry =>
                        entry.Item.Conditions.Only(name =>
                            name != axis && !(name == "P" && entry.Item.Conditions.IsSaturated)
                        ),
                    entry => (entry.Index, At: entry.Item.Conditions[axis])
                )
                .OrderByDescending(series => series.DistinctBy(point => point.At).Count())
                .Take(most)
                .OrderBy(series => series.Key.Select(held => held.Value).FirstOrDefault())
                .Select(series => new DataSeries(
                    series.Key,
                    new(series.Min(point => point.At), series.Max(point => point.At)),
                    [.. series.Select(point => point.Index)]
                )),
        ];
}

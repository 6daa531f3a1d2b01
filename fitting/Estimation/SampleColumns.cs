using Fitting.Data;
using Fitting.Modelling;
using Fitting.Problems;

namespace Fitting.Estimation;

/// <summary>
/// The values that the conditions take in a sample, from which a search learns the scales of a problem.
/// </summary>
internal sealed class SampleColumns
{
    // A condition is narrow if its range is less than this share of its middle.
    private const double NarrowShare = 0.3;

    private readonly PreparedFit fit;
    private readonly List<Column> narrow;

    public SampleColumns(PreparedFit fit, Sample sample)
    {
        this.fit = fit;
        Observation[] rows = [.. sample.Rows.Select(i => fit.Calibration[i])];
        Column Values(string name) =>
            new(name, [.. rows.Select(row => row.Conditions.Find(name)).OfType<double>().Order()]);

        var varying = fit
            .Model.Info.Conditions.Select(condition => Values(condition.Name))
            .Where(column => column.Range > 0)
            .ToList();
        narrow =
        [
            .. varying.Where(column => column.RelativeRange < NarrowShare).OrderBy(column => column.RelativeRange),
        ];
        Sorted = [.. varying.Select(column => column.Values), [.. rows.Select(row => row.Value).Order()]];
    }

    /// <summary>The values of each condition that varies, and last the measured values, each in rising order.</summary>
    public IReadOnlyList<double[]> Sorted { get; }

    public string? Narrowest => narrow.FirstOrDefault()?.Name;

    /// <summary>
    /// The calibration rows with each narrow condition stretched about its middle, to a range as large as that middle.
    /// Null if none is narrow, or the model cannot follow.
    /// </summary>
    public Query[]? SpreadQueries()
    {
        static Conditions Stretched(Conditions conditions, Column column) =>
            conditions.Find(column.Name) is { } value
                ? conditions.With(column.Name, column.Middle + (value - column.Middle) / column.RelativeRange)
                : conditions;

        if (narrow.Count == 0)
        {
            return null;
        }

        Query[] queries =
        [
            .. fit.Calibration.Select(row => new Query(narrow.Aggregate(row.Conditions, Stretched), row.Observable)),
        ];
        return queries.All(query => query.Conditions.Count == 0 || fit.Model.Obstacle(query.Conditions) is null)
            ? queries
            : null;
    }

    private sealed record Column(string Name, double[] Values)
    {
        public double Range => Values.Length > 0 ? Values[^1] - Values[0] : 0;

        public double Middle => (Values[0] + Values[^1]) / 2;

        public double RelativeRange => Range / Math.Abs(Middle);
    }
}

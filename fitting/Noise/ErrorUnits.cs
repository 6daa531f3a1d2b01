using Fitting.Data;

namespace Fitting.Noise;

/// <summary>
/// Which rows may err together, and so are drawn or left out together. Each unit is a list of row indices.
/// </summary>
internal static class ErrorUnits
{
    /// <summary>Single rows, with the two sides of a bracket as one.</summary>
    public static int[][] Measurements(IReadOnlyList<Observation> rows)
    {
        var partners = Brackets.Partners(rows);
        return Group(rows.Count, i => Math.Min(i, partners.GetValueOrDefault(i) ?? i));
    }

    /// <summary>The rows at one state share the model's own error there.</summary>
    public static int[][] States(IReadOnlyList<Observation> rows) => Replicates.ByState(rows);

    /// <summary>
    /// The rows of one study share its laboratory's bias. They come in the order of the studies' names.
    /// </summary>
    public static int[][] Studies(IReadOnlyList<Observation> rows) =>
        [.. Group(rows.Count, i => rows[i].Study).OrderBy(study => rows[study[0]].Study, StringComparer.Ordinal)];

    private static int[][] Group<T>(int count, Func<int, T> key) =>
        [.. Enumerable.Range(0, count).GroupBy(key).Select(unit => unit.ToArray())];
}

using System.Runtime.CompilerServices;
using Fitting.Results;

namespace Fitting.Reports.Plots;

/// <summary>A study has one style in every figure of its rows. Of too many, the smallest are grey.</summary>
internal static class StudyStyles
{
    private const int MostNamed = 60;

    // The figures of a fit all ask about one list of rows.
    private static readonly ConditionalWeakTable<IReadOnlyList<RowResult>, int[]> Known = [];

    /// <summary>For each row, the style of its study.</summary>
    public static int[] Of(IReadOnlyList<RowResult> rows) => Known.GetValue(rows, Assign);

    private static int[] Assign(IReadOnlyList<RowResult> rows)
    {
        var studies = rows.CountBy(row => row.Study).ToList();
        HashSet<string> named = [.. studies.OrderByDescending(s => s.Value).Take(MostNamed).Select(s => s.Key)];
        var styles = studies.Select(s => s.Key).Where(named.Contains).Index().ToDictionary(s => s.Item, s => s.Index);
        return [.. rows.Select(row => styles.GetValueOrDefault(row.Study, Chart.Grey))];
    }
}

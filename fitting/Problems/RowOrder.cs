using Fitting.Data;
using Fitting.Modelling;

namespace Fitting.Problems;

/// <summary>
/// Orders rows by their content. The engine works on them in this order, so that no sum, fold or replicate depends on
/// the order of a file.
/// </summary>
internal static class RowOrder
{
    /// <summary>The indices of the rows, sorted.</summary>
    public static int[] Of(ModelInfo model, Observation[] rows)
    {
        double[][] keys =
        [
            .. model.Conditions.Select(condition =>
                Column(rows, row => row.Conditions.Find(condition.Name) ?? double.NaN)
            ),
            Column(rows, row => row.Value),
        ];
        int Compare(int a, int b)
        {
            foreach (double[] key in keys)
            {
                if (key[a].CompareTo(key[b]) is not 0 and int order)
                {
                    return order;
                }
            }

            return CompareTied(rows[a], rows[b]) is not 0 and int tied ? tied : a - b;
        }

        int[] indices = [.. Enumerable.Range(0, rows.Length)];
        if (Enumerable.Range(1, Math.Max(0, rows.Length - 1)).Any(i => Compare(i - 1, i) > 0))
        {
            Array.Sort(indices, Compare);
        }

        return indices;
    }

    private static double[] Column(Observation[] rows, Converter<Observation, double> key) =>
        Array.ConvertAll(rows, key);

    private static int CompareTied(Observation a, Observation b)
    {
        int byNumbers = (a.Kind, a.Sigma ?? 0, a.Weight).CompareTo((b.Kind, b.Sigma ?? 0, b.Weight));
        return byNumbers != 0
            ? byNumbers
            : string.CompareOrdinal($"{a.Observable} {a.Study} {a.Run}", $"{b.Observable} {b.Study} {b.Run}");
    }
}

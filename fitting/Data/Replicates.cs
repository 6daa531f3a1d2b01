using System.Globalization;

namespace Fitting.Data;

/// <summary>Two rows that are one measurement, as indices.</summary>
internal readonly record struct Duplicate(int First, int Second);

/// <summary>Finds rows at one state, and among them rows that are the same measurement.</summary>
internal static class Replicates
{
    // Two values of a condition are one if they differ by less than both these shares: 973 K and 700 °C do.
    private const double ShareOfValue = 5e-4;
    private const double ShareOfRange = 2e-3;

    // Numbers that agree to this many digits differ only by the rounding of a unit conversion.
    private const int StateDigits = 12;

    // A measurement at a known temperature that another paper quotes has often been converted and rounded.
    private const int QuotedDigits = 4;
    private const double QuotedTolerance = 5e-4;

    /// <summary>
    /// The rows by state, in the order of first appearance. Without conditions, a run is a state of its own.
    /// </summary>
    public static int[][] ByState(IReadOnlyList<Observation> rows)
    {
        var partners = Brackets.Partners(rows);
        var nominal = rows.SelectMany(row => row.Conditions)
            .GroupBy(entry => entry.Key, entry => entry.Value)
            .ToDictionary(values => values.Key, NominalValues);
        object Key(int i) =>
            rows[i] switch
            {
                { Conditions.Count: > 0 } row => Mapped(row.Conditions, (name, value) => nominal[name][value]),
                { Run.Length: > 0, Kind: ObservationKind.Point } row => (row.Study, row.Run),
                _ => Math.Min(i, partners.GetValueOrDefault(i) ?? i),
            };

        return [.. Enumerable.Range(0, rows.Count).GroupBy(Key).Select(state => state.ToArray())];
    }

    /// <summary>
    /// The same state and value in two studies, or twice in one run. Within a study, other runs are replicates.
    /// </summary>
    public static IEnumerable<Duplicate> Duplicates(IReadOnlyList<Observation> rows)
    {
        bool oneStudy = rows.All(row => row.Study == rows[0].Study);
        if (oneStudy && rows.DistinctBy(row => row.Run).Count() == rows.Count)
        {
            return [];
        }

        return SameMeasurements(rows, (a, b) =>
            rows[a].Study != rows[b].Study || (rows[a].Run.Length > 0 && rows[a].Run == rows[b].Run)
        );
    }

    /// <summary>Which of the rows are among the others too.</summary>
    public static bool[] AreAmong(IReadOnlyList<Observation> rows, IReadOnlyList<Observation> others)
    {
        var values = others
            .ToLookup(MeasurementKey, row => row.Value)
            .ToDictionary(state => state.Key, state => state.Order().ToArray());
        bool IsAmong(Observation row)
        {
            if (!values.TryGetValue(MeasurementKey(row), out double[]? sorted))
            {
                return false;
            }

            int found = Array.BinarySearch(sorted, row.Value);
            return found >= 0 || sorted.Skip(~found - 1).Take(2).Any(value => HasValue(row, value));
        }

        return [.. rows.Select(IsAmong)];
    }

    private static IEnumerable<Duplicate> SameMeasurements(IReadOnlyList<Observation> rows, Func<int, int, bool> counts)
    {
        foreach (var state in Enumerable.Range(0, rows.Count).GroupBy(i => MeasurementKey(rows[i])))
        {
            int[] byValue = [.. state.OrderBy(i => rows[i].Value)];
            for (int k = 1; k < byValue.Length; k++)
            {
                int row = byValue[k];
                int previous = byValue[k - 1];
                if (HasValue(rows[row], rows[previous].Value) && counts(previous, row))
                {
                    yield return new(Math.Min(previous, row), Math.Max(previous, row));
                }
            }
        }
    }

    private static bool MayBeQuoted(Observation row) => row.Conditions.Find("T") is not null;

    private static bool HasValue(Observation row, double value) =>
        Math.Abs(row.Value - value) <= (MayBeQuoted(row) ? QuotedTolerance : 1e-12) * Math.Abs(value);

    private static (string, ObservationKind, Conditions) MeasurementKey(Observation row) =>
        (row.Observable, row.Kind, Rounded(row.Conditions, MayBeQuoted(row) ? QuotedDigits : StateDigits));

    // Each value goes to the least of those that it cannot be told from.
    private static Dictionary<double, double> NominalValues(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Distinct().Order()];
        double range = sorted[^1] - sorted[0];
        Dictionary<double, double> nominal = [];
        double least = sorted[0];
        foreach (double value in sorted)
        {
            double tolerance = Math.Clamp(ShareOfValue * Math.Abs(value), 1e-9 * range, ShareOfRange * range);
            least = value - least <= Math.Max(tolerance, 1e-13 * Math.Abs(value)) ? least : value;
            nominal[value] = least;
        }

        return nominal;
    }

    private static Conditions Rounded(Conditions conditions, int digits)
    {
        string format = Invariant($"e{digits - 1}");
        return Mapped(conditions, (_, value) =>
            double.Parse(value.ToString(format, CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
        );
    }

    // On the boiling curve the pressure follows from the temperature.
    private static Conditions Mapped(Conditions conditions, Func<string, double, double> map)
    {
        var own = conditions.Where(entry => !(entry.Key == "P" && conditions.IsSaturated));
        return new(
            own.Select(entry => KeyValuePair.Create(entry.Key, map(entry.Key, entry.Value))),
            conditions.IsSaturated
        );
    }
}

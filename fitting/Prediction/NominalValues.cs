using System.Runtime.InteropServices;
using Fitting.Data;

namespace Fitting.Prediction;

/// <summary>
/// Finds the few nominal values about which the measured values of a condition scatter, as 1000 and 1013 bar are one
/// isobar. Values that are spread evenly have none, and stay as they are.
/// </summary>
/// <remarks>
/// Neighbouring values are joined from the narrowest gap to the widest (single linkage). A group counts if it is narrow
/// and stands clear of its neighbours, and the largest groups that count are taken.
/// </remarks>
internal sealed class NominalValues
{
    // In units of the difference that is negligible.
    private const double WidestGap = 2.5;
    private const double WidestGroup = 7.5;

    // A value with this many rows was aimed at. Most rows must be at such or in clear groups, or the groups are chance.
    private const int Deliberate = 3;
    private const double LeastDeliberateShare = 0.7;

    private readonly string name;
    private readonly double[] values;
    private readonly int[] counts;

    private NominalValues(string name, IEnumerable<double> measured)
    {
        this.name = name;
        var distinct = measured.CountBy(value => value).OrderBy(entry => entry.Key).ToList();
        values = [.. distinct.Select(entry => entry.Key)];
        counts = [.. distinct.Select(entry => entry.Value)];
    }

    /// <summary>The conditions one for one, with nominal values in place of the measured ones.</summary>
    public static Conditions[] Of(IReadOnlyList<Conditions> rows)
    {
        Dictionary<string, List<double>> measured = [];
        foreach (Conditions row in rows)
        {
            foreach (string name in row.Names.Where(name => !(row.IsSaturated && name == "P")))
            {
                (CollectionsMarshal.GetValueRefOrAddDefault(measured, name, out _) ??= []).Add(row[name]);
            }
        }

        var moved = measured
            .Select(condition => (Name: condition.Key, To: new NominalValues(condition.Key, condition.Value).Moves()))
            .Where(condition => condition.To.Count > 0)
            .ToList();
        Conditions Gathered(Conditions row)
        {
            foreach (var (name, to) in moved)
            {
                row =
                    row.Find(name) is { } value && to.TryGetValue(value, out double nominal)
                        ? row.With(name, nominal)
                        : row;
            }

            return row;
        }

        return [.. rows.Select(Gathered)];
    }

    private Dictionary<double, double> Moves()
    {
        List<(int First, int Last)> groups = Groups();
        int InDeliberate((int First, int Last) group)
        {
            int[] own = counts[group.First..(group.Last + 1)];
            bool isAimedAt = own.Max() >= Deliberate || (own.Length > 1 && StandsClear(group.First, group.Last));
            return isAimedAt ? own.Sum() : 0;
        }

        Dictionary<double, double> moves = [];
        if (groups.Sum(InDeliberate) >= LeastDeliberateShare * counts.Sum())
        {
            foreach (var (first, last) in groups.Where(group => group.First < group.Last))
            {
                double nominal = Nominal(first, last);
                Array.ForEach(values[first..(last + 1)], value => moves[value] = nominal);
            }
        }

        return moves;
    }

    private List<(int First, int Last)> Groups()
    {
        // For each end of a run of joined values, its other end. And for each value, the largest group that it starts.
        int[] otherEnd = [.. Enumerable.Range(0, values.Length)];
        int[] lastOfGroup = [.. otherEnd];
        foreach (int above in Enumerable.Range(1, values.Length - 1).OrderBy(k => Distance(k - 1, k)))
        {
            var (first, last) = (otherEnd[above - 1], otherEnd[above]);
            (otherEnd[first], otherEnd[last]) = (last, first);
            double gap = Distance(above - 1, above);
            bool areBothAimedAt = gap > 1 && Math.Min(counts[above - 1], counts[above]) >= Deliberate;
            bool isNarrow = gap <= WidestGap && Distance(first, last) <= WidestGroup && !areBothAimedAt;
            if (Distance(first, last) <= 1 || (isNarrow && StandsClear(first, last)))
            {
                lastOfGroup[first] = last;
            }
        }

        List<(int, int)> groups = [];
        for (int first = 0; first < values.Length; first = lastOfGroup[first] + 1)
        {
            groups.Add((first, lastOfGroup[first]));
        }

        return groups;
    }

    // In units of what is negligible: 2 % of a pressure, 2 K, or of anything else 1 % but only a sliver of its range.
    private double Distance(int lower, int upper)
    {
        double size = Math.Max(Math.Abs(values[lower]), Math.Abs(values[upper]));
        double negligible = name switch
        {
            "P" => 0.02 * size,
            "T" => 2,
            _ => Math.Min(0.01 * size, 0.005 * (values[^1] - values[0])),
        };
        return (values[upper] - values[lower]) / negligible;
    }

    // The gaps beside it are half as wide as itself, and three times those within it.
    private bool StandsClear(int first, int last)
    {
        double width = values[last] - values[first];
        double needed = first == last ? 0 : Math.Max(width / 2, 3 * width / (last - first));
        return (first == 0 || values[first] - values[first - 1] >= needed)
            && (last == values.Length - 1 || values[last + 1] - values[last] >= needed);
    }

    // The value of most of the rows; or else the roundest number in the group, in °C for a temperature.
    private double Nominal(int first, int last)
    {
        var members = Enumerable.Range(first, last - first + 1);
        int rows = members.Sum(k => counts[k]);
        int commonest = members.MaxBy(k => counts[k]);
        if (2 * counts[commonest] > rows)
        {
            return values[commonest];
        }

        double zero = name == "T" ? Display.ZeroCelsius : 0;
        double mean = members.Sum(k => counts[k] * values[k]) / rows - zero;
        int coarsest = (int)Math.Ceiling(Math.Log10(values[last] - values[first])) + 1;
        return Enumerable
            .Range(0, 4)
            .SelectMany(finer => (double[])[Math.Pow(10, coarsest - finer), 0.5 * Math.Pow(10, coarsest - finer)])
            .Select(step => zero + step * Math.Round(mean / step))
            .FirstOrDefault(round => round >= values[first] && round <= values[last], values[commonest]);
    }
}

using Fitting.Data;

namespace Fitting.Prediction;

/// <summary>Gathers runs whose measured pressures scatter about a few nominal ones.</summary>
internal static class Isobars
{
    // Both are shares of the higher pressure.
    private const double WidestGap = 0.05;
    private const double WidestIsobar = 0.15;

    /// <summary>The rows one for one, each at the pressure of its isobar.</summary>
    public static IReadOnlyList<Observation> Gather(IReadOnlyList<Observation> rows)
    {
        static double? PressureOf(Observation row) => row.Conditions.IsSaturated ? null : row.Conditions.Find("P");

        double[] pressures = [.. rows.Select(PressureOf).OfType<double>().Distinct().Order()];
        if (pressures.Length == 0)
        {
            return rows;
        }

        var nominal = Split(pressures).SelectMany(isobar => isobar.Select(p => (p, Nominal(isobar)))).ToDictionary();
        return
        [
            .. rows.Select(row =>
                PressureOf(row) is { } p ? row with { Conditions = row.Conditions.With("P", nominal[p]) } : row
            ),
        ];
    }

    // Cuts ascending pressures at their widest gap, until each part is narrow and has no wide gap.
    private static IEnumerable<double[]> Split(double[] pressures)
    {
        if (pressures.Length == 1)
        {
            return [pressures];
        }

        double GapBelow(int k) => 1 - pressures[k - 1] / pressures[k];

        int cut = Enumerable.Range(1, pressures.Length - 1).MaxBy(GapBelow);
        bool isOne = GapBelow(cut) <= WidestGap && 1 - pressures[0] / pressures[^1] <= WidestIsobar;
        return isOne ? [pressures] : [.. Split(pressures[..cut]), .. Split(pressures[cut..])];
    }

    // The mean to two digits, as far as that stays among the pressures.
    private static double Nominal(double[] isobar)
    {
        double mean = isobar.Average();
        double step = Math.Pow(10, Math.Floor(Math.Log10(mean)) - 1);
        return Math.Clamp(step * Math.Round(mean / step), isobar[0], isobar[^1]);
    }
}

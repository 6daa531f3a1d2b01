using System.Globalization;
using Fitting.Reports.Documents;
using OxyPlot.Axes;

namespace Fitting.Reports.Plots;

/// <summary>Chooses the numbers along an axis, and writes them alike.</summary>
internal static class Ticks
{
    private const int Most = 10;

    /// <summary>A number by itself.</summary>
    public static string Text(double value) => Signed(Numbers.AsGiven(value, 10));

    /// <summary>A plain number gets a true minus sign. One with an exponent is left for the glossary to set.</summary>
    public static string Signed(string number) =>
        number.Contains('e', StringComparison.Ordinal) ? number : number.Replace('-', '−');

    /// <summary>The multiples of the least round step whose labels have room.</summary>
    public static (double[] Values, double Step) Even(Axis axis)
    {
        double span = axis.ActualMaximum - axis.ActualMinimum;
        double least = Math.Pow(10, Math.Floor(Math.Log10(span / Most)));
        (double[] Values, double Step) chosen = ([], span);
        foreach (double step in ((double[])[1, 2, 5, 10, 20, 50, 100]).Select(digit => digit * least))
        {
            double[] values = Multiples(axis, step);
            chosen = values.Length >= 2 ? (values, step) : chosen;
            if (values.Length <= Most && HaveRoom(axis, values, value => Text(value, step, axis)))
            {
                break;
            }
        }

        // On an axis too short for two numbers, one gives the scale.
        bool haveRoom = HaveRoom(axis, chosen.Values, value => Text(value, chosen.Step, axis));
        return haveRoom ? chosen : ([chosen.Values.MaxBy(Math.Abs)], chosen.Step);
    }

    public static double[] Multiples(Axis axis, double step)
    {
        const double Rounding = 1e-9;
        double first = Math.Ceiling(axis.ActualMinimum / step - Rounding);
        double count = Math.Floor(axis.ActualMaximum / step + Rounding) - first + 1;
        return count is > 0 and < 1000 ? [.. Enumerable.Range(0, (int)count).Select(k => (first + k) * step)] : [];
    }

    /// <summary>With the decimals of the step; or with an exponent, on an axis of huge or tiny numbers.</summary>
    public static string Text(double value, double step, Axis axis)
    {
        double largest = Math.Max(Math.Abs(axis.ActualMinimum), Math.Abs(axis.ActualMaximum));
        int last = (int)Math.Floor(Math.Log10(step) + 1e-9);
        if (largest is >= 1e-4 and < 1e6)
        {
            return Signed((value + 0.0).ToString("F" + Math.Clamp(-last, 0, 15), CultureInfo.InvariantCulture));
        }

        return value == 0 ? "0" : WithExponent(value);
    }

    /// <summary>Such as 2.5e-5.</summary>
    public static string WithExponent(double value) => value.ToString("0.###########e0", CultureInfo.InvariantCulture);

    public static bool HaveRoom(Axis axis, double[] values, Func<double, string> text)
    {
        // In pixels. An exponent is set as a power of ten, which is some two characters longer.
        double Needed(string label) =>
            axis.IsHorizontal()
                ? 0.56
                    * Drawing.FlowingPlot.NumberSize
                    * (label.Length + (label.Contains('e', StringComparison.Ordinal) ? 2 : 0))
                    + 0.25 * axis.IntervalLength
                : 0.5 * axis.IntervalLength;

        double needed = values.Select(text).Select(Needed).DefaultIfEmpty().Max();
        return values
            .Zip(values.Skip(1), (a, b) => Math.Abs(axis.Transform(a) - axis.Transform(b)))
            .All(gap => gap >= needed);
    }
}

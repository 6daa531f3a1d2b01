using Fitting.Reports.Drawing;
using OxyPlot;
using OxyPlot.Axes;

namespace Fitting.Reports.Plots;

/// <summary>The axes of the house style.</summary>
internal static class NumberAxes
{
    public static OxyColor GridColour { get; } = OxyColor.FromRgb(238, 238, 238);

    public static Axis Of(Scale scale, AxisPosition position)
    {
        Axis axis = scale.Logarithmic ? new DecadeAxis() : new EvenAxis();
        axis.Position = position;
        axis.Title = Chart.Literal(scale.Title);
        axis.ClipTitle = false;
        axis.TitleFontSize = FlowingPlot.TitleSize;
        axis.AxisTitleDistance = position == AxisPosition.Left ? 10 : 6;
        axis.Minimum = scale.Min ?? double.NaN;
        axis.Maximum = scale.Max ?? double.NaN;
        axis.MinimumPadding = 0.05;
        axis.MaximumPadding = 0.05;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = GridColour;
        axis.MajorTickSize = 5;
        axis.MinorTickSize = 2.5;
        axis.AxisTickToLabelDistance = 3;
        axis.IntervalLength = position == AxisPosition.Left ? 48 : 64;
        return axis;
    }
}

/// <summary>A linear axis whose numbers have room, and all the same decimals.</summary>
internal sealed class EvenAxis : LinearAxis
{
    private double step = 1;

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    )
    {
        (double[] values, step) = Ticks.Even(this);
        majorLabelValues = majorTickValues = values;
        bool isFives = Math.Abs(step / Math.Pow(10, Math.Floor(Math.Log10(step))) - 5) < 0.1;
        minorTickValues = Ticks.Multiples(this, step / (isFives ? 5 : 2));
    }

    protected override string FormatValueOverride(double x) => Ticks.Text(x, step, this);
}

/// <summary>A logarithmic axis, numbered in decimals if these are short and else in powers of ten.</summary>
internal sealed class DecadeAxis : LogarithmicAxis
{
    // Of a range so narrow that it is numbered as a linear one.
    private double? step;

    public DecadeAxis() => PowerPadding = false;

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    )
    {
        step = null;
        double decades = Math.Log10(ActualMaximum) - Math.Log10(ActualMinimum);

        // From fine to coarse.
        IEnumerable<double[]> choices =
        [
            .. decades < 2.5 ? [Within(1, 1, 2, 5), Within(1, 1, 3)] : Array.Empty<double[]>(),
            .. ((int[])[1, 2, 3, 5, 10, 20, 50, 100]).Select(stride => Within(stride, 1)),
        ];
        double[] values = choices.FirstOrDefault(ticks => Ticks.HaveRoom(this, ticks, FormatValueOverride)) ?? [];
        if (values.Length < 2 && decades >= 1)
        {
            values = Within(1, 1, 3);
        }
        else if (values.Length < 3 && decades < 1)
        {
            (values, step) = Ticks.Even(this);
        }

        majorLabelValues = majorTickValues = values;
        minorTickValues = decades <= 8 ? Within(1, 1, 2, 3, 4, 5, 6, 7, 8, 9) : Within(decades <= 40 ? 1 : 10, 1);
    }

    protected override string FormatValueOverride(double x)
    {
        if (step is { } even)
        {
            return Ticks.Text(x, even, this);
        }

        return ActualMinimum > 1e-4 && ActualMaximum < 1e5 ? Ticks.Text(x) : Ticks.WithExponent(x);
    }

    // These digits, times every so many powers of ten.
    private double[] Within(int stride, params int[] digits)
    {
        int first = (int)Math.Floor(Math.Log10(ActualMinimum));
        int last = (int)Math.Ceiling(Math.Log10(ActualMaximum));
        return
        [
            .. from exponent in Enumerable.Range(first, Math.Clamp(last - first + 1, 0, 1000))
            where exponent % stride == 0
            from digit in digits
            let value = digit * Math.Pow(10, exponent)
            where value >= ActualMinimum * (1 - 1e-9) && value <= ActualMaximum * (1 + 1e-9)
            select value,
        ];
    }
}

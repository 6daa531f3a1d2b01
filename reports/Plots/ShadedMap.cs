using Fitting.Reports.Documents;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Fitting.Reports.Plots;

/// <summary>A quantity over a grid, shaded in classes between round values, to lie beneath a chart.</summary>
/// <param name="x">The places of the grid across the plot, rising.</param>
/// <param name="y">Those up the plot, rising.</param>
/// <param name="values">The values, none below 0, that the classes must span. Two maps with the same compare.</param>
public sealed class ShadedMap(IReadOnlyList<double> x, IReadOnlyList<double> y, IEnumerable<double> values)
{
    private const int MostClasses = 10;

    private readonly double[] limits = Limits([.. values.Where(double.IsFinite).DefaultIfEmpty()]);

    /// <summary>The figure with the map beneath all that it shows, and the key at its right.</summary>
    /// <param name="valueAt">The value at two indices of the grid. Where it is NaN the map is grey.</param>
    public Figure Beneath(Figure figure, string title, Func<int, int, double> valueAt) =>
        figure with
        {
            Draw = () =>
            {
                PlotModel plot = figure.Draw();
                plot.Axes.Add(Key(title));
                plot.Series.Insert(0, Cells(valueAt));
                return plot;
            },
        };

    // Even steps for a narrow span; else 1, 2, 5 times a power of ten, or only the powers. The first class starts at 0.
    private static double[] Limits(double[] values)
    {
        double high = values.Max() > 0 ? values.Max() : 1;
        int top = (int)Math.Ceiling(Math.Log10(high));
        double[] Round(params int[] digits) =>
            [
                .. Enumerable
                    .Range(top - MostClasses, MostClasses + 2)
                    .SelectMany(n => digits.Select(d => d * Math.Pow(10, n))),
            ];

        double median = values.Order().ElementAt(values.Length / 2);
        if (high < 8 * median)
        {
            double step = Round(1, 2, 5).First(size => size * MostClasses >= high);
            return [.. Enumerable.Range(0, (int)Math.Ceiling(high / step) + 1).Select(k => k * step)];
        }

        double[] rungs = high < 500 * median ? Round(1, 2, 5) : Round(1);
        double last = rungs.First(rung => rung >= high);
        return [0, .. rungs.Where(rung => rung > values.Min() && rung <= last).TakeLast(MostClasses)];
    }

    // A cell starts halfway from the last. It reaches beneath the next, which is drawn later, so that no seam shows.
    private static (double From, double To) Extent(IReadOnlyList<double> places, int i) =>
        ((places[Math.Max(i - 1, 0)] + places[i]) / 2, places[Math.Min(i + 1, places.Count - 1)]);

    private LinearColorAxis Key(string title) =>
        new()
        {
            Position = AxisPosition.Right,
            Title = Chart.Literal(title),
            TitleFontSize = Drawing.FlowingPlot.TitleSize,
            ClipTitle = false,
            AxisTitleDistance = 8,
            Minimum = 0,
            Maximum = limits.Length - 1,
            MajorStep = 1,
            MajorTickSize = 12,
            TickStyle = TickStyle.None,
            AxisDistance = 8,
            AxisTickToLabelDistance = 16,
            LabelFormatter = k => Ticks.Text(limits[Math.Clamp((int)Math.Round(k), 0, limits.Length - 1)]),
            LowColor = OxyColor.FromRgb(200, 200, 200),
            Palette = OxyPalette.Interpolate(
                limits.Length - 1,
                OxyColor.FromRgb(255, 252, 225),
                OxyColor.FromRgb(140, 208, 190),
                OxyColor.FromRgb(35, 110, 175)
            ),
        };

    // Neighbours of one class along a row are one rectangle, which keeps the file small.
    private RectangleSeries Cells(Func<int, int, double> valueAt)
    {
        int ClassOf(double value) => double.IsNaN(value) ? -1 : limits[1..^1].Count(limit => limit < value);

        var cells = new RectangleSeries();
        for (int j = 0; j < y.Count; j++)
        {
            int[] classes = [.. x.Select((_, i) => ClassOf(valueAt(i, j)))];
            var (bottom, top) = Extent(y, j);
            for (int first = 0, i = 0; i < x.Count; i++)
            {
                if (i == x.Count - 1 || classes[i + 1] != classes[i])
                {
                    cells.Items.Add(new(Extent(x, first).From, Extent(x, i).To, bottom, top, classes[i] + 0.5));
                    first = i + 1;
                }
            }
        }

        return cells;
    }
}

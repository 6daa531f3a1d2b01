using Fitting.Reports.Documents;
using Fitting.Reports.Drawing;
using Fitting.Results;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Fitting.Reports.Plots;

/// <summary>The chains' traces and the corner plot.</summary>
internal static class PosteriorFigures
{
    private const int MostTraces = 10;
    private const int MostInCorner = 15;
    private const int TracePoints = 250;
    private const int Bins = 24;

    // In pixels: what the axes of a corner plot take, and the least panel that has room for numbers.
    private const double CornerAxes = 70;
    private const double SmallestNumbered = 85;

    public static IEnumerable<Figure> Of(PosteriorSummary posterior)
    {
        int[] all = [.. Enumerable.Range(0, posterior.Marginals.Count)];
        foreach (var (k, quantities) in RowSeries.Evenly(all, MostTraces).Index())
        {
            yield return Figure.Of(
                k == 0 ? "chains" : Invariant($"chains-{k + 1}"),
                $"The {posterior.Chains} chains after their warm-up, thinned, one colour each. Mixed chains overlap "
                    + "and show no drift.",
                () => Traces(posterior, quantities)
            );
        }

        int n = Math.Min(all.Length, MostInCorner);
        if (n > 1)
        {
            yield return Figure.Of(
                "corner",
                "The posterior of each quantity (diagonal) and of each pair, from an even sample of the draws. The "
                    + "ranges are those of the figure of the chains."
                    + (n < all.Length ? $" Only the first {n} quantities are drawn." : ""),
                () => Corner(posterior, n),
                Math.Min(Figure.PageWidth, 120 + 170 * n)
            );
        }
    }

    public static bool IsOffsetSd(Marginal marginal) =>
        marginal.Name.StartsWith("offset sd of ", StringComparison.Ordinal);

    private static string ShortName(Marginal marginal) => IsOffsetSd(marginal) ? "τ" : marginal.Name.Split(' ')[0];

    /// <param name="place">Among <paramref name="n"/> panels, from the top or from the left.</param>
    private static EvenAxis Panel(PosteriorSummary posterior, int quantity, AxisPosition position, int place, int n)
    {
        double low = posterior.Draws.Min(draw => draw[quantity]),
            high = posterior.Draws.Max(draw => draw[quantity]),
            gap = 0.06 / n;
        int slot = position == AxisPosition.Left ? n - 1 - place : place;
        return new()
        {
            Key = $"{position}{quantity}",
            Position = position,
            StartPosition = (double)slot / n + gap,
            EndPosition = (slot + 1.0) / n - gap,
            Minimum = low,
            Maximum = high > low ? high : low + 1,
            Title = Chart.Literal(ShortName(posterior.Marginals[quantity])),
            TitleFontSize = FlowingPlot.NumberSize,
            FontSize = FlowingPlot.SmallestSize,
            ClipTitle = false,
            AxislineStyle = LineStyle.Solid,
            MajorTickSize = 4,
            MinorTickSize = 0,
            IntervalLength = position == AxisPosition.Left ? 36 : 40,
        };
    }

    private static StackedPlot Traces(PosteriorSummary posterior, int[] quantities)
    {
        var plot = new StackedPlot(_ => 60 + 68 * quantities.Length);
        int length = posterior.Draws.Count / posterior.Chains,
            stride = Math.Max(1, length / TracePoints);
        plot.Axes.Add(new EvenAxis { Position = AxisPosition.Bottom, Title = "Step" });
        foreach (var (place, j) in quantities.Index())
        {
            plot.Axes.Add(Panel(posterior, j, AxisPosition.Left, place, quantities.Length));
            for (int c = 0; c < posterior.Chains; c++)
            {
                var line = new LineSeries
                {
                    YAxisKey = $"Left{j}",
                    Color = OxyColor.FromAColor(170, Look.Numbered(c).Colour),
                    StrokeThickness = 0.6,
                    EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
                };
                line.Points.AddRange(
                    Enumerable
                        .Range(0, length / stride)
                        .Select(k => new DataPoint(k * stride, posterior.Draws[c * length + k * stride][j]))
                );
                plot.Series.Add(line);
            }
        }

        return plot;
    }

    private static StackedPlot Corner(PosteriorSummary posterior, int n)
    {
        var plot = new StackedPlot(width => width)
        {
            PlotAreaBorderThickness = new(0),
            NarrowestNumbered = CornerAxes + n * SmallestNumbered,
        };
        int stride = Math.Max(1, posterior.Draws.Count * n * n / 24_000);
        for (int i = 0; i < n; i++)
        {
            EvenAxis across = Panel(posterior, i, AxisPosition.Bottom, i, n);
            EvenAxis up = Panel(posterior, i, AxisPosition.Left, i, n);
            if (i == 0)
            {
                StackedPlot.DropNumbers(up);
            }

            plot.Axes.Add(across);
            plot.Axes.Add(up);
            for (int j = 0; j < i; j++)
            {
                var cloud = new ScatterSeries
                {
                    XAxisKey = $"Bottom{j}",
                    YAxisKey = up.Key,
                    MarkerType = MarkerType.Circle,
                    MarkerSize = 1,
                    MarkerFill = OxyColor.FromAColor(110, Look.Numbered(0).Colour),
                    MarkerStrokeThickness = 0,
                };
                cloud.Points.AddRange(
                    posterior
                        .Draws.Where((_, k) => k % Math.Max(stride, posterior.Draws.Count / 1500) == 0)
                        .Select(draw => new ScatterPoint(draw[j], draw[i]))
                );
                plot.Series.Add(cloud);
            }

            // The histogram is stretched to the height of its panel.
            double width = (across.Maximum - across.Minimum) / Bins;
            var counts = posterior
                .Draws.CountBy(draw => Math.Min(Bins - 1, (int)((draw[i] - across.Minimum) / width)))
                .ToDictionary();
            var outline = new StairStepSeries
            {
                XAxisKey = across.Key,
                YAxisKey = up.Key,
                Color = OxyColors.Black,
                StrokeThickness = 1,
            };
            outline.Points.AddRange(
                Enumerable
                    .Range(0, Bins + 1)
                    .Select(b => new DataPoint(
                        across.Minimum + b * width,
                        up.Minimum + 0.95 * Bins * width * counts.GetValueOrDefault(b) / counts.Values.Max()
                    ))
            );
            plot.Series.Add(outline);
        }

        return plot;
    }
}

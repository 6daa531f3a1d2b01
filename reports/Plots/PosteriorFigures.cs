using Fitting.Reports.Documents;
using Fitting.Results;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Fitting.Reports.Plots;

/// <summary>The chains' traces and the corner plot.</summary>
internal static class PosteriorFigures
{
    private const int MostQuantities = 15,
        TracePoints = 250,
        Bins = 24;

    public static IEnumerable<Figure> Of(PosteriorSummary posterior)
    {
        int n = Math.Min(posterior.Marginals.Count, MostQuantities);
        string cut = n < posterior.Marginals.Count ? $" Only the first {n} quantities are drawn." : "";
        yield return new(
            "chains",
            $"The {posterior.Chains} chains after their warm-up, thinned, one colour each. Mixed chains overlap and "
                + $"show no drift.{cut}",
            () => Traces(posterior, n),
            Chart.Width,
            70 + 64 * n
        );
        if (n > 1)
        {
            int side = Math.Min(Chart.Width, 120 + 170 * n);
            yield return new(
                "corner",
                "The posterior of each quantity (diagonal) and of each pair, from an even sample of the "
                    + $"draws.{(n > 5 ? " The ranges are those of the figure of the chains." : "")}{cut}",
                () => Corner(posterior, n),
                side,
                side
            );
        }
    }

    public static bool IsOffsetSd(Marginal marginal) =>
        marginal.Name.StartsWith("offset sd of ", StringComparison.Ordinal);

    private static string ShortName(Marginal marginal) => IsOffsetSd(marginal) ? "τ" : marginal.Name.Split(' ')[0];

    private static LinearAxis Panel(
        PosteriorSummary posterior,
        int quantity,
        AxisPosition position,
        int n,
        bool labelled
    )
    {
        double low = posterior.Draws.Min(draw => draw[quantity]),
            high = posterior.Draws.Max(draw => draw[quantity]),
            gap = 0.06 / n;
        int slot = position == AxisPosition.Left ? n - 1 - quantity : quantity;
        return new()
        {
            Key = $"{position}{quantity}",
            Position = position,
            StartPosition = (double)slot / n + gap,
            EndPosition = (slot + 1.0) / n - gap,
            Minimum = low,
            Maximum = high > low ? high : low + 1,
            Title = Chart.Literal(ShortName(posterior.Marginals[quantity]), 8),
            TitleFontSize = 11,
            FontSize = 9.5,
            ClipTitle = false,
            AxislineStyle = LineStyle.Solid,
            TickStyle = labelled ? TickStyle.Outside : TickStyle.None,
            MinorTickSize = 0,
            IntervalLength = position == AxisPosition.Left ? 22 : 55,
            LabelFormatter = labelled ? Chart.Tick : _ => "",
        };
    }

    private static PlotModel Traces(PosteriorSummary posterior, int n)
    {
        PlotModel plot = Chart.Blank();
        int length = posterior.Draws.Count / posterior.Chains,
            stride = Math.Max(1, length / TracePoints);
        plot.Axes.Add(
            new LinearAxis
            {
                Position = AxisPosition.Bottom,
                Title = "Step",
                LabelFormatter = Chart.Tick,
            }
        );
        for (int j = 0; j < n; j++)
        {
            plot.Axes.Add(Panel(posterior, j, AxisPosition.Left, n, labelled: true));
            for (int c = 0; c < posterior.Chains; c++)
            {
                var line = new LineSeries
                {
                    YAxisKey = $"Left{j}",
                    Color = OxyColor.FromAColor(170, Chart.Colour(c)),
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

    private static PlotModel Corner(PosteriorSummary posterior, int n)
    {
        PlotModel plot = Chart.Blank();
        plot.PlotAreaBorderThickness = new(0);
        int stride = Math.Max(1, posterior.Draws.Count * n * n / 24_000);
        for (int i = 0; i < n; i++)
        {
            LinearAxis across = Panel(posterior, i, AxisPosition.Bottom, n, n <= 5),
                up = Panel(posterior, i, AxisPosition.Left, n, n <= 5 && i > 0);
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
                    MarkerFill = OxyColor.FromAColor(110, Chart.Colour(0)),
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
                Color = Chart.Colour(Chart.Black),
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

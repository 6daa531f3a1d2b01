using Fitting.Reports.Documents;
using Fitting.Results;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Fitting.Reports.Plots;

/// <summary>The correlation matrix as a grid of colours.</summary>
internal static class CorrelationFigure
{
    private const int MostDrawn = 60,
        MostLabelled = 16;

    public static IEnumerable<Figure> Of(Covariance? covariance) =>
        covariance is not { Parameters.Count: > 1 and <= MostDrawn and int n }
            ? []
            :
            [
                new(
                    "correlation",
                    "Correlation between the fitted parameters. Near ±1, two parameters trade off against each other "
                        + "and must be quoted, rounded and propagated together.",
                    () => Draw(covariance),
                    Math.Min(Chart.Width, 250 + 70 * n),
                    Math.Min(600, 110 + 62 * n)
                ),
            ];

    private static PlotModel Draw(Covariance covariance)
    {
        int n = covariance.Parameters.Count;
        string[] names = [.. covariance.Parameters.Select(name => Chart.Literal(name, 14))];
        PlotModel plot = Chart.Blank();
        plot.Axes.Add(
            new CategoryAxis
            {
                Position = AxisPosition.Bottom,
                ItemsSource = names,
                Angle = n * names.Max(name => name.Length) > 60 ? -90 : 0,
                TickStyle = TickStyle.None,
            }
        );
        plot.Axes.Add(
            new CategoryAxis
            {
                Position = AxisPosition.Left,
                ItemsSource = names,
                StartPosition = 1,
                EndPosition = 0,
                TickStyle = TickStyle.None,
            }
        );
        plot.Axes.Add(
            new LinearColorAxis
            {
                Position = AxisPosition.Right,
                Minimum = -1,
                Maximum = 1,
                MajorStep = 0.5,
                MajorTickSize = 12,
                TickStyle = TickStyle.None,
                AxisDistance = 8,
                AxisTickToLabelDistance = 16,
                LabelFormatter = Chart.Tick,
                Palette = OxyPalette.Interpolate(
                    21,
                    OxyColor.FromRgb(70, 155, 210),
                    OxyColors.White,
                    OxyColor.FromRgb(232, 135, 60)
                ),
            }
        );

        var cells = new RectangleSeries();
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
            {
                cells.Items.Add(new(j - 0.5, j + 0.5, i - 0.5, i + 0.5, covariance.Correlation[i][j]));
                if (n <= MostLabelled)
                {
                    plot.Annotations.Add(
                        new TextAnnotation
                        {
                            Text = Numbers
                                .Decimals(covariance.Correlation[i][j], n <= 8 ? 3 : 2)
                                .Text.Replace('-', '−'),
                            TextPosition = new(j, i),
                            TextVerticalAlignment = VerticalAlignment.Middle,
                            StrokeThickness = 0,
                            FontSize = 11,
                        }
                    );
                }
            }
        }

        plot.Series.Add(cells);
        return plot;
    }
}

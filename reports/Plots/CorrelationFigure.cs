using Fitting.Reports.Documents;
using Fitting.Reports.Drawing;
using Fitting.Results;
using OxyPlot;

namespace Fitting.Reports.Plots;

/// <summary>The correlation matrix as a grid of colours, with its numbers where they have room.</summary>
internal sealed class CorrelationFigure(Covariance covariance) : FlowingPlot
{
    private const int MostDrawn = 60;

    // In pixels.
    private const double Margin = 5;
    private const double KeyRoom = 48;
    private const double KeyWidth = 10;
    private const double WidestCell = 64;
    private const double TallestCell = 40;

    private readonly string[] names = [.. covariance.Parameters.Select(Chart.Literal)];

    public static IEnumerable<Figure> Of(Covariance? covariance) =>
        covariance is not { Parameters.Count: > 1 and <= MostDrawn and int n }
            ? []
            :
            [
                Figure.Of(
                    "correlation",
                    "Correlation between the fitted parameters. Near ±1, two parameters trade off against each other "
                        + "and must be quoted, rounded and propagated together.",
                    () => new CorrelationFigure(covariance),
                    (int)Math.Min(Figure.PageWidth, 170 + WidestCell * n)
                ),
            ];

    public override double HeightAt(double width, IRenderContext context)
    {
        Measures measures = Measure(width, context);
        return 2 * Margin + names.Length * Math.Min(measures.Cell, TallestCell) + measures.Below;
    }

    protected override void RenderOverride(IRenderContext rc, OxyRect rect)
    {
        Measures measures = Measure(rect.Width, rc);
        double width = names.Length * measures.Cell;
        var grid = new OxyRect(
            rect.Left + (rect.Width - width - KeyRoom + measures.Beside) / 2,
            rect.Top + Margin + 2,
            width,
            Math.Max(1, rect.Height - 2 * Margin - measures.Below)
        );
        DrawCells(rc, grid);
        DrawNames(rc, grid, measures);
        DrawKey(rc, new(grid.Right + 8, grid.Top, KeyWidth, grid.Height));
    }

    private static OxyColor Colour(double correlation) =>
        OxyColor.Interpolate(
            OxyColors.White,
            correlation < 0 ? OxyColor.FromRgb(70, 155, 210) : OxyColor.FromRgb(232, 135, 60),
            double.IsFinite(correlation) ? Math.Min(1, Math.Abs(correlation)) : 0
        );

    private static void Fill(IRenderContext context, OxyRect area, OxyColor colour) =>
        context.DrawRectangle(area, colour, OxyColors.Undefined, 0, EdgeRenderingMode.Automatic);

    private static void Outline(IRenderContext context, OxyRect area) =>
        context.DrawRectangle(area, OxyColors.Undefined, OxyColors.Black, 0.8, EdgeRenderingMode.Automatic);

    private static void DrawKey(IRenderContext context, OxyRect bar)
    {
        // Each step reaches to the foot, beneath the later ones, so that no seam shows.
        const int Steps = 21;
        for (int k = 0; k < Steps; k++)
        {
            double down = bar.Height * k / Steps;
            Fill(
                context,
                new(bar.Left, bar.Top + down, bar.Width, bar.Height - down),
                Colour(1 - 2.0 * k / (Steps - 1))
            );
        }

        Outline(context, bar);
        foreach (double value in (double[])(bar.Height > 120 ? [-1, -0.5, 0, 0.5, 1] : [-1, 0, 1]))
        {
            var at = new ScreenPoint(bar.Right + 3, bar.Center.Y - value * bar.Height / 2);
            context.Write(at, Ticks.Text(value), LabelSize, HorizontalAlignment.Left);
        }
    }

    private Measures Measure(double width, IRenderContext context)
    {
        double beside = Math.Min(0.22 * width, names.Max(name => context.WidthOf(name, NumberSize))) + Margin;
        double cell = Math.Clamp((width - beside - KeyRoom - Margin) / names.Length, 1, WidestCell);
        bool areLevel = beside <= cell;
        return new(beside, areLevel ? 18 : beside + 2, cell, areLevel);
    }

    private void DrawCells(IRenderContext context, OxyRect grid)
    {
        var (width, height) = (grid.Width / names.Length, grid.Height / names.Length);
        OxyRect Cell(int i, int j) => new(grid.Left + j * width, grid.Top + i * height, width, height);
        string Number(int i, int j, int decimals) =>
            Ticks.Signed(Numbers.Decimals(covariance.Correlation[i][j], decimals).Text);

        var pairs =
            from i in Enumerable.Range(0, names.Length)
            from j in Enumerable.Range(0, names.Length)
            select (i, j);
        foreach (var (i, j) in pairs)
        {
            ShapeNotes
                .Of(context)
                ?.Mark =
                    PlainText.OneLine($"{covariance.Parameters[i]} and {covariance.Parameters[j]}")
                    + $"\ncorrelation {Number(i, j, 4)}";
            Fill(context, Cell(i, j), Colour(covariance.Correlation[i][j]));
        }

        Outline(context, grid);
        double size = width > 36 ? LabelSize : SmallestSize;
        foreach (var (i, j) in width >= 28 ? pairs : [])
        {
            context.Write(Cell(i, j).Center, Number(i, j, width > 44 ? 3 : 2), size);
        }
    }

    // If the lines are too close for every name, every second or third has one.
    private void DrawNames(IRenderContext context, OxyRect grid, Measures measures)
    {
        var (width, height) = (grid.Width / names.Length, grid.Height / names.Length);
        double size = height < 14 ? SmallestSize : NumberSize;
        for (int k = 0; k < names.Length; k += (int)Math.Ceiling(0.85 * size / height))
        {
            string name = context.Shortened(names[k], size, measures.Beside - Margin + 0.01);
            context.Write(new(grid.Left - 4, grid.Top + (k + 0.5) * height), name, size, HorizontalAlignment.Right);
            double middle = grid.Left + (k + 0.5) * width;
            if (measures.AreLevel)
            {
                context.Write(new(middle, grid.Bottom + 10), name, size);
            }
            else
            {
                context.Write(new(middle, grid.Bottom + 4), name, size, HorizontalAlignment.Right, angle: -90);
            }
        }
    }

    // The room for the names at the left and at the foot, the width of a cell, and whether those at the foot lie level.
    private sealed record Measures(double Beside, double Below, double Cell, bool AreLevel);
}

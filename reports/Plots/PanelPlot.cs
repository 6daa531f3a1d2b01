using Fitting.Reports.Drawing;
using OxyPlot;
using OxyPlot.Series;

namespace Fitting.Reports.Plots;

/// <summary>Charts of the same two quantities in a grid, each with its letter and its legend above it.</summary>
internal sealed class PanelPlot : FlowingPlot
{
    /// <summary>As many as fit a page.</summary>
    public const int MostPanels = 6;

    // In pixels.
    private const double NarrowestPanel = 200;
    private const double TitleRoom = 18;
    private const double LetterRoom = 22;
    private const double AboveLegend = 8;
    private const double RightMargin = 6;

    // Sets the numbers of the series of one panel apart from those of the next.
    private const int SeriesPerPanel = 1000;

    private readonly ChartPlot[] panels;
    private readonly string across;
    private readonly string up;

    public PanelPlot(IReadOnlyList<Chart> charts)
    {
        panels = [.. charts.Select((chart, k) => chart.Draw(height: 0, firstSeries: k * SeriesPerPanel))];
        (across, up) = (panels[0].Axes[0].Title, panels[0].Axes[1].Title);
        foreach (ChartPlot panel in panels)
        {
            panel.Axes[0].Title = null;
            panel.Axes[1].Title = null;
            panel.Axes[1].IntervalLength = 36;
            panel.Padding = new(2, 2, 2, 0);
        }
    }

    /// <summary>The panels, in the order of their letters.</summary>
    public IReadOnlyList<PlotModel> Panels => panels;

    public override double HeightAt(double width, IRenderContext context)
    {
        double frame = Math.Clamp(0.78 * PanelWidth(width), 150, 250);
        return Rows(width, context).Sum(row => Header(row) + frame) + TitleRoom;
    }

    protected override void RenderOverride(IRenderContext rc, OxyRect rect)
    {
        var rows = Rows(rect.Width, rc);
        double width = PanelWidth(rect.Width);
        double height = Math.Max(40, (rect.Height - TitleRoom - rows.Sum(Header)) / rows.Length);
        AlignFrames(rc, new(0, 0, width, height));

        double top = rect.Top;
        foreach (var (r, row) in rows.Index())
        {
            double frameTop = top + Header(row);
            foreach (var (c, (panel, legend)) in row.Index())
            {
                double left = rect.Left + TitleRoom + c * width;
                panel.RenderFrame(rc, new(left, frameTop, width, height));
                double line = frameTop - Math.Max(legend.Height, LegendBox.LineHeight);
                var letterAt = new ScreenPoint(left + 2, line + LegendBox.LineHeight / 2);
                rc.Write(letterAt, Letter(Array.IndexOf(panels, panel)), TitleSize, HorizontalAlignment.Left);
                double flush = Math.Min(panel.PlotArea.Left, left + width - RightMargin - legend.Width);
                legend.Draw(Math.Max(flush, left + LetterRoom), line);
                if (r + 1 == rows.Length || c >= rows[r + 1].Length)
                {
                    var titleAt = new ScreenPoint(panel.PlotArea.Center.X, frameTop + height + TitleRoom / 2);
                    rc.Write(titleAt, rc.Shortened(across, TitleSize, panel.PlotArea.Width), TitleSize);
                }
            }

            top = frameTop + height;
        }

        var middle = new ScreenPoint(rect.Left + TitleRoom / 2 + 1, rect.Center.Y - TitleRoom / 2);
        rc.Write(middle, rc.Shortened(up, TitleSize, rect.Height - 2 * TitleRoom), TitleSize, angle: -90);
    }

    // A formula may have a parameter of that name.
    private static string Letter(int panel) => $"{TypesetContext.AsItStands}({(char)('a' + panel)})";

    private static double Header((ChartPlot Panel, LegendBox Legend)[] row) =>
        AboveLegend + Math.Max(LegendBox.LineHeight, row.Max(each => each.Legend.Height));

    private static int Columns(double width) => width - TitleRoom >= 2 * NarrowestPanel ? 2 : 1;

    private static double PanelWidth(double width) => (width - TitleRoom - 2) / Columns(width);

    private (ChartPlot Panel, LegendBox Legend)[][] Rows(double width, IRenderContext context)
    {
        double room = PanelWidth(width) - LetterRoom - RightMargin;
        return [.. panels.Select(panel => (panel, new LegendBox(panel.Series, context, room))).Chunk(Columns(width))];
    }

    // Each panel is laid out empty, to find the margins that its numbers need. Then all get the widest.
    private void AlignFrames(IRenderContext context, OxyRect size)
    {
        var rehearsal = new TypesetContext((context as TypesetContext)?.Glossary ?? Typesetting.Glossary.Standard);
        foreach (ChartPlot panel in panels)
        {
            ((IPlotModel)panel).Update(updateData: true);
            Show(panel, false);
            panel.RenderFrame(rehearsal, size);
            Show(panel, true);
        }

        double left = panels.Max(panel => panel.ActualPlotMargins.Left);
        double right = Math.Max(RightMargin, panels.Max(panel => panel.ActualPlotMargins.Right));
        foreach (ChartPlot panel in panels)
        {
            panel.PlotMargins = new(left, 2, right, double.NaN);
        }
    }

    private static void Show(ChartPlot panel, bool isVisible)
    {
        foreach (Series series in panel.Series)
        {
            series.IsVisible = isVisible;
        }
    }
}

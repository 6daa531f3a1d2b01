using Fitting.Reports.Drawing;
using OxyPlot;
using OxyPlot.Axes;

namespace Fitting.Reports.Plots;

/// <summary>One frame with its axes and series, above its legend.</summary>
/// <param name="fullHeight">Without legend and title, at the width <see cref="Chart.Width"/>.</param>
internal sealed class ChartPlot(double fullHeight) : FlowingPlot
{
    // In pixels: what the numbers and the title of the other axis take, and the room around the legend.
    private const double OtherAxis = 56;
    private const double LegendMargin = 6;
    private const double Lowest = 190;

    public override double HeightAt(double width, IRenderContext context)
    {
        // A narrow plot is more nearly square. A long title may take two lines.
        double frame = Math.Max(Math.Min(fullHeight, Lowest), fullHeight * Math.Pow(width / Chart.Width, 0.6));
        double longest = Axes.Where(axis => axis.IsVertical()).Max(axis => context.WidthOf(axis.Title, TitleSize));
        double title = Title is null
            ? 0
            : context.MeasureText(WrappedTitle(context, width), DefaultFont, TitleSize).Height;
        double legend = new LegendBox(Series, context, width - 2 * LegendMargin).Height;
        return Math.Max(frame, Math.Min(0.6 * longest + OtherAxis, fullHeight))
            + (title > 0 ? title + 2 * TitlePadding : 0)
            + (legend > 0 ? legend + LegendMargin : 0);
    }

    /// <summary>Draws all but the legend.</summary>
    public void RenderFrame(IRenderContext context, OxyRect area)
    {
        Title = Title is null ? null : WrappedTitle(context, area.Width);
        foreach (Axis axis in Axes.Where(axis => axis.Title is not null))
        {
            double room = (axis.IsHorizontal() ? area.Width : area.Height) - OtherAxis;
            axis.Title = context.Wrapped(axis.Title, TitleSize, room);
        }

        base.RenderOverride(context, area);
    }

    protected override void RenderOverride(IRenderContext rc, OxyRect rect)
    {
        var legend = new LegendBox(Series, rc, rect.Width - 2 * LegendMargin);
        double below = legend.Height > 0 ? Math.Min(legend.Height + LegendMargin, 0.7 * rect.Height) : 0;
        RenderFrame(rc, new(rect.Left, rect.Top, rect.Width, rect.Height - below));

        // Beneath the middle of the frame, as far as it fits there.
        double left = Math.Min(PlotArea.Center.X - legend.Width / 2, rect.Right - LegendMargin - legend.Width);
        legend.Draw(Math.Max(left, rect.Left + LegendMargin), rect.Bottom - below + 2);
    }

    private string WrappedTitle(IRenderContext context, double width)
    {
        TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinView;
        return context.Wrapped(Title, TitleSize, width - 2 * LegendMargin);
    }
}

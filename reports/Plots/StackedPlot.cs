using Fitting.Reports.Drawing;
using OxyPlot;
using OxyPlot.Axes;

namespace Fitting.Reports.Plots;

/// <summary>A plot whose axes each take a part of one side, and whose titles are cut to that part.</summary>
/// <param name="heightAt">The height for a width.</param>
internal sealed class StackedPlot(Func<double, double> heightAt) : FlowingPlot
{
    private const double OtherAxis = 50;

    /// <summary>Below this width, the axes have no room for numbers.</summary>
    public double NarrowestNumbered { get; init; }

    public static void DropNumbers(Axis axis)
    {
        axis.TickStyle = TickStyle.None;
        axis.LabelFormatter = _ => "";
    }

    public override double HeightAt(double width, IRenderContext context) => heightAt(width);

    protected override void RenderOverride(IRenderContext rc, OxyRect rect)
    {
        foreach (Axis axis in Axes)
        {
            double side = (axis.IsHorizontal() ? rect.Width : rect.Height) - OtherAxis;
            axis.Title = rc.Shortened(axis.Title, NumberSize, 1.1 * side * (axis.EndPosition - axis.StartPosition));
            if (rect.Width < NarrowestNumbered)
            {
                DropNumbers(axis);
            }
        }

        base.RenderOverride(rc, rect);
    }
}

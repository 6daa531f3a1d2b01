using Fitting.Reports.Drawing;
using OxyPlot;
using OxyPlot.Series;

namespace Fitting.Reports.Plots;

/// <summary>
/// Marks of one shape. The tag of a point is a function that says what it stands for, which only a page calls. The tag
/// of this and of our other series is the number of the legend's entry that it belongs to.
/// </summary>
internal class MarkSeries : ScatterSeries
{
    public Glyph Glyph { get; init; } = Glyph.Circle;

    /// <summary>A point that can say what it stands for.</summary>
    public static ScatterPoint Noted(
        double x,
        double y,
        Func<IRenderContext, string>? note,
        double size = double.NaN
    ) => new(x, y, size, tag: note);

    /// <summary>A mark on the frame is drawn whole.</summary>
    public override OxyRect GetClippingRect() => base.GetClippingRect().Inflate(2 * MarkerSize, 2 * MarkerSize);

    public override void Render(IRenderContext rc) => ShapeNotes.InSeries(rc, Tag as int?, () => DrawMarks(rc));

    public override void RenderLegend(IRenderContext rc, OxyRect legendBox)
    {
        // The marks of a crowded plot are too small to make out a shape, and an arrow is too long for a line of text.
        double size = Glyph.Markers.Contains(Glyph) ? Math.Clamp(MarkerSize, 2.8, 4.2) : 2.6;
        Glyph.Draw(rc, legendBox.Center - Glyph.Middle * size, size, MarkerFill, MarkerStroke, MarkerStrokeThickness);
    }

    protected static void Describe(IRenderContext context, ScatterPoint point) =>
        ShapeNotes.Of(context)?.Mark = (point.Tag as Func<IRenderContext, string>)?.Invoke(context);

    protected virtual void DrawMarks(IRenderContext context)
    {
        OxyRect frame = base.GetClippingRect().Inflate(0.5, 0.5);
        foreach (ScatterPoint point in Points.Where(point => frame.Contains(this.Transform(point.X, point.Y))))
        {
            Describe(context, point);
            double size = double.IsNaN(point.Size) ? MarkerSize : point.Size;
            Glyph.Draw(
                context,
                this.Transform(point.X, point.Y),
                size,
                MarkerFill,
                MarkerStroke,
                MarkerStrokeThickness
            );
        }
    }
}

/// <summary>Bars with a cap at both ends. The points are those ends, pair by pair.</summary>
internal sealed class BracketSeries(bool upright) : MarkSeries
{
    public override void RenderLegend(IRenderContext rc, OxyRect legendBox)
    {
        ScreenVector half = upright ? new(0, 4) : new(6, 0);
        DrawBar(rc, legendBox.Center - half, legendBox.Center + half);
    }

    protected override void DrawMarks(IRenderContext context)
    {
        foreach (ScatterPoint[] ends in Points.Chunk(2))
        {
            Describe(context, ends[0]);
            DrawBar(context, this.Transform(ends[0].X, ends[0].Y), this.Transform(ends[1].X, ends[1].Y));
        }
    }

    private void DrawBar(IRenderContext context, ScreenPoint from, ScreenPoint to)
    {
        ScreenVector cap = (upright ? new ScreenVector(1.2, 0) : new ScreenVector(0, 1.2)) * MarkerSize;
        context.DrawLine(
            [from - cap, from + cap, from, to, to - cap, to + cap],
            MarkerStroke,
            MarkerStrokeThickness,
            EdgeRenderingMode.PreferGeometricAccuracy
        );
    }
}

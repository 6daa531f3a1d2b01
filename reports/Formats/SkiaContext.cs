using OxyPlot;
using SkiaSharp;

namespace Fitting.Reports.Formats;

/// <summary>
/// Draws an OxyPlot figure with Skia. Text is drawn as outlines in an embedded font with the widths of Arial,
/// so a figure is the same on a machine without fonts, which OxyPlot's own Skia exporter needs.
/// </summary>
internal sealed class SkiaContext(SKCanvas canvas) : RenderContextBase
{
    private static readonly SKTypeface Typeface = SKTypeface.FromStream(
        typeof(SkiaContext).Assembly.GetManifestResourceStream("LiberationSans-Regular.ttf")
    );

    private int clips;

    public override int ClipCount => clips;

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new Plots.ArialMetrics().MeasureText(text, fontFamily, fontSize, fontWeight);

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    ) => Draw(points, false, OxyColors.Undefined, stroke, thickness, dashArray);

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    ) => Draw(points, true, fill, stroke, thickness, dashArray);

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize
    )
    {
        // Outlines are taken at a large size, where hinting does not bend them.
        const float Em = 256;
        using var font = new SKFont(Typeface, Em) { Embolden = fontWeight > 500, Hinting = SKFontHinting.None };
        using SKPath outline = font.GetTextPath(
            text ?? "",
            new SKPoint(-font.MeasureText(text ?? "") * ((int)halign + 1) / 2, Em * (0.35f - 0.57f * (int)valign))
        );
        using var paint = new SKPaint { Color = Colour(fill), IsAntialias = true };
        canvas.Save();
        canvas.Translate((float)p.X, (float)p.Y);
        canvas.RotateDegrees((float)rotate);
        canvas.Scale((float)fontSize / Em);
        canvas.DrawPath(outline, paint);
        canvas.Restore();
    }

    public override void PushClip(OxyRect clippingRectangle)
    {
        clips++;
        canvas.Save();
        canvas.ClipRect(
            new(
                (float)clippingRectangle.Left,
                (float)clippingRectangle.Top,
                (float)clippingRectangle.Right,
                (float)clippingRectangle.Bottom
            )
        );
    }

    public override void PopClip()
    {
        clips--;
        canvas.Restore();
    }

    private static SKColor Colour(OxyColor colour) => new(colour.R, colour.G, colour.B, colour.A);

    private void Draw(
        IList<ScreenPoint> points,
        bool closed,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        double[]? dashes
    )
    {
        using var path = new SKPath();
        path.AddPoly([.. points.Select(point => new SKPoint((float)point.X, (float)point.Y))], closed);
        using var paint = new SKPaint { Color = Colour(fill), IsAntialias = true };
        if (fill.IsVisible())
        {
            canvas.DrawPath(path, paint);
        }

        if (stroke.IsVisible() && thickness > 0)
        {
            using SKPathEffect? dash = dashes is { Length: > 1 }
                ? SKPathEffect.CreateDash([.. dashes.Select(length => (float)(length * thickness))], 0)
                : null;
            (paint.Color, paint.IsStroke, paint.StrokeWidth, paint.StrokeJoin, paint.PathEffect) = (
                Colour(stroke),
                true,
                (float)thickness,
                SKStrokeJoin.Round,
                dash
            );
            canvas.DrawPath(path, paint);
        }
    }
}

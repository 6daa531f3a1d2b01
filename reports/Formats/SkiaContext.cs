using Fitting.Reports.Drawing;
using Fitting.Reports.Typesetting;
using OxyPlot;
using SkiaSharp;

namespace Fitting.Reports.Formats;

/// <summary>
/// Draws a figure with Skia, in the embedded fonts. So it is the same on a machine without fonts, which OxyPlot's own
/// Skia exporter needs.
/// </summary>
internal sealed class SkiaContext(SKCanvas canvas, Glossary glossary, Dictionary<TrueTypeFont, SKTypeface> faces)
    : TypesetContext(glossary)
{
    protected override void SetClip(OxyRect clippingRectangle)
    {
        canvas.Save();
        canvas.ClipRect(Rectangle(clippingRectangle));
    }

    protected override void ResetClip() => canvas.Restore();

    protected override void Draw(TextLine line)
    {
        using var paint = new SKPaint { Color = Colour(line.Colour), IsAntialias = true };
        canvas.Save();
        canvas.Translate((float)line.Anchor.X, (float)line.Anchor.Y);
        canvas.RotateDegrees((float)line.Angle);
        double x = -line.FontSize * line.Pieces.Sum(piece => piece.Width) * ((int)line.Alignment + 1) / 2;
        foreach (TextPiece piece in line.Pieces)
        {
            using var font = new SKFont(faces[piece.Font], (float)(line.FontSize * piece.Size))
            {
                Embolden = line.IsBold,
                Hinting = SKFontHinting.None,
                LinearMetrics = true,
                Subpixel = true,
                BaselineSnap = false,
            };
            canvas.DrawText(piece.Text, (float)x, (float)(-line.FontSize * piece.Rise), font, paint);
            x += line.FontSize * piece.Width;
        }

        canvas.Restore();
    }

    protected override void DrawPath(ScreenPoint[] points, bool isClosed, Paint paint)
    {
        using var path = new SKPath();
        path.AddPoly(Array.ConvertAll(points, point => new SKPoint((float)point.X, (float)point.Y)), isClosed);
        Draw(path, paint);
    }

    protected override void DrawOval(OxyRect bounds, Paint paint)
    {
        using var path = new SKPath();
        path.AddOval(Rectangle(bounds));
        Draw(path, paint);
    }

    private static SKColor Colour(OxyColor colour) => new(colour.R, colour.G, colour.B, colour.A);

    private static SKRect Rectangle(OxyRect area) =>
        new((float)area.Left, (float)area.Top, (float)area.Right, (float)area.Bottom);

    private void Draw(SKPath path, Paint paint)
    {
        if (paint.HasFill)
        {
            using var fill = new SKPaint { Color = Colour(paint.Fill), IsAntialias = true };
            canvas.DrawPath(path, fill);
        }

        if (paint.HasStroke)
        {
            using SKPathEffect? dashes = paint.Dashes is { Length: > 1 }
                ? SKPathEffect.CreateDash([.. paint.Dashes.Select(length => (float)(length * paint.Thickness))], 0)
                : null;
            using var stroke = new SKPaint
            {
                Color = Colour(paint.Stroke),
                IsAntialias = true,
                IsStroke = true,
                StrokeWidth = (float)paint.Thickness,
                StrokeJoin = SKStrokeJoin.Round,
                PathEffect = dashes,
            };
            canvas.DrawPath(path, stroke);
        }
    }
}

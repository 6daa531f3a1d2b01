using OxyPlot;

namespace Fitting.Reports.Plots;

/// <summary>
/// Measures text for the SVG layout by the widths of Arial, so that a figure is laid out the same on every machine and
/// needs no font there. OxyPlot's own measure is too narrow: legends and axis titles overlap.
/// </summary>
internal sealed class ArialMetrics : RenderContextBase
{
    // Hundredths of the font size, from the space to the tilde.
    // csharpier-ignore
    private static ReadOnlySpan<byte> Widths =>
    [
        28, 28, 35, 56, 56, 89, 67, 19, 33, 33, 39, 58, 28, 33, 28, 28, 56, 56, 56, 56, 56, 56, 56, 56,
        56, 56, 28, 28, 58, 58, 58, 56, 102, 67, 67, 72, 72, 67, 61, 78, 72, 28, 50, 67, 56, 83, 72, 78,
        67, 78, 72, 67, 61, 72, 67, 94, 67, 67, 61, 28, 28, 28, 47, 56, 33, 56, 56, 50, 56, 56, 28, 56,
        56, 22, 22, 50, 22, 83, 56, 56, 56, 56, 33, 50, 28, 56, 50, 72, 50, 50, 50, 33, 26, 33, 58,
    ];

    public override int ClipCount => 0;

    public static double Width(string text, double fontSize) =>
        text.Sum(c =>
            c is >= ' ' and <= '~' ? Widths[c - ' ']
            : c >= '\u2E80' ? 100
            : 62
        )
        * fontSize
        / 100;

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text)
            ? OxySize.Empty
            : new(Width(text, fontSize) * (fontWeight > 500 ? 1.1 : 1.02), 1.15 * fontSize);

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    ) => throw new NotSupportedException();

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    ) => throw new NotSupportedException();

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
    ) => throw new NotSupportedException();

    public override void PushClip(OxyRect clippingRectangle) => throw new NotSupportedException();

    public override void PopClip() => throw new NotSupportedException();
}

using Fitting.Reports.Typesetting;
using OxyPlot;

namespace Fitting.Reports.Drawing;

/// <summary>
/// What every format shares: a figure's plain text is measured and drawn as its glossary sets it. By itself this draws
/// nothing, and serves to lay a figure out.
/// </summary>
internal class TypesetContext(Glossary glossary) : ClippingRenderContext
{
    /// <summary>The height of a line, as a multiple of the font size.</summary>
    public const double LineHeight = 1.2;

    /// <summary>An invisible character, after which the rest of a line is not typeset.</summary>
    public const char AsItStands = '\u2063';

    private const string Guard = "\u200A";

    // From the middle of a line down to its baseline, likewise.
    private const double MiddleToBaseline = 0.34;

    // A curve may run far out of its frame, and a renderer would count its dashes all the way.
    private const double Furthest = 20_000;

    private readonly Dictionary<string, TextPiece[]> typeset = [];

    /// <summary>Every piece of text that has been measured or drawn.</summary>
    public IEnumerable<TextPiece> Pieces => typeset.Values.SelectMany(pieces => pieces);

    /// <summary>What is known of the shapes that are being drawn, for a format that can hold it.</summary>
    public ShapeNotes? Notes { get; protected init; }

    public Glossary Glossary => glossary;

    /// <summary>Text that OxyPlot will not take for its own _{ } and ^{ } markup. It is drawn as it was.</summary>
    public static string Guarded(string text) => text.Replace("{", Guard + "{", StringComparison.Ordinal);

    public IReadOnlyList<TextRun> Runs(string line)
    {
        string text = line.Replace(Guard, "", StringComparison.Ordinal);
        return text is [AsItStands, ..] ? [new(text[1..])] : glossary.Label(text);
    }

    /// <summary>Draws a plot on a sheet of this size.</summary>
    public void Render(IPlotModel plot, double width, double height)
    {
        plot.Update(updateData: true);
        plot.Render(this, new(0, 0, width, height));
    }

    public sealed override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
    {
        if (string.IsNullOrEmpty(text))
        {
            return OxySize.Empty;
        }

        string[] lines = text.Split('\n');
        double width = lines.Max(line => Typeset(line).Sum(piece => piece.Width)) * (IsBold(fontWeight) ? 1.1 : 1);
        return new(fontSize * width, fontSize * LineHeight * lines.Length);
    }

    public sealed override void DrawText(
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
        string[] lines = string.IsNullOrEmpty(text) ? [] : text.Split('\n');
        double top = -lines.Length * LineHeight * ((int)valign + 1) / 2;
        var (sine, cosine) = double.SinCosPi(rotate / 180);
        foreach (var (k, line) in lines.Index())
        {
            double down = fontSize * (top + (k + 0.5) * LineHeight + MiddleToBaseline);
            var anchor = new ScreenPoint(p.X - down * sine, p.Y + down * cosine);
            Draw(new TextLine(Typeset(line), anchor, halign, rotate, fontSize, IsBold(fontWeight), fill));
        }
    }

    public sealed override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    ) => Draw(points, isClosed: false, new Paint(OxyColors.Undefined, stroke, thickness, dashArray));

    public sealed override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    ) => Draw(points, isClosed: true, new Paint(fill, stroke, thickness, dashArray));

    public sealed override void DrawEllipse(
        OxyRect rect,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    ) => DrawOval(rect, new Paint(fill, stroke, thickness, null));

    protected virtual void Draw(TextLine line) { }

    protected virtual void DrawPath(ScreenPoint[] points, bool isClosed, Paint paint) { }

    protected virtual void DrawOval(OxyRect bounds, Paint paint) { }

    protected override void SetClip(OxyRect clippingRectangle) { }

    protected override void ResetClip() { }

    private static bool IsBold(double weight) => weight > FontWeights.Normal + 100;

    private static ScreenPoint WithinReach(ScreenPoint p) =>
        new(Math.Clamp(p.X, -Furthest, Furthest), Math.Clamp(p.Y, -Furthest, Furthest));

    private void Draw(IList<ScreenPoint> points, bool isClosed, Paint paint)
    {
        if (points.Count > 1 && (paint.HasFill || paint.HasStroke))
        {
            DrawPath([.. points.Where(p => !double.IsNaN(p.X + p.Y)).Select(WithinReach)], isClosed, paint);
        }
    }

    private TextPiece[] Typeset(string line)
    {
        if (!typeset.TryGetValue(line, out TextPiece[]? pieces))
        {
            typeset[line] = pieces = TextPiece.Of(Runs(line));
        }

        return pieces;
    }
}

/// <summary>How a shape is filled and outlined.</summary>
/// <param name="Dashes">The lengths of dashes and gaps in turn, as multiples of the thickness.</param>
internal readonly record struct Paint(OxyColor Fill, OxyColor Stroke, double Thickness, double[]? Dashes)
{
    public bool HasFill => Fill.IsVisible();

    public bool HasStroke => Stroke.IsVisible() && Thickness > 0;
}

/// <summary>A line of typeset text.</summary>
/// <param name="Anchor">On the baseline, at the end or the middle that the alignment names.</param>
/// <param name="Angle">Clockwise, in degrees.</param>
internal sealed record TextLine(
    TextPiece[] Pieces,
    ScreenPoint Anchor,
    HorizontalAlignment Alignment,
    double Angle,
    double FontSize,
    bool IsBold,
    OxyColor Colour
);

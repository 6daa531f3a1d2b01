using System.Globalization;
using System.Security;
using System.Text;
using Fitting.Reports.Typesetting;
using OxyPlot;

namespace Fitting.Reports.Drawing;

/// <summary>Draws a figure as SVG. Shapes that follow each other in one style share a group.</summary>
internal sealed class SvgContext : TypesetContext
{
    private static readonly CultureInfo Culture = CultureInfo.InvariantCulture;

    private readonly StringBuilder body = new();
    private readonly Dictionary<OxyRect, int> clips = [];
    private readonly string prefix;
    private OxyRect? clip;
    private Group? group;
    private int? key;

    /// <param name="idInPage">
    /// For a copy inside a page, what sets its ids apart. That copy also says what its marks and series are.
    /// </param>
    public SvgContext(Glossary glossary, string? idInPage)
        : base(glossary)
    {
        prefix = idInPage is null ? "" : Escape(idInPage) + "-";
        Notes = idInPage is null ? null : new();
    }

    /// <summary>What has been drawn. The view box lets a page scale it.</summary>
    public string Finish(int width, int height)
    {
        CloseGroup();
        EnterKey(null);
        var svg = new StringBuilder(body.Length + 1000);
        svg.Append(Culture, $"<svg viewBox=\"0 0 {width} {height}\" width=\"{width}\" height=\"{height}\"");
        svg.Append(Notes is null ? "" : Invariant($" class=\"plot\" style=\"--width:{width}px\""));
        svg.Append(" xmlns=\"http://www.w3.org/2000/svg\" stroke-linejoin=\"round\"");
        svg.Append(" font-family=\"Arial, 'Liberation Sans', Helvetica, sans-serif\">\n<defs>");
        foreach (var (area, number) in clips)
        {
            svg.Append(Culture, $"<clipPath id=\"{prefix}clip{number}\"><rect x=\"{Round(area.Left)}\"");
            svg.Append(Culture, $" y=\"{Round(area.Top)}\" width=\"{Round(area.Width)}\"");
            svg.Append(Culture, $" height=\"{Round(area.Height)}\"/></clipPath>");
        }

        svg.Append(Culture, $"</defs>\n<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n");
        return svg.Append(body).Append("</svg>\n").ToString();
    }

    protected override void SetClip(OxyRect clippingRectangle) => clip = clippingRectangle;

    protected override void ResetClip() => clip = null;

    protected override void DrawPath(ScreenPoint[] points, bool isClosed, Paint paint)
    {
        EnterGroup(paint);
        body.Append("<path d=\"");
        for (int k = 0; k < points.Length; k++)
        {
            body.Append(Culture, $"{(k == 0 ? 'M' : ' ')}{Round(points[k].X)},{Round(points[k].Y)}");
        }

        body.Append(isClosed ? "z\"" : "\"");
        CloseShape("path");
    }

    protected override void DrawOval(OxyRect bounds, Paint paint)
    {
        EnterGroup(paint);
        var (across, up) = (Round(bounds.Width / 2), Round(bounds.Height / 2));
        string element = across == up ? "circle" : "ellipse";
        body.Append(Culture, $"<{element} cx=\"{Round(bounds.Center.X)}\" cy=\"{Round(bounds.Center.Y)}\"");
        body.Append(across == up ? Invariant($" r=\"{up}\"") : Invariant($" rx=\"{across}\" ry=\"{up}\""));
        CloseShape(element);
    }

    protected override void Draw(TextLine line)
    {
        EnterGroup(new Paint(line.Colour, OxyColors.Undefined, 0, null));
        var (x, y) = (Round(line.Anchor.X), Round(line.Anchor.Y));
        body.Append(Culture, $"<text x=\"{x}\" y=\"{y}\" font-size=\"{Round(line.FontSize)}\"");
        body.Append(line.Alignment == HorizontalAlignment.Center ? " text-anchor=\"middle\"" : "");
        body.Append(line.Alignment == HorizontalAlignment.Right ? " text-anchor=\"end\"" : "");
        body.Append(line.Angle == 0 ? "" : Invariant($" transform=\"rotate({Round(line.Angle)} {x} {y})\""));
        body.Append(line.IsBold ? " font-weight=\"bold\">" : ">");

        // Every program knows dy, which is not so of baseline-shift.
        double rise = 0;
        foreach (TextPiece piece in line.Pieces)
        {
            string style =
                (piece.Font == TrueTypeFont.Italic ? " font-style=\"italic\"" : "")
                + (piece.Size == 1 ? "" : Invariant($" font-size=\"{Round(piece.Size * line.FontSize)}\""))
                + (piece.Rise == rise ? "" : Invariant($" dy=\"{Round((rise - piece.Rise) * line.FontSize)}\""));
            body.Append(style.Length == 0 ? Escape(piece.Text) : $"<tspan{style}>{Escape(piece.Text)}</tspan>");
            rise = piece.Rise;
        }

        body.Append("</text>\n");
    }

    private static double Round(double pixels) => Math.Round(pixels, 2) + 0.0;

    private static string Escape(string text) => SecurityElement.Escape(Documents.PlainText.Printable(text));

    private static string Colour(string attribute, OxyColor colour) =>
        Invariant($" {attribute}=\"#{colour.R:x2}{colour.G:x2}{colour.B:x2}\"")
        + (colour.A == byte.MaxValue ? "" : Invariant($" {attribute}-opacity=\"{Round(colour.A / 255.0)}\""));

    private void CloseShape(string element)
    {
        body.Append(Notes?.Mark is { } mark ? $"><title>{Escape(mark)}</title></{element}>\n" : "/>\n");
        Notes?.Mark = null;
    }

    private void EnterGroup(Paint paint)
    {
        var wanted = new Group(paint, clip, Notes?.Series, Notes?.Key?.Series);
        if (wanted == group)
        {
            return;
        }

        CloseGroup();
        EnterKey(Notes?.Key);
        group = wanted;
        body.Append("<g").Append(paint.HasFill ? Colour("fill", paint.Fill) : " fill=\"none\"");
        if (paint.HasStroke)
        {
            body.Append(Culture, $"{Colour("stroke", paint.Stroke)} stroke-width=\"{Round(paint.Thickness)}\"");
        }

        if (paint is { HasStroke: true, Dashes.Length: > 1 })
        {
            var lengths = paint.Dashes.Select(length => Invariant($"{Round(length * paint.Thickness)}"));
            body.Append(Culture, $" stroke-dasharray=\"{string.Join(' ', lengths)}\"");
        }

        if (clip is { } area)
        {
            clips.TryAdd(area, clips.Count + 1);
            body.Append(Culture, $" clip-path=\"url(#{prefix}clip{clips[area]})\"");
        }

        body.Append(wanted.Series is { } series ? Invariant($" data-series=\"{series}\">\n") : ">\n");
    }

    private void CloseGroup()
    {
        body.Append(group is null ? "" : "</g>\n");
        group = null;
    }

    private void EnterKey((int Series, string Name)? entry)
    {
        if (entry?.Series == key)
        {
            return;
        }

        body.Append(key is null ? "" : "</g>\n");
        key = entry?.Series;
        if (entry is var (series, name))
        {
            body.Append(Culture, $"<g data-key=\"{series}\" aria-label=\"{Escape(name)}\">\n");
        }
    }

    private readonly record struct Group(Paint Paint, OxyRect? Clip, int? Series, int? Key);
}

using System.Globalization;
using Fitting.Reports.Typesetting;
using OxyPlot;

namespace Fitting.Reports.Drawing;

/// <summary>Fits text into the room that it has, by its width when typeset.</summary>
internal static class TextFitting
{
    public const string Font = "Arial";

    // No figure has room for more characters on a line.
    private const int Longest = 200;

    public static double WidthOf(this IRenderContext context, string text, double fontSize) =>
        context.MeasureText(text, Font, fontSize).Width;

    /// <summary>The text as it reads when typeset, without its styles.</summary>
    public static string Reading(this IRenderContext context, string text) =>
        context is TypesetContext typeset ? TextRun.TextOf(typeset.Runs(text)) : text;

    /// <summary>The text, cut if too wide. Long names often differ at their ends, so the middle gives way.</summary>
    public static string Shortened(this IRenderContext context, string text, double fontSize, double room)
    {
        if (context.WidthOf(text, fontSize) <= room)
        {
            return text;
        }

        // A study is cut as it is cited. A symbol is cut as it is written, to be typeset afterwards.
        bool isPlain =
            context is TypesetContext typeset && typeset.Runs(text).All(run => run.Baseline == Baseline.Normal);
        var whole = new StringInfo(isPlain ? TypesetContext.Guarded(context.Reading(text)) : text);
        string start = isPlain ? $"{TypesetContext.AsItStands}" : "";
        int length = whole.LengthInTextElements;
        string Keeping(int count)
        {
            int tail = count * 2 / 5;
            string end = tail > 0 ? whole.SubstringByTextElements(length - tail) : "";
            return $"{start}{whole.SubstringByTextElements(0, count - tail)}…{end}";
        }

        int fitting = 1;
        for (int tooMany = Math.Min(length, Longest); tooMany - fitting > 1; )
        {
            int count = (fitting + tooMany) / 2;
            bool fits = context.WidthOf(Keeping(count), fontSize) <= room;
            (fitting, tooMany) = fits ? (count, tooMany) : (fitting, count);
        }

        return length > 1 ? Keeping(fitting) : text;
    }

    /// <summary>The text on one line, or if it is too wide on two, which are then shortened if need be.</summary>
    public static string Wrapped(this IRenderContext context, string text, double fontSize, double room)
    {
        // A unit in brackets stays whole.
        bool IsBreak(int at) => text[at] == ' ' && text.LastIndexOf('(', at) <= text.LastIndexOf(')', at);
        double Longer(int at) => Math.Max(context.WidthOf(text[..at], fontSize), context.WidthOf(text[at..], fontSize));

        int[] breaks =
            context.WidthOf(text, fontSize) > room ? [.. Enumerable.Range(0, text.Length).Where(IsBreak)] : [];
        if (breaks.Length == 0)
        {
            return context.Shortened(text, fontSize, room);
        }

        int best = breaks.MinBy(Longer);
        return context.Shortened(text[..best], fontSize, room)
            + '\n'
            + context.Shortened(text[(best + 1)..], fontSize, room);
    }

    public static void Write(
        this IRenderContext context,
        ScreenPoint at,
        string text,
        double fontSize,
        HorizontalAlignment alignment = HorizontalAlignment.Center,
        double angle = 0,
        OxyColor? colour = null
    ) =>
        context.DrawText(
            at,
            text,
            colour ?? OxyColors.Black,
            Font,
            fontSize,
            FontWeights.Normal,
            angle,
            alignment,
            VerticalAlignment.Middle
        );
}

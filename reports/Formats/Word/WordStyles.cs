using static Fitting.Reports.Formats.WordWriter;

namespace Fitting.Reports.Formats;

/// <summary>
/// The named styles of a Word document, which a journal's template can replace. Lengths are in points.
/// </summary>
internal static class WordStyles
{
    private const string Font = "Times New Roman";

    private static readonly Style[] All =
    [
        new("Normal", "Normal", Size: 10.5),
        new("Title", "Title", Size: 18) { After = 10 },
        new("Subtitle", "Subtitle", Size: 12),
        new("Heading1", "heading 1", Size: 14) { Outline = 0, Before = 16 },
        new("Heading2", "heading 2", Size: 12) { Outline = 1, Before = 10 },
        new("Caption", "caption", Size: 9.5) { Before = 4 },
        new("List", "List", Size: 10.5) { Indent = 14, Hanging = 14 },
        new("Bibliography", "Bibliography", Size: 10)
        {
            Indent = 20,
            Hanging = 20,
            After = 3,
        },
        new("Equation", "Equation", Size: 10.5)
        {
            Indent = 18,
            Before = 3,
            After = 3,
        },
        new("EquationContinued", "Equation Continued", Size: 10.5) { Indent = 38, After = 3 },
        new("Verbatim", "Verbatim", Size: 9.5)
        {
            Indent = 28,
            Hanging = 14,
            After = 1,
        },
        new("TableText", "Table Text", Size: 9) { Before = 0.5, After = 0.5 },
        new("Footer", "footer", Size: 9) { After = 0 },
    ];

    public static void Write(WordWriter word)
    {
        word.Start("styles");
        Array.ForEach(All, style => Write(word, style));
        word.End();
    }

    private static void Write(WordWriter word, Style style)
    {
        word.Start("style", ("type", "paragraph"), ("default", style == All[0] ? "1" : "0"), ("styleId", style.Id));
        word.Leaf("name", ("val", style.Name));
        word.Start("pPr");
        word.Leaf("keepNext", ("val", style.Outline is null ? "0" : "1"));
        word.Leaf("spacing", ("before", Twips(style.Before)), ("after", Twips(style.After)));
        word.Leaf("ind", ("left", Twips(style.Indent)), ("hanging", Twips(style.Hanging)));
        if (style.Outline is { } level)
        {
            word.Leaf("outlineLvl", ("val", Whole(level)));
        }

        word.End();
        word.Start("rPr");
        word.Leaf("rFonts", ("ascii", Font), ("hAnsi", Font));
        word.Leaf("b", ("val", style.Outline is null ? "0" : "1"));
        word.Leaf("sz", ("val", Whole(2 * style.Size)));
        word.End();
        word.End();
    }

    private sealed record Style(string Id, string Name, double Size)
    {
        public int? Outline { get; init; }

        public double Before { get; init; }

        public double After { get; init; } = 6;

        public double Indent { get; init; }

        public double Hanging { get; init; }
    }
}

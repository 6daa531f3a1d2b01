using Fitting.Reports.Documents;
using Fitting.Reports.Typesetting;

namespace Fitting.Reports.Formats;

/// <summary>
/// Fits a table to a printed page: the largest type at which no number or word must break, with text columns wrapped as
/// needed.
/// </summary>
/// <param name="FontSize">In points.</param>
/// <param name="Columns">Those that are printed.</param>
internal sealed record TableLayout(double FontSize, IReadOnlyList<PrintedColumn> Columns)
{
    /// <summary>The space on either side of a column, in points.</summary>
    public const double Gap = 3;

    /// <summary>The width of the text on an A4 page with margins of 2 cm, in points.</summary>
    public const double Page = 480;

    /// <summary>A word longer than this may be broken anywhere.</summary>
    public const int LongestWord = 24;

    /// <summary>A table of no more rows stays on one page.</summary>
    public const int MostUnbroken = 16;

    private const double LargestFont = 9;
    private const double SmallestFont = 2;

    // In ems: how wide a header may grow before it wraps, and how much air a narrow table gets.
    private const double WidestHeader = 9;
    private const double Air = 1;

    /// <summary>Of all columns, with the gaps between them.</summary>
    public double Width => Columns.Sum(column => column.Width) + 2 * Gap * (Columns.Count - 1);

    public static TableLayout Of(Table table)
    {
        int[] printed = table.PageColumns[(table.IsGrouped ? 1 : 0)..];
        var needs = Array.ConvertAll(printed, column => Needs(table, column));
        double least = needs.Sum(need => need.Least);
        double wanted = needs.Sum(need => need.Wanted);

        // The type is chosen so that a column of text gets a little more than its longest word.
        double room = Page - 2 * Gap * printed.Length;
        double fair = needs.Sum(need => need.Least + 0.5 * Math.Min(need.Wanted - need.Least, 12));
        double size = Math.Clamp(Math.Floor(2 * room / fair) / 2, SmallestFont, LargestFont);
        double growth = EqualShare(room / size - least, needs.Select(need => need.Wanted - need.Least));

        // What the cells do not need goes to the headers, and then to air.
        double HeaderWish(int column, double cells) =>
            Math.Max(0, Math.Min(TextWidth(TextRun.TextOf(table.HeaderContent(column))), WidestHeader) - cells);
        double[] wishes = [.. printed.Zip(needs, (column, need) => HeaderWish(column, need.Wanted))];
        double headerGrowth = EqualShare(room / size - wanted, wishes);
        double air = Math.Clamp((room / size - wanted - wishes.Sum()) / printed.Length, 0, Air);
        PrintedColumn Sized(int column, (double Least, double Wanted) need)
        {
            double forHeader = Math.Min(headerGrowth, HeaderWish(column, need.Wanted));
            double width = size * (Math.Min(need.Least + growth, need.Wanted) + forHeader + air);
            bool isFlushRight = table.IsFlushRight(column);
            return new(column, width, isFlushRight, Indent: isFlushRight || column == printed[0] ? 0 : size * air);
        }

        return new(size, [.. printed.Zip(needs, Sized)]);
    }

    /// <summary>Each printed row, after the subheading that begins with it, if any.</summary>
    public static IEnumerable<(IReadOnlyList<TextRun>? Subheading, TableRow Row)> Rows(Table table)
    {
        string? group = null;
        foreach (TableRow row in table.PageRows)
        {
            bool begins = table.IsGrouped && row.Cells[0].Text != group;
            group = row.Cells[0].Text;
            yield return (begins ? table.Content(row, 0) : null, row);
        }
    }

    /// <summary>The size at which a figure is printed, in points.</summary>
    public static (double Width, double Height) SizeOf(Figure figure)
    {
        const double PointsPerPixel = 0.75;
        const double Tallest = 620;
        double scale = Math.Min(PointsPerPixel, Math.Min(Page / figure.Width, Tallest / figure.Height));
        return (scale * figure.Width, scale * figure.Height);
    }

    // What each column gets of the spare room, when those that want less take only what they want.
    private static double EqualShare(double spare, IEnumerable<double> wishes)
    {
        var unmet = new Queue<double>(wishes.Order());
        while (unmet.Count > 1 && unmet.Peek() <= spare / unmet.Count)
        {
            spare -= unmet.Dequeue();
        }

        return Math.Max(0, spare / unmet.Count);
    }

    // In ems: the width of the longest word, and that at which no cell wraps.
    private static (double Least, double Wanted) Needs(Table table, int column)
    {
        double least = WidestWord(TextRun.TextOf(table.HeaderContent(column)));
        double wanted = least;
        foreach (TableRow row in table.PageRows)
        {
            string text = TextRun.TextOf(table.Content(row, column));
            least = Math.Max(
                least,
                row.Cells[column] is { Number: null, Style: not CellText.Figure } ? WidestWord(text) : TextWidth(text)
            );
            wanted = Math.Max(wanted, TextWidth(text));
        }

        return (least, Math.Max(least, wanted));
    }

    // With room for bold type and for fonts wider than Arial.
    private static double TextWidth(string text) => 1.1 * Drawing.TrueTypeFont.Upright.Width(text) + 0.3;

    private static double WidestWord(string text) =>
        text.Split(' ').Max(word => TextWidth(word.Length > LongestWord ? word[..(LongestWord / 2)] : word));
}

/// <param name="Index">Its place in the table.</param>
/// <param name="Width">Of its text, in points.</param>
/// <param name="Indent">The part of the width that parts text from a number on its left.</param>
internal sealed record PrintedColumn(int Index, double Width, bool IsFlushRight, double Indent);

using Fitting.Reports.Documents;
using Fitting.Reports.Plots;

namespace Fitting.Reports.Formats;

/// <summary>
/// Fits a table to a printed page: the largest type at which no number or word must break, with text columns wrapped as
/// needed.
/// </summary>
/// <param name="FontSize">In points.</param>
/// <param name="Widths">Of each column's text, in points.</param>
internal sealed record TableLayout(double FontSize, double[] Widths)
{
    /// <summary>The space on either side of a column, in points.</summary>
    public const double Gap = 3;

    /// <summary>The width of the text on an A4 page with margins of 2 cm, in points.</summary>
    public const double Page = 480;

    /// <summary>A word longer than this may be broken anywhere.</summary>
    public const int LongestWord = 24;

    public static TableLayout Of(Table table)
    {
        // In ems, with room for bold type and for fonts wider than Arial.
        static double Width(string text) => 1.1 * ArialMetrics.Width(text, 1) + 0.3;
        static double Word(string text) =>
            text.Split(' ').Max(word => Width(word.Length > LongestWord ? word[..(LongestWord / 2)] : word));
        double[] least =
        [
            .. table.Header.Select(
                (header, j) => table.Rows.Select(row => Word(row.Cells[j].Text)).Append(Word(header)).Max()
            ),
        ];
        double[] wanted =
        [
            .. table.Header.Select(
                (header, j) =>
                    table
                        .Rows.Select(row => Width(row.Cells[j].Text))
                        .Append(least[j])
                        .Append(Math.Min(Width(header), 9))
                        .Max()
            ),
        ];

        double room = Page - 2 * Gap * least.Length,
            size = Math.Min(
                9,
                Math.Floor(2 * room / least.Zip(wanted, (a, b) => Math.Min(b, a + 0.15 * Math.Min(b - a, 40))).Sum())
                    / 2
            );
        size = Math.Max(size, 2);
        double share = Math.Clamp((room / size - least.Sum()) / Math.Max(wanted.Sum() - least.Sum(), 1e-9), 0, 1);
        return new(size, [.. least.Zip(wanted, (a, b) => size * (a + share * (b - a)))]);
    }
}

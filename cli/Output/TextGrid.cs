using System.Text;
using Fitting.Reports.Documents;
using Wcwidth;

namespace Fitting.Cli.Output;

/// <summary>
/// A table as lines of text. On a narrow screen headers and text wrap between words. If that is not enough, the columns
/// are dealt into several tables, which each repeat those that name a row. No number or word is ever cut.
/// </summary>
internal sealed class TextGrid
{
    private const string Gap = "  ";

    // Text is not squeezed below this, nor onto more than about two lines if it is shorter than twice this.
    private const int NarrowText = 24;

    private readonly Column[] columns;

    public TextGrid(Table table) =>
        columns = [
            .. table.Header.Select(
                (header, j) =>
                    new Column(
                        [.. table.Rows.Select(row => row.Cells[j].Text).Prepend(header).Select(PlainText.OneLine)],
                        table.IsNumeric(j)
                    )
            ),
        ];

    private int RowCount => columns.Length == 0 ? 0 : columns[0].Cells.Length;

    /// <param name="room">The width of the screen; null for no limit.</param>
    public IEnumerable<string> Lines(int? room)
    {
        if (room is not { } limit || Span(columns.Select(column => column.Natural)) <= limit)
        {
            return Lines(columns, [.. columns.Select(column => column.Natural)]);
        }

        return Parts(limit).SelectMany(part => Lines(part, Widths(part, limit)).Prepend("")).Skip(1);
    }

    private static int Span(IEnumerable<int> widths) => widths.Sum(width => width + Gap.Length) - Gap.Length;

    private static int LeastSpan(IEnumerable<Column> part) => Span(part.Select(column => column.Least));

    private static int WidthOf(string text) =>
        Ascii.IsValid(text)
            ? text.Length
            : text.EnumerateRunes().Sum(character => Math.Max(0, UnicodeCalculator.GetWidth(character.Value)));

    // Spare room goes first to the columns that need least to be whole.
    private static int[] Widths(Column[] part, int room)
    {
        int[] widths = [.. part.Select(column => column.Least)];
        foreach (var (j, column) in part.Index().OrderBy(each => each.Item.Natural - each.Item.Least))
        {
            widths[j] = Math.Min(column.Natural, widths[j] + Math.Max(0, room - Span(widths)));
        }

        return widths;
    }

    private List<Column[]> Parts(int room)
    {
        Column[] key = KeyColumns(room / 2);
        List<Column[]> parts = [key];
        foreach (Column column in columns.Skip(key.Length))
        {
            if (parts[^1].Length > key.Length && LeastSpan([.. parts[^1], column]) > room)
            {
                parts.Add(key);
            }

            parts[^1] = [.. parts[^1], column];
        }

        return parts;
    }

    // The first columns, up to where they tell the rows apart.
    private Column[] KeyColumns(int room)
    {
        bool TellRowsApart(Column[] key) =>
            Enumerable
                .Range(0, RowCount)
                .Select(i => string.Join('\n', key.Select(column => column.Cells[i])))
                .Where(name => !string.IsNullOrWhiteSpace(name))
                .Distinct()
                .Count() == RowCount;

        int count = 1;
        while (count < columns.Length && !TellRowsApart(columns[..count]) && LeastSpan(columns[..(count + 1)]) <= room)
        {
            count++;
        }

        return columns[..count];
    }

    private IEnumerable<string> Lines(Column[] part, int[] widths)
    {
        for (int i = 0; i < RowCount; i++)
        {
            List<string>[] cells = [.. part.Select((column, j) => Wrapped(column.Cells[i], widths[j]))];
            for (int line = 0; line < cells.Max(cell => cell.Count); line++)
            {
                yield return string.Join(
                    Gap,
                    part.Select((column, j) => column.Padded(cells[j].ElementAtOrDefault(line) ?? "", widths[j]))
                );
            }
        }
    }

    private static List<string> Wrapped(string text, int width)
    {
        if (WidthOf(text) <= width)
        {
            return [text];
        }

        List<string> lines = [];
        foreach (string word in text.Split(' '))
        {
            if (lines.Count > 0 && WidthOf($"{lines[^1]} {word}") <= width)
            {
                lines[^1] += " " + word;
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }

    /// <param name="cells">The header first.</param>
    private sealed class Column(string[] cells, bool isNumeric)
    {
        private int? least;

        public string[] Cells => cells;

        /// <summary>The width at which nothing wraps.</summary>
        public int Natural { get; } = cells.Max(WidthOf);

        /// <summary>The width below which it cannot be read.</summary>
        public int Least => least ??= cells.Skip(1).Select(LeastWidth).Append(LongestWord(cells[0])).Max();

        public string Padded(string text, int width)
        {
            string padding = new(' ', Math.Max(0, width - WidthOf(text)));
            return isNumeric ? padding + text : text + padding;
        }

        private static int LongestWord(string text) => text.Split(' ').Max(WidthOf);

        private int LeastWidth(string cell) =>
            isNumeric ? WidthOf(cell) : Math.Max(LongestWord(cell), Math.Min(NarrowText, WidthOf(cell) / 2));
    }
}

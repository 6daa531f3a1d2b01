using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>
/// Finds the table among what surrounds it: titles above, a row of units, headings within, footnotes below.
/// </summary>
internal sealed class TableLayout
{
    private const int MostTitleRows = 100;

    private readonly RawTable table;
    private readonly int[] numeric;

    public TableLayout(RawTable table, ReadOptions options)
    {
        this.table = table;
        if (table.Rows.Count == 0)
        {
            throw new InputException(table.Source, "The table is empty.", "It needs a header and at least one row.");
        }

        int next = 0,
            line = table.Rows[0].Line;
        RawRow? header = null;
        if (options.Columns is null)
        {
            header = table.Rows[next = FindHeader(table, options).Index];
            (line, next) = (header.Line, next + 1);
            if (header.Cells.All(cell => cell.Length == 0 || NumberCell.IsNumeric(cell)))
            {
                throw new InputException(
                    table.Where(line),
                    "The table has no header.",
                    "Add one, or list the columns with \"columns\" in the configuration or --columns."
                );
            }
        }

        Header = options.Columns ?? header!.Cells;
        if (header is not null && next < table.Rows.Count && IsUnits(table.Rows[next], header))
        {
            RawRow units = table.Rows[next++];
            Header =
            [
                .. Header.Select(
                    (name, i) =>
                        NumberCell.IsMissing(units[i].Trim('(', ')', '[', ']')) || units[i] == name
                            ? name
                            : $"{name} ({units[i].Trim('(', ')', '[', ']')})"
                ),
            ];
        }

        try
        {
            Plan = new ColumnPlan(Header, options);
        }
        catch (InputException error)
        {
            throw error.At(table.Where(line));
        }

        numeric = [.. Plan.Needed.Concat(Plan.Measured).Select(column => column.Index)];
        Body = DataRows(next, header);
    }

    public IReadOnlyList<string> Header { get; }

    public ColumnPlan Plan { get; }

    public IReadOnlyList<RawRow> Body { get; }

    /// <summary>
    /// The row in which most cells are understood as headers; of equals, the last before the numbers begin.
    /// </summary>
    public static (int Index, int Score) FindHeader(RawTable table, ReadOptions options)
    {
        (int Index, int Score, int Width) best = (0, 0, 0);
        foreach (var (i, row) in table.Rows.Take(MostTitleRows).Index())
        {
            int numbers = row.Cells.Count(NumberCell.IsNumeric),
                score = 2 * numbers > row.Filled ? 0 : ColumnPlan.Recognised(row.Cells, options);
            if (
                numbers >= Math.Max(2, best.Score - 1)
                && best.Score > 1
                && score < best.Score
                && 2 * numbers > row.Filled
            )
            {
                break;
            }

            if (score > best.Score || (score == best.Score && numbers == 0 && row.Filled > best.Width))
            {
                best = (i, score, row.Filled);
            }
        }

        return (best.Index, best.Score);
    }

    private static bool IsNumber(string cell) => NumberCell.IsNumeric(cell) || RowParser.IsSaturation(cell);

    private bool IsUnits(RawRow row, RawRow header)
    {
        if (
            row.Cells.Any(cell => IsNumber(cell) || cell.Length > 30)
            || row.Cells.All(NumberCell.IsMissing)
            || row.Cells[0].StartsWith('#')
            || row.Cells.SequenceEqual(header.Cells)
        )
        {
            return false;
        }

        if (!row.Cells.Any(cell => Unit.Find(HeaderParser.Key(cell)) is not null || cell is ['(' or '[', ..]))
        {
            if (row.Filled == 1 || row.Cells.Any(cell => cell.Length > 8))
            {
                return false;
            }

            table.Notices.Add($"{table.Where(row.Line)} was taken as a row of units: {Names.Shorten(row.Text)}.");
        }

        return true;
    }

    private List<RawRow> DataRows(int first, RawRow? header)
    {
        List<RawRow> body = [],
            skipped = [];
        int last = table.Rows.Count - 1;
        while (last >= first && IsProse(table.Rows[last]))
        {
            last--;
        }

        for (int i = first; i < table.Rows.Count; i++)
        {
            RawRow row = table.Rows[i];
            bool aside =
                i > last
                || (header is null && body.Count == 0 && IsProse(row))
                || IsComment(row)
                || (header is not null && row.Cells.SequenceEqual(header.Cells));
            (aside ? skipped : body).Add(row);
            if (!aside && header is not null && row.Cells.Skip(Header.Count).Any(cell => cell.Length > 0))
            {
                throw new InputException(
                    table.Where(row.Line),
                    $"The row has {row.Cells.Length} cells and the header {Header.Count}.",
                    "Quote any cell that holds the delimiter, such as a number with a decimal comma, or complete the "
                        + "header."
                );
            }
        }

        if (skipped.Count > 0)
        {
            string lines =
                string.Join(", ", skipped.Take(10).Select(row => row.Line)) + (skipped.Count > 10 ? ", ..." : "");
            table.Notices.Add(
                $"{table.Source}: skipped as text, not data: line{(skipped.Count > 1 ? "s" : "")} {lines} "
                    + $"(\"{Names.Shorten(skipped[0].Text)}\")."
            );
        }

        return body.Count > Limits.Rows ? throw table.TooManyRows()
            : body.Count > 0 ? body
            : throw new InputException(
                table.Source,
                "The table has no rows of numbers.",
                "Check that the right file, sheet and columns are named."
            );
    }

    // A line that is commented out, or a heading alone on its row.
    private bool IsComment(RawRow row) =>
        (row.Cells[0].StartsWith('#') && !NumberCell.IsMissing(row.Cells[0]) && numeric.Any(i => !IsNumber(row[i])))
        || (numeric.Length > 1 && row.Filled == 1 && IsProse(row));

    // Text where the numbers should be. A sentence that a comma has cut up may still leave a year or two among them.
    private bool IsProse(RawRow row)
    {
        int numbers = numeric.Count(i => IsNumber(row[i]));
        if (numbers == numeric.Length)
        {
            return false;
        }

        string start = row.Cells.First(cell => cell.Length > 0);
        bool sentence =
            !IsNumber(start)
            && start.Any(char.IsLetter)
            && (
                start.Contains(": ", StringComparison.Ordinal)
                || start[0] is '*' or '†' or '‡'
                || start.Count(c => c == ' ') > 2
            );
        bool text = numeric.Any(i => !IsNumber(row[i]) && !NumberCell.IsMissing(row[i]));
        return numbers == 0
            ? text || (row.Filled == 1 && !IsNumber(start) && !NumberCell.IsMissing(start))
            : sentence && (text || row.Cells.Length < Header.Count) && 2 * numbers <= numeric.Length;
    }
}

namespace Fitting.Datasets.Reading;

/// <summary>
/// Checks that each row has a cell for each header. A short row may lack its last cells, which is harmless, or one in
/// the middle, which puts every later value under the wrong header.
/// </summary>
internal sealed class RowWidths(RawTable table, TableLayout layout, DecimalStyle style)
{
    // How much better, in decades, the cells must suit their columns as they stand than with a gap anywhere else.
    private const double Margin = 0.5;
    private const double TextForNumber = 10;

    private readonly Column[] columns = layout.Columns;
    private readonly int width = layout.Header.ToList().FindLastIndex(header => header.Length > 0) + 1;
    private Span[]? spans;

    /// <summary>Whether the rows start with the quoted names that R writes without a header.</summary>
    public static bool HasRowNames(RawRow header, IReadOnlyList<RawRow> rows) =>
        header.StartsQuoted
        && rows.Count > 0
        && rows.All(row => row.StartsQuoted && row.Cells.Length == header.Cells.Length + 1);

    public static InputException Mismatch(RawTable table, RawRow row, IReadOnlyList<string> header) =>
        new(
            table.Where(row.Line),
            $"The row has {row.Cells.Length} cells and the header {header.Count} ({string.Join(" | ", header)}), so "
                + "values may stand under the wrong headers.",
            row.Spaced is not null ? "Save the table as CSV; or write NA in empty cells, and no spaces within a header."
                : row.Cells.Length < header.Count ? "Give the row a delimiter for each empty cell."
                : "Quote any cell that holds the delimiter, such as a number with a decimal comma, or complete the header."
        );

    /// <summary>Why the cells of a row cannot be trusted to be in their columns; null if they can.</summary>
    public InputException? Fault(RawRow row, Remarks remarks)
    {
        int cells = row.Cells.Length;
        if (cells > columns.Length)
        {
            return row.Cells.AsSpan(columns.Length).ContainsAnyExcept("") ? Mismatch(table, row, layout.Header) : null;
        }

        if (cells >= width || LacksOnlyRemarks(row) || (row.Spaced is null && LacksEveryMeasurement(cells)))
        {
            return null;
        }

        if (!(spans!.All(span => span.IsEmpty) ? HasOnlyEssentials(row) : SuitsItsColumns(row)))
        {
            return Mismatch(table, row, layout.Header);
        }

        remarks.Add(row.Line, "fewer cells than headers. It is taken to be the last columns that are empty.");
        return null;
    }

    // A remark cannot have moved into a column of numbers unnoticed, so nothing has moved if only remarks are lacking.
    private bool LacksOnlyRemarks(RawRow row)
    {
        spans ??= Spans();
        bool IsText(Column column) => IsRemark(column) || (column.Use == Use.Unused && spans[column.Index].IsText);
        return columns[row.Cells.Length..width].All(IsText)
            && row.Cells.Index().All(cell => spans[cell.Index].Distance(cell.Item, style) < TextForNumber);
    }

    private static bool IsRemark(Column column) => column.IsMeta(Fields.Note) || column.IsMeta(Fields.Exclude);

    // Such a row is left out anyway.
    private bool LacksEveryMeasurement(int cells) =>
        columns.Where(column => column.Use == Use.Measured).ToList() is { Count: > 0 } measured
        && measured.TrueForAll(column => column.Index >= cells);

    // With no complete row to compare with, a gap can be ruled out only among cells that no run goes without.
    private bool HasOnlyEssentials(RawRow row) =>
        row.Spaced is null
        && columns[..row.Cells.Length].Count(column => column.Use == Use.Measured) == 1
        && columns[..row.Cells.Length]
            .All(column => column.Use is Use.Measured or Use.Condition || column.IsMeta(Fields.Run));

    private bool SuitsItsColumns(RawRow row)
    {
        int lacking = width - row.Cells.Length;
        double Misfit(int gap) =>
            row.Cells.Select((cell, i) => spans![i < gap ? i : i + lacking].Distance(cell, style)).Sum();

        double asItStands = Misfit(row.Cells.Length);
        int lastFilled = Array.FindLastIndex(row.Cells, cell => cell.Length > 0);
        return Enumerable.Range(0, lastFilled + 1).All(gap => Misfit(gap) >= asItStands + Margin);
    }

    // What each column holds in the rows that are complete.
    private Span[] Spans()
    {
        var complete = layout.Body.Where(row => row.Cells.Length >= width).ToList();
        return [.. columns.Select(column => Span.Of(complete.Select(row => row[column.Index]), style))];
    }

    /// <summary>The range of a column, as the decimal logarithms of the sizes of its numbers.</summary>
    private readonly record struct Span(double Least, double Greatest, bool HasText)
    {
        public bool IsText => HasText && Least > Greatest;

        public bool IsEmpty => !HasText && Least > Greatest;

        public static Span Of(IEnumerable<string> cells, DecimalStyle style)
        {
            var span = new Span(double.PositiveInfinity, double.NegativeInfinity, false);
            foreach (string cell in cells.Where(cell => !NumberCell.IsNothing(cell)))
            {
                span = Size(cell, style) is { } size
                    ? new(Math.Min(span.Least, size), Math.Max(span.Greatest, size), span.HasText)
                    : span with
                    {
                        HasText = true,
                    };
            }

            return span;
        }

        public double Distance(string cell, DecimalStyle style)
        {
            if (NumberCell.IsNothing(cell) || IsEmpty)
            {
                return 0;
            }

            if (Size(cell, style) is not { } size)
            {
                return HasText ? 0 : TextForNumber;
            }

            return IsText ? TextForNumber : Math.Max(0, Math.Max(Least - size, size - Greatest));
        }

        private static double? Size(string cell, DecimalStyle style) =>
            NumberCell.TryParse(cell, style) is { Value: not 0 } number ? Math.Log10(Math.Abs(number.Value)) : null;
    }
}

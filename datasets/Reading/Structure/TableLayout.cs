namespace Fitting.Datasets.Reading;

/// <summary>
/// Finds the table among what surrounds it: titles above, a row of units, headings within, footnotes below. It looks at
/// the shape only, before any value is read.
/// </summary>
internal sealed class TableLayout
{
    private readonly RawTable table;
    private readonly ReadOptions options;
    private readonly Remarks remarks;
    private readonly List<string[]> headerRows = [];

    // The columns in which a data row has numbers.
    private readonly int[] numeric;

    public TableLayout(RawTable table, ReadOptions options, Remarks remarks)
    {
        (this.table, this.options, this.remarks) = (table, options, remarks);
        if (table.Rows.Count == 0)
        {
            throw new InputException(table.Source, "The table is empty.", "It needs a header and at least one row.");
        }

        List<RawRow> rows = [.. table.Rows];
        HeaderLine = rows[0].Line;
        Header = options.Columns ?? TakeHeader(ref rows);
        Columns = ColumnReader.Read(Header, options);
        numeric = [.. Columns.Where(column => column.HoldsNumbers(options)).Select(column => column.Index)];
        SortRows(rows);
    }

    /// <summary>As written, with any row of units joined to it.</summary>
    public IReadOnlyList<string> Header { get; }

    public int HeaderLine { get; private set; }

    public Column[] Columns { get; }

    public List<RawRow> Body { get; } = [];

    /// <summary>The text above the header.</summary>
    public List<RawRow> Titles { get; } = [];

    /// <summary>The text below the header: headings, comments and footnotes.</summary>
    public List<RawRow> Asides { get; } = [];

    public static InputException TwoTables(string? where, string sign) =>
        new(where, $"There are two tables here: {sign}.", "Put each in a file or on a sheet of its own.");

    private static bool IsNumber(string cell) => NumberCell.IsNumeric(cell) || NumberCell.IsSaturation(cell);

    // Leaves the rows below the header and its units.
    private string[] TakeHeader(ref List<RawRow> rows)
    {
        int index = HeaderRow.Find(table, options).Index;
        Titles.AddRange(rows[..index]);
        rows = rows[index].Spaced is null
            ? rows[index..]
            : SpacedText.Align(rows[index..], cells => ColumnReader.Recognised(cells, options));
        headerRows.Add(rows[0].Cells);
        RawRow header = rows[0] with { Cells = HeaderRow.Uncommented(rows[0].Cells) };
        HeaderLine = header.Line;
        if (header.Cells.All(cell => cell.Length == 0 || NumberCell.IsNumeric(cell)))
        {
            throw new InputException(
                table.Where(header.Line),
                "The table has no header.",
                "Add one, or list the columns with \"columns\" in the configuration or --columns."
            );
        }

        foreach (
            RawRow title in Titles.Where(title =>
                title.Cells.Count(NumberCell.IsNumeric) > Math.Max(1, title.Filled / 2)
            )
        )
        {
            remarks.Add(title.Line, $"numbers above the header on line {header.Line}, which are not read.");
        }

        if (header is { Spaced: not null, Cells: ["#", ..] })
        {
            remarks.Add(
                header.Line,
                "the # is taken as the header of the first column, since the rows have a cell for it."
            );
        }

        RawRow? units = rows.Count > 1 && HeaderRow.IsUnits(rows[1], header, remarks) ? rows[1] : null;
        rows.RemoveRange(0, units is null ? 1 : 2);
        if (units is null)
        {
            return RowWidths.HasRowNames(header, rows) ? ["", .. header.Cells] : header.Cells;
        }

        headerRows.Add(units.Cells);
        return units.Spaced is null || units.Cells.Length == header.Cells.Length
            ? HeaderRow.WithUnits(header, units)
            : throw RowWidths.Mismatch(table, units, header.Cells);
    }

    private void SortRows(List<RawRow> rows)
    {
        // A last row with as many numbers as any other is a run whose cells have slipped, not a footnote.
        int usual = Math.Max(
            Math.Max(2, numeric.Length),
            rows.Find(HasAllNumbers)?.Cells.Count(NumberCell.IsNumeric) ?? 0
        );
        int last = rows.FindLastIndex(row =>
            !IsProse(row)
            || (row.Cells.Count(NumberCell.IsNumeric) >= usual && char.IsLetterOrDigit(row.FirstFilled[0]))
        );
        for (int i = 0; i < rows.Count; i++)
        {
            RawRow row = rows[i];
            bool hasNumbers = HasAllNumbers(row);
            bool repeatsHeader = !hasNumbers && RepeatsHeader(row);
            if (!hasNumbers && !repeatsHeader && i < last && Body.Count > 0 && IsOtherHeader(row))
            {
                throw TwoTables(table.Where(row.Line), $"this line is another header ({Names.Shorten(row.Text)})");
            }

            bool leads = options.Columns is not null && Body.Count == 0;
            bool aside = i > last || (!hasNumbers && (repeatsHeader || IsComment(row) || (leads && IsProse(row))));
            (aside ? Asides : Body).Add(row);
        }

        if (Asides.Count > 0)
        {
            string lines = Remarks.Lines(Asides.ConvertAll(row => row.Line));
            remarks.Add($"skipped as text, not data: {lines} (\"{Names.Shorten(Asides[0].Text)}\").");
        }

        if (Body.Count > Limits.Rows)
        {
            throw table.TooManyRows();
        }
    }

    private bool HasAllNumbers(RawRow row)
    {
        foreach (int column in numeric)
        {
            if (!IsNumber(row[column]))
            {
                return false;
            }
        }

        return true;
    }

    private bool RepeatsHeader(RawRow row) => headerRows.Exists(cells => cells.AsSpan().SequenceEqual(row.Cells));

    // Other names, or other units for the same names.
    private bool IsOtherHeader(RawRow row)
    {
        if (row.Filled < 2 || row.Cells.Any(NumberCell.IsNumeric))
        {
            return false;
        }

        int units = row.Cells.Count(cell => Units.Unit.Find(HeaderText.Key(cell)) is not null);
        return Math.Max(units, ColumnReader.Recognised(HeaderRow.Uncommented(row.Cells), options))
            > Math.Max(1, row.Filled / 2);
    }

    // A line that is commented out, or a heading alone on its row.
    private bool IsComment(RawRow row)
    {
        bool commentedOut =
            row.Cells[0].StartsWith('#')
            && !NumberCell.IsMissing(row.Cells[0])
            && !NumberCell.IsSpreadsheetError(row.Cells[0]);
        return commentedOut || (numeric.Length > 1 && row.Filled == 1 && IsProse(row));
    }

    // Text where the numbers should be. A sentence that a comma has cut up may still leave a year or two among them.
    private bool IsProse(RawRow row)
    {
        int numbers = numeric.Count(i =>
            IsNumber(row[i]) || Repetitions.IsDitto(row[i]) || NumberCell.IsSpreadsheetError(row[i])
        );
        if (numbers == numeric.Length)
        {
            return false;
        }

        string start = row.FirstFilled;
        bool hasText = numeric.Any(i => !IsNumber(row[i]) && !NumberCell.IsMissing(row[i]));
        if (numbers == 0)
        {
            return hasText || (row.Filled == 1 && !IsNumber(start) && !NumberCell.IsMissing(start));
        }

        bool sentence =
            !IsNumber(start)
            && start.Any(char.IsLetter)
            && (
                start.Contains(": ", StringComparison.Ordinal)
                || start[0] is '*' or '†' or '‡'
                || start.Count(c => c == ' ') > 2
            );
        return sentence && (hasText || row.Cells.Length < Header.Count) && 2 * numbers <= numeric.Length;
    }
}

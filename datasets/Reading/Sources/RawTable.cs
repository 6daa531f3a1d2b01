namespace Fitting.Datasets.Reading;

/// <summary>A row of trimmed cells and its line in the source.</summary>
internal sealed record RawRow(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    /// <summary>Whether its first cell was in quotation marks, as the row names of R are.</summary>
    public bool StartsQuoted { get; init; }

    /// <summary>The whole line, where only spaces part the cells and their positions may have to tell them apart.</summary>
    public string? Spaced { get; init; }

    /// <summary>Whether the workbook hides it.</summary>
    public bool IsHidden { get; init; }

    /// <summary>The columns whose cells the workbook strikes through.</summary>
    public IReadOnlyList<int>? Struck { get; init; }

    /// <summary>The workbook's comments on its cells.</summary>
    public string? Comment { get; init; }

    public int Filled => Cells.Length - Cells.AsSpan().Count("");

    public string FirstFilled => Array.Find(Cells, cell => cell.Length > 0) ?? "";

    public string Text => string.Join(", ", Cells.Where(cell => cell.Length > 0));
}

/// <summary>The rows of any source that are not empty, as text and not yet interpreted.</summary>
internal sealed class RawTable(string source)
{
    // Room for titles and footnotes around a table of the largest size.
    private const int Margin = 100;

    private readonly List<RawRow> rows = [];

    public string Source { get; } = source;

    public IReadOnlyList<RawRow> Rows => rows;

    public List<string> Notices { get; } = [];

    /// <summary>The name of its sheet, in a workbook.</summary>
    public string? Sheet { get; init; }

    /// <summary>The columns that the workbook hides.</summary>
    public IReadOnlySet<int> HiddenColumns { get; init; } = new HashSet<int>();

    public string Where(int line) => $"{Source}, line {line}";

    public InputException TooManyRows() =>
        new(Source, $"The table has more than {Limits.Rows} rows, which is the limit.", "Split it.");

    public void Add(int line, string[] cells) => Add(new RawRow(line, cells));

    public void Add(RawRow row)
    {
        var (line, cells) = row;
        int last = -1;
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = cells[i].Trim().Trim('\uFEFF', '\u200B', '\u001A');
            last = cells[i].Length > 0 ? i : last;
        }

        if (last >= Limits.Columns)
        {
            throw new InputException(
                Where(line),
                $"The table has more than {Limits.Columns} columns, which is the limit.",
                "Keep only the columns that are needed."
            );
        }

        if (rows.Count >= Limits.Rows + Margin)
        {
            throw TooManyRows();
        }

        if (last >= 0)
        {
            rows.Add(cells.Length > Limits.Columns ? row with { Cells = cells[..Limits.Columns] } : row);
        }
    }

    /// <summary>Takes a line out, and says whether it was there.</summary>
    public bool Remove(int line) => rows.RemoveAll(row => row.Line == line) > 0;
}

namespace Fitting.Datasets.Reading;

/// <summary>A row of trimmed cells and its line in the source.</summary>
internal sealed record RawRow(int Line, string[] Cells)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public int Filled => Cells.Count(cell => cell.Length > 0);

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

    public string Where(int line) => $"{Source}, line {line}";

    public InputException TooManyRows() =>
        new(Source, $"The table has more than {Limits.Rows} rows, which is the limit.", "Split it.");

    public void Add(int line, string[] cells)
    {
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

        if (last >= 0)
        {
            rows.Add(
                rows.Count < Limits.Rows + Margin
                    ? new(line, cells.Length > Limits.Columns ? cells[..Limits.Columns] : cells)
                    : throw TooManyRows()
            );
        }
    }
}

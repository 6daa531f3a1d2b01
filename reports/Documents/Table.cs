using Fitting.Reports.Typesetting;

namespace Fitting.Reports.Documents;

/// <summary>A numbered table.</summary>
/// <param name="Title">A few words, which also name its sheet in a workbook.</param>
public sealed record Table(string Title, string Caption, IReadOnlyList<string> Header, IReadOnlyList<TableRow> Rows)
    : Block
{
    /// <summary>The fit that it belongs to, in a document of several.</summary>
    internal string? Subject { get; init; }

    /// <summary>Whether a printed page turns its first column into subheadings.</summary>
    internal bool IsGrouped { get; init; }

    /// <summary>Whether a page goes without the columns in which there is nothing.</summary>
    internal bool HidesEmptyColumns { get; init; }

    /// <summary>Headers from this column on are the names that a user gave.</summary>
    internal int LiteralHeadersFrom { get; init; } = int.MaxValue;

    internal IEnumerable<TableRow> PageRows => Rows.Where(row => row.Medium.HasFlag(Medium.Page));

    /// <summary>Whether a column holds numbers, and so is set flush right.</summary>
    public bool IsNumeric(int column) => Rows.Any(row => row.Cells[column].Number is not null);

    /// <summary>The columns of a page: those that have anything to show in it.</summary>
    internal int[] PageColumns =>
        [
            .. Enumerable
                .Range(0, Header.Count)
                .Where(j =>
                    !PageRows.Any()
                    || PageRows.Any(row => row.Cells[j].Text is not ("" or Numbers.None))
                    || !HidesEmptyColumns
                ),
        ];

    internal bool IsFlushRight(int column) =>
        Rows.Any(row => row.Cells[column] is { Number: not null } or { Style: CellText.Figure });

    /// <summary>What follows the label in bold.</summary>
    internal IReadOnlyList<TextRun> TitleContent =>
        [.. Glossary.Label(Title), new(Subject is null ? "." : $" ({Subject}).")];

    internal IReadOnlyList<TextRun> HeaderContent(int column) =>
        column >= LiteralHeadersFrom ? [new(Header[column])] : Glossary.Label(Header[column]);

    /// <summary>A cell as a page shows it. What users have named or written is never taken for a symbol.</summary>
    internal IReadOnlyList<TextRun> Content(TableRow row, int column)
    {
        Cell cell = row.Cells[column];
        string text = cell.Shown ?? cell.Text;
        if (cell.Number is not null || cell.Style == CellText.Figure)
        {
            return Typography.OfNumber(text);
        }

        return Header[column] switch
        {
            _ when cell.Style == CellText.Expression => Glossary.Expression(text),
            _ when cell.Link is not null || cell.Style == CellText.Literal => [new(text)],
            "Run" or "Runs" or "Fit" or "Fits" or "Model" or "Input" or "Column" or "Gives" or "SHA-256" => [new(text)],
            "Study" or "Left out" or "Source" => [new(Glossary.Study(text))],
            "Reason" or "Text" or "Why" or "Reference" or "Credit" => Glossary.Remark(text),
            _ => Glossary.Label(text),
        };
    }
}

/// <summary>A row; a summary row is set in bold.</summary>
public sealed record TableRow(IReadOnlyList<Cell> Cells, bool IsSummary = false)
{
    internal Medium Medium { get; init; } = Medium.Both;
}

/// <summary>What the text of a cell without a number is.</summary>
internal enum CellText
{
    Words,

    /// <summary>A number in a form of its own, as with its error in parentheses.</summary>
    Figure,
    Expression,

    /// <summary>A user's label.</summary>
    Literal,
}

/// <summary>A cell's text, and the number behind it if it shows one.</summary>
public readonly record struct Cell(string Text, double? Number = null)
{
    /// <summary>A relative address that the cell links to, where the format has links.</summary>
    public string? Link { get; init; }

    /// <summary>What a page shows in place of the text.</summary>
    internal string? Shown { get; init; }

    internal CellText Style { get; init; }

    /// <summary>The text, with a true minus sign in a number.</summary>
    internal string Typeset => Number is null ? Text : Text.Replace('-', '−');

    /// <summary>A cell of text.</summary>
    public static implicit operator Cell(string? text) => new(text ?? "");
}

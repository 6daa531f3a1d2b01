namespace Fitting.Reports.Documents;

/// <summary>What a report says, in no format yet. All text is plain: each renderer escapes it.</summary>
public sealed record Document(string Title, IReadOnlyList<Block> Blocks)
{
    /// <summary>What goes before the number of a table or figure, as the S of a supplement.</summary>
    public string Prefix { get; init; } = "";

    /// <summary>Each block, with its label if it has one, as "Table S2".</summary>
    internal IEnumerable<(Block Block, string Label)> Numbered()
    {
        int tables = 0,
            figures = 0;
        return
        [
            .. Blocks.Select(block =>
                (
                    block,
                    block is Table ? Invariant($"Table {Prefix}{++tables}")
                    : block is Figure ? Invariant($"Figure {Prefix}{++figures}")
                    : ""
                )
            ),
        ];
    }
}

/// <summary>One part of a document.</summary>
public abstract record Block;

/// <summary>A heading of level 1 or 2, below the title.</summary>
public sealed record Heading(string Text, int Level = 1) : Block;

/// <summary>Running text.</summary>
public sealed record Paragraph(string Text) : Block;

/// <summary>A list; a warning list is set apart.</summary>
public sealed record Bullets(IReadOnlyList<string> Items, bool IsWarning = false) : Block;

/// <summary>Lines that keep their form, such as equations.</summary>
public sealed record Verbatim(IReadOnlyList<string> Lines) : Block;

/// <summary>A numbered table.</summary>
/// <param name="Title">A few words, which also name its sheet in a workbook.</param>
public sealed record Table(string Title, string Caption, IReadOnlyList<string> Header, IReadOnlyList<TableRow> Rows)
    : Block
{
    /// <summary>Whether a column holds numbers, and so is set flush right.</summary>
    public bool IsNumeric(int column) => Rows.Any(row => row.Cells[column].Number is not null);
}

/// <summary>A row; a summary row is set in bold.</summary>
public sealed record TableRow(IReadOnlyList<Cell> Cells, bool IsSummary = false);

/// <summary>A cell's text, and the number behind it if it shows one.</summary>
public readonly record struct Cell(string Text, double? Number = null)
{
    /// <summary>A relative address that the cell links to, where the format has links.</summary>
    public string? Link { get; init; }

    /// <summary>The text, with a true minus sign in a number.</summary>
    internal string Typeset => Number is null ? Text : Text.Replace('-', '−');

    /// <summary>A cell of text.</summary>
    public static implicit operator Cell(string? text) => new(text ?? "");
}

using Fitting.Reports.Typesetting;

namespace Fitting.Reports.Documents;

/// <summary>
/// What a report says, in no format yet. All text is plain: each renderer escapes it. The names of quantities, units
/// and numbers in it are typeset as it is rendered.
/// </summary>
public sealed record Document(string Title, IReadOnlyList<Block> Blocks)
{
    /// <summary>What goes before the number of a table, figure or equation, as the S of a supplement.</summary>
    public string Prefix { get; init; } = "";

    /// <summary>Lines below the title, such as the authors.</summary>
    internal IReadOnlyList<string> Byline { get; init; } = [];

    /// <summary>The same with every block typeset by one glossary.</summary>
    internal Document With(Glossary glossary) =>
        this with
        {
            Blocks = [.. Blocks.Select(block => block with { Glossary = glossary })],
        };

    /// <summary>Each block of a medium, with its label if it has one, as "Table S2", or "S2" for an equation.</summary>
    internal IEnumerable<(Block Block, string Label)> Numbered(Medium medium = Medium.Page)
    {
        int tables = 0;
        int sheets = 0;
        int figures = 0;
        int equations = 0;
        string Label(Block block) =>
            block switch
            {
                Table { Medium: Medium.Workbook } => Invariant($"Table D{++sheets}"),
                Table => Invariant($"Table {Prefix}{++tables}"),
                Figure => Invariant($"Figure {Prefix}{++figures}"),
                Verbatim { Equation: not null } => Invariant($"{Prefix}{++equations}"),
                _ => "",
            };

        return [.. Blocks.Select(block => (block, Label(block))).Where(entry => entry.block.Medium.HasFlag(medium))];
    }
}

/// <summary>Where a block appears: a page is for reading, and a workbook for computing.</summary>
[Flags]
internal enum Medium
{
    Page = 1,
    Workbook = 2,
    Both = Page | Workbook,
}

/// <summary>One part of a document.</summary>
public abstract record Block
{
    /// <summary>How its names are typeset.</summary>
    internal virtual Glossary Glossary { get; init; } = Glossary.Standard;

    internal Medium Medium { get; init; } = Medium.Both;

    /// <summary>Whether a supplement has it only if its author asks for it.</summary>
    internal bool IsOptional { get; init; }
}

/// <summary>A heading of level 1 or 2, below the title.</summary>
public sealed record Heading(string Text, int Level = 1) : Block;

/// <summary>Running text.</summary>
public sealed record Paragraph(string Text) : Block
{
    /// <summary>The text with its mathematics between dollar signs, if it has been marked.</summary>
    internal string? Marked { get; private init; }

    /// <summary>Whether it is an entry in a list of references, and so holds no symbol.</summary>
    internal bool IsReference { get; init; }

    internal IReadOnlyList<TextRun> Content =>
        IsReference ? Typography.Reference(Text)
        : Marked is not null && Marks.Removed(Marked) == Text ? Glossary.Marked(Marked)
        : Glossary.Label(Text);

    internal static Paragraph OfMarked(string marked) => new(Marks.Removed(marked)) { Marked = marked };
}

/// <summary>A list; a warning list is set apart.</summary>
public sealed record Bullets(IReadOnlyList<string> Items, bool IsWarning = false) : Block
{
    internal IEnumerable<IReadOnlyList<TextRun>> Content =>
        Items.Select(item => IsWarning ? Typography.Powers(item) : Glossary.Label(item));
}

/// <summary>Lines that keep their form, such as equations.</summary>
public sealed record Verbatim(IReadOnlyList<string> Lines) : Block
{
    /// <summary>The numbered equation that the lines spell out, if they do.</summary>
    internal MathNode? Equation { get; init; }
}

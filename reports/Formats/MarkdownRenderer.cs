using System.Text.RegularExpressions;
using Fitting.Reports.Documents;
using Fitting.Reports.Typesetting;

namespace Fitting.Reports.Formats;

/// <summary>
/// A document as Markdown with pipe tables, and LaTeX between dollar signs. It shows each figure as figures/NAME.png.
/// </summary>
internal static partial class MarkdownRenderer
{
    public static string Render(Document document)
    {
        string[] parts =
        [
            $"# {Of(Glossary.Remark(document.Title))}",
            .. document.Byline.Select(Escape),
            .. document.Numbered().Select(entry => Render(entry.Block, entry.Label)),
        ];
        return string.Join("\n\n", parts.Where(text => text.Length > 0)).TrimEnd() + "\n";
    }

    private static string Render(Block block, string label) =>
        block switch
        {
            Heading heading => $"{new string('#', heading.Level + 1)} {Escape(heading.Text)}",
            Paragraph paragraph => Of(paragraph.Content),
            Bullets list => string.Join(
                '\n',
                list.Content.Select(item => $"- {(list.IsWarning ? "**Warning.** " : "")}{Of(item)}")
            ),
            Verbatim { Equation: { } equation } => Render(equation, label),
            Verbatim verbatim => Render(verbatim),
            Table table => Render(table, label),
            Figure figure => $"![{label}](figures/{figure.Name}.png)\n\n"
                + $"**{label}.** {Of(figure.Glossary.Label(figure.Caption))}",
            _ => throw new ArgumentException($"Unknown block {block.GetType()}.", nameof(block)),
        };

    private static string Of(IEnumerable<TextRun> runs) =>
        string.Concat(
                runs.Select((run, i) => HtmlText.Tagged(run, EscapeRun(i == 0 ? run.Text.TrimStart() : run.Text)))
            )
            .Trim();

    private static string Escape(string text) => EscapeRun(text.Trim()).Trim();

    private static string EscapeRun(string text) =>
        Markup()
            .Replace(HtmlText.Searchable(PlainText.OneLine(text)), match => match.Value switch
                {
                    "&" => "&amp;",
                    "<" => "&lt;",
                    ">" => "&gt;",
                    var c => "\\" + c,
                });

    // A viewer that does not know mathematics would read a user's label in it as Markdown.
    private static string Render(MathNode equation, string label) =>
        TextRun.TextOf(InlineMath.Of(equation)).Contains('[', StringComparison.Ordinal)
            ? $"{Of(InlineMath.Of(equation))} ({label})"
            : $"$$\n{LatexMath.Lines(equation).Replace('\n', ' ')} \\tag{{{label}}}\n$$";

    // Marks that act anywhere, those that act at the start of a block, and those that would make a link.
    [GeneratedRegex(
        @"[\\`*_{}\[\]<>#|~$&!^@]|\A[-+=]|(?<=\A\d+)[.)](?=\s|\z)|:(?=//|\w+:)|(?<=www)\.",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Markup();

    private static string Render(Verbatim block)
    {
        string text = PlainText.Printable(string.Join('\n', block.Lines)),
            fence = new('`', 3 + text.Count(c => c == '`'));
        return $"{fence}text\n{text}\n{fence}";
    }

    private static string Render(Table table, string label)
    {
        static string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |";
        string CellOf(TableRow row, int column)
        {
            string text = Of(table.Content(row, column));
            return row.IsSummary && text.Length > 0 ? $"**{text}**" : text;
        }

        int[] columns = table.PageColumns;
        string[] lines =
        [
            $"**{label}. {Of(table.TitleContent)}** {Of(table.Glossary.Label(table.Caption))}",
            "",
            Line(columns.Select(j => Of(table.HeaderContent(j)))),
            Line(columns.Select(j => table.IsFlushRight(j) ? "--:" : "---")),
            .. table.PageRows.Select(row => Line(columns.Select(j => CellOf(row, j)))),
        ];
        return string.Join('\n', lines);
    }
}

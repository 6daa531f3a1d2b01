using System.Text;
using System.Text.RegularExpressions;
using Fitting.Reports.Documents;

namespace Fitting.Reports.Formats;

/// <summary>A document as Markdown with pipe tables. It shows each figure as figures/NAME.png.</summary>
internal static partial class MarkdownRenderer
{
    public static string Render(Document document) =>
        string.Concat(
                document
                    .Numbered()
                    .Select(entry =>
                        entry.Block switch
                        {
                            Heading h => $"{new string('#', h.Level + 1)} {Escape(h.Text)}",
                            Paragraph p => Escape(p.Text),
                            Bullets b => string.Join(
                                '\n',
                                b.Items.Select(item => $"- {(b.IsWarning ? "**Warning.** " : "")}{Escape(item)}")
                            ),
                            Verbatim v => Render(v),
                            Table t => Render(t, entry.Label),
                            Figure f =>
                                $"![{entry.Label}](figures/{f.Name}.png)\n\n**{entry.Label}.** {Escape(f.Caption)}",
                            _ => throw new ArgumentException(
                                $"Unknown block {entry.Block.GetType()}.",
                                nameof(document)
                            ),
                        }
                    )
                    .Where(text => text.Length > 0)
                    .Prepend($"# {Escape(document.Title)}")
                    .Select(text => text + "\n\n")
            )
            .TrimEnd() + "\n";

    private static string Escape(string text) =>
        Markup()
            .Replace(PlainText.OneLine(text).Trim(), match => match.Value switch
                {
                    "&" => "&amp;",
                    "<" => "&lt;",
                    ">" => "&gt;",
                    var c => "\\" + c,
                });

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
        return new StringBuilder(
            $"**{label}. {Escape(table.Title)}.** "
                + $"{Escape(table.Caption)}\n\n{Line(table.Header.Select(Escape))}\n{Line(table.Header.Select((_, j) => table.IsNumeric(j) ? "--:" : "---"))}\n"
        )
            .AppendJoin(
                '\n',
                table.Rows.Select(row =>
                    Line(
                        row.Cells.Select(cell =>
                            row.IsSummary && cell.Text.Length > 0 ? $"**{Escape(cell.Typeset)}**" : Escape(cell.Typeset)
                        )
                    )
                )
            )
            .ToString();
    }
}

using System.Globalization;
using System.Text;
using Fitting.Reports.Documents;
using Fitting.Reports.Typesetting;
using static Fitting.Reports.Formats.HtmlText;

namespace Fitting.Reports.Formats;

/// <summary>A document as one HTML file that needs nothing beside it, and reads fully without its script.</summary>
public static class HtmlRenderer
{
    // A longer word would push the numbers out of sight, and may be broken anywhere. A hash is this long.
    private const int LongestWord = 64;
    private const int LongestUnbroken = 28;

    private const string Style = """
        body { font: 15px/1.5 system-ui, "Segoe UI", Arial, sans-serif; color: #1c1c1c; background: #fff; max-width: 62rem; margin: 2rem auto; padding: 0 1.25rem; overflow-wrap: break-word; }
        h1 { font-size: 1.75rem; margin-bottom: .25rem; }
        h2 { font-size: 1.25rem; margin-top: 2.25rem; padding-bottom: .2rem; border-bottom: 1px solid #ccc; }
        h3 { font-size: 1.05rem; margin-top: 1.5rem; }
        .warning { background: #fff6e0; border-left: 4px solid #e69f00; padding: .6rem 1rem .6rem 2rem; }
        pre { background: #f5f5f5; padding: .75rem 1rem; font-size: 13px; white-space: pre-wrap; }
        figure { margin: 1.5rem 0; break-inside: avoid; }
        figcaption { font-size: 13.5px; color: #444; margin: .35rem 0; }
        svg { max-width: 100%; height: auto; display: block; margin: auto; }
        .scroll { overflow-x: auto; }
        table { border-collapse: collapse; font-size: 13.5px; font-variant-numeric: tabular-nums; border-top: 2px solid #333; border-bottom: 2px solid #333; }
        th, td { padding: .22rem .6rem; text-align: left; vertical-align: top; }
        th { border-bottom: 1px solid #333; vertical-align: bottom; }
        tbody tr:nth-child(even) { background: #f7f7f7; }
        .n { text-align: right; }
        td.n, td.w { white-space: nowrap; }
        .summary { font-weight: 600; }
        a { color: #0072b2; }
        sub, sup { line-height: 0; font-size: 75%; }
        .byline { margin: .2rem 0; }
        .reference { margin: .3rem 0 .3rem 2rem; text-indent: -2rem; }
        .equation { display: flex; align-items: center; gap: 1rem; margin: .6rem 0 .6rem 2rem; break-inside: avoid; }
        .equation > div { flex: 1; overflow: auto hidden; padding: .2rem 0; }
        math { display: block math; width: max-content; font-size: 16.5px; font-family: "Cambria Math", "STIX Two Math", "Latin Modern Math", math; }
        math + math { margin: .4rem 0 0 2em; }
        mi.v { font-style: italic; }
        mtd { text-align: left; }
        """;

    /// <summary>The page.</summary>
    public static string Render(Document document)
    {
        var html = new StringBuilder(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src {PageScript.Hash}; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'">
            <title>{Escape(document.Title)}</title>
            <style>
            {Style}
            {PageScript.Style}
            </style>
            </head>
            <body>
            <h1>{Of(Glossary.Remark(document.Title))}</h1>

            """
        );
        html.AppendJoin("", document.Byline.Select(line => $"<p class=\"byline\">{Escape(line)}</p>\n"));
        foreach (var (block, label) in document.Numbered())
        {
            html.Append(Render(block, label)).Append('\n');
        }

        return html.Append("<script type=\"module\">")
            .Append(PageScript.Source)
            .Append("</script>\n</body>\n</html>\n")
            .ToString();
    }

    private static string Render(Block block, string label) =>
        block switch
        {
            Heading heading => $"<h{heading.Level + 1}>{Escape(heading.Text)}</h{heading.Level + 1}>",
            Paragraph { IsReference: true } entry => $"<p class=\"reference\">{Of(entry.Content)}</p>",
            Paragraph paragraph => $"<p>{Of(paragraph.Content)}</p>",
            Bullets { Items.Count: 0 } => "",
            Bullets list => (list.IsWarning ? "<ul class=\"warning\">" : "<ul>")
                + $"{string.Concat(list.Content.Select(item => $"<li>{Of(item)}</li>"))}</ul>",
            Verbatim { Equation: { } equation } => Render(equation, label),
            Verbatim verbatim => $"<pre>{Escape(string.Join('\n', verbatim.Lines))}</pre>",
            Table table => Render(table, label),
            Figure figure => Render(figure, label),
            _ => throw new ArgumentException($"Unknown block {block.GetType()}.", nameof(block)),
        };

    private static string Render(MathNode equation, string label)
    {
        var lines = EquationLines.Of(equation).Select(line => $"<math display=\"block\">{MathMl.Of(line)}</math>");
        return $"<div class=\"equation\"><div>{string.Concat(lines)}</div><span>({Escape(label)})</span></div>";
    }

    private static string Render(Figure figure, string label) =>
        $"<figure>{figure.InlineSvg}"
        + $"<figcaption><b>{Escape(label)}.</b> {Of(figure.Glossary.Label(figure.Caption))}</figcaption></figure>";

    private static string Render(Table table, string label)
    {
        int[] columns = table.PageColumns;
        bool[] isFlushRight = [.. table.Header.Select((_, j) => table.IsFlushRight(j))];
        string Class(int column, string text) =>
            isFlushRight[column] ? " class=\"n\""
            : text.Length <= LongestUnbroken ? " class=\"w\""
            : text.Split(' ').Any(word => word.Length > LongestWord) ? " style=\"overflow-wrap: anywhere\""
            : "";

        var html = new StringBuilder(
            $"<figure><figcaption><b>{Escape(label)}. {Of(table.TitleContent)}</b> "
                + $"{Of(table.Glossary.Label(table.Caption))}"
                + "</figcaption><div class=\"scroll\"><table>\n<thead><tr>"
        );
        html.AppendJoin("", columns.Select(j => $"<th{Class(j, table.Header[j])}>{Of(table.HeaderContent(j))}</th>"))
            .Append("</tr></thead><tbody>\n");
        foreach (TableRow row in table.PageRows)
        {
            html.Append(row.IsSummary ? "<tr class=\"summary\">" : "<tr>");
            foreach (int j in columns)
            {
                Cell cell = row.Cells[j];
                IReadOnlyList<TextRun> content = table.Content(row, j);
                html.Append("<td").Append(Class(j, cell.Text)).Append(Source(cell, content)).Append('>');
                html.Append(Linked(cell, Of(content))).Append("</td>");
            }

            html.Append("</tr>\n");
        }

        return html.Append("</tbody></table></div></figure>").ToString();
    }

    // What typesetting hides: the number to sort by, or the name to type in a configuration.
    private static string Source(Cell cell, IReadOnlyList<TextRun> content)
    {
        if (cell.Number is { } number)
        {
            bool isPlain = content.Count == 1 && cell.Shown is null && cell.Text is not ['<' or '>', ..];
            return isPlain ? "" : $" data-v=\"{number.ToString("R", CultureInfo.InvariantCulture)}\"";
        }

        bool isName = cell.Style == CellText.Words && !cell.Text.Contains(' ', StringComparison.Ordinal);
        bool isAsTyped = content is [] || (content is [var only] && only.Text == cell.Text);
        return isName && !isAsTyped ? $" title=\"{Escape(cell.Text)}\"" : "";
    }

    private static string Linked(Cell cell, string content) =>
        cell.Link is { } link
            ? $"<a href=\"{string.Join('/', link.Split('/').Select(Uri.EscapeDataString))}\">{content}</a>"
            : content;
}

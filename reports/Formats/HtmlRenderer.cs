using System.Net;
using System.Text;
using Fitting.Reports.Documents;

namespace Fitting.Reports.Formats;

/// <summary>A document as one HTML file that needs nothing else: no script, no font, no image beside it.</summary>
public static class HtmlRenderer
{
    // A longer word would push the numbers out of sight, and may be broken anywhere. A hash is this long.
    private const int LongestWord = 64;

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
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <title>{Escape(document.Title)}</title>
            <style>
            {Style}
            </style>
            </head>
            <body>
            <h1>{Escape(document.Title)}</h1>

            """
        );
        foreach (var (block, label) in document.Numbered())
        {
            html.Append(
                    block switch
                    {
                        Heading h => $"<h{h.Level + 1}>{Escape(h.Text)}</h{h.Level + 1}>",
                        Paragraph p => $"<p>{Escape(p.Text)}</p>",
                        Bullets b => b.Items.Count == 0
                            ? ""
                            : $"<ul{(b.IsWarning ? " class=\"warning\"" : "")}>{string.Concat(b.Items.Select(item => $"<li>{Escape(item)}</li>"))}</ul>",
                        Verbatim v => $"<pre>{Escape(string.Join('\n', v.Lines))}</pre>",
                        Table t => Render(t, label),
                        Figure f => Render(f, label),
                        _ => throw new ArgumentException($"Unknown block {block.GetType()}.", nameof(document)),
                    }
                )
                .Append('\n');
        }

        return html.Append("</body>\n</html>\n").ToString();
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(PlainText.Printable(text));

    // Ids are shared by the whole page, so each figure's clip paths get their own.
    private static string Render(Figure figure, string label) =>
        $"<figure>{figure.Svg.Replace("id=\"clipPath", $"id=\"{figure.Name}-clipPath", StringComparison.Ordinal).Replace("\"url(#clipPath", $"\"url(#{figure.Name}-clipPath", StringComparison.Ordinal)}"
        + $"<figcaption><b>{label}.</b> {Escape(figure.Caption)}</figcaption></figure>";

    private static string Render(Table table, string label)
    {
        bool[] numeric = [.. table.Header.Select((_, j) => table.IsNumeric(j))];
        string Class(int column, string text) =>
            numeric[column] ? " class=\"n\""
            : text.Length <= 28 ? " class=\"w\""
            : text.Split(' ').Any(word => word.Length > LongestWord) ? " style=\"overflow-wrap: anywhere\""
            : "";
        string Content(Cell cell) =>
            cell.Link is { } link
                ? $"<a href=\"{string.Join('/', link.Split('/').Select(Uri.EscapeDataString))}\">{Escape(cell.Text)}</a>"
                : Escape(cell.Typeset);

        var html = new StringBuilder(
            $"<figure><figcaption><b>{label}. {Escape(table.Title)}.</b> {Escape(table.Caption)}</figcaption><div "
                + "class=\"scroll\"><table>\n<thead><tr>"
        );
        html.AppendJoin("", table.Header.Select((text, j) => $"<th{Class(j, text)}>{Escape(text)}</th>"))
            .Append("</tr></thead><tbody>\n");
        foreach (TableRow row in table.Rows)
        {
            html.Append(row.IsSummary ? "<tr class=\"summary\">" : "<tr>")
                .AppendJoin("", row.Cells.Select((cell, j) => $"<td{Class(j, cell.Text)}>{Content(cell)}</td>"))
                .Append("</tr>\n");
        }

        return html.Append("</tbody></table></div></figure>").ToString();
    }
}

using System.Text;
using Fitting.Reports.Documents;
using static Fitting.Reports.Formats.LatexText;

namespace Fitting.Reports.Formats;

/// <summary>A document for pdflatex, with booktabs tables. It includes each figure as figures/NAME.pdf.</summary>
internal static class LatexRenderer
{
    private const string Preamble = """
        \documentclass[a4paper,10pt]{article}
        \usepackage[T1]{fontenc}
        \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
        \usepackage{textcomp,array,booktabs,longtable,graphicx}
        \usepackage[margin=2cm]{geometry}
        \setlength{\parindent}{0pt}
        \setlength{\parskip}{5pt}
        \newcolumntype{L}[1]{>{\raggedright\arraybackslash}p{#1}}
        \newcolumntype{R}[1]{>{\raggedleft\arraybackslash}p{#1}}
        \newcommand{\needroom}[1]{\par\penalty0\ifdim\dimexpr\pagegoal-\pagetotal\relax<#1\relax\newpage\fi}
        \raggedbottom

        """;

    public static string Render(Document document)
    {
        var latex = new StringBuilder(
            Preamble
                + Invariant(
                    $"\\setlength{{\\tabcolsep}}{{{TableLayout.Gap}pt}}\n\\begin{{document}}\n{{\\raggedright\\LARGE {Escape(document.Title)}\\par}}\n\n"
                )
        );
        foreach (var (block, label) in document.Numbered())
        {
            latex
                .Append(
                    block switch
                    {
                        Heading h => $"\\needroom{{180pt}}\\{(h.Level == 1 ? "" : "sub")}section*{{{Escape(h.Text)}}}",
                        Paragraph p => $"{{\\raggedright {Escape(p.Text)}\\par}}",
                        Bullets { Items.Count: 0 } => "",
                        Bullets b =>
                            $"\\begin{{itemize}}\\raggedright\\setlength{{\\itemsep}}{{0pt}}\n{string.Concat(b.Items.Select(item => $"\\item {(b.IsWarning ? "\\textbf{Warning.} " : "")}{Escape(item)}\n"))}\\end{{itemize}}",
                        Verbatim v =>
                            $"{{\\small\\raggedright\\setlength{{\\parskip}}{{1pt}}\\addtolength{{\\leftskip}}{{3em}}\\setlength{{\\parindent}}{{-2em}}\n{string.Concat(v.Lines.Select(line => $"{Escape(line)}\\par\n"))}}}",
                        Table t => Render(t, label),
                        Figure f => Invariant(
                            $"\\medskip\\begin{{minipage}}{{\\linewidth}}\\centerline{{\\includegraphics[width={0.85 * f.Width / Plots.Chart.Width:F3}\\linewidth]{{figures/{f.Name}.pdf}}}}\n"
                        ) + $"\\small\\raggedright\\textbf{{{label}.}} {Escape(f.Caption)}\\end{{minipage}}\\medskip",
                        _ => throw new ArgumentException($"Unknown block {block.GetType()}.", nameof(document)),
                    }
                )
                .Append("\n\n");
        }

        return latex.Append("\\end{document}\n").ToString();
    }

    // Every column has its width, so one run of pdflatex is enough.
    private static string Render(Table table, string label)
    {
        TableLayout layout = TableLayout.Of(table);
        string Line(IEnumerable<string> cells, bool bold) =>
            string.Join(" & ", cells.Select(cell => bold ? $"\\textbf{{{cell}}}" : cell)) + " \\\\\n";
        string header = $"\\toprule\n{Line(table.Header.Select(text => Escape(text)), false)}\\midrule\n";
        var latex = new StringBuilder("\\medskip\\needroom{120pt}\\begingroup\n");
        latex
            .Append(
                $"{{\\small\\raggedright\\textbf{{{label}. {Escape(table.Title)}.}} {Escape(table.Caption)}\\par}}\n".AsSpan()
            )
            .Append(
                Invariant(
                    $"\\fontsize{{{layout.FontSize}}}{{{1.25 * layout.FontSize}}}\\selectfont\\setlength{{\\LTpre}}{{4pt}}\n"
                )
            )
            .Append(@"\begin{longtable}[l]{")
            .AppendJoin(
                "",
                layout.Widths.Select((width, j) => Invariant($"{(table.IsNumeric(j) ? 'R' : 'L')}{{{width:F1}pt}}"))
            )
            .Append("}\n")
            .Append(header)
            .Append("\\endhead\n\\bottomrule\n\\endfoot\n");
        foreach (TableRow row in table.Rows)
        {
            latex.Append(Line(row.Cells.Select(cell => Escape(cell.Typeset)), row.IsSummary));
        }

        return latex.Append("\\end{longtable}\\endgroup").ToString();
    }
}

using System.Text;
using Fitting.Reports.Documents;
using Fitting.Reports.Typesetting;
using static Fitting.Reports.Formats.LatexText;

namespace Fitting.Reports.Formats;

/// <summary>A document for pdflatex, with booktabs tables. It includes each figure as figures/NAME.pdf.</summary>
internal static class LatexRenderer
{
    private const string Preamble = """
        \documentclass[a4paper,10pt,fleqn]{article}
        \usepackage[T1]{fontenc}
        \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
        \usepackage{textcomp,amsmath,array,booktabs,longtable,graphicx}
        \usepackage[margin=2cm]{geometry}
        \setlength{\parindent}{0pt}
        \setlength{\parskip}{5pt}
        \setlength{\emergencystretch}{6em}
        \hbadness=10000
        \newcolumntype{L}[2]{>{\raggedright\leftskip=#2\arraybackslash}p{#1}}
        \newcolumntype{R}[1]{>{\raggedleft\arraybackslash}p{#1}}
        \newcommand{\needroom}[1]{\par\penalty0\relax\ifdim\dimexpr\pagegoal-\pagetotal\relax<#1\relax\newpage\fi}
        \raggedbottom

        """;

    public static string Render(Document document)
    {
        string prefix = Escape(document.Prefix);
        var latex = new StringBuilder(Preamble)
            .Append(Invariant($"\\setlength{{\\tabcolsep}}{{{TableLayout.Gap}pt}}\n"))
            .Append(Invariant($"\\renewcommand{{\\theequation}}{{{prefix}\\arabic{{equation}}}}\n"))
            .Append(Invariant($"\\renewcommand{{\\thepage}}{{{prefix}\\arabic{{page}}}}\n"))
            .Append("\\begin{document}\n\\setlength{\\abovedisplayskip}{4pt}\\setlength{\\belowdisplayskip}{4pt}\n")
            .Append(Invariant($"{{\\raggedright\\LARGE {Of(Glossary.Remark(document.Title))}\\par}}\\medskip\n"))
            .AppendJoin("", document.Byline.Select(line => $"{{\\raggedright\\large {Escape(line)}\\par}}\n"))
            .Append("\\medskip");
        var blocks = document.Numbered().ToList();
        foreach (var (i, (block, label)) in blocks.Index())
        {
            Block? previous = i > 0 ? blocks[i - 1].Block : null;

            // An equation belongs to the paragraph that it is in, and a heading to what follows it.
            bool runsOn = block is Verbatim { Equation: not null } || previous is Verbatim { Equation: not null };
            double needed = previous is Heading ? 0 : Room([.. blocks.Skip(i).Take(3).Select(entry => entry.Block)]);
            string room = needed > 0 ? Invariant($"\\needroom{{{needed:F0}pt}}") : "";
            latex.Append(runsOn ? "\n" : "\n\n").Append(room).Append(Render(block, label));
        }

        return latex.Append("\n\n\\end{document}\n").ToString();
    }

    // In points: what must fit on the page for the first of these blocks to begin there.
    private static double Room(Block[] blocks)
    {
        const double Line = 11.5;
        static double Caption(string caption) => Line * (1 + caption.Length / 100);
        return blocks switch
        {
            [Heading, Figure figure, ..] => 5 * Line + TableLayout.SizeOf(figure).Height + Caption(figure.Caption),
            [Heading, .. var rest] => 4 * Line + Math.Max(4 * Line, Room(rest)),
            [Table table, ..] when table.PageRows.Count() is var rows => Caption(table.Caption)
                + Line * (4 + (rows <= TableLayout.MostUnbroken ? rows : 4)),
            _ => 0,
        };
    }

    private static string Render(Block block, string label) =>
        block switch
        {
            Heading heading => $"\\{(heading.Level == 1 ? "" : "sub")}section*{{{Escape(heading.Text)}}}",
            Paragraph { IsReference: true } entry =>
                $"{{\\small\\raggedright\\hangindent=2em {Of(entry.Content)}\\par}}",
            Paragraph paragraph => Of(paragraph.Content),
            Bullets { Items.Count: 0 } => "",
            Bullets list => "\\begin{itemize}\\raggedright\\setlength{\\itemsep}{0pt}\n"
                + string.Concat(
                    list.Content.Select(item => $"\\item {(list.IsWarning ? "\\textbf{Warning.} " : "")}{Of(item)}\n")
                )
                + "\\end{itemize}",
            Verbatim { Equation: { } equation } =>
                $"\\begin{{equation}}\n{LatexMath.Lines(equation)}\n\\end{{equation}}",
            Verbatim verbatim => @"{\small\raggedright\setlength{\parskip}{1pt}\addtolength{\leftskip}{3em}"
                + $"\\setlength{{\\parindent}}{{-2em}}\n{string.Concat(verbatim.Lines.Select(line => $"{Escape(line)}\\par\n"))}}}",
            Table table => Render(table, label),
            Figure figure => Render(figure, label),
            _ => throw new ArgumentException($"Unknown block {block.GetType()}.", nameof(block)),
        };

    private static string Render(Figure figure, string label) =>
        "\\medskip\\begin{minipage}{\\linewidth}\n"
        + Invariant($"\\centerline{{\\includegraphics[width={TableLayout.SizeOf(figure).Width:F1}bp]")
        + $"{{figures/{figure.Name}.pdf}}}}\n"
        + $"\\small\\textbf{{{label}.}} {Of(figure.Glossary.Label(figure.Caption))}\n\\end{{minipage}}\\medskip";

    // Every column has its width, so one run of pdflatex is enough.
    private static string Render(Table table, string label)
    {
        TableLayout layout = TableLayout.Of(table);
        string Line(Func<int, IReadOnlyList<TextRun>> content, bool isBold) =>
            string.Join(
                " & ",
                layout
                    .Columns.Select(column => Of(content(column.Index)))
                    .Select(cell => isBold ? $"\\textbf{{{cell}}}" : cell)
            ) + " \\\\\n";

        // A true \multicolumn would ask for a second run.
        string Across(string text) =>
            Invariant($"\\makebox[\\linewidth][l]{{\\parbox[t]{{{layout.Width:F1}pt}}{{\\raggedright {text}\\strut}}}}")
            + $"{new string('&', layout.Columns.Count - 1)} \\\\*\n";

        string header = $"\\toprule\n{Line(table.HeaderContent, false)}\\midrule\n";
        var latex = new StringBuilder("\\medskip\\begingroup\n")
            .Append(Invariant($"{{\\small\\textbf{{{label}. {Of(table.TitleContent)}}} "))
            .Append(Of(table.Glossary.Label(table.Caption)))
            .Append(
                Invariant(
                    $"\\par}}\\nopagebreak\n\\fontsize{{{layout.FontSize}}}{{{1.25 * layout.FontSize}}}\\selectfont"
                )
            )
            .Append("\\setlength{\\LTpre}{4pt}\n\\begin{longtable}[l]{")
            .AppendJoin("", layout.Columns.Select(Declaration))
            .Append(Invariant($"}}\n{header}\\endfirsthead\n{Across($"\\textbf{{{label}}} (continued)")}{header}"))
            .Append("\\endhead\n\\bottomrule\n\\endfoot\n");
        foreach (var (subheading, row) in TableLayout.Rows(table))
        {
            latex.Append(subheading is null ? "" : $"\\addlinespace[2pt]{Across($"\\itshape {Of(subheading)}")}");
            latex.Append(Line(column => table.Content(row, column), row.IsSummary));
        }

        return latex.Append("\\end{longtable}\\endgroup").ToString();
    }

    private static string Declaration(PrintedColumn column) =>
        column.IsFlushRight
            ? Invariant($"R{{{column.Width:F1}pt}}")
            : Invariant($"L{{{column.Width:F1}pt}}{{{column.Indent:F1}pt}}");
}

using Fitting.Reports.Documents;
using Fitting.Reports.Typesetting;
using static Fitting.Reports.Formats.WordWriter;

namespace Fitting.Reports.Formats;

/// <summary>
/// The tables of a Word document, row by row, and the unseen one that sets a number beside an equation.
/// </summary>
internal sealed class WordTables(WordWriter word)
{
    private const double NumberWidth = 40;

    public void Write(Table table)
    {
        TableLayout layout = TableLayout.Of(table);
        int remaining = table.PageRows.Count();
        bool isUnbroken = remaining <= TableLayout.MostUnbroken;
        void Row(Func<int, IReadOnlyList<TextRun>> content, bool isBold, bool isHeader)
        {
            StartRow(isHeader);
            foreach (PrintedColumn column in layout.Columns)
            {
                StartCell(column.Width + 2 * TableLayout.Gap, isRuled: isHeader);
                bool keepsWithNext = isHeader || (isUnbroken && remaining > 0);
                word.StartParagraph("TableText", keepsWithNext, column.IsFlushRight ? "right" : null, column.Indent);
                word.Runs(content(column.Index), isBold, layout.FontSize);
                word.End();
                word.End();
            }

            word.End();
        }

        StartTable([.. layout.Columns.Select(column => column.Width + 2 * TableLayout.Gap)], isRuled: true);
        Row(table.HeaderContent, isBold: false, isHeader: true);
        foreach (var (subheading, row) in TableLayout.Rows(table))
        {
            if (subheading is not null)
            {
                WriteSubheading(subheading, layout);
            }

            remaining--;
            Row(column => table.Content(row, column), row.IsSummary, isHeader: false);
        }

        word.End();
    }

    /// <summary>Equations that follow one another, each with its number at the margin.</summary>
    public void Write(IEnumerable<(MathNode Equation, string Label)> equations)
    {
        const double EquationWidth = TableLayout.Page - NumberWidth;
        StartTable([EquationWidth, NumberWidth], isRuled: false);
        foreach (var (equation, label) in equations)
        {
            StartRow(isHeader: false);
            StartCell(EquationWidth);
            foreach (var (i, line) in EquationLines.Of(equation).Index())
            {
                word.StartParagraph(i == 0 ? "Equation" : "EquationContinued");
                new WordMath(word).Display(line);
                word.End();
            }

            word.End();
            StartCell(NumberWidth, isCentred: true);
            word.StartParagraph("Normal", alignment: "right");
            word.Runs([new($"({label})")]);
            word.End();
            word.End();
            word.End();
        }

        word.End();
    }

    private void WriteSubheading(IReadOnlyList<TextRun> subheading, TableLayout layout)
    {
        StartRow(isHeader: false);
        StartCell(layout.Width + 2 * TableLayout.Gap, span: layout.Columns.Count);
        word.StartParagraph("TableText", keepsWithNext: true);
        word.Runs(subheading.Select(run => run with { IsItalic = true }), size: layout.FontSize);
        word.End();
        word.End();
        word.End();
    }

    private void StartTable(double[] widths, bool isRuled)
    {
        word.Start("tbl");
        word.Start("tblPr");
        word.Leaf("tblW", ("w", Twips(widths.Sum())), ("type", "dxa"));
        if (isRuled)
        {
            word.Start("tblBorders");
            word.Leaf("top", ("val", "single"), ("sz", "8"));
            word.Leaf("bottom", ("val", "single"), ("sz", "8"));
            word.End();
        }

        word.Leaf("tblLayout", ("type", "fixed"));
        word.Start("tblCellMar");
        word.Leaf("left", ("w", Twips(TableLayout.Gap)), ("type", "dxa"));
        word.Leaf("right", ("w", Twips(TableLayout.Gap)), ("type", "dxa"));
        word.End();
        word.End();
        word.Start("tblGrid");
        Array.ForEach(widths, width => word.Leaf("gridCol", ("w", Twips(width))));
        word.End();
    }

    private void StartRow(bool isHeader)
    {
        word.Start("tr");
        word.Start("trPr");
        word.Leaf("cantSplit");
        if (isHeader)
        {
            word.Leaf("tblHeader");
        }

        word.End();
    }

    private void StartCell(double width, int span = 1, bool isRuled = false, bool isCentred = false)
    {
        word.Start("tc");
        word.Start("tcPr");
        word.Leaf("tcW", ("w", Twips(width)), ("type", "dxa"));
        if (span > 1)
        {
            word.Leaf("gridSpan", ("val", Whole(span)));
        }

        if (isRuled)
        {
            word.Start("tcBorders");
            word.Leaf("bottom", ("val", "single"), ("sz", "4"));
            word.End();
        }

        if (isRuled || isCentred)
        {
            word.Leaf("vAlign", ("val", isRuled ? "bottom" : "center"));
        }

        word.End();
    }
}

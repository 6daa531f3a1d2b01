using ClosedXML.Excel;
using Fitting.Reports.Documents;

namespace Fitting.Reports.Formats;

/// <summary>
/// A document as a workbook: a sheet per table, with numbers as numbers at full precision, after one sheet with all the
/// prose. Text is never a formula.
/// </summary>
internal static class WorkbookRenderer
{
    private const int LongestCell = 32_000,
        LongestSheetName = 31;

    public static void Write(Stream stream, Document document)
    {
        using var workbook = new XLWorkbook();
        IXLWorksheet notes = workbook.AddWorksheet("Notes");
        notes.Column(1).Width = 140;
        int line = 0;
        void Note(string text, bool bold = false) =>
            Array.ForEach([.. text.Chunk(LongestCell)], part =>
                Put(notes.Cell(++line, 1), new(part)).Style.Alignment.SetWrapText().Font.SetBold(bold)
            );

        Note(document.Title, bold: true);
        string section = "";
        foreach (var (block, label) in document.Numbered())
        {
            section = block is Heading { Level: 1 } first ? first.Text : section;
            switch (block)
            {
                case Heading heading:
                    line++;
                    Note(heading.Text, bold: true);
                    break;
                case Paragraph paragraph:
                    Note(paragraph.Text);
                    break;
                case Bullets or Verbatim:
                    (
                        block is Bullets list
                            ? list.Items.Select(item => list.IsWarning ? $"Warning. {item}" : item)
                            : ((Verbatim)block).Lines
                    )
                        .ToList()
                        .ForEach(item => Note(item));
                    break;
                case Table table:
                    string name = string.Concat(
                            $"{label["Table ".Length..]} {table.Title}"
                                .Where(c => char.IsAsciiLetterOrDigit(c) || c is ' ' or '-')
                                .Take(LongestSheetName)
                        )
                        .TrimEnd();
                    Note($"{label} is on the sheet \"{name}\".");
                    Fill(
                        workbook.AddWorksheet(name),
                        table,
                        $"{label}. {table.Title}{(section.Length > 0 ? $" ({section})" : "")}"
                    );
                    break;
            }
        }

        workbook.SaveAs(stream);
    }

    // The library takes one leading apostrophe as a mark, not as text.
    private static IXLCell Put(IXLCell cell, string text)
    {
        string plain = PlainText.Printable(text.Length > LongestCell ? text[..LongestCell] + "…" : text);
        cell.Style.NumberFormat.Format = "@";
        return plain.Length == 0 ? cell : cell.SetValue(plain.StartsWith('\'') ? "'" + plain : plain);
    }

    private static void Fill(IXLWorksheet sheet, Table table, string title)
    {
        const int HeaderRow = 4;
        Put(sheet.Cell(1, 1), title).Style.Font.SetBold();
        Put(sheet.Cell(2, 1), table.Caption);
        foreach (var (j, header) in table.Header.Index())
        {
            Put(sheet.Cell(HeaderRow, j + 1), header)
                .Style.Font.SetBold()
                .Border.SetBottomBorder(XLBorderStyleValues.Thin);
            sheet.Column(j + 1).Width = Math.Clamp(
                table.Rows.Select(row => row.Cells[j].Text.Length).Append(header.Length).Max() + 3,
                13,
                60
            );
        }

        foreach (var (i, row) in table.Rows.Index())
        {
            foreach (
                var (j, cell) in row
                    .Cells.Index()
                    .Where(cell => cell.Item.Number is not null || cell.Item.Text != Numbers.None)
            )
            {
                IXLCell target = sheet.Cell(HeaderRow + 1 + i, j + 1);
                (
                    cell.Number is { } number && double.IsFinite(number)
                        ? target.SetValue(number)
                        : Put(target, cell.Text)
                )
                    .Style
                    .Font
                    .Bold = row.IsSummary;
            }
        }

        sheet.SheetView.FreezeRows(HeaderRow);
    }
}

using System.Xml;
using Fitting.Reports.Documents;
using S = DocumentFormat.OpenXml.Spreadsheet;

namespace Fitting.Reports.Formats;

/// <summary>
/// A document as a workbook: a sheet per table, with numbers as numbers at full precision, after one sheet with all the
/// prose. Text is never a formula. It is there to compute with, so names stay as a configuration has them.
/// </summary>
internal static class WorkbookRenderer
{
    private const int LongestSheetName = 31;
    private const int HeaderRow = 4;
    private const int NotesWidth = 140;
    private const int NarrowestColumn = 13;
    private const int WidestColumn = 60;
    private const int ColumnPadding = 3;

    public static void Write(Stream stream, Document document)
    {
        using var package = new OfficePackage(stream, "xl");
        List<S.Sheet> sheets = [];
        void AddSheet(string name, Action<XmlWriter> write)
        {
            uint number = (uint)sheets.Count + 1;
            string part = Invariant($"worksheets/sheet{number}.xml");
            string id = package.AddXml(part, OfficePackage.ContentType("spreadsheetml.worksheet"), "worksheet", write);
            sheets.Add(
                new()
                {
                    Name = name,
                    SheetId = number,
                    Id = id,
                }
            );
        }

        AddSheet("Notes", xml => WriteNotes(xml, document));
        string section = "";
        foreach (var (block, label) in document.Numbered(Medium.Workbook))
        {
            if (block is Heading { Level: 1 } heading)
            {
                section = heading.Text;
            }
            else if (block is Table table)
            {
                string title = $"{label}. {table.Title}{(section.Length > 0 ? $" ({section})" : "")}";
                AddSheet(SheetName(table, label), xml => WriteTable(xml, table, title));
            }
        }

        package.AddXml(
            "styles.xml",
            OfficePackage.ContentType("spreadsheetml.styles"),
            "styles",
            WorkbookStyles.Stylesheet().WriteTo
        );
        var workbook = new S.Workbook(new S.BookViews(new S.WorkbookView()), new S.Sheets(sheets));
        package.Finish("workbook.xml", OfficePackage.ContentType("spreadsheetml.sheet.main"), workbook.WriteTo);
    }

    private static string SheetName(Table table, string label)
    {
        string name = $"{label["Table ".Length..]} {table.Title}";
        var allowed = name.Where(c => char.IsAsciiLetterOrDigit(c) || c is ' ' or '-');
        return string.Concat(allowed.Take(LongestSheetName)).TrimEnd();
    }

    private static void WriteNotes(XmlWriter xml, Document document)
    {
        var sheet = new SheetWriter(xml, [NotesWidth]);
        void Note(string text, CellStyle style)
        {
            foreach (char[] part in text.Chunk(SheetWriter.LongestCell))
            {
                sheet.NextRow();
                sheet.Text(0, new(part), style);
            }
        }

        Note(document.Title, CellStyle.BoldNote);
        foreach (string line in document.Byline)
        {
            Note(line, CellStyle.Note);
        }

        foreach (var (block, label) in document.Numbered(Medium.Workbook))
        {
            if (block is Heading heading)
            {
                sheet.NextRow();
                Note(heading.Text, CellStyle.BoldNote);
            }

            foreach (string line in Prose(block, label))
            {
                Note(line, CellStyle.Note);
            }
        }

        sheet.End();
    }

    private static IEnumerable<string> Prose(Block block, string label) =>
        block switch
        {
            Paragraph paragraph => [paragraph.Text],
            Bullets list => list.Items.Select(item => list.IsWarning ? $"Warning. {item}" : item),
            Verbatim { Equation: not null } equation => equation.Lines.Select(line => $"{line}    ({label})"),
            Verbatim verbatim => verbatim.Lines,
            Table table => [$"{label} is on the sheet \"{SheetName(table, label)}\"."],
            _ => [],
        };

    private static void WriteTable(XmlWriter xml, Table table, string title)
    {
        int[] widths = [.. table.Header.Select((_, column) => Width(table, column))];
        var sheet = new SheetWriter(xml, widths, frozenRows: HeaderRow);
        sheet.NextRow();
        sheet.Text(0, title, CellStyle.BoldText);
        sheet.NextRow();
        sheet.Text(0, table.Caption, CellStyle.Text);

        // An empty row sets the table apart from its caption.
        sheet.NextRow();
        sheet.NextRow();
        foreach (var (column, header) in table.Header.Index())
        {
            sheet.Text(column, header, CellStyle.Header);
        }

        foreach (TableRow row in table.Rows)
        {
            WriteRow(sheet, row);
        }

        sheet.End();
    }

    private static void WriteRow(SheetWriter sheet, TableRow row)
    {
        sheet.NextRow();
        foreach (var (column, cell) in row.Cells.Index())
        {
            if (cell.Number is { } number && double.IsFinite(number))
            {
                sheet.Number(column, number, row.IsSummary ? CellStyle.BoldNumber : CellStyle.Number);
            }
            else if (cell.Number is not null || cell.Text != Numbers.None)
            {
                sheet.Text(column, cell.Text, row.IsSummary ? CellStyle.BoldText : CellStyle.Text);
            }
        }
    }

    private static int Width(Table table, int column)
    {
        int longest = table.Rows.Select(row => row.Cells[column].Text.Length).Append(table.Header[column].Length).Max();
        return Math.Clamp(longest + ColumnPadding, NarrowestColumn, WidestColumn);
    }
}

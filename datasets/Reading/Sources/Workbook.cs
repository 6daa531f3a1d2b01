using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Fitting.Datasets.Reading;

/// <summary>
/// Reads one sheet of an xlsx or xls workbook, row by row. Formulas give the values that were saved with them.
/// What a cell's value does not show comes from <see cref="SheetMarks"/>.
/// </summary>
internal static class Workbook
{
    private const long MostCells = 50_000_000;

    public static bool Holds(byte[] bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <param name="recognise">
    /// How many of a table's headers are understood. If no sheet is named, only one may have any.
    /// </param>
    public static RawTable Parse(byte[] bytes, string source, string? sheet, Func<RawTable, int> recognise)
    {
        try
        {
            using ZipArchive? zip = bytes[0] == 'P' ? new ZipArchive(new MemoryStream(bytes)) : null;
            CheckUnpackedSize(zip, source);
            WorkbookParts? parts = zip is null ? null : WorkbookParts.Open(zip);

            // Asking for it registers the code pages, which the library's settings need in order to be made at all.
            Encoding western = TextDecoder.Western;
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(
                new MemoryStream(bytes),
                new() { FallbackEncoding = western }
            );
            List<string> names = [];
            List<(string Name, RawTable Table)> found = [];
            do
            {
                names.Add(reader.Name);
                if (
                    sheet is null
                        ? reader.VisibleState == "visible"
                        : reader.Name.Equals(sheet, StringComparison.OrdinalIgnoreCase) || sheet == $"{names.Count}"
                )
                {
                    found.Add(
                        (reader.Name, Sheet(reader, $"{source}, sheet {reader.Name}", parts?.MarksOf(reader.Name)))
                    );
                }
            } while (reader.NextResult());

            if (sheet is not null)
            {
                return found.OrderBy(f => f.Name != sheet).Select(f => f.Table).FirstOrDefault()
                    ?? throw new InputException(
                        source,
                        $"There is no sheet '{Names.Shorten(sheet)}'.",
                        Names.Suggest(sheet, names)
                    );
            }

            found.RemoveAll(f => f.Table.Rows.Count == 0);
            return (found.Count > 1 ? found.FindAll(f => recognise(f.Table) > 0) : found) is [var only] ? only.Table
                : found.Count == 0 ? new RawTable(source)
                : throw new InputException(
                    source,
                    $"The workbook has several sheets: {string.Join(", ", names)}.",
                    "Choose one with \"sheet\" in the configuration, or --sheet."
                );
        }
        catch (Exception error)
            when (error
                    is ExcelReaderException
                        or InvalidDataException
                        or XmlException
                        or IOException
                        or FormatException
                        or ArgumentException
                        or InvalidOperationException
                        or NotSupportedException
                        or OverflowException
            )
        {
            throw new InputException(
                source,
                $"The workbook is damaged, locked by a password or of another format ({Names.Shorten(error.Message)}).",
                "Save it again as xlsx or CSV."
            );
        }
    }

    // The unzipper stops at an entry's declared length, so a false declaration gains nothing.
    private static void CheckUnpackedSize(ZipArchive? zip, string source)
    {
        if (zip?.Entries.Sum(entry => (double)entry.Length) > Limits.FileBytes)
        {
            throw new InputException(
                source,
                $"Unpacked, the workbook is larger than the limit of {Limits.FileBytes / 1_000_000} MB.",
                "Save the sheet as CSV, or split it."
            );
        }
    }

    private static RawTable Sheet(IExcelDataReader reader, string source, SheetMarks? marks)
    {
        if ((long)reader.RowCount * reader.FieldCount > MostCells)
        {
            throw new InputException(
                source,
                $"The sheet spans {reader.RowCount} rows and {reader.FieldCount} columns, more than the limit of "
                    + $"{MostCells} cells.",
                "Delete stray cells far from the table."
            );
        }

        var table = new RawTable(source) { Sheet = reader.Name, HiddenColumns = marks?.HiddenColumns ?? [] };
        if (marks is null)
        {
            table.Notices.Add(
                $"{source}: in this old or binary format, error values look like empty cells, and superscripts and "
                    + "struck rows go unseen. Save it as xlsx to have them checked."
            );
        }

        var merges = (reader.MergeCells ?? [])
            .Where(range => range.ToRow > range.FromRow)
            .ToLookup(range => range.FromRow);
        var carried = new (string Text, int LastRow)[reader.FieldCount];
        for (int row = 0; reader.Read(); row++)
        {
            // A cell merged down several rows belongs to each of them.
            var cells = new string[reader.FieldCount];
            for (int i = 0; i < cells.Length; i++)
            {
                cells[i] =
                    carried[i].Text is { } text && row <= carried[i].LastRow
                        ? text
                        : marks?.TextOf(row, i) ?? Cell(reader, i);
            }

            foreach (CellRange range in merges[row].Where(range => range.FromColumn < cells.Length))
            {
                carried[range.FromColumn] = (cells[range.FromColumn], range.ToRow);
            }

            table.Add(
                new RawRow(row + 1, cells)
                {
                    IsHidden = marks?.HiddenRows.Contains(row) ?? reader.RowHeight == 0,
                    Comment = marks?.Comments.GetValueOrDefault(row),
                    Struck = marks?.StruckCells.GetValueOrDefault(row),
                }
            );
        }

        return table;
    }

    // A percentage is taken as it is shown: under "wt %", a cell that shows 6.1% means 6.1 and not 0.061.
    private static string Cell(IExcelDataReader reader, int i) =>
        reader.GetValue(i) switch
        {
            null => "",
            double number when Math.Abs(number) < 1e15 && IsPercentage(reader.GetNumberFormatString(i)) =>
                NumberCell.Write((double)(100 * (decimal)number)) + "%",
            double number => BoundShownBy(reader.GetNumberFormatString(i)) + NumberCell.Write(number),
            DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
            var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
        };

    // The format ">"0.00 shows a number as a bound.
    private static string BoundShownBy(string? format) =>
        format?.TrimStart('"', '\\') is [('<' or '>' or '≤' or '≥') and var sign, ..] ? $"{sign}" : "";

    // A quoted or escaped per cent sign is only decoration.
    private static bool IsPercentage(string? format) =>
        format?.Contains('%', StringComparison.Ordinal) == true
        && format
            .Replace("\\%", "", StringComparison.Ordinal)
            .Split('"')
            .Where((_, i) => i % 2 == 0)
            .Any(part => part.Contains('%', StringComparison.Ordinal));
}

using System.Globalization;
using System.Xml;
using System.Xml.Linq;

namespace Fitting.Datasets.Reading;

/// <summary>
/// What a sheet shows apart from its values: error values, formulas that were never calculated, superscripts, and what
/// is hidden or struck through. Rows and columns count from 0.
/// </summary>
internal sealed class SheetMarks
{
    private readonly WorkbookParts parts;
    private readonly Dictionary<(int Row, int Column), string> texts = [];

    public SheetMarks(byte[] sheet, WorkbookParts parts)
    {
        this.parts = parts;
        if (MayHaveMarks(sheet))
        {
            Scan(sheet);
        }
    }

    public HashSet<int> HiddenRows { get; } = [];

    public HashSet<int> HiddenColumns { get; } = [];

    /// <summary>The columns, by row.</summary>
    public Dictionary<int, List<int>> StruckCells { get; } = [];

    /// <summary>The comments on the cells of each row, joined.</summary>
    public Dictionary<int, string> Comments { get; init; } = [];

    /// <summary>The text that stands in place of a cell's value, or null.</summary>
    public string? TextOf(int row, int column) => texts.Count > 0 ? texts.GetValueOrDefault((row, column)) : null;

    private static int? Whole(string? text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : null;

    // "AB12" is in column 27.
    private static int? ColumnOf(string? reference) =>
        reference?.TakeWhile(char.IsAsciiLetterUpper).Aggregate(0, (column, letter) => 26 * column + letter - 'A' + 1)
        - 1;

    // A sheet with prefixes on its elements, or with single quotation marks, is beyond these searches and is scanned.
    private bool MayHaveMarks(ReadOnlySpan<byte> sheet) =>
        parts.StruckStyles.Count > 0
        || parts.RichStrings.Count > 0
        || WorkbookParts.HasRichText(sheet)
        || sheet.IndexOf("hidden=\"1"u8) >= 0
        || sheet.IndexOf("hidden=\"t"u8) >= 0
        || sheet.IndexOf("t=\"e\""u8) >= 0
        || MayHaveUncalculated(sheet)
        || sheet.IndexOf("<sheetData"u8) < 0
        || sheet.IndexOf("='"u8) >= 0;

    // False only if every formula is followed by a value, in the plain form in which spreadsheets write them.
    private bool MayHaveUncalculated(ReadOnlySpan<byte> sheet)
    {
        ReadOnlySpan<byte> rest = sheet[..Math.Max(0, sheet.LastIndexOf("</sheetData>"u8))];
        while (rest.IndexOf("<f"u8) is >= 0 and int formula)
        {
            rest = rest[(formula + 1)..];
            ReadOnlySpan<byte> cell = rest[..Math.Max(0, rest.IndexOf("</c>"u8))];
            bool hasValue = cell.IndexOf("<v>"u8) >= 0 && cell.IndexOf("<v><"u8) < 0;
            if (!hasValue || (parts.RecalculatesOnOpening && cell.IndexOf("<v>0<"u8) >= 0))
            {
                return true;
            }
        }

        return false;
    }

    private void Scan(byte[] sheet)
    {
        using XmlReader xml = WorkbookParts.ReaderOf(sheet);
        int row = -1;
        int column = -1;
        while (xml.Read())
        {
            switch (xml.NodeType == XmlNodeType.Element ? xml.LocalName : "")
            {
                case "col" when WorkbookParts.IsOn(xml.GetAttribute("hidden")):
                    int first = Math.Clamp(Whole(xml.GetAttribute("min")) ?? 1, 1, Limits.Columns);
                    int last = Math.Clamp(Whole(xml.GetAttribute("max")) ?? first, first, Limits.Columns);
                    HiddenColumns.UnionWith(Enumerable.Range(first - 1, last - first + 1));
                    break;
                case "row":
                    row = (Whole(xml.GetAttribute("r")) - 1) ?? row + 1;
                    column = -1;
                    if (WorkbookParts.IsOn(xml.GetAttribute("hidden")))
                    {
                        HiddenRows.Add(row);
                    }

                    break;
                case "c":
                    column = ColumnOf(xml.GetAttribute("r")) ?? column + 1;
                    Mark(row, column, ReadCell(xml));
                    break;
            }
        }
    }

    // Leaves the reader on the end of the cell.
    private static Cell ReadCell(XmlReader xml)
    {
        var cell = new Cell(xml.GetAttribute("t"), Whole(xml.GetAttribute("s")) ?? 0);
        int depth = xml.Depth;
        bool isEmpty = xml.IsEmptyElement;
        string child = "";
        while (!isEmpty && xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                child = xml.LocalName;
                cell = cell with { HasFormula = cell.HasFormula || child == "f" };
                if (child == "is")
                {
                    using XmlReader inline = xml.ReadSubtree();
                    cell = cell with { Inline = WorkbookParts.RichTextOf(XElement.Load(inline)) };
                }
            }
            else if (xml.NodeType == XmlNodeType.Text && child == "v")
            {
                cell = cell with { Value = xml.Value };
            }
        }

        return cell;
    }

    private void Mark(int row, int column, Cell cell)
    {
        RichText? rich =
            cell.Type == "s" && parts.RichStrings.TryGetValue(Whole(cell.Value) ?? -1, out RichText shared)
                ? shared
                : cell.Inline;

        // A program that cannot calculate saves a formula with no value, or with 0 and a request to recalculate.
        bool hasNoValue = cell.Value is null && cell.Type is not ("str" or "inlineStr");
        bool uncalculated = cell.HasFormula && (hasNoValue || (cell.Value == "0" && parts.RecalculatesOnOpening));
        if (
            (
                uncalculated ? NumberCell.Uncalculated
                : cell.Type == "e" ? cell.Value
                : rich?.Text
            ) is
            { } text
        )
        {
            texts[(row, column)] = text;
        }

        if (rich?.IsStruck == true || parts.StruckStyles.Contains(cell.Style))
        {
            StruckCells.TryAdd(row, []);
            StruckCells[row].Add(column);
        }
    }

    private readonly record struct Cell(string? Type, int Style)
    {
        public string? Value { get; init; }

        public bool HasFormula { get; init; }

        public RichText? Inline { get; init; }
    }
}

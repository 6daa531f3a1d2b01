using System.Globalization;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Spreadsheet;

namespace Fitting.Tests.Export;

/// <summary>A calculator on disk, as its user handles it: by sheet, row and the header of a column.</summary>
internal sealed class Spreadsheet(string path, bool isEditable = false) : IDisposable
{
    /// <summary>The row of the first state.</summary>
    public const int FirstRow = 6;

    private const int HeaderRow = 4;

    private readonly Dictionary<string, Dictionary<string, Cell>> cells = [];
    private string[]? sharedTexts;

    public SpreadsheetDocument Document { get; } = SpreadsheetDocument.Open(path, isEditable);

    public IEnumerable<Cell> Formulas =>
        Workbook
            .WorksheetParts.SelectMany(part => part.Worksheet!.Descendants<Cell>())
            .Where(cell => cell.CellFormula is not null);

    private WorkbookPart Workbook => Document.WorkbookPart!;

    /// <summary>
    /// Has LibreOffice compute the files, which hold no values by then. The results are in the folder "done".
    /// </summary>
    public static void Recalculate(Workspace workspace, IEnumerable<string> files)
    {
        string profile = $"-env:UserInstallation={new Uri(workspace.PathOf("profile")).AbsoluteUri}";
        Tools
            .Run(
                Tools.Need("soffice"),
                [profile, "--headless", "--convert-to", "xlsx", "--outdir", "done", .. files],
                workspace.Folder
            )
            .Succeeded();
    }

    public Cell At(string sheet, string address) => CellsOf(sheet)[address];

    public Cell At(string sheet, int row, string header)
    {
        string digits = HeaderRow.ToString(CultureInfo.InvariantCulture);
        string column = CellsOf(sheet)
            .First(cell =>
                cell.Key.EndsWith(digits, StringComparison.Ordinal)
                && char.IsLetter(cell.Key[^2])
                && Text(cell.Value) == header
            )
            .Key[..^1];
        return At(sheet, Invariant($"{column}{row}"));
    }

    public string Text(Cell cell)
    {
        if (cell.DataType?.Value != CellValues.SharedString)
        {
            return cell.InlineString?.InnerText ?? cell.CellValue?.Text ?? "";
        }

        sharedTexts ??= [.. Workbook.SharedStringTablePart!.SharedStringTable!.Select(item => item.InnerText)];
        return sharedTexts[int.Parse(cell.CellValue!.Text, CultureInfo.InvariantCulture)];
    }

    /// <summary>NaN for an error, a text or nothing.</summary>
    public double Number(Cell cell) =>
        double.TryParse(Text(cell), CultureInfo.InvariantCulture, out double number) ? number : double.NaN;

    /// <param name="value">A number, a text, or null to empty the cell.</param>
    public static void Type(Cell cell, object? value)
    {
        cell.RemoveAllChildren();
        cell.DataType = value is string ? CellValues.InlineString : null;
        cell.CellValue = value is double number ? new(number.ToString("R", CultureInfo.InvariantCulture)) : null;
        cell.InlineString = value is string text
            ? new(new Text(text.Replace("_x", "_x005F_x", StringComparison.Ordinal)))
            : null;
    }

    public void ForgetValues()
    {
        foreach (Cell cell in Formulas)
        {
            cell.CellValue = null;
            cell.DataType = null;
        }
    }

    public void Dispose() => Document.Dispose();

    private Dictionary<string, Cell> CellsOf(string name)
    {
        if (!cells.TryGetValue(name, out var found))
        {
            Sheet sheet = Workbook.Workbook!.Descendants<Sheet>().First(sheet => sheet.Name == name);
            var part = (WorksheetPart)Workbook.GetPartById(sheet.Id!);
            found = cells[name] = part.Worksheet!.Descendants<Cell>().ToDictionary(cell => cell.CellReference!.Value!);
        }

        return found;
    }
}

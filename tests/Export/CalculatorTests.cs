using DocumentFormat.OpenXml.Validation;
using Fitting.Portable;
using Fitting.Reports.Export;

namespace Fitting.Tests.Export;

public class CalculatorTests
{
    [Theory]
    [InlineData("manning-1994")]
    [InlineData("van-laar")] // Its first check state has CO2, and so needs a property.
    [InlineData("batches")]
    [InlineData("names")]
    public void Workbook_IsValid_ShowsItsValues_AndHasNoTextInAFormula(string name)
    {
        using var workspace = new Workspace();
        PortableModel model = ExportCases.All.First(export => export.Name == name).Portable;
        File.WriteAllBytes(workspace.PathOf("book.xlsx"), Calculator.Write(model, emptyRows: 1));

        using var book = new Spreadsheet(workspace.PathOf("book.xlsx"));
        bool IsShown(CheckState check) =>
            check.Numbers.All(entry =>
                book.Number(book.At("Calculator", Spreadsheet.FirstRow, entry.Key)) == entry.Value
            );
        var (observable, expected) = model.Checks.First(IsShown).Expected.First();
        var shown = book.At("Calculator", Spreadsheet.FirstRow, observable);
        Assert.Empty(new OpenXmlValidator().Validate(book.Document).Select(error => error.Description));
        Assert.Equal(
            0,
            model.Inputs.Count(input =>
                input.Condition.Optional
                && book.Text(book.At("Calculator", Spreadsheet.FirstRow, input.Name)).Length > 0
            )
        );
        Assert.NotNull(shown.CellFormula);
        Assert.Equal(1, book.Number(shown) / expected, 1e-8);
        Assert.Equal(model.Fitted.Parameters[0], book.Number(book.At("Coefficients", "B3")));
        Assert.All(book.Formulas, cell =>
            Assert.DoesNotContain(
                '"',
                cell.CellFormula!.Text.Replace("\"; \"", "", StringComparison.Ordinal)
                    .Replace("\"\"", "", StringComparison.Ordinal)
            )
        );
    }
}

using ClosedXML.Excel;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using Fitting.Datasets.Reading;
using Fitting.Reports.Documents;
using Fitting.Reports.Formats;

namespace Fitting.Tests.Reports;

/// <summary>Our own writers of docx and xlsx, read back by other people's readers.</summary>
public class OfficeFileTests
{
    private const int Columns = 28;

    private static readonly Document Synthetic = new(
        "Synthetic",
        [
            new Heading("Fit"),
            new Table(
                "Rows",
                "A caption",
                [.. Enumerable.Range(0, Columns).Select(column => Invariant($"c{column}"))],
                [
                    new([
                        " a_x0041_ ",
                        Numbers.None,
                        Numbers.Given(double.NaN),
                        .. Enumerable.Repeat(Numbers.Given(0.1 + 0.2), Columns - 3),
                    ]),
                    new([.. Enumerable.Repeat(Numbers.Given(1e-300), Columns)], IsSummary: true),
                ]
            ),
            new Figure("one", "First", () => new(), 100, 100),
            new Figure("two", "Second", () => new(), 200, 100),
        ]
    );

    [Fact]
    public void Workbook_IsValidAndKeepsValuesAndStyles()
    {
        using var stream = new MemoryStream();
        WorkbookRenderer.Write(stream, Synthetic);
        using var package = SpreadsheetDocument.Open(new MemoryStream(stream.ToArray()), isEditable: false);
        using var workbook = new XLWorkbook(new MemoryStream(stream.ToArray()));
        IXLWorksheet sheet = workbook.Worksheet("1 Rows");

        Assert.Empty(new OpenXmlValidator().Validate(package).Select(error => error.Description));
        Assert.Equal("Table 1 is on the sheet \"1 Rows\".", workbook.Worksheet("Notes").Cell("A4").GetText());
        Assert.Equal("Table 1. Rows (Fit)", sheet.Cell("A1").GetText());
        Assert.Equal("c27", sheet.Cell("AB4").GetText());
        Assert.Equal(XLBorderStyleValues.Thin, sheet.Cell("AB4").Style.Border.BottomBorder);
        Assert.Equal(4, sheet.SheetView.SplitRow);
        Assert.True(sheet.Cell("B5").IsEmpty());
        Assert.Equal(Numbers.None, sheet.Cell("C5").GetText());
        Assert.Equal(0.1 + 0.2, sheet.Cell("AB5").Value.GetNumber());
        Assert.False(sheet.Cell("AB5").Style.Font.Bold);
        Assert.Equal(1e-300, sheet.Cell("A6").Value.GetNumber());
        Assert.True(sheet.Cell("A6").Style.Font.Bold);
    }

    [Fact]
    public void Workbook_TextThatLooksLikeAnEscape_StaysAsItIs()
    {
        using var stream = new MemoryStream();
        WorkbookRenderer.Write(stream, Synthetic);
        RawTable table = Workbook.Parse(stream.ToArray(), "synthetic.xlsx", "1 Rows", _ => 0);

        Assert.Equal("a_x0041_", table.Rows.Single(row => row.Line == 5)[0]);
    }

    [Fact]
    public void Word_EachFigure_RefersToItsOwnPicture()
    {
        using var stream = new MemoryStream();
        WordRenderer.Write(stream, Synthetic, figure => [(byte)figure.Width]);
        using var package = WordprocessingDocument.Open(new MemoryStream(stream.ToArray()), isEditable: false);
        MainDocumentPart main = package.MainDocumentPart!;
        var pictures = main.Document!.Descendants<DocumentFormat.OpenXml.Drawing.Blip>()
            .Select(blip => main.GetPartById(blip.Embed!));

        Assert.Equal([100, 200], pictures.Select(picture => picture.GetStream().ReadByte()));
        Assert.NotNull(main.StyleDefinitionsPart);
    }
}

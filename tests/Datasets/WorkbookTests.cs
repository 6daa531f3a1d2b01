using System.IO.Compression;
using ClosedXML.Excel;
using Fitting.Data;
using Fitting.Datasets.Reading;

namespace Fitting.Tests.Datasets;

public class WorkbookTests
{
    [Fact]
    public void Sheet_WithTitleMergedCellsAndPercentages_ReadsAsItIsShown()
    {
        byte[] bytes = Make(book =>
        {
            book.AddWorksheet("Notes").Cell(1, 1).Value = "Synthetic runs";
            IXLWorksheet sheet = book.AddWorksheet("Runs");
            sheet.Cell(1, 2).Value = "Table 1";
            sheet
                .Cell(3, 2)
                .InsertData(
                    new object?[][] { ["T (°C)", "P (GPa)", "SiO2 (mol %)"], [900, 1.125, 0.0609], [950, null, "9,33"] }
                );
            sheet.Range(4, 3, 5, 3).Merge();
            sheet.Cell(4, 4).Style.NumberFormat.Format = "0.00%";
        });

        ReaderTests.AssertSame(
            ReaderTests.Read("T (C),P (bar),x_SiO2\n900,11250,0.0609\n950,11250,0.0933").Rows,
            TableReader.Read(bytes, "runs.xlsx").Rows
        );
        Assert.Equal("runs.xlsx, sheet Runs, line 5", TableReader.Read(bytes, "runs.xlsx").Rows[1].Where);
    }

    [Fact]
    public void Sheets_Several_MustBeChosen()
    {
        byte[] bytes = Make(book =>
            Array.ForEach([1, 2], k =>
                book.AddWorksheet($"Lab {k}")
                    .Cell(1, 1)
                    .InsertData(new object[][] { ["T (C)", "P (bar)", "m_SiO2"], [25, 1, k] })
            )
        );

        Assert.Contains(
            "Lab 1, Lab 2",
            Assert.Throws<InputException>(() => TableReader.Read(bytes, "runs.xlsx")).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(2, TableReader.Read(bytes, "runs.xlsx", new() { Sheet = "lab 2" }).Rows[0].Value);
        Assert.Equal(1, TableReader.Read(bytes, "runs.xlsx", new() { Sheet = "1" }).Rows[0].Value);
        Assert.Contains(
            "Did you mean 'Lab 2'",
            Assert.Throws<InputException>(() => TableReader.Read(bytes, "runs.xlsx", new() { Sheet = "Lab2" })).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Cell_TurnedIntoADate_IsRefused()
    {
        byte[] bytes = Make(book =>
            book.AddWorksheet()
                .Cell(1, 1)
                .InsertData(new object[][] { ["T (C)", "P (bar)", "m_SiO2"], [25, 1, new DateTime(2020, 5, 1)] })
        );

        Assert.Contains(
            "'2020-05-01' is not a number",
            Assert.Throws<InputException>(() => TableReader.Read(bytes, "runs.xlsx")).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Workbook_CutShortOrHugeWhenUnpacked_IsRefused()
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        using (Stream entry = zip.CreateEntry("xl/worksheets/sheet1.xml", CompressionLevel.Fastest).Open())
        {
            entry.Write(new byte[Limits.FileBytes + 1]);
        }

        Assert.Contains(
            "Unpacked",
            Assert.Throws<InputException>(() => TableReader.Read(packed.ToArray(), "runs.xlsx")).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "damaged",
            Assert
                .Throws<InputException>(() => TableReader.Read(Make(book => book.AddWorksheet())[..900], "runs.xlsx"))
                .Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Marks_OnCells_AreSeen()
    {
        ReadResult table = Runs(sheet =>
        {
            sheet.Cell(2, 3).Style.NumberFormat.Format = "\">\"0.00";
            sheet.Cell(3, 3).Value = XLError.DivisionByZero;
            sheet.Cell(4, 3).FormulaA1 = "C2*2";
            sheet.Cell(5, 3).Style.Font.Strikethrough = true;
            sheet.Cell(6, 1).CreateComment().AddText("run in 2 m NaCl");
            sheet.Cell(7, 3).Clear().CreateRichText().AddText("5×10").AddText("-2").VerticalAlignment =
                XLFontVerticalTextAlignmentValues.Superscript;
            sheet.Column(2).Hide();
        });

        Assert.Equal(
            [(ObservationKind.LowerBound, 0.5), (ObservationKind.Point, 0.05)],
            table.Usable().Select(row => (row.Kind, row.Value))
        );
        Tables.Says("#DIV/0!", table.Rows[1].Exclusion);
        Tables.Says("never calculated", table.Rows[2].Exclusion);
        Tables.Says("struck through", table.Rows[3].Exclusion);
        Tables.Says("NaCl", table.Rows[4].Exclusion);
        Tables.Notices("'P (kbar)' is hidden", table);
    }

    [Fact]
    public void Marks_InAColumnThatIsNotUsed_StopNothing()
    {
        ReadResult table = Runs(sheet =>
        {
            sheet.Cell(1, 4).Value = "ratio";
            sheet.Cell(2, 4).Value = XLError.DivisionByZero;
            sheet.Cell(3, 4).FormulaA1 = "C2*2";
        });

        Assert.Equal(6, table.Usable().Count());
        Assert.Empty(table.Notices);
    }

    [Fact]
    public void SheetName_ThatNamesASoluteOrASolid_IsHeeded()
    {
        Assert.Empty(Runs(sheet => sheet.Name = "1 m NaCl").Usable());
        Assert.Equal("amorphous silica", Runs(sheet => sheet.Name = "Amorphous silica").Rows[0].Solid);
    }

    internal static byte[] Make(Action<XLWorkbook> fill)
    {
        using var book = new XLWorkbook();
        using var bytes = new MemoryStream();
        fill(book);
        book.SaveAs(bytes);
        return bytes.ToArray();
    }

    // Six like runs, with whatever is done to them.
    private static ReadResult Runs(Action<IXLWorksheet> change) =>
        TableReader.Read(
            Make(book =>
            {
                IXLWorksheet sheet = book.AddWorksheet("Runs");
                sheet
                    .Cell(1, 1)
                    .InsertData(
                        Enumerable
                            .Repeat<object[]>([700, 10, 0.5], 6)
                            .Prepend(["T (C)", "P (kbar)", "m_SiO2"])
                            .ToArray()
                    );
                change(sheet);
            }),
            "runs.xlsx"
        );
}

using System.Globalization;
using ClosedXML.Excel;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Reports.Documents;
using Fitting.Reports.Formats;
using Fitting.Reports.Supplements;
using Fitting.Results;

namespace Fitting.Tests.Reports;

public class SupplementTests
{
    private static readonly string[] Awkward =
    [
        "<script>",
        "=1+1",
        "50% _a_ & b",
        "../x",
        @"\input{x} $^#~ [1]",
        "'quoted",
        "a|b *c* www.x.org",
        "Dolejš 石英 ρ₂",
    ];

    private static Workspace WithAwkwardText()
    {
        var workspace = new Workspace();
        workspace.Write(
            "d.csv",
            "study,run,x,y,note,exclude\n"
                + string.Concat(
                    Awkward.Select(
                        (text, i) =>
                            Invariant(
                                $"{text},{text},{i + 1},{2.1 * i + i % 3 + 1},{text},\n{text},{text},1,1,,{text}\n"
                            )
                    )
                )
        );
        workspace.Configure(
            """{ "name": "a", "model": { "formula": "y = a + b*x" }, "data": [{ "file": "d.csv" }], "parameters": { "a": 1, "b": 1 }, "crossValidation": "leave-one-study-out" }"""
        );
        workspace.Run("fit").Succeeded();
        File.Delete(workspace.PathOf("d.csv"));
        workspace.Run("report").Succeeded();
        return workspace;
    }

    [Fact]
    public void Report_AwkwardText_StaysTextInEveryFormatAndNamesNoFile()
    {
        using Workspace workspace = WithAwkwardText();
        using var workbook = new XLWorkbook(workspace.PathOf("out/supplement/supplement.xlsx"));
        using var word = WordprocessingDocument.Open(workspace.PathOf("out/supplement/supplement.docx"), false);
        var cells = workbook.Worksheets.SelectMany(sheet => sheet.CellsUsed()).ToList();
        string html = workspace.Read("out/supplement/supplement.html"),
            markdown = workspace.Read("out/supplement/supplement.md"),
            latex = workspace.Read("out/supplement/supplement.tex");

        Assert.All(Awkward, text =>
            Assert.Contains(cells, cell => cell.DataType == XLDataType.Text && cell.GetText() == text)
        );
        Assert.DoesNotContain(cells, cell => cell.HasFormula);
        Assert.All(Awkward, text =>
            Assert.Contains(
                word.MainDocumentPart!.Document!.Descendants<DocumentFormat.OpenXml.Wordprocessing.Text>(),
                run => run.Text == text
            )
        );
        Assert.Empty(new OpenXmlValidator().Validate(word).Select(error => error.Description));
        Assert.All(Awkward, text =>
            Assert.Contains($">{System.Net.WebUtility.HtmlEncode(text)}</td>", html, StringComparison.Ordinal)
        );
        Assert.All(
            workspace.Snapshot("out").Where(file => Path.GetExtension(file.Key) is ".html" or ".svg" or ".md"),
            file => Assert.DoesNotContain("<script", Pictures.WithoutOurScript(file.Value), StringComparison.Ordinal)
        );
        Assert.All([@"50% \_a\_ &amp; b", @"a\|b \*c\* www\.x.org"], text =>
            Assert.Contains(text, markdown, StringComparison.Ordinal)
        );
        Assert.Contains(@"50\% \_a\_ \& b", latex, StringComparison.Ordinal);
        Assert.DoesNotContain(@"\input", latex, StringComparison.Ordinal);
        Assert.True(System.Text.Ascii.IsValid(latex));
        Assert.All(workspace.Snapshot(".").Keys, path =>
            Assert.Matches(
                @"\A(fit-config\.json|out/([a-z0-9-]+/)*(\.solfit-)?[a-z0-9_-]+\.[a-z0-9]+)\z",
                path.Replace('\\', '/')
            )
        );
    }

    [SkippableFact]
    public void Latex_AwkwardText_CompilesWithoutAnOverfullLine()
    {
        string pdflatex = Tools.Need("pdflatex");
        using Workspace workspace = WithAwkwardText();
        Outcome outcome = Tools.Run(
            pdflatex,
            ["-interaction=nonstopmode", "-halt-on-error", "supplement.tex"],
            workspace.PathOf("out/supplement")
        );

        Assert.True(outcome.Exit == 0, outcome.Out);
        Assert.DoesNotMatch("Overfull|Missing character|Warning", workspace.Read("out/supplement/supplement.log"));
    }

    [Fact]
    public void Workbook_HoldsNumbersAtFullPrecision()
    {
        using Workspace workspace = WithAwkwardText();
        using var workbook = new XLWorkbook(workspace.PathOf("out/supplement/supplement.xlsx"));
        IXLWorksheet rows = workbook.Worksheets.Single(sheet =>
            sheet.Name.EndsWith("Calibration rows", StringComparison.Ordinal)
        );

        Assert.Equal("Calculated", rows.Cell(4, 5).GetText());
        Assert.All(workspace.Result("a").Rows.Index(), row =>
            Close.Relative(row.Item.Calculated!.Value, rows.Cell(5 + row.Index, 5).Value.GetNumber(), 1e-14)
        );
    }

    [SkippableFact]
    public void PrintedParameters_CorrelatedCoefficients_ReproduceTheFitWhereTheRoundedEstimatesDoNot()
    {
        FitProblem problem = new("density", ModelCatalog.Create("density"), Literature.PureWater)
        {
            Free = ["A*", "B*"],
        };
        FitResult result = Fitter.Fit(problem);
        Table[] tables = [.. new Supplement([result], _ => problem.Model).Document.Blocks.OfType<Table>()];
        double Worst(Func<TableRow, string> cell) =>
            result
                .Rows.Where((_, i) => i % 9 == 0)
                .Max(row =>
                    Math.Abs(
                        problem.Model.Predict(
                            row.Conditions,
                            null,
                            [.. tables[0].Rows.Select(line => double.Parse(cell(line), CultureInfo.InvariantCulture))]
                        ) / row.Calculated!.Value
                            - 1
                    )
                );

        Assert.InRange(Worst(line => line.Cells[3].Text), 0, 1e-4);
        Assert.True(Worst(line => Numbers.Text(line.Cells[3].Number!.Value, 3)) > 1e-2);
        Assert.All(tables[1].Rows, check =>
            Close.Relative(
                check.Cells[^1].Number!.Value,
                problem.Model.Predict(
                    Conditions.Of(("T", check.Cells[0].Number!.Value), ("P", check.Cells[1].Number!.Value)),
                    null,
                    result.Printing!.Values
                ),
                1e-9
            )
        );
    }

    [Fact]
    public void PrintedParameters_ThatDoNotReproduceTheResult_AreReported()
    {
        FitProblem problem = Synthetic.Problem("y = b*x", Synthetic.D, ("b", Synthetic.At(1)));
        FitResult result = Fitter.Fit(problem);

        Assert.Empty(new Supplement([result], _ => problem.Model).Problems);
        Assert.Contains(
            "only to 0.50 %",
            new Supplement([result with { Printing = result.Printing! with { Values = [2] } }], _ =>
                problem.Model
            ).Problems.Single(),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(238.942, 2.707, "238.9(27)")]
    [InlineData(2.67612e-5, 8.46e-6, "2.68(85)e-5")]
    [InlineData(61371.7, 19_800, "6.1(20)e4")]
    [InlineData(-1.2345, 0.0996, "-1.23(10)")]
    [InlineData(0.03, 4.2, "0.0(42)")]
    [InlineData(1234.4, 56, "1234(56)")]
    public void WithError_PutsTwoDigitsOfTheErrorInTheLastPlaces(double value, double error, string text) =>
        Assert.Equal(text, Numbers.WithError(value, error));

    [Fact]
    public void Bibtex_StatesOnlyWhatTheCitationDoes()
    {
        string bibtex = Bibliography.ToBibtex([
            ModelCatalog.Create("evans-salt").Info.Citation!,
            ModelCatalog.Create("dolejs-manning-2010").Info.Citation!,
            "Lab notebook {3} 100%",
        ]);

        Assert.All(
            [
                "@article{Evans2007,",
                "journal = {Geofluids}",
                "pages = {451--467}",
                "doi = {10.1111/j.1468-8123.2007.00199.x}",
                @"{Dolej{\v{s}}}, D. and {Manning}, C. E.",
                "@misc{Lab,",
                @"100\%",
            ],
            part => Assert.Contains(part, bibtex, StringComparison.Ordinal)
        );
        Assert.Equal(bibtex.Count(c => c == '{'), bibtex.Count(c => c == '}'));
    }

    [Fact]
    public void Figure_GreekTitleAndTinyResiduals_IsLegibleAndUnclipped()
    {
        const string Title = "Δlog m SiO₂ ρ";
        Figure figure = new Fitting.Reports.Plots.Chart(
            new("T (°C)"),
            new($"{Title}: calculated less measured, in a very long axis title (mol/kg)")
        )
        {
            Title = Title,
        }
            .Points([(1, -0.000124), (2, -0.000125), (3, -0.000126)], 0, "synthetic")
            .ToFigure("text", "", 300);
        byte[] png = figure.ToPng();
        using var picture = SkiaSharp.SKBitmap.Decode(png);
        using var font = SkiaSharp.SKTypeface.FromFile(Repository.PathOf("reports/Fonts/LiberationSans-Regular.ttf"));
        using var glyphs = new SkiaSharp.SKFont(font);

        Assert.Contains("Δlog m SiO2 ρ", Pictures.Texts(figure.Svg));
        Assert.Contains("−0.0001250", Pictures.Texts(figure.Svg));
        Assert.True(glyphs.ContainsGlyphs(Title + "−°³"));
        Assert.All(Enumerable.Range(0, picture.Height), y =>
            Assert.All([0, picture.Width - 1], x => Assert.Equal(SkiaSharp.SKColors.White, picture.GetPixel(x, y)))
        );
        Assert.All(Enumerable.Range(0, picture.Width), x =>
            Assert.All([0, picture.Height - 1], y => Assert.Equal(SkiaSharp.SKColors.White, picture.GetPixel(x, y)))
        );
        Assert.Equal(
            (2250, 11_811),
            (
                picture.Width,
                System.Buffers.Binary.BinaryPrimitives.ReadInt32BigEndian(
                    png.AsSpan(png.AsSpan().IndexOf("pHYs"u8) + 4)
                )
            )
        );
        Assert.StartsWith("%PDF", System.Text.Encoding.ASCII.GetString(figure.ToPdf()), StringComparison.Ordinal);
    }
}

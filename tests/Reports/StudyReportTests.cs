using System.Xml.Linq;
using ClosedXML.Excel;
using Fitting.Modelling;
using Fitting.Reports.Documents;
using Fitting.Reports.Formats;
using Fitting.Reports.Pages;
using Fitting.Reports.Supplements;
using Fitting.Results;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Fitting.Tests.Reports;

/// <summary>What reports say of study effects, anchors, clustering and the coverage of bands.</summary>
public class StudyReportTests
{
    private const string Effects = "Study effects";

    private static readonly Lazy<(string Terminal, Dictionary<string, FitResult> Results)> Batch = new(() =>
    {
        using Workspace workspace = new Workspace()
            .Write("tables/studies.csv", Bundles.StudiesTable())
            .Write("tables/activities.csv", Bundles.ActivitiesTable())
            .Configure(
                $$"""
                { "name": "plain", {{Bundles.StudiesFit}}, "crossValidation": "leave-one-study-out" },
                { "name": "both", {{Bundles.StudiesFit}}, "studyEffects": ["offset", "scatter"], "loss": "student",
                  "anchor": { "set": "plain", "sigma": "20%", "range": { "x": [0, 9] } },
                  "uncertainty": [{ "method": "bootstrap", "samples": 40, "resample": "rows" },
                                  { "method": "posterior", "samples": 100, "warmup": 100 }] },
                { "name": "stated", {{Bundles.StudiesFit}}, "studyEffects": { "offsetSd": 0.3 } },
                { "name": "activities", {{Bundles.ActivitiesFit}}, "studyEffects": ["offset", "scatter"] }
                """
            );
        string terminal = workspace.Run("fit").Succeeded().Out;
        string[] names = ["plain", "both", "stated", "activities"];
        return (terminal, names.ToDictionary(name => name, name => workspace.Result(name)));
    });

    private static FitResult Fit(string name) => Batch.Value.Results[name];

    // A result with made-up effects in log residuals.
    private static FitResult With(double? tau, params IEnumerable<StudyEffect> studies) =>
        Fit("stated") with
        {
            Method = Fit("stated").Method! with
            {
                Residuals = new Dictionary<string, ResidualKind> { ["y"] = ResidualKind.Log },
            },
            StudyEffects = new("y", tau, [.. studies])
            {
                CommonScatter = 0.1,
                OffsetDegreesOfFreedom = tau is null ? null : 3,
            },
        };

    private static StudyEffect Study(string name, double? offset, double scatter = 0.1, double weight = 0.5) =>
        new(name, 7, offset, offset is null ? null : 0.02, scatter, weight) { TypicalSigma = scatter };

    private static Table TableOf(Document document, string title) =>
        document.Blocks.OfType<Table>().Single(table => table.Title == title);

    private static Cell[] Column(Table table, string header) =>
        [.. table.Rows.Select(row => row.Cells[table.Header.ToList().IndexOf(header)])];

    private static string[] Texts(Table table, string header) => [.. Column(table, header).Select(cell => cell.Text)];

    private static Figure Forest(FitResult result) =>
        FitPage.Of(result).Blocks.OfType<Figure>().Single(figure => figure.Name == "studies");

    [Fact]
    public void StudyThatReadsHigh_ComesFirstWithAPositiveOffset()
    {
        Table table = TableOf(FitPage.Of(Fit("both")), Effects);

        Assert.Equal("synthetic-0", Texts(table, "Study")[0]);
        Close.Absolute(0.5, Column(table, "Offset")[0].Number!.Value, 0.15);
        Close.Relative(100, Column(table, "Weight (%)").Sum(cell => cell.Number!.Value), 1e-9);
    }

    [Theory]
    [InlineData(63, "Offset (factor)", "63.0", "× 63")]
    [InlineData(1.08, "Offset (%)", "8.0", "8.0 %")]
    public void LogarithmicOffset_ReadsAsAFactorOrInPercent(double factor, string header, string cell, string label)
    {
        FitResult result = With(Math.Log(factor), Study("low", -0.01), Study("high", Math.Log(factor)));

        Assert.Equal(cell, Texts(TableOf(FitPage.Of(result), Effects), header)[0]);
        Assert.Contains(label, Pictures.Texts(Forest(result).Svg));
    }

    [Fact]
    public void Forest_HasBarsOf95Percent_AreasByWeight_AndTheBandOfANewLaboratory()
    {
        var plot = Forest(With(0.2, Study("light", -0.1, 0.3, weight: 0.2), Study("heavy", 0.3, weight: 0.8))).Draw();
        var markers = plot.Series.OfType<ScatterSeries>().ToList();

        Assert.Equal(["heavy", "light"], plot.Axes.OfType<CategoryAxis>().Single().Labels);
        Assert.Equal([(0.3, 0.0), (-0.1, 1.0)], markers[0].Points.Select(point => (point.X, point.Y)));
        Assert.Equal([0.1, 0.3], markers[1].Points.Select(point => point.X));
        Close.Relative(4, Math.Pow(markers[0].Points[0].Size / markers[0].Points[1].Size, 2), 1e-12);
        Close.Relative(0.3392, plot.Series.OfType<LineSeries>().Single().Points[1].X, 1e-12);
        Close.Relative(0.392, plot.Annotations.OfType<RectangleAnnotation>().Single().MaximumX, 1e-12);
    }

    [Theory]
    [InlineData(null, "there are no offsets")]
    [InlineData(0.0, "τ is estimated as 0")]
    public void WithoutOffsets_OnlyTheScattersAreShown(double? tau, string said)
    {
        FitResult result = With(tau, Study("tight", tau), Study("loose", tau, scatter: 0.3));

        Assert.DoesNotContain("Offset", TableOf(FitPage.Of(result), Effects).Header);
        Assert.Equal([0.3, 0.1], Forest(result).Draw().Series.Cast<ScatterSeries>().Single().Points.Select(p => p.X));
        Assert.Contains(said, FitPage.StudyEffects(result).Single());
    }

    [Fact]
    public void Tau_IsSaidToBeEstimatedStatedOrUntold()
    {
        Assert.Matches(@"both: Over 6 studies.*τ = 0\.\d+, estimated with [45]\.?\d? degrees", Batch.Value.Terminal);
        Assert.Matches(@"stated: Over 6 studies.*the stated standard deviation τ = 0\.30;", Batch.Value.Terminal);
        Assert.Contains("cannot tell τ", FitPage.StudyEffects(With(null, Study("only", null))).Single());
    }

    [Fact]
    public void OffsetsBeyondTwoStandardErrors_AreNamed()
    {
        FitResult result = With(0.2, Study("fair", 0.03), Study("high", 0.3), Study("low", -0.45));

        Assert.EndsWith(
            "Offsets: low -0.450 ± 0.020 (reads low), high 0.300 ± 0.020 (reads high).",
            FitPage.StudyEffects(result).Single()
        );
    }

    [Fact]
    public void ThousandStudies_ShowTheirExtremes_AndTheSupplementHasAll()
    {
        FitResult result = With(0.3, Enumerable.Range(0, 1000).Select(i => Study($"synthetic-{i}", (i - 500) / 1e3)));
        Table table = TableOf(FitPage.Of(result), Effects);
        int[] extremes = [.. Enumerable.Range(0, 1000).Where(i => i is < 20 or >= 980).Reverse()];

        Assert.Equal(extremes.Select(i => $"synthetic-{i}"), Texts(table, "Study"));
        Assert.Contains("Of the 1000 studies", table.Caption);
        Assert.Contains("960 more", Forest(result).Svg);
        Assert.Equal(1000, TableOf(new Supplement([result], _ => null).Document, Effects).Rows.Count);
    }

    [Fact]
    public void AwkwardNames_StayTextAndApart_InEveryFormat()
    {
        string[] names =
        [
            "<script>",
            "=1+1",
            @"\input{x} a_{b}",
            new('W', 300),
            new string('W', 300) + "x",
            "😀\u0007",
        ];
        FitResult result = With(0.2, names.Select((name, i) => Study(name, -0.01 * i)));
        using var workspace = new Workspace();
        new Supplement([result], _ => null).Write(workspace.Folder, Enum.GetValues<SupplementFormat>());
        using var workbook = new XLWorkbook(workspace.PathOf("supplement.xlsx"));
        var labels = Pictures.Texts(Forest(result).Svg).Where(text => text.StartsWith('W')).ToList();

        Assert.Contains("<script>", XDocument.Parse(workspace.Read("figures/fit-1-studies.svg")).Root!.Value);
        Assert.DoesNotContain("<script>", workspace.Read("supplement.html"));
        Assert.DoesNotContain(@"\input{x}", workspace.Read("supplement.tex"));
        Assert.False(
            workbook.Worksheets.SelectMany(sheet => sheet.CellsUsed()).Single(c => c.GetString() == "=1+1").HasFormula
        );
        Assert.Equal(2, labels.Distinct().Count());
        Assert.All(labels, label => Assert.InRange(label.Length, 1, 30));
    }

    [Fact]
    public void EachObservable_HasItsOwnTableAndFigure()
    {
        var blocks = FitPage.Of(Fit("activities")).Blocks;
        var tables = blocks.OfType<Table>().Where(table => table.Title == Effects);

        Assert.Equal(["synthetic-0", "synthetic-3"], tables.Select(table => Texts(table, "Study")[0]));
        Assert.Contains(
            "aCO2",
            string.Concat(Pictures.Texts(blocks.OfType<Figure>().Single(figure => figure.Name == "studies-2").Svg))
        );
    }

    [Fact]
    public void Anchor_IsShownWithWhatItDid()
    {
        AnchorSummary anchor = Fit("both").Anchor!;
        var items = TableOf(FitPage.Of(Fit("both")), "Anchor").Rows.ToDictionary(r => r.Cells[0].Text, r => r.Cells[1]);

        Assert.Equal("plain", items["Set"].Text);
        Assert.Equal("20 %", items["Sigma"].Text);
        Assert.Matches(@"\A0\S* to (8\.9\d?|9)\z", items["Range of x"].Text);
        Assert.Equal(anchor.PseudoRows, items["Pseudo-rows"].Number);
        Assert.Equal(anchor.AardPercent, items["Distance from the set (%)"].Number);
        Assert.Equal(anchor.ParametersHeld, items["Parameters held, of 2"].Number);
    }

    [Fact]
    public void Clustering_GivesEachParameterItsFactor()
    {
        FitResult result = Fit("plain");
        Table table = TableOf(FitPage.Of(result), "Clustering by study");

        Assert.Equal(["a", "b"], Texts(table, "Parameter"));
        Assert.Equal(
            result["a"].StandardError * result.Clustering!.Factors["a"],
            Column(table, "Error × factor")[0].Number
        );
    }

    [Fact]
    public void CrossValidation_GivesCoverageAndWidths_InTheTableAndOnTheTerminal()
    {
        Fold pooled = Fit("plain").CrossValidations[0].Pooled;
        Table table = TableOf(FitPage.Of(Fit("plain")), "Cross-validation, leave-one-study-out");

        Assert.Equal(
            [
                pooled.AardPercent,
                100 * pooled.Coverage50,
                pooled.HalfWidth50,
                100 * pooled.Coverage95,
                pooled.HalfWidth95,
            ],
            table.Rows[^1].Cells.Skip(3).Take(5).Select(cell => cell.Number)
        );
        Assert.Contains(
            Invariant($"bands held {100 * pooled.Coverage50:F1} % and {100 * pooled.Coverage95:F1} %"),
            Batch.Value.Terminal
        );
    }

    [Theory]
    [InlineData("Student's t with 4 degrees of freedom", false)]
    [InlineData("not from the median", false)]
    [InlineData("restricted maximum likelihood", false)]
    [InlineData("shrunk towards a common level", false)]
    [InlineData("anchored to the set 'plain'", false)]
    [InlineData("Rows were drawn within each study", false)]
    [InlineData("sampled as 'offset sd'", false)]
    [InlineData("shared an offset", true)]
    [InlineData("one run in a new laboratory", true)]
    public void Methods_TellOfAStepOnlyIfItWasTaken(string words, bool holdsForAStatedTau)
    {
        bool Says(string fit) => MethodText.Of(Fit(fit)).Contains(words, StringComparison.Ordinal);

        Assert.True(Says("both"));
        Assert.Equal(holdsForAStatedTau, Says("stated"));
        Assert.False(Says("plain"));
    }

    [Fact]
    public void ResultOfTheFirstRelease_GetsNoneOfThis()
    {
        var stored = Fitting.Reports.ResultFiles.Read(
            Repository.PathOf("tests/Fixtures/format-1/results/synthetic-decay")
        );
        Assert.NotEmpty(stored.CrossValidations);

        Assert.DoesNotMatch("(?i)between studies|50 % |laborator|pseudo-row", HtmlRenderer.Render(FitPage.Of(stored)));
    }
}

using System.Text.Json.Nodes;
using Fitting.Data;
using Fitting.Numerics;
using Fitting.Optimizers;
using Fitting.Reports;
using Fitting.Reports.Documents;
using Fitting.Reports.Pages;
using Fitting.Results;

namespace Fitting.Tests.Reports;

/// <summary>The verdict on synthetic results, whose figures can be worked out in the head.</summary>
public class VerdictTests
{
    // Each at a state of its own. A measured 100 makes a deviation its own percentage.
    private static RowResult[] Rows(int count, double? before, double? after, int from = 0, double measured = 100) =>
        [
            .. Enumerable
                .Range(from, count)
                .Select(x => new RowResult(
                    "synthetic",
                    $"{x}",
                    Role.Validation,
                    new([KeyValuePair.Create("x", (double)x)]),
                    "y",
                    ObservationKind.Point,
                    measured,
                    after
                )
                {
                    CalculatedBefore = before,
                }),
        ];

    private static FitResult Result(params IEnumerable<RowResult> rows) =>
        new()
        {
            Name = "synthetic",
            Model = "synthetic",
            Status = FitStatus.Converged,
            Reason = "",
            Statistics = new(1, 1, 1, 1) { Observable = "y" },
            Method = new(
                "",
                new Dictionary<string, Modelling.ResidualKind>(),
                new(default),
                default,
                true,
                "published"
            ),
            Rows = [.. rows],
        };

    private static FitVerdict Of(params IEnumerable<RowResult> rows) => FitVerdict.Of(Result(rows));

    private static FitVerdict Configured(string baseline, string configuration)
    {
        FitResult result = Result(Rows(6, 110, 98));
        return FitVerdict.Of(
            result with
            {
                Method = result.Method! with { Baseline = baseline },
                Provenance = new() { Configuration = JsonNode.Parse(configuration) },
            }
        );
    }

    // The last is from exact integer arithmetic.
    [Theory]
    [InlineData(0, 0, 1)]
    [InlineData(3, 3, 1)]
    [InlineData(5, 0, 2.0 / 32)]
    [InlineData(1, 9, 22.0 / 1024)]
    [InlineData(50_300, 49_700, 0.0581973531)]
    public void SignTest_IsTheBinomialTail(int wins, int losses, double p) =>
        Assert.Equal(p, SignTest.TwoSidedP(wins, losses), 1e-8);

    [Fact]
    public void Better_GivesBothFiguresAndTheTest()
    {
        FitVerdict verdict = Of([.. Rows(9, 110, 98), .. Rows(1, 100, 112, from: 9)]);

        Assert.Equal(
            "The refit predicted the held-out rows better than the published set: on 10 validation values of y from "
                + "synthetic, the AARD is 9.00 % before and 3.00 % after. The refit came closer at 9 states and was "
                + "further off at 1 (sign test, p = 0.021).",
            verdict.Statement
        );
        Assert.Equal("better", verdict.Label);
        Assert.Null(verdict.Advice);
    }

    [Theory]
    [InlineData(6, 101, 120, "worse", "rows worse than the published set: ")]
    [InlineData(5, 101, 120, "undecided (leans worse)", "too few to establish")]
    [InlineData(5, 120, 101, "undecided (leans better)", "too few to establish")]
    [InlineData(20, 105.001, 95.001, "unchanged", "5.00 % before and 5.00 % after")]
    public void Outcome_FollowsThePrintedFiguresAndTheTest(
        int count,
        double before,
        double after,
        string label,
        string said
    )
    {
        FitVerdict verdict = Of(Rows(count, before, after));

        Assert.Equal(label, verdict.Label);
        Assert.Contains(said, verdict.Statement);
    }

    [Fact]
    public void Replicates_CountOnceInTheTest()
    {
        FitVerdict verdict = Of(Enumerable.Repeat(Rows(2, 110, 101), 10).SelectMany(rows => rows));

        Assert.Equal("undecided", verdict.Word);
        Assert.Contains("closer at 2 states", verdict.Statement);
    }

    [Fact]
    public void MeanAgainstMostRows_IsUndecided()
    {
        FitVerdict verdict = Of([.. Rows(11, 101, 102), .. Rows(1, 900, 100, from: 11)]);

        Assert.Equal("undecided (leans better)", verdict.Label);
        Assert.Contains("the mean goes against most of the rows", verdict.Statement);
    }

    [Fact]
    public void RowsWithoutAValue_DropOutOfBothFigures()
    {
        FitVerdict verdict = Of([.. Rows(6, 104, 108), .. Rows(2, 500, null, from: 6), .. Rows(1, null, 100, from: 8)]);

        Assert.Equal(4, verdict.AardPercentBefore!.Value, 1e-12);
        Assert.Equal(8, verdict.AardPercentAfter!.Value, 1e-12);
        Assert.Equal("worse (not all rows)", verdict.Label);
        Assert.Contains("2 values of y that the refit could not predict", verdict.Statement);
        Assert.Contains("1 value of y that the published set could not predict", verdict.Statement);
        Assert.Equal("incomparable", Of(Rows(6, null, 100)).Word);
    }

    [Fact]
    public void SeenRows_DoNotDecide()
    {
        var seen = Rows(20, 150, 100, from: 6).Select(row => row with { Seen = true }).ToList();
        FitVerdict partly = Of([.. Rows(6, 101, 102), .. seen]);

        Assert.Equal("worse", partly.Word);
        Assert.Contains("leaves out 20 values of y that had been fitted", partly.Statement);
        Assert.Equal("untested (rows seen before)", Of(seen).Label);
        Assert.StartsWith("The held-out rows are no independent test", Of(seen).Statement);
    }

    [Fact]
    public void RowsThatAreFittedToo_TestNothing()
    {
        RowResult[] rows = Rows(8, 110, 100);

        Assert.Equal("untested", Of([.. rows, .. rows.Select(row => row with { Role = Role.Calibration })]).Word);
    }

    [Fact]
    public void Zeros_AreJudgedByTheAbsoluteDeviation()
    {
        FitVerdict verdict = Of([.. Rows(6, 1, -3, measured: 0), .. Rows(2, 101, 100, from: 6)]);

        Assert.Contains("is 1.00 before and 2.25 after", verdict.Statement);
        Assert.Equal("undecided (leans worse, by AAD)", verdict.Label);
        Assert.Null(verdict.AardPercentAfter);
    }

    [Fact]
    public void HalfBrackets_AreCountedAsMet()
    {
        FitVerdict verdict = Of([
            .. Rows(7, 90, 110).Select(row => row with { Kind = ObservationKind.LowerBound }),
            .. Rows(2, 90, 95, from: 7).Select(row => row with { Kind = ObservationKind.UpperBound }),
        ]);

        Assert.Equal("better (by bounds met)", verdict.Label);
        Assert.Contains(
            "9 validation half-brackets of y from synthetic, the number met is 2 before and 9 after",
            verdict.Statement
        );
    }

    [Fact]
    public void Bracket_CountsOnceAtItsMidpoint()
    {
        FitVerdict verdict = Of(
            Rows(1, 130, 103, measured: 90)[0] with
            {
                Kind = ObservationKind.LowerBound,
            },
            Rows(1, 130, 103, measured: 110)[0] with
            {
                Kind = ObservationKind.UpperBound,
            }
        );

        Assert.Contains(
            "1 validation value of y from synthetic, the AARD is 30.00 % before and 3.00 %",
            verdict.Statement
        );
    }

    [Fact]
    public void OtherObservables_AreNamed_AndMayDisagree()
    {
        var other = Rows(6, 101, 105).Select(row => row with { Observable = "z" }).ToList();
        FitVerdict both = Of([.. other, .. Rows(6, 110, 102)]);

        Assert.Equal("worse (figures for z)", Of(other).Label);
        Assert.Equal("mixed (figures for y)", both.Label);
        Assert.Equal(10, both.AardPercentBefore!.Value, 1e-12);
        Assert.Contains(
            "of z from synthetic, the outcome is worse: the AARD is 1.00 % before and 5.00 %",
            both.Statement
        );
    }

    [Fact]
    public void PartThatTheTestDoesNotEstablish_OnlyLeans()
    {
        var other = Rows(3, 101, 105).Select(row => row with { Observable = "z" });

        Assert.Contains("of z from synthetic, the outcome leans worse", Of([.. other, .. Rows(6, 110, 102)]).Statement);
    }

    // By exact integer arithmetic, 0.049042 and 0.050102.
    [Fact]
    public void ChanceBesideTheLevel_IsNotPrintedAsTheLevel()
    {
        Assert.Contains("p = 0.049)", Of([.. Rows(13, 110, 101), .. Rows(4, 101, 102, from: 13)]).Statement);
        Assert.Contains("p = 0.05010)", Of([.. Rows(22, 110, 101), .. Rows(10, 101, 102, from: 22)]).Statement);
    }

    [Fact]
    public void PublishedSetWithSubstitutes_IsNotTakenForThePublishedModel()
    {
        string[] warnings = ["Substitute sub-model: the volume is that of an ideal mixture."];
        FitResult tested = Result(Rows(6, 110, 98)) with { Warnings = warnings };
        FitResult untested = Result() with { Warnings = warnings };

        Assert.Equal("better (with substitutes)", FitVerdict.Of(tested).Label);
        Assert.Equal("better (with substitutes)", IndexPage.Summary([tested], linked: false).Rows[0].Cells[^1].Text);
        Assert.All([tested, untested], result =>
            Assert.Contains("were not regressed", FitVerdict.Of(result).Statement)
        );
    }

    [Fact]
    public void Refit_RowsThatOnlyChangedTheirRole_AreNotCalledPredicted()
    {
        const string Fit =
            """{ "name": "synthetic", "model": { "formula": "y = a + 0*x" }, "parameters": { "a": 5 }, """;
        using Workspace workspace = new Workspace()
            .Write("d.csv", "x,y\n1,7\n2,9\n3,11\n")
            .Configure(Fit + """ "data": [{ "file": "d.csv" }] }""");
        workspace.Run("fit").Succeeded();
        workspace.Configure(
            Fit + """ "data": [{ "file": "d.csv" }, { "file": "d.csv", "where": "x > 2", "role": "validation" }] }"""
        );
        string terminal = workspace.Run("refit").Succeeded().Out;

        Assert.Contains("18.18 % with the old coefficients and 27.27 % with the new ones", terminal);
        Assert.Contains("The old ones had been fitted to 1 of them", terminal);
        Assert.DoesNotContain("predicted the new rows", terminal);
    }

    [Fact]
    public void Refit_RunWhoseConditionWasCorrected_IsNotCalledPredicted()
    {
        using Workspace workspace = new Workspace()
            .Write("d.csv", "x,y\n1,2.1\n2,3.9\n5,11\n")
            .Configure(
                """{ "name": "synthetic", "model": { "formula": "y = b*x" }, "parameters": { "b": 1 }, "data": [{ "file": "d.csv" }] }"""
            );
        workspace.Run("fit").Succeeded();
        workspace.Write("d.csv", "x,y\n1,2.1\n2,3.9\n5.5,11\n");

        Assert.Contains("had been fitted to 1 of them", workspace.Run("refit").Succeeded().Out);
    }

    [Fact]
    public void CrossValidation_UsesTheHeldOutPredictionsOfAllRepeats()
    {
        double?[] first = [.. Enumerable.Repeat<double?>(106, 7)];
        double?[] second = [.. Enumerable.Repeat<double?>(90, 6), null];
        FitResult result = Result(Rows(7, 105, 100).Select(row => row with { Role = Role.Calibration })) with
        {
            CrossValidations =
            [
                new("3-fold", new("all", 7, 0, 0, 0, null, null), [], first)
                {
                    Repeats = [new(0, first), new(0, second)],
                },
            ],
        };
        var verdict = FitVerdict.Of(result);

        Assert.Equal("worse (cross-validation, not all rows)", verdict.Label);
        Assert.Contains("on 6 values of y (3-fold), the AARD is 5.00 % before and 8.00 % after", verdict.Statement);
        Assert.Contains("published set may itself have been fitted to these rows", verdict.Statement);
        Assert.Equal("incomparable", FitVerdict.Of(result.WithoutRows()).Word);
    }

    [Fact]
    public void NothingHeldOut_IsUntested_AndOnlyTheOperatorIsAdvised()
    {
        FitVerdict verdict = Of(Rows(9, 150, 100).Select(row => row with { Role = Role.Calibration }));

        Assert.Equal("untested", verdict.Label);
        Assert.StartsWith("The fit is untested", verdict.Statement);
        Assert.DoesNotContain("role", verdict.Statement);
        Assert.Contains("\"role\": \"validation\"", verdict.Advice);
    }

    [Theory]
    [InlineData("starting", "{}", "than its starting values:")]
    [InlineData("starting", """{"parameterSet":"first"}""", "than its starting set ('first'):")]
    [InlineData("starting", """{"parameterSet":"a/result.json"}""", "than its starting set (an earlier result):")]
    [InlineData("starting", """{"parameterSet":"first","parameters":{"a":1}}""", "than its starting values:")]
    [InlineData("starting", """{"parameterSet":"first","parameters":{"a":{"fixed":1}}}""", "its starting values:")]
    [InlineData("published", """{"parameterSet":"consensus"}""", "The refit started from 'consensus'")]
    public void Baseline_IsCalledWhatItIs(string baseline, string configuration, string said)
    {
        string statement = Configured(baseline, configuration).Statement;

        Assert.Contains(said, statement);
        Assert.Equal(baseline == "published", statement.Contains("than the published", StringComparison.Ordinal));
    }

    [Fact]
    public void StateOfTheFit_QualifiesTheVerdict()
    {
        FitResult result = Result(Rows(6, 110, 98));
        var anchor = new AnchorSummary("consensus", 0.1, true, 9, new Dictionary<string, Modelling.Interval>());

        Assert.Equal("better (anchored)", FitVerdict.Of(result with { Anchor = anchor }).Label);
        Assert.Contains("anchored to 'consensus'", FitVerdict.Of(result with { Anchor = anchor }).Statement);
        Assert.StartsWith(
            "The fit did not converge",
            FitVerdict.Of(result with { Status = FitStatus.NotConverged }).Statement
        );
        Assert.Equal("failed", FitVerdict.Of(Result() with { Status = FitStatus.Failed }).Label);
    }

    [Theory]
    [InlineData("subregular", "the AARD is 1.32 % before and 1.77 % after")]
    [InlineData("synthetic-decay", "the AARD is 39.83 % before and 3.99 % after")]
    [InlineData("synthetic-decay", "solfit 0.1 started from the whole fit")]
    public void ReportOfTheFirstRelease_OpensWithItsStoredFigures(string name, string said)
    {
        FitResult result = ResultFiles.Read(Path.Combine(Repository.Root, "tests/Fixtures/format-1/results", name));

        Assert.Contains(said, Assert.IsType<Paragraph>(FitPage.Of(result).Blocks[0]).Text);
    }

    [Fact]
    public void Summary_ForAReader_LeavesOutTheOperatorsColumns()
    {
        Table table = IndexPage.Summary([Result(Rows(6, 110, 98))], linked: false, forOperator: false);

        Assert.Empty(table.Header.Intersect(["Status", "Warnings"]));
        Assert.Equal(table.Header.Count, table.Rows[0].Cells.Count);
        Assert.Equal(["10.00", "2.00", "better"], table.Rows[0].Cells.TakeLast(3).Select(cell => cell.Text));
    }

    // A constant is fitted: it is the mean, 8 and then 9. It starts at 5.
    [Fact]
    public void Refit_ComparesOldAndNewOnThePresentValidationRows()
    {
        using Workspace workspace = new Workspace()
            .Write("fitted.csv", "x,y\n1,7\n2,9\n")
            .Write("held.csv", "x,y\n4,10\n")
            .Configure(
                """
                { "name": "synthetic", "model": { "formula": "y = a + 0*x" }, "parameters": { "a": 5 },
                  "data": [{ "file": "fitted.csv" }, { "file": "held.csv", "role": "validation" }] }
                """
            );
        JsonNode first = workspace.Run("fit", "--format", "json").Json[0]!;
        workspace.Write("fitted.csv", "x,y\n1,7\n2,9\n3,11\n").Write("held.csv", "x,y\n4,10\n5,20\n");
        string terminal = workspace.Run("refit").Succeeded().Out;

        Assert.Equal(50, (double)first["heldOutAardPercentBefore"]!, 1e-6);
        Assert.Equal(20, (double)first["heldOutAardPercent"]!, 1e-6);
        Assert.Equal("undecided", (string?)first["verdict"]);
        Assert.Matches(@"62\.50 +32\.50 +undecided", terminal);
        Assert.Contains("62.50 % before and 32.50 % after", workspace.Read("out/index.html"));
        Assert.All([terminal, workspace.Read("out/synthetic/changes.html")], text =>
        {
            Assert.Contains("40.00 % before and 32.50 % after", text);
            Assert.Contains("The validation rows have changed", text);
        });
    }
}

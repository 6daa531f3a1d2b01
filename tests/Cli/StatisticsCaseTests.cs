using System.Text.Json.Nodes;
using Fitting.Results;

namespace Fitting.Tests.Cli;

/// <summary>The folders of SyntheticCases/statistics, and like faults in how rows are counted and weighed.</summary>
public class StatisticsCaseTests
{
    private static Workspace Copy(string folder)
    {
        var workspace = new Workspace();
        foreach (string path in Directory.GetFiles(Repository.PathOf($"tests/SyntheticCases/statistics/{folder}")))
        {
            workspace.Write(Path.GetFileName(path), File.ReadAllText(path));
        }

        return workspace;
    }

    private static Workspace Fitted(string folder)
    {
        Workspace workspace = Copy(folder);
        workspace.Run("fit").Succeeded();
        return workspace;
    }

    private static double HalfWidth(CsvRow row, string name) => (row[$"{name}_high"] - row[$"{name}_low"]) / 2;

    [Fact]
    public void Prior_RelativeSigmasOfAnySize_GiveOneEstimate()
    {
        using Workspace workspace = Fitted("prior-scale");
        ParameterEstimate bare = workspace.Result("none")["b"];

        Close.Absolute(1.935, bare.Value, 0.002);
        Close.Absolute(1.882, bare.Intervals["posterior"][0], 0.004);
        Close.Absolute(1.977, bare.Intervals["posterior"][1], 0.004);
        Assert.All(["s0.1", "s1", "s10"], name => Close.Same(bare, workspace.Result(name)["b"]));
    }

    [Fact]
    public void Huber_RelativeSigmasOfAnySize_GiveOneEstimate()
    {
        using Workspace workspace = Fitted("robust-scale");

        Assert.All(["none", "s0.1", "s1", "s30"], name => Close.Printed("1.974", workspace.Result(name)["b"].Value));
    }

    [Fact]
    public void Cauchy_RejectedBlundersFarOut_DoNotShrinkTheError()
    {
        using Workspace workspace = Fitted("robust-leverage");

        Assert.InRange(workspace.Result("d")["b"].StandardError!.Value, 0.016, 0.02);
    }

    [Fact]
    public void Weight_OnRowsWithoutASigma_MovesTheFitFromOneFileToTheOther()
    {
        using Workspace workspace = Fitted("weight");
        ParameterEstimate Alone(string file, string more)
        {
            workspace.Configure(
                $$"""{ "name": "alone", "model": { "formula": "y = a + b*x" }, "data": [{ "file": "{{file}}" }], "parameters": { "a": 1, "b": 2 } {{more}} }"""
            );
            workspace.Run("fit").Succeeded();
            return workspace.Result("alone")["b"];
        }

        ParameterEstimate stated = Alone("A.csv", ", \"scaleCovariance\": false");
        ParameterEstimate bare = Alone("B.csv", "");

        Close.Relative(stated.Value, workspace.Result("w1e-06")["b"].Value, 1e-6);
        Close.Relative(stated.StandardError!.Value, workspace.Result("w1e-06")["b"].StandardError, 1e-5);
        Close.Relative(bare.Value, workspace.Result("w1000")["b"].Value, 1e-4);
        Close.Relative(bare.StandardError!.Value, workspace.Result("w1000")["b"].StandardError, 1e-2);
        Assert.InRange(workspace.Result("w1")["b"].Value, stated.Value + 0.01, bare.Value - 0.01);
        workspace.Result("w1000").Warns("By their weights");
    }

    [Fact]
    public void SecondStage_OffsetsTheInheritedErrorAmongItsRows()
    {
        using Workspace workspace = Fitted("basis");
        CsvRow At(string x) => workspace.Run("predict", "out/two/result.json", x, "--bands").Csv[0];

        Close.Printed("0.044", HalfWidth(At("x=10"), "y"));
        Close.Printed("0.98", HalfWidth(At("x=0"), "y"));
    }

    [Fact]
    public void ShippedDensitySet_InCarbonicFluid_HasTheBandOfItsOwnRows()
    {
        using var workspace = new Workspace();
        CsvRow row = workspace
            .Run("predict", "density", "T=800 C", "P=10 kbar", "x_CO2=0.3", "--parameters", "recalibrated", "--bands")
            .Csv[0];

        Close.Printed("5.5", 100 * HalfWidth(row, "m_SiO2") / row["m_SiO2"]);
    }

    [Fact]
    public void SecondStage_FirstCovarianceChanges_IsRefitted()
    {
        using Workspace workspace = Fitted("basis");
        double before = workspace.Result("two")["b"].StandardError!.Value;
        JsonNode config = JsonNode.Parse(workspace.Read("fit-config.json"))!;
        config["fits"]![0]!["scaleCovariance"] = true;
        Outcome outcome = workspace.Write("fit-config.json", config.ToJsonString()).Run("refit").Succeeded();

        Assert.Contains("two: refitting", outcome.Error, StringComparison.Ordinal);
        Assert.InRange(workspace.Result("two")["b"].StandardError!.Value, 0, before / 5);
    }

    [Fact]
    public void PredictionBand_AfterResamplingThreeStudies_DoesNotWidenTheNoise()
    {
        using Workspace workspace = Fitted("band");
        CsvRow row = workspace.Run("predict", "out/studies/result.json", "x=20", "--bands").Csv[0];

        Close.Absolute(double.Hypot(1.75, HalfWidth(row, "y")), HalfWidth(row, "y_prediction"), 0.06);
    }

    [Fact]
    public void Elimination_OnPureNoise_RunsInsideEachFold()
    {
        using Workspace workspace = Fitted("eliminate");

        Close.Printed("11.53", workspace.Result("s").CrossValidations[0].Pooled.AardPercent);
    }

    [Fact]
    public void Sweep_AFoldFails_CountsAgainstThatFit()
    {
        using Workspace workspace = Copy("failed-fold");
        JsonNode summary = workspace.Run("fit", "--format", "json").Json;

        Assert.Equal(
            ["s-true", "s-extra"],
            summary.AsArray().OrderBy(fit => (int)fit!["rank"]!).Select(fit => (string)fit!["name"]!)
        );
        Assert.Equal(8, workspace.Result("s-extra").CrossValidations[0].Unpredicted);
        Assert.Contains("Not predicted", workspace.Read("out/index.html"), StringComparison.Ordinal);
    }

    [Fact]
    public void Sweep_OneFitDropsTheHardRows_GainsNothingByIt()
    {
        using var workspace = new Workspace();
        workspace
            .Write("d.csv", "x,y\n1,2.1\n2,3.9\n3,6.2\n4,7.8\n5,10\n6,6\n")
            .Configure(
                """
                { "name": "s", "parameters": { "b": { "fixed": 2 } }, "sweep": {
                  "model": { "right": { "formula": "y = b*x" }, "wrong": { "formula": "y = 1.1*b*x" } },
                  "data": { "all": [{ "file": "d.csv" }], "easy": [{ "file": "d.csv", "where": "x < 6" }] } } }
                """
            );
        var ranks = workspace
            .Run("fit", "--format", "json")
            .Json.AsArray()
            .ToDictionary(fit => (string)fit!["name"]!, fit => (int)fit!["rank"]!);

        Assert.True(
            workspace.Result("s-wrong-easy").Statistics!.AardPercent
                < workspace.Result("s-right-all").Statistics!.AardPercent
        );
        Assert.True(ranks["s-right-all"] < ranks["s-wrong-easy"]);
        Assert.Contains(
            "only the 5 rows that all the fits have",
            workspace.Read("out/index.html"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Validation_RowsThatMadeTheStartingSet_AreNamedAsSeen()
    {
        using var workspace = new Workspace();
        workspace
            .Configure(
                """
                { "name": "s", "model": "subregular", "parameterSet": "recalibrated", "free": [], "data": [
                  { "study": "newton-manning-2008" }, { "study": ["hunt-manning-2012", "nakamura-1974"], "role": "validation" }] }
                """
            )
            .Run("fit")
            .Succeeded();
        FitResult result = workspace.Result("s");

        Assert.All(result.Rows, row => Assert.Equal(row.Study == "hunt-manning-2012", row.Seen));
        result.Warns("has already seen 13, of hunt-manning-2012");
        Assert.DoesNotContain("were not fitted", workspace.Read("out/s/report.html"), StringComparison.Ordinal);
    }

    [Fact]
    public void Sigma_OneNumberForTwoScales_IsRefusedOrWarnedOf()
    {
        using var workspace = new Workspace();
        Outcome Fit(string data) =>
            workspace
                .Configure($$"""{ "name": "s", "model": "subregular", "free": ["ws0"], "data": [{{data}}] }""")
                .Run("fit");
        workspace.Write("molal.csv", "T (C),P (kbar),m_SiO2\n700,10,0.69\n800,10,1.25\n");
        workspace.Write(
            "both.csv",
            "study,T (C),P (kbar),m_SiO2,x_SiO2\nA,700,10,0.69,\nA,800,10,1.25,\nB,900,15,,0.061\n"
        );

        Fit("""{ "file": "both.csv", "sigma": 0.002 }""").Refused("mol/kg for A", "mole fraction for B", "5%");
        Fit("""{ "file": "molal.csv", "sigma": 0.002 }, { "study": "hunt-manning-2012", "sigma": 0.002 }""")
            .Succeeded();
        workspace.Result("s").Warns("The sigma 0.002 is in different units");
        Fit("""{ "file": "both.csv", "sigma": "2%" }""").Succeeded();
        workspace.Result("s").DoesNotWarn("different units");
    }

    [Fact]
    public void Duplicates_AStudyAndItsCopyOnAnotherScale_AreNamed()
    {
        using var workspace = new Workspace();
        workspace.Write("copy.csv", "T (C),P (kbar),m_SiO2\n950,15,5.712\n700,10,0.69\n");
        workspace.Configure(
            """{ "name": "s", "model": "subregular", "free": ["ws0"], "data": [{ "study": "hunt-manning-2012" }, { "file": "copy.csv" }] }"""
        );
        workspace.Run("fit").Succeeded();

        workspace.Result("s").Warns("= hunt-manning-2012, run 7)");
    }

    [Fact]
    public void HalfBracketsAlone_AreCountedAsRows()
    {
        using var workspace = new Workspace();
        workspace
            .Write("d.csv", "x,y,sigma\n1,>1.8,0.1\n2,<4.3,0.1\n3,>5.7,0.1\n4,<8.4,0.1\n5,>10.6,0.1\n")
            .Configure(RefitTests.Fit("d", "d.csv"));
        Outcome outcome = workspace.Run("fit").Succeeded();
        FitStatistics statistics = workspace.Result("d").Statistics!;

        Assert.Matches(@"converged\s+5\s", outcome.Out);
        Assert.Equal(5, statistics.HalfBrackets);
        Assert.InRange(statistics.HalfBracketsMet, 3, 4);
        Assert.Null(statistics.Rss);
    }
}

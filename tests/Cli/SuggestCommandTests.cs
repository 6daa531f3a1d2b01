using System.Text.Json.Nodes;
using Fitting.Models;

namespace Fitting.Tests.Cli;

public sealed class SuggestCommandTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Suggest_BareModel_UsesASetWithACovarianceAndPrintsOnlyData()
    {
        Outcome outcome = Suggest("density|--T|500..900 C|--P|1..20 kbar|--runs|5|--format|json");
        JsonNode[] runs = [.. outcome.Json.AsArray().Select(run => run!)];
        string set = ParameterSets.Of("density").Contains("consensus") ? "consensus" : "recalibrated";

        Assert.Equal(5, runs.Length);
        Assert.All(runs, run => Assert.InRange((double)run["T_K"]!, 773.15, 1173.15));
        Assert.All(runs, run => Assert.InRange((double)run["P_bar"]!, 1000, 20_000));
        Assert.Equal(
            runs[..^1].Select(run => (double)run["sd_after"]!),
            runs[1..].Select(run => (double)run["sd_before"]!)
        );
        double total = 100 * (1 - (double)runs[^1]["sd_after"]! / (double)runs[0]["sd_before"]!);
        Close.Relative(total, (double)runs[^1]["total_reduction_percent"]!);
        Close.Relative(total, runs.Sum(run => (double)run["reduction_percent"]!));
        Assert.Contains($"the set '{set}' is used", outcome.Error);
        Assert.Contains(Invariant($"by {total:F1} %"), outcome.Error);
        Assert.Contains("suggested runs", workspace.Read("out/suggest/suggest-uncertainty.svg"));
        Assert.True(File.Exists(workspace.PathOf("out/suggest/suggest-after.png")));
    }

    [Fact]
    public void Suggest_ForAFormula_TakesItsColumnInEitherOrderAndNamesReplicates()
    {
        FitLine();

        Outcome rising = Suggest("out/line|x=0..10|--runs|3|--format|csv");

        Assert.Equal([10, 10, 10], rising.Csv.Select(run => run["x"]));
        Assert.DoesNotContain("replicate", rising.Csv[0].Text["note"]);
        Assert.Contains("replicate of run 1; extrapolated above x = 4", rising.Csv[1].Text["note"]);
        Assert.Contains("Beyond the calibration rows: 3 of the 3 runs", rising.Error);
        Assert.Contains("fitted rows", workspace.Read("out/suggest/suggest-uncertainty.svg"));
        Assert.Equal(rising.Out, Suggest("out/line|x=10..0|--runs|3|--format|csv").Out);
    }

    [Fact]
    public void Suggest_OverARange_AveragesOverItAndTakesTheStatedNoise()
    {
        FitLine();
        double error = workspace.Result("line")["b"].StandardError!.Value;

        CsvRow run = Suggest("out/line|x=0..9.9|--runs|1|--sigma|0.3|--offset-sd|0.4|--format|csv").Csv[0];

        // The mean of x² over the range is 9.9²/3, and one run errs by √(0.3² + 0.4²).
        double rootMeanSquare = 9.9 / Math.Sqrt(3);
        Close.Relative(error * rootMeanSquare, run["sd_before"], 1e-4);
        Close.Relative(rootMeanSquare / double.Hypot(1 / error, 9.9 / 0.5), run["sd_after"], 1e-4);
        Suggest("out/line|x=0..10|--sigma|5%").Refused("absolute");
    }

    [Fact]
    public void Suggest_InBrine_AvoidsTwoPhasesAndGivesStatesThatPredictReads()
    {
        Outcome outcome = Suggest("density:recalibrated|--T|500 C|--P|300..900 bar|NaCl=2..10 by 4 wt%|--format|csv");
        workspace.Write(
            "next.csv",
            "T (K),P (bar),NaCl (wt%)\n"
                + string.Concat(
                    outcome.Csv.Select(run => $"{run.Text["T_K"]},{run.Text["P_bar"]},{run.Text["NaCl (wt%)"]}\n")
                )
        );
        var predicted = workspace.Run("predict", "density:recalibrated", "next.csv").Csv;

        Assert.Contains("left out: the H2O-NaCl fluid is two-phase", outcome.Error);
        Assert.All(predicted, state => Assert.DoesNotContain("two-phase", state.Text["note"]));
        Assert.All(predicted.Zip(outcome.Csv), pair => Close.Relative(pair.First["m_SiO2"], pair.Second["m_SiO2"]));
    }

    [Fact]
    public void Suggest_ForTheEndPoint_GoesNearItAndWarnsOfTheSteepness()
    {
        Outcome outcome = Suggest(
            "subregular:recalibrated|--T|700..1100 C|--P|5..20 kbar|--for|end-point|--format|csv"
        );
        CsvRow first = outcome.Csv[0];

        Assert.InRange(first["T_K"], 1300, 1374);
        Assert.True(first["T_end_sd_after"] < first["T_end_sd_before"]);
        Assert.True(first["P_end_sd_after"] < first["P_end_sd_before"]);
        Assert.Contains("better control of T and P", outcome.Error);
        Assert.Contains("single run", workspace.Read("out/suggest/suggest-gain.svg"));
    }

    [Theory]
    [InlineData("density:published", "without a covariance")]
    [InlineData("density|--parameters|published", "without a covariance")]
    [InlineData("manning-1994", "without a covariance")]
    [InlineData("density|--runs|0", "between 1 and 100")]
    [InlineData("density|--runs|1000000", "between 1 and 100")]
    [InlineData("density|--for|T_end", "no parameter or observable 'T_end'")]
    [InlineData("density:recalibrated|--for|C2", "no parameter that was free")]
    [InlineData("density|--sigma|0", "above 0")]
    [InlineData("density|--sigma|5", "like 5%")]
    [InlineData("density|--sigma|much", "no standard deviation")]
    [InlineData("subregular|--observable|hydration", "does not tell the scatter")]
    [InlineData("subregular|--observable|T_end", "for a run")]
    [InlineData("subregular|NaCl=3 wt%", "holds NaCl")]
    public void Suggest_BadInput_ExitsTwoAndWritesNothing(string arguments, string cause)
    {
        Suggest(arguments + "|--T|500..900 C|--P|10 kbar").Refused(cause);

        Assert.Empty(workspace.Snapshot("out"));
    }

    [Fact]
    public void Suggest_WithoutAPressure_NamesTheOption() => Suggest("density|--T|500..900 C").Refused("Add --P");

    [Fact]
    public void Suggest_OverThreeConditions_SaysOnTheMapWhatBecameOfTheThird()
    {
        Suggest("density|--T|500, 600 C|--P|2, 3 kbar|NaCl=0, 10 wt%").Succeeded();

        Assert.Contains("over NaCl = 0, 10 wt%", workspace.Read("out/suggest/suggest-uncertainty.svg"));
    }

    private Outcome Suggest(string arguments) => workspace.Run(["suggest", .. arguments.Split('|')]);

    private void FitLine() =>
        workspace
            .Write("d.csv", Synthetic.CsvD)
            .Configure(
                """
                { "name": "line", "model": { "formula": "y = b*x" },
                  "data": [{ "file": "d.csv" }], "parameters": { "b": 1 } }
                """
            )
            .Run("fit")
            .Succeeded();
}

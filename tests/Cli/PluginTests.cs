using System.Diagnostics;
using System.Text.Json;
using Fitting.Optimizers;
using Fitting.Results;

namespace Fitting.Tests.Cli;

public class PluginTests
{
    private static string Synthetic(string fault, string more = "") =>
        $$"""{ "name": "{{fault}}", "model": { "assembly": {{JsonSerializer.Serialize(typeof(SyntheticPlugin).Assembly.Location)}}, "id": "synthetic", "fault": "{{fault}}" }, "data": [{ "file": "d.csv" }] {{more}} },""";

    [Fact]
    public void Example_IsFittedAndNeedsToBeNamedEachTimeItRuns()
    {
        using var workspace = new Workspace();
        File.Copy(Repository.PathOf("examples/plugin/fit-config.json"), workspace.PathOf("fit-config.json"));
        File.Copy(
            typeof(MyModels.HydrationModel).Assembly.Location,
            Path.Combine(Directory.CreateDirectory(workspace.PathOf("bin/plugin")).FullName, "MyModels.dll")
        );
        workspace.Run("fit").Succeeded();
        FitResult result = workspace.Result("hydration");
        string[] predict = ["predict", "out/hydration/result.json", "T=900 C", "P=15 kbar"];

        Assert.InRange(result.Statistics!.AardPercent!.Value, 0, 12);
        Assert.All(result.Parameters, p => Assert.True(p.StandardError > 0));
        Close.Relative(
            result.Rows[0].Calculated!.Value,
            workspace.Run([.. predict, "--assembly", "bin/plugin/MyModels.dll"]).Csv[0]["m_SiO2"],
            1e-12
        );
        workspace.Run(predict).Refused("never loads code");
        string[] suggest = ["suggest", "out/hydration", "T=900..1000 C", "P=15 kbar", "--format", "csv"];
        Assert.Equal(5, workspace.Run([.. suggest, "--assembly", "bin/plugin/MyModels.dll"]).Csv.Count);
        workspace.Run("report", "--format", "markdown").Succeeded();
        workspace.Run("bundle").Succeeded();
        workspace.Run("verify", "out/bundle.zip").Refused("--allow-plugins");
        workspace.Run("verify", "out/bundle.zip", "--allow-plugins").Succeeded();
    }

    [Fact]
    public void PlugIn_ThatThrowsOrGivesNaN_FailsOnlyItsOwnFit()
    {
        using var workspace = new Workspace();
        Outcome outcome = workspace
            .Write("d.csv", Support.Synthetic.CsvD)
            .Configure(Synthetic("throws") + Synthetic("nan") + Synthetic("sound"))
            .Run("fit");

        Assert.Equal(1, outcome.Exit);
        Assert.Matches("throws: failed: the plug-in .* threw InvalidOperationException: out of order", outcome.Error);
        Assert.Matches("nan: failed: the model has no finite value .* first at d.csv, line 2", outcome.Error);
        Assert.Equal(FitStatus.Failed, workspace.Result("throws").Status);
        Close.Relative(1.99, workspace.Result("sound")["b"].Value);
    }

    [SkippableFact]
    public void SlowModel_ShowsProgressAndKeepsItsBestPointOnCtrlC()
    {
        Skip.If(OperatingSystem.IsWindows(), "The signal is sent with kill.");
        using var workspace = new Workspace();
        Process process = workspace
            .Write("d.csv", Support.Synthetic.CsvD)
            .Configure(Synthetic("slow", ", \"optimizer\": \"differential-evolution\""))
            .Start("fit");

        Assert.StartsWith("d.csv: used", process.StandardError.ReadLine(), StringComparison.Ordinal);

        // A shell's background jobs ignore SIGINT, so the test sends SIGTERM, which takes the same path.
        Assert.Matches(@"^slow: .*\d+ evaluations, 2 s$", process.StandardError.ReadLine());
        Workspace.Finish(workspace.StartProgram("bash", "-c", Invariant($"kill -TERM {process.Id}"))).Succeeded();

        Assert.Equal(1, Workspace.Finish(process).Exit);
        Assert.True(
            workspace.Result("slow")
                is { Interrupted: true, Status: FitStatus.NotConverged, Statistics: var statistics }
                && statistics!.Rss < statistics.RssBefore
        );
    }
}

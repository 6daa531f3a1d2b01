using System.IO.Compression;
using System.Text.Json.Nodes;
using Fitting.Modelling;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using static Fitting.Tests.Cli.RefitTests;

namespace Fitting.Tests.Cli;

/// <summary>Only the results of the configuration's present fits are published.</summary>
public class StaleResultTests
{
    private const string Longer = Synthetic.CsvD + "5,11\n";
    private const string Supplement = "out/supplement/supplement.md";

    private const string FirstStage = """
        { "name": "slope", "model": { "formula": "y = b*x + c" }, "parameters": { "b": 1, "c": 0 }, "free": ["b"], "data": [{ "file": "d.csv" }] },
        """;

    private static Workspace Fitted(string more = "")
    {
        Workspace workspace = new Workspace()
            .Write("d.csv", Synthetic.CsvD)
            .Write("e.csv", Synthetic.CsvD)
            .Configure(Fit("first", "d.csv") + Fit("second", "e.csv") + more);
        workspace.Run("fit").Succeeded();
        return workspace;
    }

    private static Outcome Report(Workspace workspace, params string[] more) =>
        workspace.Run(["report", "--format", "markdown", .. more]);

    private static string SecondStage(string set) =>
        $$"""{ "name": "stage", "model": { "formula": "y = b*x + c" }, "parameterSet": "{{set}}", "free": ["c"], "data": [{ "file": "e.csv" }] },""";

    private static void Compile(string path, string source, params string[] libraries)
    {
        var references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(file => Path.GetFileName(file).StartsWith("System.", StringComparison.Ordinal))
            .Concat([typeof(ValueModel).Assembly.Location, .. libraries])
            .Select(file => MetadataReference.CreateFromImage(File.ReadAllBytes(file)));
        var result = CSharpCompilation
            .Create(
                Path.GetFileNameWithoutExtension(path),
                [CSharpSyntaxTree.ParseText(source)],
                references,
                new(OutputKind.DynamicallyLinkedLibrary)
            )
            .Emit(path);
        Assert.True(result.Success, string.Join("\n", result.Diagnostics));
    }

    [Fact]
    public void RenamedFit_IsPublishedOnce_AndTheLeftOverIsNamed()
    {
        using Workspace workspace = Fitted();
        workspace.Configure(Fit("renamed", "d.csv") + Fit("second", "e.csv")).Run("refit").Succeeded();

        Assert.Contains("first is left over", Report(workspace).Succeeded().Error);
        Assert.Contains("renamed", workspace.Read(Supplement));
        Assert.DoesNotMatch(@"(?m)^#.*\bfirst\b", workspace.Read(Supplement));
        Assert.Contains("not packed: first", workspace.Run("bundle").Succeeded().Error);
        using ZipArchive bundle = ZipFile.OpenRead(workspace.PathOf("out/bundle.zip"));
        Assert.DoesNotContain(bundle.Entries, entry => entry.FullName.Contains("first", StringComparison.Ordinal));
    }

    [Fact]
    public void ChangedData_LeaveTheirFitOut_UnlessThatIsAllowed()
    {
        using Workspace workspace = Fitted();
        Assert.Empty(Report(workspace).Succeeded().Error);
        Assert.Matches(@"(?m)^#.*\bfirst\b", workspace.Read(Supplement));

        Outcome outcome = Report(workspace.Write("d.csv", Longer));

        Assert.Equal(1, outcome.Exit);
        Assert.Contains("first is stale: d.csv changed", outcome.Error);
        Assert.DoesNotMatch(@"(?m)^#.*\bfirst\b", workspace.Read(Supplement));
        Assert.Matches(@"(?m)^#.*\bsecond\b", workspace.Read(Supplement));
        workspace.Run("bundle").Refused("stale", "d.csv");
        Report(workspace, "--allow-stale").Succeeded();
        Assert.Contains("Outdated: this result is stale", workspace.Read(Supplement));
    }

    [Fact]
    public void ChangeOutsideTheRowsOfAFit_LeavesItCurrent_AndItsBundleVerifies()
    {
        using Workspace workspace = Fitted();
        workspace.Write("d.csv", Synthetic.CsvD.Replace("x,y\n", "x,y\r\n", StringComparison.Ordinal));

        Assert.Empty(Report(workspace).Succeeded().Error);
        workspace.Run("bundle").Succeeded();
        workspace.Run("verify", "out/bundle.zip").Succeeded();
    }

    [Fact]
    public void CopyOfAFitsFolder_IsNamedAndLeftOut()
    {
        using Workspace workspace = Fitted();
        workspace.Write("out/backup/result.json", workspace.Read("out/first/result.json"));
        workspace.Write("d.csv", Longer).Run("refit").Succeeded();

        Assert.Contains("backup holds a copy of the fit 'first'", Report(workspace).Succeeded().Error);
    }

    [Fact]
    public void ChangedData_AreNoticedAfterTheConfigurationIsRenamed()
    {
        using Workspace workspace = Fitted();
        File.Move(workspace.PathOf("fit-config.json"), workspace.PathOf("paper.json"));

        Assert.Contains("first is stale: d.csv changed", Report(workspace.Write("d.csv", Longer)).Error);
    }

    [Fact]
    public void TwoConfigurationsOfOneFolder_AreNamed_AndOneCanBeChosen()
    {
        using Workspace workspace = Fitted();
        workspace
            .Write("other.json", $$"""{ "fits": [{{Fit("third", "d.csv")}}] }""")
            .Run("fit", "other.json")
            .Succeeded();

        Assert.Contains("other.json, fit-config.json", Report(workspace).Succeeded().Error);
        Assert.Contains("first is left over", Report(workspace, "--config", "other.json").Succeeded().Error);
    }

    [Fact]
    public void ChangedSetting_MakesItsFitStale()
    {
        using Workspace workspace = Fitted();
        workspace.Configure(Fit("first", "d.csv", ", \"loss\": \"huber\"") + Fit("second", "e.csv"));

        Outcome outcome = Report(workspace);

        Assert.Contains("first is stale: its configuration changed", outcome.Error);
        Assert.DoesNotContain("second", outcome.Error);
    }

    [Fact]
    public void MovedJob_AndOneFittedWithAnotherSeed_AreCurrent()
    {
        using Workspace workspace = Fitted();
        using var elsewhere = new Workspace();
        workspace.Run("fit", "--seed", "7").Succeeded();
        Assert.All(workspace.Snapshot("."), file => elsewhere.Write(Path.Combine("job", file.Key), file.Value));
        workspace.Write("d.csv", Longer);

        Assert.Empty(Report(elsewhere, "job/out").Succeeded().Error);
    }

    [Fact]
    public void FitOnAStaleOne_IsStaleToo()
    {
        using Workspace workspace = Fitted(FirstStage + SecondStage("slope"));

        Assert.Contains("stage is stale: the fit 'slope'", Report(workspace.Write("d.csv", Longer)).Error);
    }

    [Fact]
    public void InheritedCovariance_IsPartOfAFit()
    {
        using Workspace workspace = Fitted(FirstStage);
        JsonNode set = workspace.Run("export", "out/slope").Json;
        workspace.Write("set.json", set.ToJsonString()).Configure(SecondStage("set.json")).Run("fit").Succeeded();
        double error = workspace.Result("stage")["c"].StandardError!.Value;
        var (variance, root) = (set["covariance"]!["matrix"]![0]!, set["covariance"]!["root"]![0]!);
        (variance[0], root[0]) = (100 * (double)variance[0]!, 10 * (double)root[0]!);
        workspace.Write("set.json", set.ToJsonString());

        Assert.Contains("stage is stale: the set 'set.json'", Report(workspace).Error);
        workspace.Run("refit").Succeeded();
        Assert.True(workspace.Result("stage")["c"].StandardError > 2 * error);
    }

    [Theory]
    [InlineData("y = b*x", "y = ln(-b*x)", "A refit failed")]
    [InlineData(
        "b*x\" }",
        "exp(b*x)\" }, \"optimizer\": { \"method\": \"levenberg-marquardt\", \"evaluations\": 2 }",
        "A refit did not converge"
    )]
    [InlineData("d.csv", "gone.csv", "A refit could not run")]
    public void FailedRefit_LeavesTheGoodResultUsableAndMarked(string sound, string broken, string reason)
    {
        using Workspace workspace = Fitted();
        string configuration = workspace.Read("fit-config.json");
        var before = workspace.Snapshot("out/first").Where(file => Path.GetExtension(file.Key) is ".json" or ".svg");
        string failing = Fit("first", "d.csv").Replace(sound, broken, StringComparison.Ordinal);

        Assert.NotEqual(0, workspace.Configure(failing + Fit("second", "e.csv")).Run("refit").Exit);

        Assert.All(before, file => Assert.Equal(file.Value, workspace.Read($"out/first/{file.Key}")));
        Assert.Equal(reason.Contains("converge"), File.Exists(workspace.PathOf("out/first/unconverged/report.html")));
        Assert.StartsWith(reason, workspace.Read("out/first/OUTDATED.txt"));
        Assert.Contains("This result is outdated", workspace.Read("out/first/report.html"));
        Assert.Contains("outdated", workspace.Read("out/index.html"));
        Assert.Contains("outdated", workspace.Run("predict", "out/first/result.json", "x=2").Succeeded().Error);
        Assert.Equal(1, Report(workspace).Exit);

        workspace.Write("fit-config.json", configuration).Run("refit").Succeeded();
        Assert.False(File.Exists(workspace.PathOf("out/first/OUTDATED.txt")));
        Assert.False(Directory.Exists(workspace.PathOf("out/first/unconverged")));
        Assert.DoesNotContain("outdated", workspace.Read("out/first/report.html"));
        Assert.Empty(Report(workspace).Succeeded().Error);
    }

    [Fact]
    public void HelperOfAPlugIn_IsHashedAndPacked()
    {
        const string plugin = """
            public class Line : Fitting.Modelling.ValueModel
            {
                public override Fitting.Modelling.ModelInfo Info { get; } =
                    new("line", [new("b", "", null) { Start = 1 }], [new("x", "")], [new("y", "")]);

                protected override double Evaluate(Fitting.Modelling.Query query, System.ReadOnlySpan<double> p) =>
                    Helper.Factor() * p[0] * query.Conditions["x"];
            }
            """;
        using var workspace = new Workspace();
        string helper = workspace.PathOf("SyntheticHelper.dll");
        void CompileHelper(int factor) =>
            Compile(helper, Invariant($"public static class Helper {{ public static double Factor() => {factor}; }}"));
        Outcome RunApart(params string[] command) => Workspace.Finish(workspace.Start(command));
        CompileHelper(1);
        Compile(workspace.PathOf("SyntheticLine.dll"), plugin, helper);
        workspace
            .Write("d.csv", Synthetic.CsvD)
            .Configure(
                """{ "name": "line", "model": { "assembly": "SyntheticLine.dll", "id": "line" }, "data": [{ "file": "d.csv" }] }"""
            );
        RunApart("fit").Succeeded();
        double slope = workspace.Result("line")["b"].Value;

        CompileHelper(2);

        Assert.Contains("line is stale: SyntheticHelper.dll changed", Report(workspace).Error);
        RunApart("refit").Succeeded();
        Close.Relative(slope / 2, workspace.Result("line")["b"].Value, 1e-8);
        RunApart("bundle").Succeeded();
        File.Delete(helper);
        RunApart("verify", "out/bundle.zip", "--allow-plugins").Succeeded();
    }
}

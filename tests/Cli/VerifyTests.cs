using System.Diagnostics;
using Fitting.Cli;

namespace Fitting.Tests.Cli;

/// <summary>The command, on honest bundles and on altered ones.</summary>
public class VerifyTests
{
    private const string TwoFits = $$"""
        { "name": "first", {{Bundles.DecayFit}} },
        { "name": "second", {{Bundles.DecayFit}}, "loss": "huber" }
        """;

    private static Workspace OfFirstRelease()
    {
        var workspace = new Workspace();
        File.Copy(Repository.PathOf("tests/Fixtures/format-1/synthetic-bundle.zip"), workspace.PathOf("bundle.zip"));
        return workspace;
    }

    private static void AssertOnlyRefuted(Workspace workspace, string fit, string first)
    {
        var (outcome, verdicts) = workspace.Verify();

        Assert.Equal(1, outcome.Exit);
        Assert.Equal([fit], verdicts.Where(verdict => !(bool)verdict.Value["verified"]!).Select(v => v.Key));
        Assert.Contains(first, (string)verdicts[fit]["first"]!, StringComparison.Ordinal);
    }

    [Fact]
    public void HonestBundle_IsVerifiedAtStatedTolerances()
    {
        using Workspace workspace = Bundles.Of(TwoFits);

        var (outcome, verdicts) = workspace.Verify();

        outcome.Succeeded();
        Assert.Equal(["first", "second"], verdicts.Keys);
        Assert.Equal(
            ["fit", "verified", "numbers", "differing", "first", "corrections"],
            verdicts["first"].AsObject().Select(field => field.Key)
        );
        Assert.Contains("to 0.001 of their standard errors", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void MessagesThatNameTheAuthorsFiles_AreVerified()
    {
        using var workspace = new Workspace();
        workspace.Write("tables/decay.csv", Bundles.DecayTable() + "synthetic-0,1500,\n");
        workspace.Write("other/decay.csv", "study,T (K),y\nsynthetic-3,555,1.35\n");
        workspace.Write(
            "paper.json",
            """
            { "fits": [{
              "name": "sweep", "model": { "formula": "y = a*exp(-k*T/100) + c" }, "parameters": { "a": 4, "k": 0.2, "c": 0 },
              "sweep": { "loss": ["squared", "huber"] },
              "data": [{ "file": "tables/decay.csv" }, { "file": "other/decay.csv" },
                       { "file": "other/decay.csv", "where": "T > 5000 K" }] }] }
            """
        );
        workspace.Run("fit", "paper.json").Succeeded();
        workspace.Run("bundle", "paper.json", "--to", "bundle.zip").Succeeded();

        var (outcome, verdicts) = workspace.Verify();

        outcome.Succeeded();
        Assert.Contains(workspace.Result(verdicts.Keys.First()).Warnings, warning =>
            warning.Contains("paper.json, line", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void CovarianceTimesAHundred_Fails()
    {
        using Workspace workspace = Bundles.Of(TwoFits);
        workspace.Alter(Bundles.ResultEntry("first"), result => result["covariance"]!["matrix"]!.Map(v => 100 * v));

        AssertOnlyRefuted(workspace, "first", "covariance.matrix[0][0]");
    }

    [Fact]
    public void EveryTemperatureAHundredHigher_Fails()
    {
        using Workspace workspace = Bundles.Of(TwoFits);
        workspace.Alter(Bundles.ResultEntry("first"), result =>
            result["rows"]!.AsArray().ToList().ForEach(row => row!["conditions"]!["T"]!.Map(t => t + 100))
        );

        AssertOnlyRefuted(workspace, "first", "rows[0].conditions.T is stored as 400, and reruns as 300");
    }

    [Theory]
    [InlineData("second", null, "missing from the bundle")]
    [InlineData("second", "{ \"name\": ", "not a JSON object")]
    [InlineData("second", "{ \"name\": \"second\", \"name\": \"second\" }", "each field once")]
    [InlineData("third", "{ }", "does not produce this result")]
    public void ResultMissingBrokenOrForeign_Fails(string fit, string? text, string first)
    {
        using Workspace workspace = Bundles.Of(TwoFits);
        workspace.Rewrite(Bundles.ResultEntry(fit), _ => text);

        AssertOnlyRefuted(workspace, fit, first);
    }

    [Theory]
    [InlineData("bootstrap")]
    [InlineData("posterior")]
    public void NarrowedInterval_IsNotExcusedByOneAlteredDraw(string method)
    {
        using Workspace workspace = Bundles.Of(
            $$"""{ "name": "only", {{Bundles.DecayFit}}, "uncertainty": [{ "method": "{{method}}", "samples": 200 }] }"""
        );
        double error = workspace.Result("only")["a"].StandardError!.Value;
        workspace.Alter(Bundles.ResultEntry("only"), result =>
        {
            result[method]!["draws"]![0]![0]!.Map(draw => draw + 0.05 * error);
            result["parameters"]![0]!["intervals"]![method]![0]!.Map(low => low + 0.3 * error);
        });

        AssertOnlyRefuted(workspace, "only", $"parameters[a].intervals.{method}[0]");
    }

    [Fact]
    public void StepsAlongTheFlatEndOfAProfile_MayDiffer_ButNotItsOpenLimit()
    {
        using Workspace workspace = new Workspace()
            .Write("synthetic.csv", "x,y\n1,0.9\n2,2.3\n3,2.7\n4,4.2\n5,4.7\n6,5.9\n")
            .Configure(
                """{ "name": "only", "model": { "formula": "y = x/(1 + x/K)" }, "parameters": { "K": 100 }, "data": [{ "file": "synthetic.csv" }], "uncertainty": "profile" }"""
            );
        workspace.Run("fit").Succeeded();
        workspace.Run("bundle", "--to", "bundle.zip").Succeeded();
        Assert.Null(workspace.Result("only")["K"].Intervals["profile"][1]);

        workspace.Alter(Bundles.ResultEntry("only"), result =>
            result["profiles"]![0]!["values"]!.AsArray()[^1]!.Map(far => 2 * far)
        );
        workspace.Verify().Outcome.Succeeded();

        workspace.Alter(Bundles.ResultEntry("only"), result =>
            result["parameters"]![0]!["intervals"]!["profile"]![1] = 900
        );
        AssertOnlyRefuted(workspace, "only", "intervals.profile[1]");
    }

    [Fact]
    public void NoResultAtAll_Fails()
    {
        using Workspace workspace = Bundles.Of($$"""{ "name": "only", {{Bundles.DecayFit}} }""");
        workspace.Rewrite(Bundles.ResultEntry("only"), _ => null);

        AssertOnlyRefuted(workspace, "only", "missing from the bundle");
    }

    [Theory]
    [InlineData("DOTNET_EnableAVX2", "0")]
    [InlineData("DOTNET_MaxVectorTBitWidth", "128")]
    [InlineData("GLIBC_TUNABLES", "glibc.cpu.hwcaps=-FMA,-AVX2")]
    public void BootstrapAndPosterior_OnAnotherProcessor_AreVerified(string variable, string value)
    {
        using Workspace workspace = Bundles.Of(
            $$"""
            { "name": "bootstrap", {{Bundles.DecayFit}}, "uncertainty": [{ "method": "bootstrap", "samples": 100 }] },
            { "name": "posterior", {{Bundles.DecayFit}},
              "uncertainty": [{ "method": "posterior", "samples": 400, "warmup": 150 }] },
            { "name": "clustered", {{Bundles.StudiesFit}} },
            { "name": "studies", {{Bundles.StudiesFit}}, "studyEffects": ["offset", "scatter"], "loss": "student",
              "anchor": "clustered", "crossValidation": "leave-one-study-out",
              "uncertainty": [{ "method": "bootstrap", "samples": 50 }] }
            """
        );
        var start = new ProcessStartInfo("dotnet", [typeof(App).Assembly.Location, "verify", "bundle.zip"])
        {
            WorkingDirectory = workspace.Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["SOLFIT_HOME"] = workspace.Home, [variable] = value },
        };

        Outcome outcome = Workspace.Finish(Process.Start(start)!).Succeeded();

        Assert.Matches("bootstrap +yes", outcome.Out);
        Assert.Matches("posterior +yes", outcome.Out);
        Assert.Matches("studies +yes", outcome.Out);
    }

    [Fact]
    public void FirstRelease_IsVerifiedOrNamesTheCorrection()
    {
        using Workspace workspace = OfFirstRelease();

        var (outcome, verdicts) = workspace.Verify();

        Assert.Equal(1, outcome.Exit);
        Assert.True((bool)verdicts["plain"]["verified"]!, outcome.Error);
        Assert.True((bool)verdicts["sigmas"]["verified"]!, outcome.Error);
        Assert.Equal("a robust loss", (string?)verdicts["robust"]["corrections"]);
        Assert.Equal("a cross-validation", (string?)verdicts["folds"]["corrections"]);
        Assert.DoesNotContain("no correction", outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("plain", null)]
    [InlineData("folds", "a cross-validation")]
    public void FirstRelease_Altered_IsNotExcusedByACorrection(string fit, string? corrections)
    {
        using Workspace workspace = OfFirstRelease();
        workspace.Alter(Bundles.ResultEntry(fit), result => result["covariance"]!["matrix"]!.Map(v => 100 * v));

        var (outcome, verdicts) = workspace.Verify();

        Assert.StartsWith("covariance.matrix", (string)verdicts[fit]["first"]!, StringComparison.Ordinal);
        Assert.Equal(corrections, (string?)verdicts[fit]["corrections"]);
        Assert.Contains(
            $"{fit}: no correction since solfit 0.1 accounts for 9",
            outcome.Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void FirstRelease_WithATableThatIsNowRefused_SaysSo()
    {
        using Workspace workspace = OfFirstRelease();
        workspace.Rewrite("data/2/synthetic-sigmas.csv", table =>
            table!.Replace("sigma", "dy", StringComparison.Ordinal)
        );

        var (outcome, verdicts) = workspace.Verify();

        Assert.Equal(1, outcome.Exit);
        Assert.Equal("a table or setting that is now refused", (string?)verdicts["sigmas"]["corrections"]);
    }
}

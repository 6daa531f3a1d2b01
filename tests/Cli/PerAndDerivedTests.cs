using Fitting.Results;

namespace Fitting.Tests.Cli;

public class PerAndDerivedTests
{
    private const string Fit = """
        { "name": "decay", "model": { "formula": "y = a*exp(-k*t)" }, "data": [{ "file": "runs.csv" }],
          "parameters": { "k": 1, "a": { "start": 1, "per": "batch" } },
          "derived": { "half": "ln(2)/k", "ratio": "a[FIRST]/a[SECOND]", "twice": "2e0*half" },
          "uncertainty": ["profile", { "method": "bootstrap", "samples": 50 }] }
        """;

    private static Workspace With(string first, string second)
    {
        var lines = Enumerable
            .Range(0, 12)
            .Select(i =>
                Invariant(
                    $"{(i < 6 ? first : second)},{i % 6},{(i < 6 ? 2 : 4) * Math.Exp(-0.5 * (i % 6)) + 0.02 * Math.Sin(i):F4}\n"
                )
            );
        return new Workspace()
            .Write("runs.csv", $"batch,t,y\n{string.Concat(lines)}")
            .Configure(
                Fit.Replace("FIRST", first, StringComparison.Ordinal)
                    .Replace("SECOND", second, StringComparison.Ordinal)
            );
    }

    [Theory]
    [InlineData("A", "B")]
    [InlineData("2", "10")]
    [InlineData("1.1", "1.10")]
    [InlineData("new gold", "old gold")]
    [InlineData("<b>old", "Ü&new")]
    public void Fit_IsPredictedReportedAndVerified(string first, string second)
    {
        using Workspace workspace = With(first, second);

        Outcome fit = workspace.Run("fit").Succeeded();

        Assert.Contains("not used: none", fit.Error);
        Assert.StartsWith("study,run,role,batch,t,", workspace.Read("out/decay/residuals.csv"));
        Assert.Matches(@"Pooled +12 ", workspace.Run("compare", "out/decay", "--file", "runs.csv").Succeeded().Out);
        FitResult result = workspace.Result("decay");
        Assert.Equal(["k", $"a[{first}]", $"a[{second}]"], result.Parameters.Select(p => p.Name));
        Close.Relative(0.5, result.Derived![1].Value, 0.02);
        Close.Relative(2 * result.Derived[0].StandardError!.Value, result.Derived[2].StandardError);
        Assert.Contains("Derived quantities", workspace.Read("out/decay/report.html"));
        Assert.DoesNotContain("<b>old", workspace.Read("out/decay/report.html"));
        string predicted = workspace.Run("predict", "out/decay", "t=0", $"batch={second}", "--bands").Succeeded().Out;
        Assert.Contains(Invariant($"{result.Parameters[2].Value:R}"), predicted);
        workspace.Run("predict", "out/decay", "t=0").Refused("batch is one of");
        workspace.Run("report", "--format", "html").Succeeded();
        workspace.Run("bundle").Succeeded();
        workspace.Run("verify", "out/bundle.zip").Succeeded();
    }

    [Fact]
    public void ChangedLabel_MakesTheResultStale()
    {
        using Workspace workspace = With("A", "B");
        workspace.Run("fit").Succeeded();
        double before = workspace.Result("decay")["k"].Value;

        workspace
            .Write("runs.csv", workspace.Read("runs.csv").Replace("A,5,", "B,5,", StringComparison.Ordinal))
            .Run("refit")
            .Succeeded();

        Assert.NotEqual(before, workspace.Result("decay")["k"].Value);
    }

    [Theory]
    [InlineData("ln(2)/kk", "Did you mean 'k'")]
    [InlineData("2*a", "a[A]")]
    [InlineData("k*t", "no parameter of this fit")]
    [InlineData("ln(2", "')' is missing")]
    public void BadExpression_IsRefusedAtItsPlace(string expression, string message)
    {
        using Workspace workspace = With("A", "B");

        workspace.Write(
            "fit-config.json",
            workspace.Read("fit-config.json").Replace("ln(2)/k", expression, StringComparison.Ordinal)
        );

        workspace.Run("fit").Refused("fit-config.json, line 4", message);
    }
}

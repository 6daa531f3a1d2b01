using Fitting.Modelling;
using Fitting.Optimizers;
using Fitting.Results;

namespace Fitting.Tests.Cli;

/// <summary>The fits of SyntheticCases/solver, run once as a user would.</summary>
public class SolverCaseTests
{
    private static readonly Lazy<Dictionary<string, FitResult>> Results = new(() =>
    {
        using var workspace = new Workspace();
        workspace.Run("fit", Repository.PathOf("tests/SyntheticCases/solver/fit-config.json"));
        return Directory
            .GetDirectories(workspace.PathOf("out"))
            .Select(folder => workspace.Result(Path.GetFileName(folder)))
            .ToDictionary(result => result.Name);
    });

    private static FitResult Converged(string name)
    {
        FitResult result = Results.Value[name];
        Assert.Equal(FitStatus.Converged, result.Status);
        return result;
    }

    [Theory]
    [InlineData("lang", "924.616")]
    [InlineData("grow111", "15964.4")]
    [InlineData("gauss1", "37.089")]
    public void Plateau_IsLeftByRestartsThatAreAnnounced(string name, string rss)
    {
        FitResult result = Converged(name);

        Close.Printed(rss, result.Statistics!.Rss);
        Assert.All(result.Parameters, p => Assert.NotNull(p.StandardError));
        result.Warns("restarted");
    }

    [Fact]
    public void QuadraticInTimeStamps_IsNotConvergedAndSaysToCentre()
    {
        FitResult result = Results.Value["stampq2"];

        Assert.Equal(FitStatus.NotConverged, result.Status);
        Assert.Contains("centre x", result.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void InfiniteSlopeAtABound_EndsOnTheBound()
    {
        FitResult result = Converged("sqb");

        Assert.Equal(0, result["b"].Value);
        Assert.True(result["b"].AtBound);
        Close.Printed("4.50175", result["a"].Value);
    }

    [Fact]
    public void BreakOnARow_IsConvergedWithANote()
    {
        FitResult result = Converged("kink");

        Close.Relative(7, result["k"].Value, 1e-8);
        Close.Printed("0.8866745", result.Statistics!.Rss);
        result.Warns("kink");
    }

    [Fact]
    public void SquareAtZero_IsConvergedAndNamesItsDirection()
    {
        FitResult result = Converged("square");

        Assert.Equal(0, result["s"].Value);
        Assert.Null(result["s"].StandardError);
        Close.Printed("4.80375", result["a"].Value);
        result.Warns("direction of s has collapsed");
    }

    [Fact]
    public void ExactData_HaveNoScatterAndNoProfile()
    {
        FitResult result = Converged("exl");

        Assert.Empty(result.Profiles);
        Assert.All(result.Warnings, warning =>
            Assert.Contains("no scatter to estimate from", warning, StringComparison.Ordinal)
        );
        result.Warns("There is no profile");
    }

    [Fact]
    public void CurvedRedundancy_SaysThatItsTangentIsLocal()
    {
        FitResult result = Converged("overp");

        Assert.True(Assert.Single(result.Combinations).IsLocal);
        result.Warns("near the optimum only");
    }

    [Fact]
    public void ZeroToThePowerZero_IsLeftByANudge()
    {
        FitResult result = Converged("pow00");

        Close.Absolute(2.012356, result["a"].Value, 1e-6);
        Close.Printed("0.596804", result["b"].Value);
    }

    [Fact]
    public void ErrorsInX_GiveDemingsSlope() => Close.Absolute(1.872607, Converged("deming")["b"].Value, 1e-6);

    // From SciPy's least_squares over a and the six true x together. The row at x = 0 moves to 0.158.
    [Fact]
    public void ErrorInXAtTheEdgeOfTheDomain_IsKept()
    {
        FitResult result = Converged("xe");

        Close.Relative(2.0047516, result["a"].Value, 1e-6);
        Close.Relative(0.0085959, result["a"].StandardError, 1e-3);
    }

    [Fact]
    public void FormulaForASolubility_HasLogResiduals()
    {
        FitResult result = Converged("g");

        Assert.Equal(ResidualKind.Log, result.Method!.Residuals["m_SiO2"]);
        Close.Printed("4.60698", result["a"].Value);
        Close.Printed("4786.88", result["b"].Value);
    }
}

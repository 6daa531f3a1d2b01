using Fitting.Data;
using Fitting.Objectives;
using Fitting.Results;
using static Fitting.Tests.Support.Synthetic;

namespace Fitting.Tests.Engine;

public class ProfileEndTests
{
    // Scatter that is the same on every machine.
    private static double Scatter(int i) => Math.Sin(2.4 * i * i);

    private static FitResult Profiled(string formula, Observation[] rows, params (string, ParameterSetting)[] starts) =>
        Fitter.Fit(Problem(formula, rows, starts) with { Profile = true });

    // As d grows the second term fits the last row alone, which is not significantly worse: no d is too large.
    [Theory]
    [InlineData(24, 1e-20)]
    [InlineData(24, 1e12)]
    [InlineData(150, 1)]
    public void TermThatComesToFitOneRow_HasNoUpperLimitWhereItOverflows(int count, double unit)
    {
        double Y(int i) => 3 * Math.Exp(-2.5 * i / count) + 0.15 * Math.Exp(1.5 * (i - count)) + 0.05 * Scatter(i);
        Observation[] rows = Points(Enumerable.Range(1, count).Select(i => ((double)i / count, unit * Y(i))));
        double d = 1.5 * count;

        FitResult result = Profiled(
            "y = a*exp(b*x) + c*exp(d*x)",
            rows,
            ("a", At(3 * unit)),
            ("b", At(-2.5)),
            ("c", At(0.15 * unit * Math.Exp(-d))),
            ("d", At(d))
        );

        Assert.InRange(result["d"].Intervals["profile"][0]!.Value, 0, result["d"].Value);
        Assert.Null(result["d"].Intervals["profile"][1]);
    }

    [Fact]
    public void StepThatOverflowsInsideTheEquation_HasNoUpperLimitOfItsSteepness()
    {
        Observation[] rows = Points(
            Enumerable.Range(1, 12).Select(i => ((double)i, 2 / (1 + Math.Exp(-5 * (i - 6.3))) + 0.25 * Scatter(i)))
        );
        (string, ParameterSetting)[] starts = [("a", At(2)), ("k", At(3)), ("m", At(6.3))];

        var safe = Profiled("y = a/(1 + exp(-k*(x - m)))", rows, starts)["k"].Intervals["profile"];
        var overflowing = Profiled("y = a*exp(k*(x - m))/(1 + exp(k*(x - m)))", rows, starts)["k"].Intervals["profile"];

        Assert.Null(safe[1]);
        Assert.Null(overflowing[1]);
        Close.Relative(safe[0]!.Value, overflowing[0], 1e-4);
    }

    [Fact]
    public void EndOfTheDomain_IsALimit()
    {
        Observation[] rows = Points(
            Enumerable.Range(1, 8).Select(i => ((double)i, 2 * Math.Sqrt(i - 0.98) + 0.8 * Scatter(i)))
        );

        FitResult result = Profiled("y = a*sqrt(x - b)", rows, ("a", At(2)), ("b", At(0)));
        ParameterProfile profile = result.Profiles.Single(each => each.Parameter == "b");

        Close.Relative(1, result["b"].Intervals["profile"][1], 1e-6);
        Assert.InRange(Math.Abs(profile.Tau[^1]), 0, 0.9 * profile.Critical);
    }
}

using Fitting.Data;
using Fitting.Optimizers;
using Fitting.Results;
using static Fitting.Tests.Support.Synthetic;

namespace Fitting.Tests.Engine;

public class VerdictTests
{
    // A repeatable stand-in for noise.
    private static Observation[] Curve(Func<double, double> truth, double from, double step, int count, double noise) =>
        Points(
            Enumerable
                .Range(0, count)
                .Select(i => (from + step * i, truth(from + step * i) + noise * Math.Sin(3.0 * i * i + 1)))
        );

    private static double Rss(FitResult result) => result.Statistics!.Rss!.Value;

    private static FitResult Converged(FitProblem problem)
    {
        FitResult result = Fitter.Fit(problem);
        Assert.True(result.Status == FitStatus.Converged, result.Reason);
        return result;
    }

    [Theory]
    [InlineData("y = a/(1 + exp(-b*(x - c)))", 40, 0.05, 620)]
    [InlineData("y = a*exp(-((x - c)/b)^2)", 40, 25, 620)]
    [InlineData("y = a*exp(b*x) + c", 0.5, 0.008, -20)]
    [InlineData("y = c + a*x/(b + x)", 4000, 300, 5)]
    public void StartOfOnes_FarFromTheRows_ReachesTheOptimum(string formula, double a, double b, double c)
    {
        FitProblem From(Observation[] rows, double a, double b, double c) =>
            Problem(formula, rows, ("a", At(a)), ("b", At(b)), ("c", At(c)));
        var model = From([], a, b, c).Model;
        Observation[] rows = Curve(
            x => Modelling.ModelExtensions.Predict(model, Conditions.Of(("x", x)), null, [a, b, c]),
            500,
            8,
            30,
            0.3
        );

        Close.Relative(Rss(Converged(From(rows, a, b, c))), Rss(Converged(From(rows, 1, 1, 1))), 1e-7);
    }

    [Theory]
    [InlineData("y = c + a*exp(-k*x^2)", 1e-7)]
    [InlineData("y = c + a*exp(-x^2/k)", 1e7)]
    [InlineData("y = c + a*exp(-10^k*x/1e-6)", -9.5)]
    public void StartOfOnes_ManyPowersOfTenOff_ReachesTheOptimum(string formula, double k)
    {
        FitProblem From(Observation[] rows, double a, double k) =>
            Problem(formula, rows, ("a", At(a)), ("k", At(k)), ("c", At(1)));
        var model = From([], 5, k).Model;
        Observation[] rows = Curve(
            x => Modelling.ModelExtensions.Predict(model, Conditions.Of(("x", x)), null, [5, k, 1]),
            0,
            500,
            20,
            0.05
        );

        Close.Relative(Rss(Converged(From(rows, 5, k))), Rss(Converged(From(rows, 1, 1))), 1e-7);
    }

    [Fact]
    public void Plateau_OnWhichAWeakPriorHoldsTheRate_IsLeft()
    {
        Observation[] rows = Curve(x => 5 * (1 - Math.Exp(-0.002 * x)), 100, 150, 13, 0.05);
        FitResult result = Converged(
            Problem("y = a*(1 - exp(-k*x))", rows, ("a", At(1)), ("k", new() { Start = 1, Prior = new(1, 1) }))
        );

        Close.Relative(0.002, result["k"].Value, 0.05);
        result.Warns("restarted");
    }

    [Theory]
    [InlineData(1e-9, 1e6)]
    [InlineData(1e6, 1e-9)]
    public void SquaresAtZero_InAnyUnits_AreAllCollapsed(double unitOfX, double unitOfY)
    {
        Observation[] rows = Curve(x => unitOfY * (5 - 0.1 * x / unitOfX), unitOfX, unitOfX, 10, 0.05 * unitOfY);
        FitResult result = Converged(Problem("y = a + (s^2 + t^2)*x", rows, ("a", At(1)), ("s", At(1)), ("t", At(2))));

        Close.Relative(
            Converged(Problem("y = a", rows, ("a", At(1))))["a"].StandardError!.Value,
            result["a"].StandardError
        );
        result.Warns("direction of s, t has collapsed");
    }

    [Fact]
    public void StartWithoutALogarithm_IsMerelyPoor()
    {
        FitProblem problem = Problem("y = a + b*x", D, ("a", At(-10)), ("b", At(1))) with
        {
            Residual = Modelling.ResidualKind.Log,
        };

        Close.Absolute(2, Converged(problem)["b"].Value, 0.1);
        Assert.Contains("not positive", Fitter.Fit(problem with { Free = [] }).Reason, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(30)]
    [InlineData(200)]
    [InlineData(700)]
    public void Restarts_SmallBudget_KeepItAndClaimNothingFalse(int budget)
    {
        Observation[] rows = Curve(x => 10 + 80 * Math.Exp(-Math.Pow((x - 530) / 5, 2)), 500, 1.5, 40, 1);
        FitProblem problem = Problem(
            "y = c + a*exp(-((x - m)/s)^2)",
            rows,
            ("a", At(1)),
            ("m", At(1)),
            ("s", At(1)),
            ("c", At(1))
        );
        FitResult result = Fitter.Fit(problem with { Optimizer = new LevenbergMarquardt { Evaluations = budget } });

        Assert.InRange(result.Statistics!.Evaluations, 1, budget);
        Assert.Equal(Rss(result) < 30, result.Status == FitStatus.Converged);
    }

    [Fact]
    public void OptimumAtInfinity_IsAPlateauUnlessItHasABound()
    {
        // The rows fall with x, so a rising curve does best by being saturated from the first.
        Observation[] rows = Curve(x => 10 - 0.1 * x, 1, 1, 10, 0.01);
        FitResult free = Fitter.Fit(Problem("y = a*(1 - exp(-k*x))", rows, ("a", At(5)), ("k", At(1))));
        FitResult bounded = Converged(Problem("y = a*(1 - exp(-k*x))", rows, ("a", At(5)), ("k", At(1, max: 1000))));

        Assert.Equal(FitStatus.NotConverged, free.Status);
        Assert.Contains("plateau", free.Reason, StringComparison.Ordinal);
        free.DoesNotWarn("cannot determine");
        Assert.True(bounded["k"].AtBound);
        Close.Relative(rows.Average(row => row.Value), bounded["a"].Value);
    }

    [Fact]
    public void PoleBetweenTwoRows_IsNotTakenForTheOptimum()
    {
        Observation[] rows = Curve(x => 4600 * x / (7.4 + x), 1.4, 0.75, 57, 10);

        Close.Relative(7.4, Converged(Problem("y = a*x/(b + x)", rows, ("a", At(1)), ("b", At(1))))["b"].Value, 0.02);
    }

    [Fact]
    public void StartOnTheSmallerOfTwoPeaks_StaysThere()
    {
        Observation[] rows = Curve(
            x => Math.Exp(-Math.Pow(x - 5, 2)) + 4 * Math.Exp(-Math.Pow(x - 15, 2)),
            0,
            0.25,
            80,
            0.01
        );
        FitResult result = Converged(
            Problem("y = a*exp(-((x - m)/s)^2)", rows, ("a", At(7)), ("m", At(4.5)), ("s", At(1.5)))
        );

        Close.Absolute(5, result["m"].Value, 0.02);
        Assert.Equal(0, result.Search!.Restarts);
    }

    [Theory]
    [InlineData(1.7e9, 10, "y = a + b*x + c*x^2 + d*x^3")]
    [InlineData(2.46e6, 0.25, "y = a + b*x + c*x^2 + d*x^3")]
    public void PolynomialInALargeNarrowX_FromAnyStart_SaysToCentre(double from, double step, string formula) =>
        Assert.All([0.0, 1.0], start =>
        {
            Observation[] rows = Curve(x => Math.Pow((x - from) / step / 10, 3), from, step, 30, 0.01);
            FitResult result = Fitter.Fit(
                Problem(formula, rows, ("a", At(start)), ("b", At(start)), ("c", At(start)), ("d", At(start)))
            );

            Assert.Equal(FitStatus.NotConverged, result.Status);
            Assert.Contains("centre x", result.Reason, StringComparison.Ordinal);
        });

    [Fact]
    public void RedundancyInALargeNarrowX_IsNotBlamedOnRounding()
    {
        FitResult result = Converged(
            Problem("y = a + (b + c)*x", Curve(x => x - 1e6, 1e6, 1, 20, 0.1), ("a", At(1)), ("b", At(1)), ("c", At(1)))
        );

        Assert.Equal("b + c", Assert.Single(result.Combinations).Expression);
        Assert.False(result.Combinations[0].IsLocal);
    }

    [Fact]
    public void KinkAcrossTheAxes_IsConvergedAtTheConstrainedOptimum()
    {
        // The row at the corner lies below the V, and holds the corner there: u + 7v = 0.
        Observation[] rows = Curve(x => 1 + 2 * Math.Abs(x - 7) - (x == 7 ? 1.5 : 0), 1, 1, 13, 0.1);
        FitResult result = Converged(Problem("y = a + abs(u + v*x)", rows, ("a", At(0)), ("u", At(-5)), ("v", At(1))));

        Close.Relative(
            Rss(Converged(Problem("y = a + v*abs(x - 7)", rows, ("a", At(0)), ("v", At(1))))),
            Rss(result),
            1e-8
        );
        result.Warns("kink");
    }

    [Fact]
    public void TwoRatesThatMerge_AreConvergedWithANote()
    {
        // A sum of two decays with positive amplitudes cannot bend this way, so it does best as one.
        Observation[] rows = Curve(x => 5 * Math.Exp(-0.3 * x - 0.02 * x * x), 0, 0.5, 20, 0.01);
        FitResult two = Converged(
            Problem("y = a*(exp(-j*x) + exp(-k*x))", rows, ("a", At(2)), ("j", At(0.1)), ("k", At(1)))
        );

        Close.Relative(Rss(Converged(Problem("y = a*exp(-k*x)", rows, ("a", At(2)), ("k", At(1))))), Rss(two), 1e-8);
        two.Warns("has collapsed");
        Assert.Null(two["j"].StandardError);
    }

    [Fact]
    public void AmplitudeOnItsBound_LeavesItsRateUndeterminedAndIsConverged()
    {
        FitResult result = Converged(
            Problem(
                "y = c + a*exp(-k*x)",
                Curve(x => 1 + 0.1 * x, 0, 1, 12, 0.01),
                ("a", At(1, min: 0)),
                ("k", At(1, 0.1, 5)),
                ("c", At(1))
            )
        );

        Assert.True(result["a"].AtBound);
        Assert.Null(result["k"].StandardError);
    }

    [Fact]
    public void EdgeOfTheDomainWithoutABound_IsNamed()
    {
        FitResult result = Fitter.Fit(
            Problem("y = a + sqrt(b)*x", Curve(x => 5 - 0.1 * x, 1, 1, 8, 0.01), ("a", At(1)), ("b", At(1)))
        );

        Assert.Equal(FitStatus.NotConverged, result.Status);
        Assert.Contains("where the model ends, at b =", result.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void NoFiniteDerivativeNearTheStart_NamesTheParameterAndTheRow()
    {
        FitResult result = Fitter.Fit(
            Problem(
                "y = a*x + sqrt(b - x) + sqrt(x - b)",
                Points((2, 1), (2, 1.1), (2, 0.9)),
                ("a", At(1)),
                ("b", At(2))
            )
        );

        Assert.Equal(FitStatus.Failed, result.Status);
        Assert.Contains("by b, on 3 rows, first at study synthetic, run 1", result.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void ExactData_AreNotSampled()
    {
        FitProblem problem = Problem("y = a + b*x", Curve(x => 1 + 0.1 * x, 0, 1, 8, 0), ("a", At(0)), ("b", At(1)));
        FitResult result = Converged(problem with { Posterior = new(), Bootstrap = new() });

        Assert.Null(result.Posterior);
        result.Warns("There is no bootstrap or posterior: there is no scatter to estimate from");
    }
}

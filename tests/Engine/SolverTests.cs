using Fitting.Data;
using Fitting.Modelling;
using Fitting.Optimizers;
using Fitting.Results;
using static Fitting.Tests.Support.Synthetic;

namespace Fitting.Tests.Engine;

public class SolverTests
{
    [Theory]
    [InlineData(0, 0.0, 10.0)]
    [InlineData(10, 0.0, 10.0)]
    [InlineData(1e-13, null, null)]
    [InlineData(1e-300, null, null)]
    [InlineData(0, null, null)]
    [InlineData(-1e12, null, null)]
    public void Slope_AwkwardStart_IsFound(double start, double? min, double? max)
    {
        FitResult result = Fitter.Fit(Problem("y = b*x", D, ("b", At(start, min, max))));

        Assert.Equal(FitStatus.Converged, result.Status);
        Close.Relative(1.99, result["b"].Value, 1e-13);
    }

    [Fact]
    public void Slope_ZeroAsUpperBound_IsFound() =>
        Close.Relative(
            -1.99,
            Fitter
                .Fit(Problem("y = b*x", [.. D.Select(row => row with { Value = -row.Value })], ("b", At(0, -5, 0))))[
                    "b"
                ]
                .Value,
            1e-13
        );

    [Fact]
    public void Optimum_OnABound_IsMarkedAndHasNoError()
    {
        FitResult result = Fitter.Fit(Problem("y = b*x", D, ("b", At(0.5, 0, 1))));

        Assert.Equal(FitStatus.Converged, result.Status);
        Assert.True(result["b"] is { Value: 1, AtBound: true, StandardError: null, Intervals.Count: 0 });
    }

    [Fact]
    public void Optimum_OneParameterOnABound_TheOtherIsRefitted()
    {
        FitResult result = Fitter.Fit(Problem("y = a + b*x", D, ("a", At(0)), ("b", At(1, max: 1.5))));

        Close.Relative(5 - 1.5 * 2.5, result["a"].Value, 1e-12);
        Assert.NotNull(result["a"].StandardError);
    }

    [Theory]
    [InlineData(1e4, null)]
    [InlineData(0, 0.0)]
    public void Step_LeavesTheDomain_IsRejected(double start, double? min) =>
        Close.Relative(3.9601, Fitter.Fit(Problem("y = sqrt(b)*x", D, ("b", At(start, min))))["b"].Value, 1e-12);

    [Theory]
    [InlineData("y = (a + b)*x", "a + b", 1.99)]
    [InlineData("y = (a - 1000*b)*x", "a - 1000*b", 1.99)]
    public void Rank_Lost_NamesWhatIsDetermined(string formula, string combination, double value)
    {
        FitResult result = Fitter.Fit(Problem(formula, D, ("a", At(1)), ("b", At(3))));

        Assert.Equal(FitStatus.Converged, result.Status);
        Assert.All(result.Parameters, p => Assert.True(p is { Identifiable: false, StandardError: null }));
        Assert.Equal(combination, Assert.Single(result.Combinations).Expression);
        Close.Relative(value, result.Combinations[0].Value, 1e-9);
        Close.Relative(
            Fitter.Fit(Problem("y = b*x", D, ("b", At(1))))["b"].StandardError!.Value,
            result.Combinations[0].StandardError
        );
        Assert.Contains(result.Warnings, warning => warning.Contains(combination, StringComparison.Ordinal));
    }

    [Fact]
    public void Rank_LostAmongOthers_TheRestKeepTheirErrors()
    {
        FitResult redundant = Fitter.Fit(
            Problem("y = c + a*b*x + 0*d", [.. D, .. D], ("a", At(1)), ("b", At(3)), ("c", At(0)), ("d", At(1)))
        );
        FitResult plain = Fitter.Fit(Problem("y = c + b*x", [.. D, .. D], ("b", At(3)), ("c", At(0))));

        Assert.Equal(["a", "b", "d"], redundant.Parameters.Where(p => !p.Identifiable).Select(p => p.Name));
        Close.Relative(plain["c"].StandardError!.Value, redundant["c"].StandardError);
    }

    [Theory]
    [InlineData("y = a*b*x")]
    [InlineData("y = a^2*x + 0*b")]
    public void Start_OnASaddle_IsNotCalledConverged(string formula) =>
        Close.Relative(0.097, Fitter.Fit(Problem(formula, D, ("a", At(0)), ("b", At(0)))).Statistics!.Rss, 1e-9);

    [Fact]
    public void Optimum_AtInfinity_GivesNoErrorBars()
    {
        FitResult result = Fitter.Fit(
            Problem(
                "y = a*(1 - exp(-k*x))",
                Points((1, 1), (2, 2.1), (3, 3.3), (4, 4.6)),
                ("a", At(10)),
                ("k", At(0.1, min: 1e-300))
            )
        );

        Assert.All(result.Parameters, p => Assert.True(p.StandardError is null || p.StandardError > Math.Abs(p.Value)));
    }

    [Fact]
    public void PerfectFit_AbsoluteSigmas_KeepsItsErrors()
    {
        FitResult result = Fitter.Fit(
            Problem("y = a + b*x", Points((0, 0), (1, 1), (2, 2)).WithSigma(1), ("a", At(1)), ("b", At(3))) with
            {
                ScaleCovariance = false,
            }
        );

        Assert.Equal(FitStatus.Converged, result.Status);
        Close.Printed("0.7071", result["b"].StandardError);
        Close.Printed("0.9129", result["a"].StandardError);
        Close.Relative(1 + 1.959963984540054 * Math.Sqrt(0.5), result["b"].Intervals["covariance"][1], 1e-9);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(8)]
    public void Budget_RunsOut_ReportsTheCostAtItsParameters(int budget)
    {
        FitResult result = Fitter.Fit(
            Problem("y = a*exp(k*x)", D, ("a", At(100)), ("k", At(3))) with
            {
                Optimizer = new LevenbergMarquardt { Evaluations = budget },
            }
        );

        Assert.Equal(FitStatus.NotConverged, result.Status);
        Assert.InRange(result.Statistics!.Evaluations, 1, budget);
        Close.Relative(
            D.Sum(row =>
                Math.Pow(result["a"].Value * Math.Exp(result["k"].Value * row.Conditions["x"]) - row.Value, 2)
            ),
            result.Statistics.Rss,
            1e-12
        );
        Assert.All(result.Parameters, p => Assert.Null(p.StandardError));
    }

    [Fact]
    public void Start_ModelHasNoValue_FailsAndNamesTheRow()
    {
        FitResult result = Fitter.Fit(Problem("y = ln(b - x)", D, ("b", At(2.5))));

        Assert.Equal(FitStatus.Failed, result.Status);
        Assert.Contains("2 rows, first at study synthetic, run 3", result.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void Line_OnD_HasTheTextbookStatistics()
    {
        FitResult result = Fitter.Fit(Problem("y = a + b*x", D, ("a", At(0)), ("b", At(1))));

        // Sxx = 5, RSS = 0.082, two degrees of freedom, for which P(|T| > t) = 1 − t/√(2 + t²).
        double error = Math.Sqrt(0.041 / 5),
            t = 1.94 / error;
        Close.Relative(1.94, result["b"].Value, 1e-12);
        Close.Relative(error, result["b"].StandardError, 1e-10);
        Close.Relative(t, result["b"].TValue, 1e-10);
        Close.Relative(1 - t / Math.Sqrt(2 + t * t), result["b"].PValue, 1e-8);
        Close.Relative(1.94 + 4.302652729749 * error, result["b"].Intervals["covariance"][1], 1e-9);
        double cosine = 10 / Math.Sqrt(4 * 30);
        Close.Relative(-cosine, result.Covariance!.Correlation[0][1], 1e-10);
        Close.Relative(Math.Sqrt((1 + cosine) / (1 - cosine)), result.Statistics!.ConditionNumber, 1e-10);
    }

    [Fact]
    public void Line_ThroughTwoPoints_SaysWhyItHasNoErrors()
    {
        FitResult result = Fitter.Fit(Problem("y = a + b*x", D[..2], ("a", At(0)), ("b", At(1))));

        Assert.Equal(FitStatus.Converged, result.Status);
        Assert.All(result.Parameters, p =>
            Assert.True(p.StandardError is null && p.Note!.Contains("degrees of freedom", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void Bounds_RandomLinearProblems_MeetTheOptimalityConditions() => Seeded.Repeat(200, random =>
        {
            Observation[] rows = Points(Enumerable.Range(0, 12).Select(i => (i / 6.0, 3 * random.Gaussian())));
            FitResult result = Fitter.Fit(
                Problem(
                    "y = p0 + p1*x + p2*x^2 + p3*x^3",
                    rows,
                    [.. Enumerable.Range(0, 4).Select(k => ($"p{k}", At(random.Next(-1, 2), -1, 1)))]
                )
            );

            Assert.Equal(FitStatus.Converged, result.Status);
            foreach (var (k, p) in result.Parameters.Index())
            {
                double slope = result.Rows.Sum(row => row.Residual!.Value * Math.Pow(row.Conditions["x"], k));
                Assert.True(
                    p.Value == 1 ? slope < 1e-8
                    : p.Value == -1 ? slope > -1e-8
                    : Math.Abs(p.Value) < 1 && Math.Abs(slope) < 1e-8
                );
            }
        });

    [Fact]
    public void ValueModel_CentralDifferences_AgreeWithExactDerivatives()
    {
        FitResult exact = Fitter.Fit(
            Problem("y = a*x^k + c", [.. D, .. Points((5, 10.3))], ("a", At(1)), ("k", At(1)), ("c", At(1e-13)))
        );
        FitResult numeric = Fitter.Fit(new("synthetic", new PowerLaw(), [.. D, .. Points((5, 10.3))]));

        Assert.Equal(FitStatus.Converged, numeric.Status);
        Assert.All(exact.Parameters, p => Close.Relative(p.Value, numeric[p.Name].Value));
        Assert.All(exact.Parameters, p => Close.Relative(p.StandardError!.Value, numeric[p.Name].StandardError));
    }

    private sealed class PowerLaw : ValueModel
    {
        public override ModelInfo Info { get; } =
            new("power-law", [new("a", "", 1), new("k", "", 1), new("c", "", 1e-13)], [new("x", "")], [new("y", "")]);

        protected override double Evaluate(Query query, ReadOnlySpan<double> p) =>
            p[0] * Math.Pow(query.Conditions["x"], p[1]) + p[2];
    }
}

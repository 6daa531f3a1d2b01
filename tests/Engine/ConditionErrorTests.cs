using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Optimizers;
using Fitting.Results;
using Fitting.Uncertainty;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using MathNet.Numerics.Statistics;
using static Fitting.Tests.Support.Synthetic;

namespace Fitting.Tests.Engine;

public class ConditionErrorTests
{
    private static Observation[] Measure(
        Random random,
        Func<double, double> truth,
        double sigmaX,
        double sigmaY,
        int count = 25
    )
    {
        var points = Enumerable
            .Range(0, count)
            .Select(i => 1 + 9.0 * i / count)
            .Select(x => (x + sigmaX * random.Gaussian(), truth(x) + sigmaY * random.Gaussian()));
        return
        [
            .. Points([.. points])
                .WithSigma(sigmaY)
                .Select(row => row with { ConditionSigmas = Conditions.Of(("x", sigmaX)) }),
        ];
    }

    private static FitProblem Line(Observation[] rows) => Problem("y = a + b*x", rows, ("a", At(0)), ("b", At(1)));

    [Fact]
    public void Line_AnyRatioOfErrors_HasDemingsSlope() => Seeded.Repeat(20, random =>
        {
            double sigmaX = random.Between(0.05, 1.5);
            double sigmaY = Math.Pow(10, random.Between(-2, 0.5));
            Observation[] rows = Measure(random, x => 1 + 2 * x, sigmaX, sigmaY);
            double[] x = [.. rows.Select(row => row.Conditions["x"])];
            double[] y = [.. rows.Select(row => row.Value)];
            double ratio = Math.Pow(sigmaY / sigmaX, 2);
            double excess = y.Variance() - ratio * x.Variance();
            double slope =
                (excess + Math.Sqrt(excess * excess + 4 * ratio * Math.Pow(x.Covariance(y), 2)))
                / (2 * x.Covariance(y));

            Close.Relative(slope, Fitter.Fit(Line(rows))["b"].Value, 1e-8);
        });

    [Theory]
    [InlineData("y = a*exp(b*x)", 2, 0.4)]
    [InlineData("y = a*x/(b + x)", 8, 2)]
    [InlineData("y = a*exp(-(x - b)^2/4)", 10, 5)]
    public void Curve_EqualsAFitOfTheParametersAndEveryTrueXTogether(string formula, double a, double b) =>
        Seeded.Repeat(3, random =>
        {
            const double SigmaX = 0.2;
            const double SigmaY = 0.05;
            FitProblem From(Observation[] rows) => Problem(formula, rows, ("a", At(a)), ("b", At(b)));
            Model model = From([]).Model;
            double Value(double x, double a, double b) => model.Predict(Conditions.Of(("x", x)), null, [a, b]);
            Observation[] rows = Measure(random, x => Value(x, a, b), SigmaX, SigmaY, count: 15);
            Vector<double> Residuals(Vector<double> p, Vector<double> _) =>
                Vector<double>.Build.DenseOfEnumerable(
                    rows.SelectMany(
                        (row, i) =>
                            (double[])
                                [
                                    (Value(p[i + 2], p[0], p[1]) - row.Value) / SigmaY,
                                    (p[i + 2] - row.Conditions["x"]) / SigmaX,
                                ]
                    )
                );
            var zeros = Vector<double>.Build.Dense(2 * rows.Length);
            var whole = new LevenbergMarquardtMinimizer().FindMinimum(
                ObjectiveFunction.NonlinearModel(Residuals, zeros, zeros),
                [a, b, .. rows.Select(row => row.Conditions["x"])]
            );

            Assert.All(Fitter.Fit(From(rows)).Parameters.Index(), p =>
            {
                Close.Absolute(whole.MinimizingPoint[p.Index], p.Item.Value, 0.01 * whole.StandardErrors[p.Index]);
                Close.Relative(whole.StandardErrors[p.Index], p.Item.StandardError, 0.01);
            });
        });

    [Theory]
    [InlineData(Resampling.Rows)]
    [InlineData(Resampling.Residuals)]
    public void Line_EveryInterval_IsCentredOnTheUnbiasedSlope(Resampling resample)
    {
        FitProblem problem = Line(Measure(new(4), x => 1 + 2 * x, sigmaX: 1, sigmaY: 0.3, count: 200));
        ParameterEstimate b = Fitter.Fit(
            problem with
            {
                Profile = true,
                Bootstrap = new(300, resample),
                Posterior = new(600, 1, 100),
            }
        )["b"];

        Assert.InRange(
            Fitter.Fit(problem with { ErrorsInVariables = false })["b"].Value,
            1,
            b.Value - 3 * b.StandardError!.Value
        );
        Assert.Equal(4, b.Intervals.Count);
        Assert.All(b.Intervals.Values, ends =>
            Close.Absolute(b.Value, (ends[0] + ends[1]) / 2, 0.5 * b.StandardError!.Value)
        );
    }

    [Theory]
    [InlineData("y = a + b*x")]
    [InlineData("y = a*exp(b*x)")]
    public void ExactY_ATinySigmaOfAnySize_GivesOneResult(string formula)
    {
        Observation[] rows = Measure(new(6), x => Math.Exp(0.3 * x), sigmaX: 0.2, sigmaY: 1e-5);
        FitResult Fit(double sigma) =>
            Fitter.Fit(Problem(formula, rows.WithSigma(sigma), ("a", At(1)), ("b", At(0.5))));

        Close.Same(Fit(1e-5)["b"], Fit(1e-10)["b"]);
        Fit(1e-10).DoesNotWarn("no scatter");
    }

    [Fact]
    public void RowsThatWouldLeaveTheDomain_StayAtItsEdge()
    {
        Observation[] inside = Measure(new(7), x => 2 * Math.Sqrt(x), sigmaX: 0.1, sigmaY: 0.05, count: 8);
        Observation atEdge = Points((0, -0.25)).WithSigma(0.05)[0];
        FitResult Fit(Observation row) =>
            Fitter.Fit(Problem("y = c + a*sqrt(x)", [.. inside, row], ("a", At(1)), ("c", At(0))));

        Close.Same(Fit(atEdge)["a"], Fit(atEdge with { ConditionSigmas = Conditions.Of(("x", 0.1)) })["a"]);
    }

    [Fact]
    public void HalfBrackets_WithLargeErrorsInX_AreWarnedOf()
    {
        Observation[] rows = Measure(new(8), x => 2 * x, sigmaX: 1, sigmaY: 0.5, count: 200);
        Observation Censored(Observation row) =>
            row.Value > 15 ? row with { Kind = ObservationKind.LowerBound, Value = 15 } : row;

        Fitter.Fit(Line([.. rows.Select(Censored)])).Warns("can bias the fit");
    }

    [Fact]
    public void Line_NoSigmaOfY_TakesTheErrorsOfXAsAbsolute()
    {
        Observation[] rows =
        [
            .. Measure(new(5), x => 1 + 2 * x, sigmaX: 0.6, sigmaY: 1.5, count: 2000)
                .Select(row => row with { Sigma = null }),
        ];
        FitResult result = Fitter.Fit(Line(rows));

        Close.Absolute(2, result["b"].Value, 2.5 * result["b"].StandardError!.Value);
        Close.Relative(1.5, result.Statistics!.NoiseLevels["y"], 0.06);
    }

    [Theory]
    [InlineData(1066.8, 9327)]
    [InlineData(1066.9, 9330)]
    [InlineData(1067, 9000)]
    [InlineData(1069, 7000)]
    public void Solubility_AtTheEndPointOrBesideMelting_KeepsFiniteErrors(double celsius, double bar)
    {
        Model model = ModelCatalog.Create("subregular");
        Observation Row(Conditions state, double factor) =>
            new(state, "x_SiO2", factor * model.Predict(state))
            {
                Sigma = 0.02 * model.Predict(state),
                ConditionSigmas = Conditions.Of(("T", 3), ("P", 300)),
                Study = "synthetic",
            };
        Observation[] rows =
        [
            Row(Literature.At(700, 10), 1.01),
            Row(Literature.At(900, 10), 0.98),
            Row(Literature.At(1000, 15), 1.02),
            Row(Literature.At(celsius, bar / 1000), 1.1),
        ];
        FitResult result = Fitter.Fit(new("synthetic", model, rows) { Free = ["ws0"] });

        Assert.True(result.Status == FitStatus.Converged, result.Reason);
        Close.Absolute(92631, result["ws0"].Value, 300);
        Assert.InRange(result["ws0"].StandardError!.Value, 10, 1000);
        Assert.InRange(result.Rows[3].Diagnostics!.EffectiveSigma, 0.02, 10);
    }
}

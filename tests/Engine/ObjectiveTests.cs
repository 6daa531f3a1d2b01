using Fitting.Data;
using Fitting.Modelling;
using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Results;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;
using static Fitting.Tests.Support.Synthetic;

namespace Fitting.Tests.Engine;

public class ObjectiveTests
{
    [Fact]
    public void SigmasAndWeights_Constant_GiveTheWeightedMean()
    {
        Observation[] rows = [Points((0, 1))[0] with { Sigma = 0.5 }, Points((0, 4))[0] with { Sigma = 1, Weight = 2 }];
        FitResult result = Fitter.Fit(Problem("y = a", rows, ("a", At(0))) with { ScaleCovariance = false });

        Close.Relative((4 * 1 + 2 * 4) / 6.0, result["a"].Value, 1e-12);
        Close.Relative(Math.Sqrt(1 / 6.0), result["a"].StandardError, 1e-12);
        Close.Relative(4 * 1 + 2 * 4, result.Statistics!.Rss, 1e-12);
        Close.Relative(Math.Sqrt(12 / 6.0), Fitter.Fit(Problem("y = a", rows, ("a", At(0))))["a"].StandardError, 1e-12);
    }

    [Theory]
    [InlineData(ResidualKind.Absolute, 2.5)]
    [InlineData(ResidualKind.Log, 2)]
    [InlineData(ResidualKind.Relative, 1.25 / 1.0625)]
    public void Residual_Constant_GivesItsOwnMean(ResidualKind kind, double mean) =>
        Close.Relative(
            mean,
            Fitter.Fit(Problem("y = a", Points((0, 1), (0, 4)), ("a", At(3))) with { Residual = kind })["a"].Value,
            1e-10
        );

    [Fact]
    public void Prior_AbsoluteSigmas_GivesTheConjugatePosterior()
    {
        FitResult result = Fitter.Fit(
            Problem("y = b*x", D.WithSigma(0.5), ("b", new() { Start = 0, Prior = new(1, 0.1) })) with
            {
                ScaleCovariance = false,
            }
        );

        Close.Relative((120 * 1.99 + 100 * 1) / 220, result["b"].Value, 1e-12);
        Close.Relative(1 / Math.Sqrt(220), result["b"].StandardError, 1e-12);
    }

    [Fact]
    public void Prior_RelativeSigmas_IsTheConjugateOneAtTheScatterThatItLeaves()
    {
        FitResult result = Fitter.Fit(
            Problem("y = b*x", D.WithSigma(0.5), ("b", new() { Start = 0, Prior = new(2.1, 0.05) }))
        );
        double b = result["b"].Value;
        double precision = 30 / Math.Pow(result.Statistics!.TypicalScatter["y"], 2);
        double leverage = precision / (precision + 400);

        Close.Relative(leverage * 1.99 + (1 - leverage) * 2.1, b);
        Close.Relative(1 / Math.Sqrt(precision + 400), result["b"].StandardError);
        Close.Relative(D.Sum(row => Math.Pow(b * row.Conditions["x"] - row.Value, 2)) / (4 - leverage), 30 / precision);
    }

    [Fact]
    public void Prior_NoSigmas_IsWeighedAgainstTheScatterAndNotAgainstOne()
    {
        FitResult Scaled(double unit) =>
            Fitter.Fit(
                Problem(
                    "y = b*x",
                    [.. D.Select(row => row with { Value = row.Value * unit })],
                    ("b", new() { Start = unit, Prior = new(2.1 * unit, 0.2 * unit) })
                )
            );

        Assert.InRange(Scaled(1)["b"].Value, 1.991, 1.995);
        Close.Relative(Scaled(1)["b"].Value * 1e-3, Scaled(1e-3)["b"].Value);
    }

    [Fact]
    public void Prior_FewerRowsThanParameters_MakesTheFitPossible()
    {
        FitProblem problem = Problem(
            "y = a + b*x",
            D[..1].WithSigma(0.1),
            ("a", new() { Prior = new(0, 1) }),
            ("b", At(1))
        );

        Close.Relative(2.1, Fitter.Fit(problem)["b"].Value);
        Assert.Throws<TooFewRowsException>(() =>
            Fitter.Fit(Problem("y = a + b*x", D[..1], ("a", At(0)), ("b", At(1))))
        );
    }

    [Theory]
    [InlineData(LossKind.Huber)]
    [InlineData(LossKind.SoftL1)]
    [InlineData(LossKind.Cauchy)]
    public void RobustLoss_OneBlunderInSmallNumbers_IsSetAside(LossKind kind)
    {
        var random = new Random(1);
        Observation[] rows = Points(
            Enumerable
                .Range(1, 30)
                .Select(i => ((double)i, 1e-4 * (2 * i + 0.1 * random.Gaussian() + (i == 28 ? 40 : 0))))
        );
        FitProblem problem = Problem("y = b*x", rows, ("b", At(1)));
        FitResult robust = Fitter.Fit(problem with { Loss = new(kind) });

        Assert.Equal(FitStatus.Converged, robust.Status);
        Assert.InRange(Fitter.Fit(problem)["b"].Value, 2.1e-4, 2.2e-4);
        Close.Absolute(2e-4, robust["b"].Value, 3 * robust["b"].StandardError!.Value);
        Assert.InRange(robust["b"].StandardError!.Value, 0.5e-7, 2e-7);
    }

    [Theory]
    [InlineData(LossKind.Huber)]
    [InlineData(LossKind.SoftL1)]
    [InlineData(LossKind.Cauchy)]
    public void RobustLoss_StatedSigmas_SolvesItsEstimatingEquationAtTheirScale(LossKind kind)
    {
        double[] y = [0.1, -0.4, 0.5, 1.9, 9];
        double Psi(double z) =>
            kind switch
            {
                LossKind.Huber => Math.Clamp(z, -1, 1),
                LossKind.SoftL1 => z / Math.Sqrt(1 + z * z),
                _ => z / (1 + z * z),
            };
        FitProblem problem = Problem("y = a", Points(y.Select(value => (0.0, value))).WithSigma(1), ("a", At(0))) with
        {
            Loss = new(kind) { Tuning = 1 },
        };
        double absolute = Fitter.Fit(problem with { ScaleCovariance = false })["a"].Value;
        double relative = Fitter.Fit(problem)["a"].Value;
        double medianScale =
            y.Select(value => Math.Abs(relative - value)).Order().ElementAt(2) / Normal.InvCDF(0, 1, 0.75);

        Close.Absolute(0, y.Sum(value => Psi(absolute - value)), 1e-9);
        Close.Absolute(0, y.Sum(value => Psi((relative - value) / medianScale)), 1e-6);
    }

    [Theory]
    [InlineData(9.5, 0.03, 1)]
    [InlineData(9.5, 0.003, 3)]
    [InlineData(300, null, 2)]
    public void Cauchy_BlundersWithMuchLeverage_DoNotCaptureTheFit(double x, double? sigma, int count)
    {
        var random = new Random(3);
        Observation[] good = Points([
            .. Enumerable.Range(0, 20).Select(i => (i / 2.0, 1 + i + 0.3 * random.Gaussian())),
        ]);
        Observation[] blunders = Points(Enumerable.Range(0, count).Select(i => (x + i / 10.0, 30.0 + 3 * i)));
        Observation[] rows = sigma is { } small
            ? [.. good.WithSigma(0.3), .. blunders.WithSigma(small)]
            : [.. good, .. blunders];
        FitResult result = Fitter.Fit(
            Problem("y = a + b*x", rows, ("a", At(0)), ("b", At(0))) with
            {
                Loss = new(LossKind.Cauchy),
            }
        );

        Close.Absolute(2, result["b"].Value, 0.07);
        Assert.InRange(result["b"].StandardError!.Value, 0.015, 0.04);
    }

    [Fact]
    public void RobustLoss_ExactDataWithOneBlunder_RecoversTheLine()
    {
        FitResult result = Fitter.Fit(
            Problem(
                "y = a + b*x",
                Points(Enumerable.Range(1, 10).Select(i => ((double)i, i == 6 ? 50 : 1 + 2.0 * i))),
                ("a", At(0)),
                ("b", At(1))
            ) with
            {
                Loss = new(LossKind.Huber),
            }
        );

        Assert.Equal(FitStatus.Converged, result.Status);
        Close.Relative(2, result["b"].Value);
    }

    [Theory]
    [InlineData(1.0, 3.0)]
    [InlineData(2.6, 1.9)]
    [InlineData(40, -30)]
    public void HalfBrackets_AlsoCrossed_MaximiseTheCensoredLikelihood(double lower, double upper)
    {
        Observation[] rows = [.. Points((0, 2.9)).WithSigma(1), Bound(0, '>', lower, 0.5), Bound(0, '<', upper, 1)];
        FitResult result = Fitter.Fit(Problem("y = a", rows, ("a", At(-50))) with { ScaleCovariance = false });

        // φ/Φ, by its continued fraction where Φ underflows.
        static double Hazard(double u) =>
            u > -8
                ? Normal.PDF(0, 1, u) / Normal.CDF(0, 1, u)
                : Enumerable.Range(1, 60).Reverse().Aggregate(-u, (tail, k) => -u + k / tail);
        double Score(double a) => 2.9 - a + 2 * Hazard((a - lower) / 0.5) - Hazard(upper - a);
        double best = Brent.FindRoot(Score, -50, 50, 1e-12);
        Assert.Equal(FitStatus.Converged, result.Status);
        Close.Relative(best, result["a"].Value, 1e-8);
        Close.Relative(Math.Sqrt(2e-4 / (Score(best - 1e-4) - Score(best + 1e-4))), result["a"].StandardError, 1e-5);
        Assert.Equal(
            lower > upper,
            result.Warnings.Any(warning => warning.Contains("crossed", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void HalfBracket_FarSatisfied_ChangesNothing()
    {
        FitResult with = Fitter.Fit(Problem("y = b*x", [.. D, Bound(2, '>', 0.5), Bound(3, '<', 100)], ("b", At(1))));
        FitResult without = Fitter.Fit(Problem("y = b*x", D, ("b", At(1))));

        Close.Relative(1.99, with["b"].Value, 1e-10);
        Close.Relative(without["b"].Intervals["covariance"][1]!.Value, with["b"].Intervals["covariance"][1]);
        Assert.Equal(4, with.Statistics!.Count);
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(3, 1)]
    public void Bracket_AloneAndWithoutSigma_GivesItsMiddleAndSaysWhatWasAssumed(double lower, double upper)
    {
        FitResult result = Fitter.Fit(Problem("y = a", [Bound(0, '>', lower), Bound(0, '<', upper)], ("a", At(10))));

        Assert.Equal(FitStatus.Converged, result.Status);
        Close.Relative(2, result["a"].Value);
        Assert.Contains(result.Warnings, warning => warning.Contains("within the brackets", StringComparison.Ordinal));
    }

    [Fact]
    public void Bracket_InTablesAndAsMidpoint_CountsOnce()
    {
        FitProblem problem = Problem(
            "y = b*x",
            [.. D[..3], Bound(4, '>', 7), Bound(4, '>', 7.4), Bound(4, '<', 8.2)],
            ("b", At(1))
        );
        FitResult censored = Fitter.Fit(problem),
            midpoint = Fitter.Fit(problem with { Brackets = BracketTreatment.Midpoint });

        Close.Relative(1.99, midpoint["b"].Value, 1e-12);
        Assert.Single(midpoint.LeftOut);
        Assert.Equal(4, censored.Statistics!.Count);
        Close.Relative(
            D.Average(row => 100 * Math.Abs(censored["b"].Value * row.Conditions["x"] / row.Value - 1)),
            censored.Statistics.AardPercent,
            1e-12
        );
    }

    [Fact]
    public void DetectionLimit_AThirdCensored_LeavesTheSlopeUnbiasedAndItsIntervalHonest()
    {
        var random = new Random(5);
        var slopes = Enumerable
            .Range(0, 400)
            .Select(_ =>
            {
                Observation[] rows =
                [
                    .. Points(Enumerable.Range(0, 30).Select(i => (i / 10.0, i / 5.0 + 0.5 * random.Gaussian())))
                        .Select(row => row.Value < 2 ? Bound(row.Conditions["x"], '<', 2) : row),
                ];
                return Fitter.Fit(Problem("y = a + b*x", rows, ("a", At(0)), ("b", At(1))))["b"];
            })
            .ToList();

        Close.Absolute(2, slopes.Average(b => b.Value), 0.03);
        Assert.InRange(
            slopes.Count(b => b.Intervals["covariance"][0] < 2 && 2 < b.Intervals["covariance"][1]) / 400.0,
            0.92,
            0.98
        );
    }

    [Fact]
    public void Deviations_TwoStudiesAndAHeldOutOne_AreKeptApart()
    {
        Observation[] rows =
        [
            .. Points((1, 1), (1, 1), (1, 1)),
            Points((1, 4))[0] with
            {
                Study = "other",
            },
            Points((1, 8))[0] with
            {
                Study = "held",
                Role = Role.Validation,
            },
        ];
        FitResult result = Fitter.Fit(Problem("y = a", rows, ("a", At(2))));

        Close.Relative(1.75, result["a"].Value, 1e-12);
        Close.Relative((3 * 75 + 56.25) / 4, result.Statistics!.AardPercent);
        Close.Relative(
            (75 + 56.25) / 2,
            result.Overall.Single(o => o is { Role: Role.Calibration, Averaging: Averaging.MeanOfStudies }).AardPercent
        );
        Assert.True(
            result.Studies[^1]
                is { Study: "held", Role: Role.Validation, Count: 1, AardPercentBefore: 75, AadBefore: 6 }
        );
        Close.Relative(78.125, result.Studies[^1].AardPercent);
    }
}

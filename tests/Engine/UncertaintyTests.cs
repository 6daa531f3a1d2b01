using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Objectives;
using Fitting.Results;
using Fitting.Uncertainty;
using static Fitting.Tests.Support.Synthetic;

namespace Fitting.Tests.Engine;

public class UncertaintyTests
{
    private static FitProblem Line(IReadOnlyList<Observation> rows) =>
        Problem("y = a + b*x", rows, ("a", At(0)), ("b", At(1)));

    private static Observation[] Noisy(Random random, int count = 30) =>
        Points([.. Enumerable.Range(0, count).Select(i => ((double)i, 1 + 2 * i + 0.5 * random.Gaussian()))]);

    [Fact]
    public void Profile_LinearModel_EqualsTheTInterval() =>
        Assert.All(Fitter.Fit(Line(D) with { Profile = true }).Parameters, p =>
            Assert.All([0, 1], side =>
                Close.Relative(p.Intervals["covariance"][side]!.Value, p.Intervals["profile"][side], 1e-5)
            )
        );

    [Fact]
    public void Profile_ThatNeverCloses_IsOpenAbove()
    {
        FitResult result = Fitter.Fit(
            Problem("y = a*(1 - exp(-k*x))", D, ("a", At(50)), ("k", At(0.05))) with
            {
                Profile = true,
            }
        );

        Assert.Null(result["a"].Intervals["profile"][1]);
        Assert.InRange(result["a"].Intervals["profile"][0]!.Value, 8, result["a"].Value);
    }

    [Theory]
    [InlineData(Resampling.Rows)]
    [InlineData(Resampling.Residuals)]
    [InlineData(Resampling.Studies)]
    public void Bootstrap_Line_IsAboutAsWideAsTheTInterval(Resampling resampling)
    {
        Observation[] rows = [.. Noisy(new(1), 200).Select((row, i) => row with { Study = $"synthetic-{i % 40}" })];
        FitResult result = Fitter.Fit(Line(rows) with { Bootstrap = new(1000, resampling) });
        static double? Width(IReadOnlyList<double?> ends) => ends[1] - ends[0];

        Assert.Equal(0, result.Bootstrap!.Failed);
        Close.Relative(
            Width(result["b"].Intervals["covariance"])!.Value,
            Width(result["b"].Intervals["bootstrap"]),
            0.2
        );
    }

    [Fact]
    public void Bootstrap_ReplicatesThatLoseTheOnlyInformativeRow_AreCounted()
    {
        FitResult result = Fitter.Fit(
            Line(Points((0, 1), (0, 1.2), (0, 0.9), (0, 1.1), (0, 0.8), (0, 1), (0, 1.3), (5, 11))) with
            {
                Bootstrap = new(1000),
            }
        );

        // Eight draws miss one of eight rows with probability (7/8)^8.
        Assert.InRange(result.Bootstrap!.Failed, 300, 390);
        Assert.Equal(1000, result.Bootstrap.Failed + result.Bootstrap.Draws.Count);
        Assert.Contains(result.Warnings, warning =>
            warning.StartsWith($"{result.Bootstrap.Failed} of 1000 bootstrap replicates", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Posterior_Line_IsTheTDistributionAndSamplesTheNoise()
    {
        FitResult result = Fitter.Fit(Line(Noisy(new(2), 12)) with { Posterior = new(20_000) });

        Assert.True(result.Posterior!.Mixed);
        Assert.All(result.Parameters, p =>
            Assert.All([0, 1], side =>
                Close.Absolute(
                    p.Intervals["covariance"][side]!.Value,
                    p.Intervals["posterior"][side],
                    0.12 * p.StandardError!.Value
                )
            )
        );
        Close.Relative(
            Math.Sqrt(result.Statistics!.Rss!.Value / MathNet.Numerics.Distributions.ChiSquared.InvCDF(10, 0.5)),
            result.Posterior.Marginals[2].Median,
            0.02
        );
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void Posterior_KnownNoiseAndAPrior_IsTheConjugateNormal()
    {
        FitProblem problem = Problem("y = b*x", D.WithSigma(1), ("b", new() { Start = 1, Prior = new(1, 0.2) })) with
        {
            ScaleCovariance = false,
            Posterior = new(10_000),
        };
        Marginal b = Assert.Single(Fitter.Fit(problem).Posterior!.Marginals);

        Close.Absolute((59.7 + 25) / 55, b.Mean, 0.008);
        Close.Relative(1 / Math.Sqrt(55), b.Sd, 0.04);
    }

    [Theory]
    [InlineData(LossKind.Huber)]
    [InlineData(LossKind.Cauchy)]
    public void Posterior_RobustLossWithBlunders_IsAsWideAsTheProfile(LossKind loss)
    {
        Observation[] rows =
        [
            .. Noisy(new(4)).Select((row, i) => i % 9 == 4 ? row with { Value = row.Value + 20 } : row),
        ];
        var intervals = Fitter
            .Fit(Line(rows) with { Loss = new(loss), Profile = true, Posterior = new() })["b"]
            .Intervals;

        Close.Relative(
            (intervals["profile"][1] - intervals["profile"][0])!.Value,
            intervals["posterior"][1] - intervals["posterior"][0],
            0.08
        );
    }

    [Fact]
    public void BootstrapOfResiduals_BlundersAllOnOneSide_StaysCentredOnARobustFit()
    {
        Observation[] rows =
        [
            .. Noisy(new(4)).Select((row, i) => i % 9 == 4 ? row with { Value = row.Value + 20 } : row),
        ];
        ParameterEstimate a = Fitter.Fit(
            Line(rows) with
            {
                Loss = new(LossKind.Cauchy),
                Bootstrap = new(400, Resampling.Residuals),
            }
        )["a"];

        Close.Absolute(a.Value, a.Intervals["bootstrap"].Average(), 0.4 * a.StandardError!.Value);
    }

    [Fact]
    public void Posterior_TooFewDraws_WarnsLoudly() =>
        Assert.Contains(Fitter.Fit(Line(D) with { Posterior = new(40, 4, 10) }).Warnings, warning =>
            warning.StartsWith("THE CHAINS HAVE NOT MIXED", StringComparison.Ordinal)
        );

    [SkippableFact]
    public void Posterior_ThirteenSubregularParameters_Mixes()
    {
        FitResult result = Fitter.Fit(
            new("sixty", ModelCatalog.Create("subregular"), Literature.SixtyPoints) { Posterior = new() },
            new() { Seed = 2 }
        );

        Assert.Equal(14, result.Posterior!.Marginals.Count);
        Assert.All(result.Posterior.Marginals, m =>
            Assert.True(m is { RHat: <= 1.01, EffectiveSize: >= 400 }, m.ToString())
        );
    }

    [Fact]
    public void Intervals_SimulatedLines_CoverTheTruth()
    {
        var slopes = Enumerable
            .Range(1, 200)
            .Select(seed =>
                Fitter.Fit(
                    Line(Noisy(new(seed * 7919))) with
                    {
                        Profile = true,
                        Bootstrap = new(199),
                        Posterior = new(400, 1, 100),
                    },
                    new() { Seed = seed }
                )["b"]
            )
            .ToList();

        // 200 sets leave a standard deviation of 3; bench/ holds the full study.
        Assert.All(["covariance", "profile", "bootstrap", "posterior"], method =>
            Assert.InRange(slopes.Count(b => b.Intervals[method][0] < 2 && b.Intervals[method][1] > 2), 181, 198)
        );
    }

    [Fact]
    public void ErrorsInVariables_AbsoluteSigmas_AddToTheVariance()
    {
        Observation[] rows =
        [
            .. Points((1, 2), (2, 4), (3, 6), (4, 8))
                .WithSigma(0.3)
                .Select(row => row with { ConditionSigmas = Conditions.Of(("x", 0.2)) }),
        ];
        FitProblem problem = Problem("y = b*x", rows, ("b", At(1))) with { ScaleCovariance = false };

        Close.Relative(Math.Sqrt((0.09 + 4 * 0.04) / 30), Fitter.Fit(problem)["b"].StandardError, 1e-5);
        Close.Relative(
            Math.Sqrt(0.09 / 30),
            Fitter.Fit(problem with { ErrorsInVariables = false })["b"].StandardError,
            1e-5
        );
    }

    [Fact]
    public void ErrorsInVariables_NearTheEndPoint_DominateTheWeight()
    {
        var model = ModelCatalog.Create("subregular");
        Observation Row(double celsius) =>
            new(Literature.At(celsius, 10), "x_SiO2", model.Predict(Literature.At(celsius, 10)))
            {
                Sigma = 0.02 * model.Predict(Literature.At(celsius, 10)),
                ConditionSigmas = Conditions.Of(("T", 3), ("P", 300)),
                Study = "synthetic",
            };
        var rows = Fitter
            .Fit(new("synthetic", model, [Row(700), Row(800), Row(1065)]) { Free = ["ws0"], ScaleCovariance = false })
            .Rows;

        Assert.InRange(rows[2].Diagnostics!.FromConditions, 0.97, 1);
        Assert.True(rows[2].Diagnostics!.EffectiveSigma > 4 * rows[0].Diagnostics!.EffectiveSigma);
    }

    [Theory]
    [InlineData(BandSource.Covariance, 1e-9)]
    [InlineData(BandSource.MonteCarlo, 0.08)]
    [InlineData(BandSource.Bootstrap, 0.15)]
    [InlineData(BandSource.Posterior, 0.08)]
    public void Bands_Line_AreTheTextbookOnes(BandSource source, double tolerance)
    {
        FitProblem problem = Line(Noisy(new(3))) with
        {
            Bootstrap = new(2000, Resampling.Residuals),
            Posterior = new(),
        };
        FitResult result = Fitter.Fit(problem);
        Band band = new Propagation(new(problem.Model, result), source).Bands(
            [new(Conditions.Of(("x", 40)), "y")],
            4000
        )[0];
        double scale = 2.048407141795244 * Math.Sqrt(result.Statistics!.Rss!.Value / 28),
            leverage = 1 / 30.0 + 25.5 * 25.5 / 2247.5;

        Close.Relative(scale * Math.Sqrt(leverage), (band.High - band.Low) / 2, tolerance);
        Close.Relative(scale * Math.Sqrt(1 + leverage), (band.PredictionHigh - band.PredictionLow) / 2, tolerance);
    }
}

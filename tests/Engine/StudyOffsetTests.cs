using Fitting.Data;
using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Results;
using Fitting.Uncertainty;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using static Fitting.Tests.Support.Laboratories;
using static Fitting.Tests.Support.Synthetic;

namespace Fitting.Tests.Engine;

public class StudyOffsetTests
{
    private static FitProblem Constant(IEnumerable<Observation> rows, StudyEffects effects) =>
        Problem("y = a + 0*x", [.. rows], ("a", At(1))) with
        {
            StudyEffects = effects,
        };

    private static double HalfWidth(FitResult result, string name, string method) =>
        (result[name].Intervals[method][1] - result[name].Intervals[method][0])!.Value / 2;

    // Generalised least squares with the whole covariance matrix, and −2 ln of the restricted likelihood.
    private static (Vector<double> Values, Matrix<double> Covariance, double Deviance) Dense(
        Observation[] rows,
        double tau,
        double sigma
    )
    {
        var x = Matrix<double>.Build.Dense(rows.Length, 2, (i, j) => j == 0 ? 1 : rows[i].Conditions["x"]);
        var y = Vector<double>.Build.Dense(rows.Length, i => rows[i].Value);
        var noise = Matrix<double>
            .Build.Dense(rows.Length, rows.Length, (i, k) =>
                (rows[i].Study == rows[k].Study ? tau * tau : 0) + (i == k ? sigma * sigma / rows[i].Weight : 0)
            )
            .Cholesky();
        Matrix<double> information = x.TransposeThisAndMultiply(noise.Solve(x));
        Vector<double> values = information.Solve(x.TransposeThisAndMultiply(noise.Solve(y)));
        Vector<double> residuals = y - x * values;
        double deviance =
            noise.DeterminantLn + Math.Log(information.Determinant()) + residuals * noise.Solve(residuals);
        return (values, information.Inverse(), deviance);
    }

    [Fact]
    public void ConstantOnABalancedTable_IsTheAnalysisOfVariance() => Seeded.Repeat(5, random =>
        {
            const int Count = 6;
            const int Size = 4;
            Observation[] rows = Studies(random, [.. Enumerable.Repeat(Size, Count)], 5, _ => 0.5);
            var studies = rows.GroupBy(row => row.Study, row => row.Value).ToList();
            double mean = rows.Average(row => row.Value);
            double between = Size * studies.Select(study => study.Average()).Variance();
            double within = studies.Average(study => study.Variance());

            FitResult result = Fitter.Fit(Constant(rows, Offsets) with { Profile = true });

            double error = Math.Sqrt(between / rows.Length);
            Close.Relative(mean, result["a"].Value);
            Close.Relative(error, result["a"].StandardError);
            Close.Relative(Math.Sqrt((between - within) / Size), result.StudyEffects!.OffsetSd);
            Close.Relative(Math.Sqrt(within), result.Statistics!.NoiseLevels["y"]);
            Close.Relative(StudentT.InvCDF(0, 1, Count - 1, 0.975) * error, HalfWidth(result, "a", "covariance"));
            Close.Relative(HalfWidth(result, "a", "covariance"), HalfWidth(result, "a", "profile"), 1e-5);
            foreach (var (study, effect) in studies.Zip(result.StudyEffects.Studies))
            {
                Close.Absolute((1 - within / between) * (study.Average() - mean), effect.Offset, 1e-5);
                Close.Relative(1.0 / Count, effect.WeightShare);
            }
        });

    [Fact]
    public void UnbalancedWeightedLine_MaximisesTheRestrictedLikelihood() => Seeded.Repeat(5, random =>
        {
            Observation[] rows = [.. Unbalanced(random).Select(row => row with { Weight = random.Between(0.5, 2) })];

            FitResult result = Fitter.Fit(Line(rows, Offsets));

            double tau = result.StudyEffects!.OffsetSd!.Value;
            double sigma = result.Statistics!.NoiseLevels["y"];
            var (values, covariance, deviance) = Dense(rows, tau, sigma);
            Close.Relative(values[0], result["a"].Value);
            Close.Relative(values[1], result["b"].Value);
            Close.Relative(Math.Sqrt(covariance[0, 0]), result["a"].StandardError);
            Close.Relative(Math.Sqrt(covariance[1, 1]), result["b"].StandardError);
            Assert.All([0.999, 1.001], factor =>
            {
                Assert.True(Dense(rows, factor * tau, sigma).Deviance > deviance);
                Assert.True(Dense(rows, tau, factor * sigma).Deviance > deviance);
            });
        });

    [Fact]
    public void MostlySingleRows_StillReachThatMaximum() => Seeded.Repeat(4, random =>
        {
            Observation[] rows = Studies(random, [2, 2, 2, .. Enumerable.Repeat(1, 120)], 1, _ => 0.7);

            FitResult result = Fitter.Fit(Line(rows, Offsets));

            double tau = result.StudyEffects!.OffsetSd!.Value;
            double sigma = result.Statistics!.NoiseLevels["y"];
            double whole = tau * tau + sigma * sigma;
            double Along(double factor) =>
                Dense(rows, Math.Sqrt(Math.Max(0, whole - factor * sigma * sigma)), Math.Sqrt(factor) * sigma).Deviance;
            Assert.Equal(FitStatus.Converged, result.Status);
            Assert.True(Along(0.99) > Along(1));
            Assert.True(Along(1.01) > Along(1));
        });

    [Fact]
    public void StudiesThatAgree_GetNoOffsetsAndThePlainValues()
    {
        double[] errors = [-0.3, 0.1, 0.2];
        Observation[] rows =
        [
            .. Points([.. Enumerable.Range(0, 15).Select(i => (1.0 * i, 5 + errors[i % 3]))])
                .Select((row, i) => row with { Study = Name(i / 3) }),
        ];

        FitResult result = Fitter.Fit(Constant(rows, Offsets));

        Assert.Equal(0, result.StudyEffects!.OffsetSd);
        Close.Relative(5, result["a"].Value);
        Close.Relative(rows.Select(row => row.Value).StandardDeviation() / Math.Sqrt(15), result["a"].StandardError);
    }

    [Fact]
    public void OneStudy_SaysThatItCannotTellTauAndTakesAStatedOne()
    {
        Observation[] rows = Studies(new(1), [10], 1, _ => 0.3);
        FitResult plain = Fitter.Fit(Line(rows, null));

        FitResult untold = Fitter.Fit(Line(rows, Offsets));
        FitResult stated = Fitter.Fit(Line(rows, Offsets with { OffsetSd = 2 }));

        untold.Warns("too few studies");
        Assert.Null(untold.StudyEffects!.OffsetSd);
        Close.Same(plain["a"], untold["a"]);
        stated.DoesNotWarn("too few studies");
        Close.Relative(double.Hypot(2, plain["a"].StandardError!.Value), stated["a"].StandardError);
        Close.Same(plain["b"], stated["b"]);
    }

    [Fact]
    public void ParametersThatTakeUpTheStudies_LeaveTauUntold()
    {
        Observation[] rows =
        [
            .. Points((0, 1.0), (0, 1.2), (0, 0.9), (1, 3.1), (1, 2.8), (1, 3.0))
                .Select((row, i) => row with { Study = Name(i / 3) }),
        ];

        FitResult result = Fitter.Fit(Line(rows, Offsets));

        result.Warns("the free parameters take up");
        Assert.Null(result.StudyEffects!.OffsetSd);
    }

    [Fact]
    public void OneRowAStudy_WithSigmasIsAMetaAnalysis_AndWithoutIsPlain()
    {
        Observation[] rows = Studies(new(2), [.. Enumerable.Repeat(1, 12)], 1, _ => 0.1);
        double variance = rows.Select(row => row.Value).Variance();

        FitResult withSigmas = Fitter.Fit(Constant(rows.WithSigma(0.5), StudyEffects.Both));
        FitResult without = Fitter.Fit(Constant(rows, Offsets));

        Close.Relative(Math.Sqrt(variance - 0.25), withSigmas.StudyEffects!.OffsetSd);
        Close.Relative(Math.Sqrt(variance / 12), withSigmas["a"].StandardError);
        without.Warns("one row in each study");
        Close.Relative(Math.Sqrt(variance / 12), without["a"].StandardError);
    }

    [Fact]
    public void Prior_AddsItsInformationToThatOfTheStudies()
    {
        Observation[] rows = Unbalanced(new(3)).WithSigma(0.3);
        var (values, covariance, _) = Dense(rows, 1, 0.3);
        FitProblem problem = Problem("y = a + b*x", rows, ("a", new() { Prior = new(8, 0.5) }), ("b", At(1)));

        FitResult result = Fitter.Fit(
            problem with
            {
                StudyEffects = Offsets with { OffsetSd = 1 },
                ScaleCovariance = false,
            }
        );

        double precision = 1 / covariance[0, 0] + 4;
        Close.Relative((values[0] / covariance[0, 0] + 8 * 4) / precision, result["a"].Value);
        Close.Relative(1 / Math.Sqrt(precision), result["a"].StandardError);
    }

    [Fact]
    public void ErrorsInX_GiveTheOrthogonalFitWithAnInterceptForEachStudy()
    {
        var random = new Random(4);
        Observation[] rows =
        [
            .. Studies(random, [15, 15, 15, 15], 30, _ => 0.5)
                .Select(row =>
                    row with
                    {
                        Conditions = row.Conditions.With("x", row.Conditions["x"] + 0.5 * random.Gaussian()),
                        ConditionSigmas = Conditions.Of(("x", 0.5)),
                        Sigma = 0.5,
                    }
                ),
        ];
        var centred = rows.GroupBy(row => row.Study)
            .SelectMany(study =>
                study.Select(row =>
                    (
                        X: row.Conditions["x"] - study.Average(other => other.Conditions["x"]),
                        Y: row.Value - study.Average(other => other.Value)
                    )
                )
            )
            .ToList();
        double excess = centred.Sum(p => p.Y * p.Y - p.X * p.X);
        double product = centred.Sum(p => p.X * p.Y);

        FitResult result = Fitter.Fit(Line(rows, Offsets with { OffsetSd = 1e4 }) with { ScaleCovariance = false });

        Close.Relative((excess + double.Hypot(excess, 2 * product)) / (2 * product), result["b"].Value, 1e-5);
    }

    [Fact]
    public void NarrowBrackets_ActAsPointsDo()
    {
        Observation[] points = Unbalanced(new(5)).WithSigma(0.3);
        IEnumerable<Observation> Bracket(Observation row) =>
            [row with { Kind = ObservationKind.LowerBound }, row with { Kind = ObservationKind.UpperBound }];
        FitResult ofPoints = Fitter.Fit(Line(points, Offsets) with { ScaleCovariance = false });

        FitResult result = Fitter.Fit(Line(points.SelectMany(Bracket), Offsets) with { ScaleCovariance = false });

        Close.Relative(ofPoints.StudyEffects!.OffsetSd!.Value, result.StudyEffects!.OffsetSd, 0.05);
        Close.Absolute(ofPoints["a"].Value, result["a"].Value, 0.1 * ofPoints["a"].StandardError!.Value);
        Close.Relative(ofPoints["a"].StandardError!.Value, result["a"].StandardError, 0.1);
    }

    [Fact]
    public void EveryOptimiser_FindsTheSameFit()
    {
        FitProblem problem = Problem("y = a + b*x", Unbalanced(new(6)), ("a", At(1, -50, 50)), ("b", At(1, -9, 9))) with
        {
            StudyEffects = StudyEffects.Both,
            Loss = new(LossKind.Student),
        };
        FitResult local = Fitter.Fit(problem);

        Assert.All((IOptimizer[])[new Multistart(), new DifferentialEvolution(), new BayesianOptimizer()], optimizer =>
            Close.Same(local["a"], Fitter.Fit(problem with { Optimizer = optimizer })["a"])
        );
    }

    [Theory]
    [InlineData(Resampling.Rows, LossKind.Squared, false)]
    [InlineData(Resampling.Residuals, LossKind.Student, true)]
    [InlineData(Resampling.Studies, LossKind.Huber, false)]
    public void EveryInterval_AllowsForTheOffsets(Resampling resampling, LossKind loss, bool scatter)
    {
        Observation[] rows = Studies(new(7), [.. Enumerable.Repeat(10, 12)], 1, _ => 0.2);

        FitResult result = Fitter.Fit(
            Line(rows, new(Offset: true, scatter)) with
            {
                Loss = new(loss),
                Profile = true,
                Bootstrap = new(600, resampling),
                Posterior = new(2000, Chains: 2, Warmup: 200),
            }
        );

        Assert.True(result["a"].StandardError > result.StudyEffects!.OffsetSd / Math.Sqrt(12));
        Assert.All(["a", "b"], name =>
        {
            double expected = HalfWidth(result, name, "covariance");
            Close.Relative(expected, HalfWidth(result, name, "profile"), 0.05);
            Close.Relative(expected, HalfWidth(result, name, "posterior"), 0.2);
            Close.Relative(
                expected,
                HalfWidth(result, name, "bootstrap"),
                resampling == Resampling.Studies ? 0.4 : 0.2
            );
        });
        result.DoesNotWarn("lower cost");
    }

    [Fact]
    public void RelativeResiduals_DoNotShrinkTheModel()
    {
        FitProblem problem = Line(Studies(new(9), [40, 40, 40, 40], 1, _ => 2), Offsets);

        FitResult result = Fitter.Fit(problem with { Residual = Modelling.ResidualKind.Relative });

        Close.Same(Fitter.Fit(problem with { Residual = Modelling.ResidualKind.Log })["a"], result["a"]);
        result.Warns("replaced by logarithmic");
    }

    [Theory]
    [InlineData(1e-5)]
    [InlineData(1e-7)]
    public void SigmasFarTooSmall_LeaveTauAsItIs(double sigma)
    {
        Observation[] rows = Unbalanced(new(10));
        FitResult Fit(double stated) =>
            Fitter.Fit(Line(rows.WithSigma(stated), Offsets) with { ScaleCovariance = false });

        Close.Relative(Fit(1e-3).StudyEffects!.OffsetSd!.Value, Fit(sigma).StudyEffects!.OffsetSd, 1e-2);
    }

    [Fact]
    public void StudyWithoutScatter_LeavesTheOthersTheirs()
    {
        Observation[] rows = Studies(new(11), [40, 6, 6, 6, 6], 1, study => study == 0 ? 0 : 0.3);

        FitResult result = Fitter.Fit(Line(rows, StudyEffects.Both));

        Assert.InRange(result.StudyEffects!.OffsetSd!.Value, 0.3, 2);
        Assert.All(result.StudyEffects.Studies.Skip(1), study => Assert.InRange(study.Scatter, 0.08, 0.6));
        Assert.NotNull(result["a"].StandardError);
    }

    [Fact]
    public void UnitsAndOrder_ChangeNothing()
    {
        Observation[] rows = Studies(new(8), [3, 12, 5, 1, 20, 8], 1, study => 0.1 + 0.1 * study);
        FitResult Fit(IEnumerable<Observation> some) =>
            Fitter.Fit(Line(some, StudyEffects.Both) with { Loss = new(LossKind.Student) });

        FitResult result = Fit(rows);
        FitResult other = Fit(rows.Reverse().Select(row => row with { Value = 1e-6 * row.Value, Weight = 7 }));

        Close.Same(result["a"], other["a"], unit: 1e-6);
        Close.Relative(1e-6 * result.StudyEffects!.OffsetSd!.Value, other.StudyEffects!.OffsetSd, 1e-4);
    }
}

using Fitting.Data;
using Fitting.Estimation;
using Fitting.LinearAlgebra;
using Fitting.Numerics;
using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Problems;
using Fitting.Results;
using MathNet.Numerics.Distributions;
using static Fitting.Tests.Support.Laboratories;
using static Fitting.Tests.Support.Synthetic;

namespace Fitting.Tests.Engine;

public class StudyScatterTests
{
    [Fact]
    public void Scatter_IsTheStudysOwnShrunkWithTheWeightOfFourRows()
    {
        Observation[] rows = Studies(new(1), [30, 30, 30, 6, 1], 0, study => study == 0 ? 0.05 : 0.4);

        FitResult result = Fitter.Fit(Line(rows, Scatters));

        double common = result.StudyEffects!.CommonScatter!.Value;
        Close.Relative(Math.Pow(common, -2), result.StudyEffects.Studies.Average(study => Math.Pow(study.Scatter, -2)));
        Assert.All(result.StudyEffects.Studies, study =>
        {
            var own = result.Rows.Where(row => row.Study == study.Study).ToList();
            double squares = 4 * common * common + own.Sum(row => Math.Pow(row.Residual!.Value, 2));
            Close.Relative(
                Math.Sqrt(squares / (4 + own.Sum(row => 1 - row.Diagnostics!.Leverage))),
                study.Scatter,
                0.01
            );
            Assert.Null(study.Offset);
        });
        Assert.InRange(result.StudyEffects.Studies[0].Scatter, 0.04, 0.08);
        Assert.InRange(result.StudyEffects.Studies[0].WeightShare, 0.9, 1);
    }

    [Fact]
    public void StatedSigma_IsAddedToAndNeverReduced()
    {
        Observation[] rows = [.. Studies(new(2), [60, 60, 60], 0, study => study == 0 ? 0.5 : 0.05).WithSigma(0.3)];

        var studies = Fitter.Fit(Line(rows, Scatters)).StudyEffects!.Studies;

        Assert.InRange(studies[0].TypicalSigma, 0.4, 0.6);
        Close.Relative(double.Hypot(0.3, studies[0].Scatter), studies[0].TypicalSigma);
        Assert.InRange(studies[1].TypicalSigma, 0.3, 0.31);
    }

    [Fact]
    public void WeightOfAStudy_IsNotAbsorbedByItsScatter()
    {
        Observation[] rows = Studies(new(3), [20, 20, 20, 20, 20, 20], 1, _ => 0.3);
        FitResult without = Fitter.Fit(Line(rows.Skip(20), StudyEffects.Both with { OffsetSd = 1 }));

        FitResult result = Fitter.Fit(
            Line(
                rows.Select((row, i) => i < 20 ? row with { Weight = 1e-4 } : row),
                StudyEffects.Both with
                {
                    OffsetSd = 1,
                }
            )
        );

        Close.Absolute(without["a"].Value, result["a"].Value, 0.02 * without["a"].StandardError!.Value);
        Close.Relative(without["a"].StandardError!.Value, result["a"].StandardError, 0.02);
        Assert.InRange(result.StudyEffects!.Studies[0].WeightShare, 0, 1e-4);
        result.Warns("By their weights");
    }

    [Fact]
    public void StudentLoss_IsTheLikelihoodOfStudentsT()
    {
        var random = new Random(4);
        Observation[] rows = Points([
            .. Enumerable.Range(0, 2000).Select(i => (1.0 * i, StudentT.Sample(random, 5, 2, 3))),
        ]);

        FitResult result = Fitter.Fit(
            Problem("y = a + 0*x", rows, ("a", At(1))) with
            {
                Loss = new(LossKind.Student) { Tuning = 3 },
            }
        );

        double scale = result.Statistics!.NoiseLevels["y"];
        double Deviance(double a, double s) => -2 * rows.Sum(row => StudentT.PDFLn(a, s, 3, row.Value));
        Close.Absolute(GoldenSection.Minimize(a => Deviance(a, scale), 4, 6, 1e-7), result["a"].Value, 1e-5);
        Close.Relative(GoldenSection.Minimize(s => Deviance(result["a"].Value, s), 1, 3, 1e-7), scale, 1e-3);
        Close.Relative(scale * Math.Sqrt(6.0 / 4 / rows.Length), result["a"].StandardError, 0.05);
    }

    [Theory]
    [InlineData(LossKind.Student)]
    [InlineData(LossKind.Cauchy)]
    [InlineData(LossKind.Huber)]
    public void Blunder_MovesNeitherItsStudyNorTheFit(LossKind loss)
    {
        Observation[] rows = Studies(new(5), [10, 10, 10, 10, 10, 10], 1, _ => 0.2);
        FitResult Fit(IEnumerable<Observation> some) =>
            Fitter.Fit(Line(some, StudyEffects.Both) with { Loss = new(loss) });
        FitResult clean = Fit(rows.Skip(1));

        FitResult result = Fit([rows[0] with { Value = 1000 }, .. rows.Skip(1)]);

        Close.Absolute(clean["b"].Value, result["b"].Value, 0.7 * clean["b"].StandardError!.Value);
        Close.Absolute(clean.StudyEffects!.Studies[0].Offset!.Value, result.StudyEffects!.Studies[0].Offset, 0.1);
    }

    [Fact]
    public void ManyKindsOfStudies_AllSettle() => Seeded.Repeat(150, random =>
        {
            int[] sizes = [8, .. Enumerable.Range(0, random.Next(1, 12)).Select(_ => random.Next(1, 12))];
            double[] scatters = Array.ConvertAll(sizes, _ => 0.2 * Math.Exp(random.Gaussian()));
            double share = random.Next(3) / 2.0;
            Observation[] rows =
            [
                .. Studies(random, sizes, random.Next(3) * 0.4, study => scatters[study])
                    .Select(row => random.NextDouble() < share ? row with { Sigma = 0.2 } : row)
                    .Select(row => random.Next(30) == 0 ? row with { Value = row.Value + 8 } : row),
            ];
            var effects = random.Next(3) switch
            {
                0 => Offsets,
                1 => Scatters,
                _ => StudyEffects.Both,
            };
            rows = effects.Scatter ? rows : [.. rows.Select(row => row with { Sigma = null })];

            FitResult result = Fitter.Fit(Line(rows, effects) with { Loss = new((LossKind)random.Next(5)) });

            Assert.True(result.Status == FitStatus.Converged, result.Reason);
            Close.Absolute(2, result["b"].Value, 8 * result["b"].StandardError!.Value);
            Close.Relative(1, result.StudyEffects!.Studies.Sum(study => study.WeightShare));
        });

    [Theory]
    [InlineData(LossKind.Squared)]
    [InlineData(LossKind.Student)]
    public void Objective_HasExactDerivativesWhileItsOffsetsFollow(LossKind loss)
    {
        Observation[] rows =
        [
            .. Unbalanced(new(6)).Select((row, i) => i % 7 == 0 ? row with { Kind = ObservationKind.LowerBound } : row),
        ];
        FitProblem problem = Problem("y = a + b*x^c", rows, ("a", At(10)), ("b", At(2)), ("c", At(1)));
        var set = new FittedModel(problem.Model, Fitter.Fit(problem));
        var fit = new PreparedFit(
            problem with
            {
                StudyEffects = StudyEffects.Both,
                Loss = new(loss),
                Anchor = new(0.1) { Set = set },
            },
            new()
        );
        Objective objective = Estimator.Run(fit, Sample.All(fit)).NewObjective();
        double[] x = [10.1, 1.9, 1.02];
        var jacobian = new ColumnMatrix(objective.ResidualCount, x.Length);
        double[] ResidualsAt(int j, double step)
        {
            var residuals = new double[objective.ResidualCount];
            objective.Evaluate([.. x.Select((value, k) => k == j ? value + step : value)], residuals);
            return residuals;
        }

        objective.Differentiate(x, new double[objective.ResidualCount], jacobian);

        for (int j = 0; j < x.Length; j++)
        {
            double[] differences =
            [
                .. ResidualsAt(j, 1e-6).Zip(ResidualsAt(j, -1e-6), (up, down) => (up - down) / 2e-6),
            ];
            Assert.All(differences, (slope, i) => Close.Absolute(slope, jacobian[i, j], 1e-5 * (1 + Math.Abs(slope))));
        }
    }
}

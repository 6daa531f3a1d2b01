using Fitting.Data;
using Fitting.Modelling;
using Fitting.Numerics;
using Fitting.Objectives;
using Fitting.Results;
using Fitting.Uncertainty;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static Fitting.Tests.Support.Laboratories;

namespace Fitting.Tests.Engine;

public class PredictionBandTests
{
    private static Band BandAt(FitProblem problem, FitResult result, Conditions state, BandSource? source = null) =>
        new Propagation(new(problem.Model, result), source).Bands([new Query(state, "y")])[0];

    [Theory]
    [InlineData(1, 0.5)]
    [InlineData(4, 0.5)]
    [InlineData(4, 0.95)]
    [InlineData(60, 0.95)]
    public void Mixture_HasTheQuantilesOfStudentsT(double freedom, double probability) =>
        Close.Relative(
            StudentT.InvCDF(0, 3, freedom, (1 + probability) / 2),
            NormalMixture.Normal(3).WithTails(freedom).HalfWidth(probability, 0),
            3e-3
        );

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void HeldOutBand_IsTheBandOfTheFitWithoutThatStudy(bool hasEffects)
    {
        Observation[] rows = Unbalanced(new(1));
        FitProblem Of(IEnumerable<Observation> some) => Line(some, hasEffects ? StudyEffects.Both : null);

        var folds = Fitter.Fit(Of(rows) with { CrossValidations = [new()] }).CrossValidations[0].Folds;

        Assert.All(folds, fold =>
        {
            FitProblem others = Of(rows.Where(row => row.Study != fold.Label));
            FitResult fit = Fitter.Fit(others);
            var bands = rows.Where(row => row.Study == fold.Label)
                .Select(row => (row.Value, Band: BandAt(others, fit, row.Conditions)))
                .ToList();
            Close.Relative(
                bands.Select(row => row.Band.PredictionHigh - row.Band.PredictionLow).Median() / 2,
                fold.HalfWidth95,
                2e-3
            );
            Assert.Equal(
                bands.Average(row =>
                    row.Value >= row.Band.PredictionLow && row.Value <= row.Band.PredictionHigh ? 1 : 0
                ),
                fold.Coverage95!.Value,
                9
            );
        });
    }

    [Fact]
    public void Bands_HoldTheRunsOfNewLaboratoriesAsOftenAsTheySay()
    {
        Fold Validate(int seed)
        {
            Observation[] rows = Studies(new(seed), [.. Enumerable.Repeat(8, 16)], 0.4, study =>
                study % 2 == 0 ? 0.15 : 0.6
            );
            return Fitter
                .Fit(Line(rows, StudyEffects.Both) with { CrossValidations = [new()] })
                .CrossValidations[0]
                .Pooled;
        }

        Fold[] pooled = [.. Enumerable.Range(1, 15).Select(Validate)];

        Assert.InRange(pooled.Average(fold => fold.Coverage50!.Value), 0.45, 0.55);
        Assert.InRange(pooled.Average(fold => fold.Coverage95!.Value), 0.93, 0.975);
    }

    [Fact]
    public void Band_AddsTauToTheScatter_FromEverySource()
    {
        FitProblem problem = Line(Studies(new(2), [.. Enumerable.Repeat(10, 30)], 1, _ => 0.2), Offsets) with
        {
            Bootstrap = new(1000),
        };
        FitResult result = Fitter.Fit(problem);
        double sd = double.Hypot(result.StudyEffects!.OffsetSd!.Value, result.Statistics!.NoiseLevels["y"]);

        Assert.All([BandSource.Covariance, BandSource.Bootstrap], source =>
        {
            Band band = BandAt(problem, result, Conditions.Of(("x", 5)), source);
            Close.Relative(
                Student.Critical(29) * sd * Math.Sqrt(1 + 1.0 / 30),
                (band.PredictionHigh - band.PredictionLow) / 2,
                0.03
            );
        });
    }
}

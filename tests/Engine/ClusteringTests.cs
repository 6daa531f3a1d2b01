using Fitting.Data;
using Fitting.Models;
using Fitting.Results;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static Fitting.Tests.Support.Laboratories;
using static Fitting.Tests.Support.Synthetic;

namespace Fitting.Tests.Engine;

public class ClusteringTests
{
    [Fact]
    public void ConstantOnABalancedTable_GetsTheFTestAndTheRatioOfTheTwoErrors()
    {
        Observation[] rows = Studies(new(1), [.. Enumerable.Repeat(8, 6)], 5, _ => 0.5);
        var studies = rows.GroupBy(row => row.Study, row => row.Value).ToList();
        double between = 8 * studies.Select(study => study.Average()).Variance();
        double within = studies.Average(study => study.Variance());

        FitResult result = Fitter.Fit(Problem("y = a + 0*x", rows, ("a", At(1))));

        double factor = Math.Sqrt(between / rows.Length) / result["a"].StandardError!.Value;
        Close.Absolute(1 - FisherSnedecor.CDF(5, 42, between / within), result.Clustering!.PValue, 1e-12);
        Close.Relative(Math.Sqrt((between - within) / 8), result.Clustering.OffsetSd);
        Close.Relative(factor, result.Clustering.Factors["a"]);
        Close.Relative(factor, result.Clustering.LargestFactor);
        result.Warns(Invariant($"too small by a factor of about {factor:F1}"));
        result.Warns("\"studyEffects\"");
    }

    [Fact]
    public void Factor_IsThatOfTheTrueSpreadOfASlope()
    {
        FitResult[] results =
        [
            .. Enumerable
                .Range(1, 200)
                .Select(seed =>
                    Fitter.Fit(Line(Studies(new(seed), [.. Enumerable.Repeat(15, 12)], 1, _ => 0.3), null))
                ),
        ];

        double spread = results.Select(result => result["b"].Value - 2).RootMeanSquare();
        double plain = results.Select(result => result["b"].StandardError!.Value).RootMeanSquare();
        double corrected = results
            .Select(result => result["b"].StandardError!.Value * result.Clustering!.Factors["b"])
            .RootMeanSquare();
        Assert.True(spread > 2.5 * plain);
        Close.Relative(spread, corrected, 0.15);
    }

    [Fact]
    public void Jackknife_IsThatOfRefitsWithoutEachStudy()
    {
        Observation[] rows = Unbalanced(new(3));
        var slopes = rows.DistinctBy(row => row.Study)
            .Select(left => Fitter.Fit(Line(rows.Where(row => row.Study != left.Study), null))["b"].Value)
            .ToList();

        FitResult result = Fitter.Fit(Line(rows, null));

        double error = Math.Sqrt((slopes.Count - 1) * slopes.PopulationVariance());
        Close.Relative(error / result["b"].StandardError!.Value, result.Clustering!.JackknifeFactors!["b"]);
    }

    [SkippableFact]
    public void Literature_IsToldWhatAJackknifeOverItsStudiesGives()
    {
        FitResult result = Fitter.Fit(new("water", ModelCatalog.Create("density"), Literature.PureWater));

        Close.Printed("2.7", result.Clustering!.JackknifeFactors!.Values.Min());
        Assert.InRange(result.Clustering.JackknifeFactors.Values.Max(), 44, 45);
        result.Warns("too small by a factor of 2.7 to 4");
    }

    [Fact]
    public void CoefficientsThatAreHardlyAffected_DoNotHideTheErrorOfAPrediction()
    {
        Observation[] rows =
        [
            .. Points([.. Enumerable.Range(0, 56).Select(i => (100.0 + i / 7, i % 7 + 0.2 * Math.Sin(i)))])
                .Select((row, i) => row with { Study = Name(i % 7) }),
        ];

        FitResult result = Fitter.Fit(Line(rows, null));

        Assert.All(result.Clustering!.Factors.Values, factor => Assert.InRange(factor, 0, 1));
        Assert.InRange(result.Clustering.LargestFactor, 2.5, 3.5);
        result.Warns("for predictions");
    }

    [Fact]
    public void StudiesThatAgree_AreSeldomAccused()
    {
        bool IsAccused(int seed) =>
            Fitter.Fit(Line(Studies(new(seed), [3, 12, 5, 20, 8], 0, _ => 0.3), null)).Clustering is not null;

        Assert.InRange(Enumerable.Range(1, 300).Count(IsAccused), 0, 8);
    }

    [Fact]
    public void Offsets_AreTheRemedy_AndScattersAreNot()
    {
        Observation[] rows = Unbalanced(new(2));

        Fitter.Fit(Line(rows, Offsets)).DoesNotWarn("cluster by study");
        Fitter.Fit(Line(rows, Scatters)).Warns("cluster by study");
    }
}

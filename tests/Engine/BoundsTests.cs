using Fitting.Data;
using Fitting.Models.Formulas;
using Fitting.Optimizers;
using Fitting.Results;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Fitting.Tests.Engine;

public class BoundsTests
{
    private static readonly FormulaModel Line = new("y = a + b*x", "a", "b");

    [Fact]
    public void LoneBounds_ThatOverlap_GiveTheirNoiseAndHonestIntervals()
    {
        static FitResult? Fit(int seed)
        {
            try
            {
                return Fitter.Fit(new("synthetic", Line, Runs(seed, 0.1)));
            }
            catch (InputException)
            {
                // By chance, hardly any of these runs overlap.
                return null;
            }
        }

        FitResult[] fits = [.. Enumerable.Range(0, 200).Select(Fit).OfType<FitResult>()];
        bool Covers(FitResult fit) => fit["b"].Intervals["covariance"] is [<= 2, >= 2];

        Assert.InRange(fits.Length, 196, 200);
        Assert.All(fits, fit => Assert.Equal(FitStatus.Converged, fit.Status));
        Close.Relative(0.1, fits.Select(fit => fit.Statistics!.NoiseLevels["y"]).Median(), 0.1);
        Assert.InRange(fits.Count(Covers), 180, 197);
    }

    [Fact]
    public void LoneBounds_ThatDoNotOverlap_AreRefused() =>
        Assert.Contains(
            "too few of them overlap",
            Assert.Throws<InputException>(() => Fitter.Fit(new("synthetic", Line, Runs(1, 0)))).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void HeldOutBounds_AreCountedAgainstAFitWithoutTheirLabel()
    {
        Observation[] rows = [.. Runs(1, 0.1).Select(row => row with { Sigma = 0.1 })];
        FitResult whole = Fitter.Fit(new("synthetic", Line, rows) { CrossValidations = [new() { By = "half" }] });
        FitResult early = Fitter.Fit(new("synthetic", Line, [.. rows.Where(row => row.Labels!["half"] == "early")]));
        double Miss(Observation row) =>
            (row.Kind == ObservationKind.LowerBound ? 1 : -1)
            * (row.Value - early["a"].Value - early["b"].Value * row.Conditions["x"]);
        double[] misses = [.. rows.Where(row => row.Labels!["half"] == "late").Select(Miss)];
        Fold late = whole.CrossValidations[0].Folds[1];

        Assert.Equal("late", late.Label);
        Assert.Equal(misses.Length, late.Bounds!.Count);
        Assert.Equal(misses.Count(miss => miss <= 0), late.Bounds.Met);
        Assert.Equal(misses.Count(miss => miss <= 0.1), late.Bounds.WithinSigma);
        Close.Relative(misses.Max(), late.Bounds.WorstMisses[0].Miss, 1e-5);
    }

    // Synthetic runs at values near the line 1 + 2x. Each tells, with an error, on which side of it the line lies.
    private static Observation[] Runs(int seed, double noise)
    {
        const int Count = 80;
        var random = new Random(seed);
        Observation Run(int i)
        {
            double x = (double)i / Count;
            double offset = random.Between(-0.3, 0.3);
            return new(Conditions.Of(("x", x)), "y", 1 + 2 * x + offset)
            {
                Kind =
                    offset < noise * Normal.Sample(random, 0, 1)
                        ? ObservationKind.LowerBound
                        : ObservationKind.UpperBound,
                Labels = new Dictionary<string, string> { ["half"] = x < 0.5 ? "early" : "late" },
            };
        }

        return [.. Enumerable.Range(0, Count).Select(Run)];
    }
}

using Fitting.Data;
using Fitting.Objectives;
using Fitting.Results;
using Fitting.Uncertainty;
using static Fitting.Tests.Support.Synthetic;

namespace Fitting.Tests.Engine;

/// <summary>Fits of y = a + b x + c z that each free one parameter, on top of the fit before.</summary>
public class StageTests
{
    private const double Z95 = 1.959963984540054;

    private static FitProblem Stage(string free, double x, double z, double sigma, FitResult? basis)
    {
        Observation Row(double error) =>
            new(Conditions.Of(("x", x), ("z", z)), "y", 1 + 2 * x + 3 * z + sigma * error) { Sigma = sigma };

        // Twenty-five rows, whose mean has a fifth of their sigma.
        Observation[] rows = [.. Enumerable.Range(-12, 25).Select(i => Row(i / 7.36))];
        return Problem("y = a + b*x + c*z", rows, ("a", new()), ("b", new()), ("c", new())) with
        {
            Free = [free],
            Basis = basis,
            ScaleCovariance = false,
        };
    }

    private static FitResult First => Fitter.Fit(Stage("a", 0, 0, 5, null));

    private static double HalfBand(FitResult result, double x, double z, BandSource source = BandSource.Covariance)
    {
        var fitted = new FittedModel(Stage("a", 0, 0, 1, null).Model, result);
        Band band = new Propagation(fitted, source).Bands([new(Conditions.Of(("x", x), ("z", z)), "y")], 2000)[0];
        return (band.High - band.Low) / 2;
    }

    [Fact]
    public void ThreeStages_HaveTheErrorsOfTheClosedForm()
    {
        // With the means m₁ ± 1, m₂ ± 0.1 and m₃ ± 0.02: a = m₁, b = (m₂ − a)/10 and c = m₃ − a − 5b.
        FitResult second = Fitter.Fit(Stage("b", 10, 0, 0.5, First));
        FitResult third = Fitter.Fit(Stage("c", 5, 1, 0.1, second));

        Close.Relative(Math.Sqrt(1 + 0.01) / 10, second["b"].StandardError);
        Close.Relative(Math.Sqrt(0.0004 + 0.25 + 0.0025), third["c"].StandardError);
        Close.Relative(Z95 * 0.02, HalfBand(third, 5, 1));
        Close.Relative(Z95 * 0.1, HalfBand(third, 10, 0));
        Close.Relative(Z95, HalfBand(third, 0, 0));
    }

    [Fact]
    public void SecondStage_EveryMethod_CarriesTheInheritedError()
    {
        FitResult second = Fitter.Fit(
            Stage("b", 10, 0, 0.5, First) with
            {
                Profile = true,
                Bootstrap = new(2000, Resampling.Residuals),
                Posterior = new(),
            }
        );

        Assert.Equal(4, second["b"].Intervals.Count);
        Assert.All(second["b"].Intervals.Values, ends => Close.Relative(Z95 * 0.1005, (ends[1] - ends[0]) / 2, 0.1));
        Assert.All(Enum.GetValues<BandSource>(), source =>
        {
            Close.Relative(Z95 * 0.1, HalfBand(second, 10, 0, source), 0.12);
            Close.Relative(Z95, HalfBand(second, 0, 0, source), 0.12);
        });
    }

    [Fact]
    public void SecondStage_BootstrapOfThreeStudies_DoesNotWidenTheInheritedError()
    {
        FitProblem problem = Stage("b", 10, 0, 0.5, First);
        Observation[] rows = [.. problem.Observations.Select((row, i) => row with { Study = $"synthetic-{i % 3}" })];
        FitResult second = Fitter.Fit(problem with { Observations = rows, Bootstrap = new(2000, Resampling.Studies) });

        Assert.True(second.Bootstrap!.Widening > 2);
        Close.Relative(Z95, HalfBand(second, 0, 0, BandSource.Bootstrap), 0.1);
    }

    [Fact]
    public void SecondStage_OnAFirstOfFewRows_HasAPredictionBandAroundItsConfidenceBand()
    {
        FitProblem few = Stage("a", 0, 0, 5, null);
        FitResult first = Fitter.Fit(few with { Observations = [.. few.Observations.Take(3)], ScaleCovariance = true });
        Band band = new Propagation(new(few.Model, Fitter.Fit(Stage("b", 10, 0, 0.5, first)))).Bands([
            new(Conditions.Of(("x", 0), ("z", 0)), "y"),
        ])[0];

        Assert.InRange(band.High, band.Low, band.PredictionHigh);
    }

    [Fact]
    public void SecondStage_OnTheFirstsOwnRowsOrOnABound_SaysWhatItsErrorsLeaveOut()
    {
        FitProblem first = Stage("a", 10, 0, 0.5, null);
        FitResult bounded = Fitter.Fit(
            first with
            {
                Parameters = new Dictionary<string, ParameterSetting> { ["a"] = At(0, max: 1) },
            }
        );

        Fitter.Fit(Stage("b", 10, 0, 0.5, Fitter.Fit(first))).Warns("has already seen 25 of these rows");
        Fitter.Fit(Stage("b", 5, 0, 0.5, bounded)).Warns("gives no error for a");
    }

    [Fact]
    public void SecondStage_FixesTheKeptParameterElsewhere_InheritsNothing()
    {
        FitProblem problem = Stage("b", 10, 0, 0.5, First) with
        {
            Parameters = new Dictionary<string, ParameterSetting>
            {
                ["a"] = new() { Start = 0, Fixed = true },
            },
        };

        Close.Relative(0.01, Fitter.Fit(problem)["b"].StandardError);
    }

    [Fact]
    public void SecondStage_StoredWithoutItsInheritedPart_RecoversItFromItsRowsOrSaysSo()
    {
        FitResult second = Fitter.Fit(Stage("b", 10, 0, 0.5, First));
        FitResult old = second with
        {
            Inherited = null,
            Covariance = second.Covariance! with
            {
                Root =
                [
                    [0.01],
                ],
            },
        };

        Close.Relative(Z95 * 0.1, HalfBand(old, 10, 0));
        Assert.Contains(
            "too wide",
            new Propagation(new(Stage("a", 0, 0, 1, null).Model, old.WithoutRows())).Caveat,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void ResultFittedWithAColumnR_NeverFallsBackToTheGasConstant()
    {
        Observation[] rows = [.. D.Select(row => row with { Conditions = Conditions.Of(("R", row.Conditions["x"])) })];
        FitProblem problem = Problem("y = a*R", rows, ("a", At(1)));
        FitResult result = Fitter.Fit(problem);

        Assert.Throws<InputException>(() => new FittedModel(problem.Model, result).Predict(Conditions.Of()));
        Assert.ThrowsAny<InputException>(() => Fitter.Fit(problem with { Basis = result, Observations = D }));
    }
}

using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Objectives;
using Fitting.Results;
using Fitting.Uncertainty;
using MathNet.Numerics.LinearAlgebra;
using static Fitting.Tests.Support.Synthetic;

namespace Fitting.Tests.Engine;

public class AnchorTests
{
    private static readonly FitProblem Earlier = Line(Points((0, 1.0), (5, 11.1), (10, 21.0)));
    private static readonly FittedModel Set = new(Earlier.Model, Fitter.Fit(Earlier));

    private static FitProblem Line(IReadOnlyList<Observation> rows) =>
        Problem("y = a + b*x", rows, ("a", new()), ("b", new()));

    // Synthetic runs that lie a factor above a model, at 700-770 °C and 10 kbar.
    private static Observation[] RunsOff(FittedModel model, double factor) =>
        [
            .. Enumerable
                .Range(0, 8)
                .Select(k =>
                {
                    Conditions state = Literature.At(700 + 10 * k, 10);
                    double value = factor * (k % 2 == 0 ? 1.02 : 0.98) * model.Predict(state, "m_SiO2");
                    return new Observation(state, "m_SiO2", value) { Study = "synthetic", Sigma = 0.02 * value };
                }),
        ];

    [Fact]
    public void PseudoRows_WeighAsOneRowForEachFreeParameter()
    {
        Observation[] rows = Points((2, 6.0)).WithSigma(0.2);

        FitResult result = Fitter.Fit(
            Line(rows) with
            {
                Anchor = new(0.5) { Set = Set, IsRelative = false },
                Profile = true,
                Bootstrap = new(50),
            }
        );

        // The moments of x spread evenly over 0-10, the range of the set's rows.
        Matrix<double> ofAnchor = 2 / 0.25 * Matrix<double>.Build.DenseOfRowArrays([1, 5], [5, 100.0 / 3]);
        Vector<double> row = Vector<double>.Build.DenseOfArray([1, 2]) / 0.2;
        Matrix<double> covariance = (ofAnchor + row.OuterProduct(row)).Inverse();
        Vector<double> expected =
            covariance * (ofAnchor * Vector<double>.Build.DenseOfEnumerable(Set.Parameters) + row * 6 / 0.2);
        Close.Relative(expected[0], result["a"].Value, 1e-4);
        Close.Relative(expected[1], result["b"].Value, 1e-4);
        Close.Relative(Math.Sqrt(covariance[1, 1]), result["b"].StandardError, 1e-4);
        Close.Relative(result["b"].Intervals["covariance"][1]!.Value, result["b"].Intervals["profile"][1]);
        Close.Relative(2 - row * covariance * row, result.Anchor!.ParametersHeld, 1e-4);
        Assert.Equal(1, result.Statistics!.Count);
        Assert.Single(result.Rows);
    }

    [Fact]
    public void PseudoRows_EnterNoEstimateOfTheNoise()
    {
        Observation[] rows = Laboratories.Studies(new(1), [200], 0, _ => 0.01);

        FitResult result = Fitter.Fit(Line(rows) with { Anchor = new(0.1) { Set = Set } });

        Close.Relative(Fitter.Fit(Line(rows)).Statistics!.NoiseLevels["y"], result.Statistics!.NoiseLevels["y"], 0.01);
    }

    [Fact]
    public void EveryInterval_AllowsForTheAnchor()
    {
        Observation[] rows = Points([.. Enumerable.Range(0, 12).Select(i => (2.0, 5 + 0.1 * Math.Sin(i)))]);

        FitResult result = Fitter.Fit(
            Line(rows) with
            {
                Anchor = new(0.1) { Set = Set },
                Bootstrap = new(1000),
                Posterior = new(2000, Chains: 2, Warmup: 200),
            }
        );

        double Width(string method) => (result["b"].Intervals[method][1] - result["b"].Intervals[method][0])!.Value;
        Close.Relative(Width("covariance"), Width("bootstrap"), 0.12);
        Close.Relative(Width("covariance"), Width("posterior"), 0.12);
    }

    [Theory]
    [InlineData("density", 100, 0.001)]
    [InlineData("density", 400, 1)]
    [InlineData("subregular", 500, 5)]
    [InlineData("subregular", 1000, 20)]
    public void FewRuns_MoveTheFitWhereTheyAre_AndHardlyElsewhere(string id, double celsius, double kbar)
    {
        FittedModel published = ParameterSets.Load(id);
        var problem = new FitProblem("synthetic", published.Model, RunsOff(published, 1.1)) { Anchor = new(0.1) };

        FitResult result = Fitter.Fit(problem);

        var fitted = new FittedModel(published.Model, result);
        double Ratio(Conditions state) => fitted.Predict(state) / published.Predict(state);
        Conditions far = Literature.At(celsius, Math.Max(kbar, 0.0011));
        Band band = new Propagation(fitted).Bands([
            new(published.Model.OwnConditions(far), published.Model.Info.Observables[0].Name),
        ])[0];
        Assert.InRange(Ratio(Literature.At(735, 10)), 1.08, 1.11);
        Assert.InRange(Ratio(far), 0.85, 1.15);
        Assert.InRange(published.Predict(far), band.Low, band.High);
    }

    [Theory]
    [InlineData(1.5)]
    [InlineData(3)]
    public void PreciseRunsFarFromTheSet_AreFollowedOrTheConflictIsNamed(double factor)
    {
        FittedModel published = ParameterSets.Load("density");
        Observation[] runs = [.. RunsOff(published, factor).Select(row => row with { Sigma = null })];

        FitResult result = Fitter.Fit(new("synthetic", published.Model, runs) { Anchor = new(0.1) });

        Assert.Equal(factor < 2, result.Statistics!.AardPercent < 3);
        if (factor > 2)
        {
            result.Warns("the fit does not follow them");
        }
    }

    [Fact]
    public void SetWithAllParametersFixed_HoldsOverItsOwnRows()
    {
        FitProblem stated = Earlier with { Free = [] };

        FitResult result = Fitter.Fit(
            Line(Points((0, 1.1), (1, 1.9), (2, 3.1))) with
            {
                Anchor = new(0.1) { Set = new(stated.Model, Fitter.Fit(stated)) },
            }
        );

        Assert.InRange(result.Anchor!.Range["x"].Max, 9.9, 10);
    }

    [Fact]
    public void TermsWithoutRows_AreHeldByTheAnchor()
    {
        FittedModel published = ParameterSets.Load("density");

        FitResult result = Fitter.Fit(
            new("synthetic", published.Model, RunsOff(published, 1)) { Free = ["A0", "C0"], Anchor = new(0.1) }
        );

        Assert.True(result["C0"].Identifiable);
        Close.Absolute(result["C0"].Published!.Value, result["C0"].Value, 0.1 * result["C0"].StandardError!.Value);
        Assert.Contains("x_NaCl", result.Anchor!.Range.Keys);
    }

    [Fact]
    public void CrossValidation_SaysThatItIsNotFreeOfTheSet() =>
        Fitter
            .Fit(
                Line(Laboratories.Unbalanced(new(2))) with
                {
                    Anchor = new(0.1) { Set = Set },
                    CrossValidations = [new()],
                }
            )
            .Warns("not independent");

    [Fact]
    public void AnchorThatCannotHold_IsRefused()
    {
        string Refusal(Anchor anchor) =>
            Assert.Throws<InputException>(() => Fitter.Check(Earlier with { Anchor = anchor })).Message;
        Anchor Over(string name, double from, double to) =>
            new(0.1)
            {
                Set = Set,
                Range = new Dictionary<string, Interval> { [name] = new(from, to) },
            };

        Assert.Contains("no published set", Refusal(new(0.1)));
        Assert.Contains("above 0", Refusal(new(0) { Set = Set }));
        Assert.Contains("no condition", Refusal(Over("z", 0, 1)));
        Assert.Contains("empty", Refusal(Over("x", 1, 0)));
        Assert.Contains("cannot anchor", Refusal(new(0.1) { Set = ParameterSets.Load("density") }));
    }

    // Twenty-three laboratories share the weight, so one more can move the fit by only a part of its own bias.
    [SkippableFact]
    public void EightPreciseBiasedRuns_MoveTheLiteratureFitAsOneLaboratoryShould()
    {
        Model model = ModelCatalog.Create("density");
        (double Shift, FitResult Result) Add(Func<FitProblem, FitProblem> settings)
        {
            FitProblem literature = settings(new("literature", model, Literature.PureWater) { Free = ["A*", "B*"] });
            var before = new FittedModel(model, Fitter.Fit(literature));
            FitResult after = Fitter.Fit(
                literature with
                {
                    Observations = [.. Literature.PureWater, .. RunsOff(before, 1.1)],
                }
            );
            Conditions among = Literature.At(735, 10);
            return (new FittedModel(model, after).Predict(among) / before.Predict(among) - 1, after);
        }

        var (plainShift, _) = Add(problem => problem);
        var (shift, result) = Add(problem =>
            problem with
            {
                StudyEffects = StudyEffects.Both,
                Loss = new(LossKind.Student),
            }
        );

        StudyEffect added = result.StudyEffects!.Studies.Single(study => study.Study == "synthetic");
        Assert.InRange(plainShift, 0.08, 0.11);
        Assert.InRange(shift, 0, 0.025);
        Assert.InRange(added.WeightShare, 0.5 / 24, 1.5 / 24);
        Assert.InRange(added.Offset!.Value, 0.06, 0.1);
    }
}

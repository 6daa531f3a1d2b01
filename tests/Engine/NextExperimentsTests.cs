using Fitting.Data;
using Fitting.Models;
using Fitting.Objectives;
using Fitting.Results;
using Fitting.Uncertainty;
using MathNet.Numerics.LinearAlgebra;
using static Fitting.Tests.Support.Synthetic;

namespace Fitting.Tests.Engine;

public class NextExperimentsTests
{
    private const string Line = "y = a + b*x";
    private const string Quadratic = "y = a + b*x + c*x^2";
    private const double Sigma = 0.1;

    private static readonly double[] Xs = [.. Enumerable.Range(-10, 21).Select(i => i / 10.0)];
    private static readonly CandidateState[] Range = [.. Xs.Select(x => new CandidateState(Conditions.Of(("x", x))))];
    private static readonly Observation[] FirstRows = Points((-0.2, 0.7), (0, 1.1), (0.1, 1.2), (0.3, 1.5), (0.5, 2.1))
        .WithSigma(Sigma);

    [Theory]
    [InlineData(Line, "a b", null, new double[] { -1, -1, 1, 1 })]
    [InlineData(Quadratic, "a b c", null, new double[] { -1, 0, 1 })]
    [InlineData(Quadratic, "a b c", null, new double[] { -1, -1, 0, 0, 0, 0, 1, 1 })]
    [InlineData(Quadratic, "a b c", "b", new double[] { -1, -1, 1, 1 })]
    [InlineData(Quadratic, "a b c", "c", new double[] { -1, 0, 0, 1 })]
    public void Suggest_KnowingNextToNothing_GivesTheTextbookDesign(
        string formula,
        string names,
        string? target,
        double[] design
    )
    {
        FittedModel vague = Fit(formula, names, Points((-1, 0), (0, 1), (1, 3)).WithSigma(1000 * Sigma));

        ExperimentPlan plan = NextExperiments.Suggest(
            new(vague, Range, design.Length) { Scatter = Sigma, Targets = target is null ? [] : [target] }
        );

        Assert.Equal(design, plan.Runs.Select(run => Xs[run]).Order());
    }

    [Fact]
    public void Promise_ForALinearModel_IsWhatEachRefitGives()
    {
        FittedModel before = Fit(Quadratic, "a b c", FirstRows);
        ExperimentPlan plan = NextExperiments.Suggest(new(before, Range, 4) { Targets = ["y", "b"] });

        for (int runs = 0; runs <= 4; runs++)
        {
            var added = Points(plan.Runs.Take(runs).Select(run => (Xs[run], 5.0))).WithSigma(Sigma);
            FittedModel after = Fit(Quadratic, "a b c", [.. FirstRows, .. added]);

            Close.Relative(MeanSd(after.Result!), plan.Targets[0].Sd[runs]);
            Close.Relative(after.Result!["b"].StandardError!.Value, plan.Targets[1].Sd[runs]);
        }
    }

    [Fact]
    public void Promise_WithTheOffsetOfTheFitsStudies_IsThatOfARefitWithAnUnknownOffset()
    {
        const double OffsetSd = 0.2;
        FittedModel plain = Fit(Quadratic, "a b c", FirstRows);
        var before = new FittedModel(plain.Model, plain.Result! with { StudyEffects = new("y", OffsetSd, []) });
        ExperimentPlan plan = NextExperiments.Suggest(new(before, Range, 5));
        static Observation From(Observation row, int isNew) =>
            row with
            {
                Conditions = row.Conditions.With("isNew", isNew),
            };
        Observation[] rows =
        [
            .. FirstRows.Select(row => From(row, 0)),
            .. Points(plan.Runs.Select(run => (Xs[run], 5.0))).WithSigma(Sigma).Select(row => From(row, 1)),
        ];
        ParameterSetting offset = At(0) with { Prior = new(0, OffsetSd) };
        FitProblem refit = Problem(
            Quadratic + " + u*isNew",
            rows,
            ("a", At(1)),
            ("b", At(1)),
            ("c", At(1)),
            ("u", offset)
        );

        Close.Relative(MeanSd(Fitter.Fit(refit with { ScaleCovariance = false })), plan.Targets[0].Sd[^1]);
        Assert.True(plan.Targets[0].Sd[^1] > 1.1 * NextExperiments.Suggest(new(plain, Range, 5)).Targets[0].Sd[^1]);
    }

    [Fact]
    public void Suggest_WithAnOffset_FindsTheBestOfAllDesigns()
    {
        const double OffsetSd = 0.5;
        FittedModel before = Fit(Quadratic, "a b c", FirstRows);
        double LeftBy(params double[] design)
        {
            var matrices = Matrix<double>.Build;
            var (runs, wanted) = (Powers(design), Powers(Xs));
            var noise = matrices.Dense(3, 3, (i, j) => OffsetSd * OffsetSd + (i == j ? Sigma * Sigma : 0));
            var first = Powers([.. FirstRows.Select(row => row.Conditions["x"])]) / Sigma;
            var information = first.TransposeThisAndMultiply(first) + runs.Transpose() * noise.Inverse() * runs;
            return Math.Sqrt((information.Inverse() * wanted.TransposeThisAndMultiply(wanted)).Trace() / Xs.Length);
        }

        double best = (from x in Xs from y in Xs from z in Xs where x <= y && y <= z select LeftBy(x, y, z)).Min();

        Close.Relative(best, NextExperiments.Suggest(new(before, Range, 3) { OffsetSd = OffsetSd }).Targets[0].Sd[^1]);
    }

    [Fact]
    public void Promise_AfterTwoStages_IsThatOfFittingAllRowsTogether()
    {
        Observation[] intercept = Points((0, 1), (0, 1.1)).WithSigma(Sigma);
        Observation[] slope = Points((0.5, 2)).WithSigma(Sigma);
        FitProblem stage = Problem(Line, intercept, ("a", new()), ("b", new())) with { ScaleCovariance = false };
        FitResult basis = Fitter.Fit(stage with { Free = ["a"] });
        FitResult second = Fitter.Fit(stage with { Observations = slope, Free = ["b"], Basis = basis });

        ExperimentPlan plan = NextExperiments.Suggest(new(new(stage.Model, second), Range, 2));
        var added = Points(plan.Runs.Select(run => (Xs[run], 5.0))).WithSigma(Sigma);

        Close.Relative(MeanSd(Fit(Line, "a b", [.. intercept, .. slope, .. added]).Result!), plan.Targets[0].Sd[^1]);
        Assert.Contains(plan.Warnings, warning => warning.Contains("kept from", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(null, 0.85)]
    [InlineData("b", 0.7)]
    public void SuggestedRuns_InSimulation_BeatRandomOnesAndKeepTheirPromise(string? target, double mostOfRandom)
    {
        SyntheticCampaign campaign = SyntheticCampaign.Saturation with { Target = target };
        CampaignErrors error = CampaignErrors.RootMeanSquare([
            .. Enumerable.Range(1, 120).Select(trial => campaign.Simulate(trial)!),
        ]);

        Assert.InRange(error.Suggested / error.Random, 0, mostOfRandom);
        Assert.InRange(error.Suggested / error.Promised, 0.8, 1.25);
    }

    [Fact]
    public void Scatter_AfterTwoStages_IsThatOfTheStageFittedToSuchAFluid()
    {
        FittedModel fitted = ParameterSets.Load("density", "recalibrated");
        Conditions water = Conditions.Of(("T", 900), ("P", 3000));
        double ScatterAt(Conditions state) => NextExperiments.Suggest(new(fitted, [new(state)], 1)).Laboratory.Scatter;

        Assert.Equal(fitted.Result!.Basis!.Statistics!.TypicalScatter["m_SiO2"], ScatterAt(water));
        Assert.Equal(fitted.Result.Statistics!.TypicalScatter["m_SiO2"], ScatterAt(water.With("x_NaCl", 0.05)));
    }

    [Fact]
    public void Suggest_AcrossWetMelting_LeavesOutTheStatesBesideIt()
    {
        FittedModel fitted = ParameterSets.Load("subregular", "recalibrated");
        CandidateState[] isobar =
        [
            .. Enumerable.Range(1200, 250).Select(t => new CandidateState(Conditions.Of(("T", t), ("P", 6000)))),
        ];
        double[] values = [.. isobar.Select(state => fitted.Predict(state.Conditions))];
        int melted = Enumerable.Range(1, values.Length - 1).MaxBy(i => values[i] - values[i - 1]);

        ExperimentPlan plan = NextExperiments.Suggest(new(fitted, isobar, 3));

        Assert.True(values[melted] > 2 * values[melted - 1]);
        Assert.All([melted - 1, melted], i => Assert.Contains("jump", plan.Candidates[i].Exclusion));
        Assert.Null(plan.Candidates[0].Exclusion);
        Assert.All(plan.Runs, run => Assert.Null(plan.Candidates[run].Exclusion));
    }

    [Fact]
    public void Suggest_WithAJumpThatNoMarginTells_FindsIt()
    {
        // The rows fix a = 0.5 ± 0.05, and the value jumps where x passes a.
        FittedModel fitted = Fit(
            "y = a + 3*abs(x - a)/(x - a)",
            "a",
            Points((-2, -2.5), (-2, -2.5), (2, 3.5), (2, 3.5)).WithSigma(Sigma)
        );
        CandidateState[] near =
        [
            .. ((double[])[0.3, 0.45, 0.58, 0.7]).Select(x => new CandidateState(Conditions.Of(("x", x)))),
        ];

        ExperimentPlan plan = NextExperiments.Suggest(new(fitted, near, 1));

        Assert.Equal([false, true, true, false], plan.Candidates.Select(state => state.Exclusion is not null));
    }

    [Fact]
    public void Suggest_WhereTheModelHasNoValue_LeavesThoseStatesOut()
    {
        FittedModel fitted = Fit("y = a*sqrt(x)", "a", Points((0.2, 1), (0.4, 1.5)).WithSigma(Sigma));

        ExperimentPlan plan = NextExperiments.Suggest(new(fitted, Range, 2));

        Assert.Equal([1, 1], plan.Runs.Select(run => Xs[run]));
        Assert.Contains("10 of 21 states are left out: the model has no y.", plan.Warnings);
    }

    [Fact]
    public void Suggest_WithUndeterminedParameters_NamesThemAndTheRemedy()
    {
        FittedModel fitted = Fit("y = a + b + c*x", "a b c", FirstRows);

        var error = Assert.Throws<InputException>(() => NextExperiments.Suggest(new(fitted, Range, 2)));

        Assert.Contains("does not determine a, b", error.Cause);
        Assert.Contains("prior", error.Remedy);
    }

    [Fact]
    public void Scatter_AmongTwoFluids_IsThatOfEach()
    {
        FittedModel fitted = ParameterSets.Load("density", "consensus");
        Conditions water = Conditions.Of(("T", 900), ("P", 3000));
        CandidateState[] states = [new(water), new(water.With("x_NaCl", 0.05))];

        ExperimentPlan both = NextExperiments.Suggest(new(fitted, states, 1) { Targets = ["A0"] });
        var alone = states
            .Select(state => NextExperiments.Suggest(new(fitted, [state], 1) { Targets = ["A0"] }))
            .ToList();

        Assert.InRange(both.Candidates[0].Scatter / both.Candidates[1].Scatter, 1.5, 3);
        Assert.Equal(alone.Select(plan => plan.Laboratory.Scatter), both.Candidates.Select(state => state.Scatter));
        Close.Relative(alone[0].Reduction(1), both.Candidates[0].Reduction, 1e-6);
    }

    [Fact]
    public void Runs_OnAnotherScaleOfTheFittedQuantity_TellTheSame()
    {
        FittedModel fitted = ParameterSets.Load("subregular", "consensus");
        var request = new ExperimentRequest(fitted, [new(Conditions.Of(("T", 1273), ("P", 20_000)))], 3);

        ExperimentPlan fraction = NextExperiments.Suggest(request);
        ExperimentPlan molality = NextExperiments.Suggest(request with { Observable = "m_SiO2" });

        // d ln m = d ln x / (1 − x)
        double factor = 1 / (1 - fraction.Candidates[0].Value);
        Close.Relative(factor * fraction.Laboratory.Scatter, molality.Laboratory.Scatter, 1e-6);
        Close.Relative(factor * fraction.Laboratory.OffsetSd, molality.Laboratory.OffsetSd, 1e-6);
        Close.Relative(fraction.Reduction(3), molality.Reduction(3), 1e-6);
    }

    private static FittedModel Fit(string formula, string names, Observation[] rows)
    {
        FitProblem problem = Problem(formula, rows, [.. names.Split(' ').Select(name => (name, At(0.4)))]);
        return new(problem.Model, Fitter.Fit(problem with { ScaleCovariance = false }));
    }

    private static Matrix<double> Powers(double[] xs) =>
        Matrix<double>.Build.Dense(xs.Length, 3, (i, power) => Math.Pow(xs[i], power));

    // Of a + b x + c x² over the range, from the result's covariance.
    private static double MeanSd(FitResult result)
    {
        var root = result.Covariance!.Root.Take(3).ToList();
        double Move(double x, int column) => root.Select((row, power) => row[column] * Math.Pow(x, power)).Sum();

        return Math.Sqrt(Xs.Average(x => root[0].Select((_, column) => Math.Pow(Move(x, column), 2)).Sum()));
    }
}

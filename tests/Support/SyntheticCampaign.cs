using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Models.Formulas;
using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Results;
using Fitting.Running;
using Fitting.Uncertainty;

namespace Fitting.Tests.Support;

/// <summary>
/// Synthetic runs from a known truth are fitted, more are added where they are suggested or at random, and all are
/// refitted. Both choices draw on the same candidates, and get the same noise.
/// </summary>
/// <param name="Sigma">The noise of a run, in the residual units of the model's first observable.</param>
/// <param name="First">The states of the first runs.</param>
internal sealed record SyntheticCampaign(
    Model Model,
    double[] Truth,
    double Sigma,
    Conditions[] First,
    Conditions[] Candidates
)
{
    /// <summary>A saturation curve that has been measured only on its rise.</summary>
    public static SyntheticCampaign Saturation { get; } =
        new(
            new FormulaModel("y = a*(1 - exp(-b*x)) + c", "a", "b", "c"),
            Truth: [5, 0.3, 1],
            Sigma: 0.03,
            First: [.. Enumerable.Range(2, 12).Select(i => Conditions.Of(("x", i / 2.0)))],
            Candidates: [.. Enumerable.Range(0, 25).Select(i => Conditions.Of(("x", i / 2.0)))]
        );

    /// <summary>The published density model, measured only in the middle of the range that is wanted.</summary>
    public static SyntheticCampaign Density =>
        Published("density", Grid(500, 800, 50, 2, 14, 2), Grid(400, 900, 20, 1, 20, 1)) with
        {
            Free = ["A*", "B*"],
        };

    /// <summary>The published subregular model, measured on a coarse grid.</summary>
    public static SyntheticCampaign Subregular =>
        Published("subregular", Grid(600, 1100, 50, 6, 16, 2), Grid(900, 1100, 10, 6, 14, 0.25));

    public int Runs { get; init; } = 4;

    /// <summary>A parameter or a global observable; by default the predictions at the candidates.</summary>
    public string? Target { get; init; }

    private IReadOnlyList<string>? Free { get; init; }

    private ObservableInfo Measured => Model.Info.Observables[0];

    /// <summary>Null if the first fit gives nothing to plan with. A refit counts however it ends.</summary>
    public CampaignErrors? Simulate(int trial)
    {
        Observation[] first = Measure(First, new(trial, "first"));
        FittedModel before = Fit(first);
        if (before.Result!.Status != FitStatus.Converged || Propagation.Best(before.Result) is null)
        {
            return null;
        }

        ExperimentPlan plan = NextExperiments.Suggest(
            new(before, [.. Candidates.Select(state => new CandidateState(state))], Runs)
            {
                Targets = Target is null ? [] : [Target],
            }
        );
        Conditions[] usable = [.. Candidates.Where((_, i) => plan.Candidates[i].Exclusion is null)];
        var choice = new RandomSequence(trial, "choice");
        double ErrorAfter(IEnumerable<Conditions> states) =>
            Error(Fit([.. first, .. Measure([.. states], new(trial, "new"))]), usable);

        return new(
            Before: Error(before, usable),
            Random: ErrorAfter(plan.Runs.Select(_ => usable[choice.Below(usable.Length)])),
            Suggested: ErrorAfter(plan.Runs.Select(run => Candidates[run])),
            Promised: plan.Targets[0].Sd[^1]
        );
    }

    private static SyntheticCampaign Published(string id, Conditions[] first, Conditions[] candidates)
    {
        Model model = ModelCatalog.Create(id);
        return new(model, model.Info.PublishedValues(), Sigma: 0.05, first, candidates) { Runs = 6 };
    }

    // In °C and kbar.
    private static Conditions[] Grid(double fromT, double toT, double stepT, double fromP, double toP, double stepP) =>
        [
            .. from t in MathNet.Numerics.Generate.LinearRange(fromT, stepT, toT)
            from p in MathNet.Numerics.Generate.LinearRange(fromP, stepP, toP)
            select Conditions.Of(("T", t + Display.ZeroCelsius), ("P", 1000 * p)),
        ];

    private double[] Values(Conditions[] states, IReadOnlyList<double> parameters) =>
        Model.Predict([.. states.Select(state => new Query(Model.OwnConditions(state), Measured.Name))], parameters);

    private Observation[] Measure(Conditions[] states, RandomSequence noise)
    {
        double Noisy(double value) =>
            Measured.Residual == ResidualKind.Log
                ? value * Math.Exp(Sigma * noise.Normal())
                : value + Sigma * noise.Normal();

        return
        [
            .. states.Zip(Values(states, Truth), (state, value) =>
                new Observation(state, Measured.Name, Noisy(value)) { Study = "synthetic" }
            ),
        ];
    }

    private FittedModel Fit(Observation[] rows)
    {
        var starts = Model
            .Info.Parameters.Zip(Truth)
            .ToDictionary(p => p.First.Name, p => new ParameterSetting { Start = p.Second });
        FitResult result = Fitter.Fit(
            new("synthetic", Model, rows) { Free = Free, Parameters = starts },
            new() { Threads = 1 }
        );
        return new(Model, result);
    }

    // Against the truth; of predictions, the root mean square in residual units.
    private double Error(FittedModel fitted, Conditions[] states)
    {
        if (Target is null)
        {
            var residuals = Values(states, fitted.Parameters)
                .Zip(Values(states, Truth), (value, truth) =>
                    Measured.Residual == ResidualKind.Log ? Math.Log(value / truth) : value - truth
                );
            return Math.Sqrt(residuals.Average(residual => residual * residual));
        }

        int k = Model.Info.Parameters.Select(p => p.Name).ToList().IndexOf(Target);
        double Of(IReadOnlyList<double> parameters) =>
            k >= 0 ? parameters[k] : Model.Predict([new Query(Conditions.Of(), Target)], parameters)[0];

        return Math.Abs(Of(fitted.Parameters) - Of(Truth));
    }
}

/// <summary>The errors that one trial realised, and the standard deviation that its plan promised.</summary>
internal sealed record CampaignErrors(double Before, double Random, double Suggested, double Promised)
{
    public static CampaignErrors RootMeanSquare(IReadOnlyList<CampaignErrors> trials)
    {
        double Of(Func<CampaignErrors, double> error) => Math.Sqrt(trials.Average(trial => Math.Pow(error(trial), 2)));

        return new(Of(t => t.Before), Of(t => t.Random), Of(t => t.Suggested), Of(t => t.Promised));
    }
}

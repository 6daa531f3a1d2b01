using Fitting.Analyses;
using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Prediction;
using Fitting.Results;

namespace Fitting.Uncertainty;

/// <summary>
/// Chooses the runs that most reduce the uncertainty of a fit's predictions (an I-optimal design), or of named
/// quantities (a c-optimal one).
/// </summary>
/// <remarks>
/// The parameters are θ + Lz, where LLᵀ is their whole covariance and the errors z have unit variance. To first order a
/// new run at x measures aᵀz + τu + σe, where a = Lᵀ ∂r(x)/∂θ, u is the one offset of the new laboratory and e is the
/// run's own error. With u as one more of the errors z, the runs are independent, and the variance that they leave does
/// not depend on what they find. The design is local: it holds as far as the model is linear within that uncertainty,
/// and it cannot know that the model is wrong.
/// </remarks>
public static class NextExperiments
{
    // A smaller reduction is rounding, and the runs that bring it are arbitrary.
    private const double LeastReduction = 1e-9;

    /// <summary>The same request always gives the same plan.</summary>
    /// <exception cref="InputException">The fit or the candidates leave nothing to plan with.</exception>
    public static ExperimentPlan Suggest(ExperimentRequest request, CancellationToken cancellation = default)
    {
        Check(request);
        FittedModel fitted = request.Fitted;
        ObservableInfo measured = Measured(fitted, request.Observable);
        JointRoot root = JointRoot.Of(fitted);
        Sensitivity[] Over(ObservableInfo observable) =>
            SomeUsable(Sensitivity.Over(fitted, root, request.Candidates, observable, cancellation), observable);

        Sensitivity[] states = Over(measured);
        DesignTarget[] targets =
        [
            .. request
                .Targets.DefaultIfEmpty(measured.Name)
                .Distinct()
                .Select(name => DesignTarget.Named(name, request, root, o => o == measured ? states : Over(o))),
        ];

        int[] usable = [.. Enumerable.Range(0, states.Length).Where(i => states[i].Exclusion is null)];
        RunErrors[] errors = RunErrors.At(
            request,
            root,
            measured,
            Array.ConvertAll(usable, i => fitted.Model.OwnConditions(request.Candidates[i].Conditions))
        );
        double[][] runs = [.. usable.Zip(errors, (i, run) => Scaled([.. states[i].Moves, run.OffsetSd], run.Scatter))];
        var search = new ExchangeSearch(runs, Shares(targets), cancellation);
        int[] design = search.Design(request.Runs);

        DesignInformation[] stages = [.. Enumerable.Range(0, design.Length + 1).Select(n => search.After(design[..n]))];
        double[] gains = search.Gains([], [.. Enumerable.Range(0, usable.Length)]);
        CandidateUncertainty Describe(Sensitivity state, int i) =>
            state.Exclusion is not null
                ? new(double.NaN, double.NaN, double.NaN, double.NaN) { Exclusion = state.Exclusion }
                : new(
                    state.Value,
                    Vectors.Norm(state.Moves),
                    Math.Sqrt(stages[^1].Variance([.. state.Moves, 0])),
                    1 - Math.Sqrt(Math.Max(0, 1 - gains[Array.BinarySearch(usable, i)]))
                )
                {
                    IsCurved = state.IsCurved,
                    Scatter = errors[Array.BinarySearch(usable, i)].Scatter,
                    OffsetSd = errors[Array.BinarySearch(usable, i)].OffsetSd,
                };

        var plan = new ExperimentPlan(
            new(
                measured.Name,
                Sensitivity.IsRelative(fitted, measured),
                errors[design[0]].Scatter,
                errors[design[0]].OffsetSd
            ),
            Array.ConvertAll(design, run => usable[run]),
            Array.ConvertAll(targets, target => target.Through(stages)),
            [.. states.Select(Describe)]
        );
        return plan.Reduction(design.Length) > LeastReduction
            ? plan with
            {
                Warnings = [.. DesignWarnings.Of(request, root, plan)],
            }
            : throw new InputException(
                null,
                $"No run in these ranges tells anything about {string.Join(" or ", targets.Select(t => t.Name))}.",
                "Change the ranges, or what is measured."
            );
    }

    private static void Check(ExperimentRequest request)
    {
        if (request.Runs is < 1 or > ExperimentRequest.MostRuns)
        {
            throw new InputException(
                null,
                Invariant($"The number of runs must lie between 1 and {ExperimentRequest.MostRuns}."),
                "Plan a longer campaign in parts, and refit after each."
            );
        }

        if (request.Candidates.Count == 0 || !request.Candidates.All(c => c.Weight > 0 && double.IsFinite(c.Weight)))
        {
            throw new ArgumentException("There must be candidates, each with a weight above 0.", nameof(request));
        }

        FitResult result = request.Fitted.Result
            ?? throw new InputException(
                null,
                "Published parameters come without a covariance, so there is no uncertainty for new runs to reduce.",
                "Use a result.json, or a refitted set such as 'consensus'."
            );
        string[] undetermined = [.. result.Parameters.Where(p => !p.Identifiable).Select(p => p.Name)];
        if (undetermined.Length > 0)
        {
            throw new InputException(
                null,
                $"The fit '{result.Name}' does not determine {Names.Shorten(string.Join(", ", undetermined))}, so its "
                    + "uncertainty has no size.",
                "Give each of them a wide prior, refit, and ask again."
            );
        }

        if (result is { Covariance: null, Inherited: null })
        {
            throw new InputException(
                null,
                $"The fit '{result.Name}' has no covariance.",
                "Use a fit that converged, with more rows than parameters or with priors."
            );
        }
    }

    private static ObservableInfo Measured(FittedModel fitted, string? name)
    {
        ObservableInfo[] local = [.. fitted.Model.Info.Observables.Where(o => !o.IsGlobal)];
        string wanted = name ?? fitted.Result!.Statistics?.Observable ?? fitted.Model.Info.Observables[0].Name;
        return local.FirstOrDefault(o => o.Name == wanted)
            ?? throw new InputException(
                null,
                $"'{Names.Shorten(wanted)}' is nothing that model '{fitted.Model.Info.Id}' predicts for a run.",
                Names.Suggest(wanted, local.Select(o => o.Name))
            );
    }

    private static Sensitivity[] SomeUsable(Sensitivity[] states, ObservableInfo observable) =>
        states.Any(state => state.Exclusion is null)
            ? states
            : throw new InputException(
                null,
                $"No state in these ranges can be used for {observable.Name}: "
                    + $"{string.Join("; or ", states.Select(state => state.Exclusion).Distinct().Take(3))}.",
                "Change the conditions or the model."
            );

    // Combinations whose variances add up to the mean share that is left of each target's.
    private static double[][] Shares(DesignTarget[] targets) =>
        DesignInformation.Condensed(
            targets[0].Combinations[0].Length,
            targets.SelectMany(target =>
                target.Combinations.Select(part => Scaled(part, target.PresentSd * Math.Sqrt(targets.Length)))
            )
        );

    private static double[] Scaled(double[] combination, double unit) =>
        Array.ConvertAll(combination, entry => entry / unit);
}

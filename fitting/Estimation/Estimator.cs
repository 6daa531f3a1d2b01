using Fitting.Noise;
using Fitting.Optimizers;
using Fitting.Problems;

namespace Fitting.Estimation;

/// <summary>
/// From a problem and a sample of its rows to an estimate. A fit, a fold and a replicate are each one call.
/// </summary>
internal static class Estimator
{
    private const int RefitBudget = 3000;

    /// <summary>
    /// All that the problem asks for, from its own start: its optimiser, the noise and any elimination.
    /// </summary>
    public static Estimate Run(PreparedFit fit, Sample sample)
    {
        Estimate full = Search(fit, sample, null);
        return fit.Problem.Elimination is { } options && full.Optimum.Status != FitStatus.Failed
            ? BackwardElimination.Run(full, options, (reduced, from) => Search(reduced, sample, from))
            : full;
    }

    /// <summary>Only the optimum, without noise levels that it does not depend on.</summary>
    public static Optimum Minimize(PreparedFit fit)
    {
        var sample = Sample.All(fit);
        var noise = NoiseModel.Of(fit, sample);
        return noise.MovesOptimum ? Search(fit, sample, null).Optimum : Optimise(new(fit, sample, noise), fit.Start);
    }

    /// <summary>
    /// The optimum of a resampled copy of an estimate's rows, found quickly from that estimate. One that no longer
    /// determines every parameter counts as not converged.
    /// </summary>
    public static Optimum Replicate(Estimate whole, Sample sample)
    {
        var budget = new Budget(RefitBudget, whole.Fit.Context.Cancellation);
        Optimum optimum = LocalSearch.Replicate(new Objective(whole.Fit, sample, whole.Noise), whole.Optimum.X, budget);

        // Offsets drawn on top of the studies' own would be counted twice in a new τ.
        if (whole.Noise.MovesOptimum && whole.Noise.Studies?.HasOffsets != true)
        {
            optimum = new NoiseRounds(whole.Fit, sample).SettleQuickly(whole.Noise, optimum, budget);
        }

        return Checked(whole, optimum with { Evaluations = budget.Used });
    }

    /// <summary>
    /// Likewise for an altered objective whose noise stays as it is, such as one with a parameter held.
    /// </summary>
    public static Optimum Refit(Estimate whole, Objective altered, IReadOnlyList<double> from) =>
        Checked(
            whole,
            LocalSearch.Run(altered, from, new(RefitBudget, whole.Fit.Context.Cancellation), SearchSettings.Quick)
        );

    private static Optimum Checked(Estimate whole, Optimum refit) =>
        refit.Status == FitStatus.Converged && !whole.IsAsDetermined(refit)
            ? refit with
            {
                Status = FitStatus.NotConverged,
            }
            : refit;

    // By the problem's optimiser from its start; or, given a point, by a local search from there.
    private static Estimate Search(PreparedFit fit, Sample sample, IReadOnlyList<double>? from)
    {
        var rounds = new NoiseRounds(fit, sample);
        NoiseModel noise = rounds.Guess(from ?? fit.Start);
        int evaluations = from is null ? fit.Problem.Optimizer.Evaluations : new LevenbergMarquardt().Evaluations;
        var scouting = new Budget(evaluations / 10, fit.Context.Cancellation);
        double[] start = fit.Start;
        if (from is null && fit.Anchor is not null && noise.MovesOptimum)
        {
            (noise, start) = rounds.Scout(noise, scouting);
        }

        var objective = new Objective(fit, sample, noise);
        Optimum first = from is null
            ? Optimise(objective, start)
            : LocalSearch.Run(objective, from, new(evaluations, fit.Context.Cancellation), SearchSettings.Thorough);
        if (first.Status == FitStatus.Failed)
        {
            return new(fit, sample, noise, first);
        }

        Estimate estimate = rounds.Settle(
            noise,
            first with
            {
                Evaluations = first.Evaluations + scouting.Used,
            },
            evaluations
        );
        return estimate.IsConverged ? SecondLook.At(estimate, evaluations) : estimate;
    }

    private static Optimum Optimise(Objective objective, double[] start) =>
        objective.Fit.Problem.Optimizer.Minimize(new SearchProblem(objective, start, objective.Fit.Context));
}

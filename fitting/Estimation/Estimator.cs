using Fitting.Noise;
using Fitting.Objectives;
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
        return noise.MovesOptimum ? Search(fit, sample, null).Optimum : Optimise(new(fit, sample, noise));
    }

    /// <summary>
    /// The optimum of a resampled copy of an estimate's rows, found quickly from that estimate. One that no longer
    /// determines every parameter counts as not converged.
    /// </summary>
    public static Optimum Replicate(Estimate whole, Sample sample)
    {
        var budget = new Budget(RefitBudget, whole.Fit.Context.Cancellation);
        Optimum optimum = LocalSearch.Run(
            new Objective(whole.Fit, sample, whole.Noise),
            whole.Optimum.X,
            budget,
            SearchSettings.Quick
        );
        if (whole.Noise.MovesOptimum)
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
        var objective = new Objective(fit, sample, noise);
        int evaluations = from is null ? fit.Problem.Optimizer.Evaluations : new LevenbergMarquardt().Evaluations;
        Optimum first = from is null
            ? Optimise(objective)
            : LocalSearch.Run(objective, from, new(evaluations, fit.Context.Cancellation), SearchSettings.Thorough);
        if (first.Status == FitStatus.Failed)
        {
            return new(fit, sample, noise, first);
        }

        Estimate estimate = rounds.Settle(noise, first, evaluations);
        bool mayBeCaptured =
            fit.Problem.Loss.Kind == LossKind.Cauchy && estimate.IsConverged && estimate.Noise.FreeLevels.Length > 0;
        return mayBeCaptured && ResistantStart.Find(estimate) is { } start
            ? BetterOf(estimate, start, evaluations)
            : estimate;
    }

    // The two are compared under the second's noise, which the blunders have not inflated.
    private static Estimate BetterOf(Estimate first, double[] start, int evaluations)
    {
        var rounds = new NoiseRounds(first.Fit, first.Sample);
        var budget = new Budget(evaluations - first.Optimum.Evaluations, first.Fit.Context.Cancellation);
        if (budget.IsSpent)
        {
            return first;
        }

        NoiseModel noise = rounds.LevelsAt(first.Noise, first.Optimum with { X = start });
        Optimum local = LocalSearch.Run(
            new Objective(first.Fit, first.Sample, noise),
            start,
            budget,
            SearchSettings.Thorough
        );
        if (local.Status != FitStatus.Converged)
        {
            return first;
        }

        Estimate second = rounds.Settle(noise, first.Optimum.ContinuedBy(local), evaluations);
        Objective objective = second.NewObjective();
        double Cost(Estimate estimate) =>
            objective.Evaluate([.. estimate.Optimum.X], new double[objective.ResidualCount]);
        bool smallerNoise =
            second.Noise.Groups.Zip(first.Noise.Groups, (now, then) => Math.Log(now.Level / then.Level)).Sum()
            < Math.Log(0.5);
        return second.IsConverged && smallerNoise && Cost(second) < Cost(first) ? second : first;
    }

    private static Optimum Optimise(Objective objective) =>
        objective.Fit.Problem.Optimizer.Minimize(
            new SearchProblem(objective, objective.Fit.Start, objective.Fit.Context)
        );
}

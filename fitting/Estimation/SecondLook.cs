using Fitting.Noise;
using Fitting.Optimizers;
using Fitting.Problems;

namespace Fitting.Estimation;

/// <summary>
/// Three minima that look sound to the optimiser, and that it cannot doubt before the noise is known: one that blunders
/// have captured under a loss that is not convex, one that an anchor has, and a plateau on which a prior alone holds a
/// parameter.
/// </summary>
internal static class SecondLook
{
    // A prior holds a parameter alone if it has this share of its information.
    private const double PriorAlone = 0.99;

    /// <param name="evaluations">The whole budget.</param>
    public static Estimate At(Estimate estimate, int evaluations)
    {
        if (MayBeOnPlateau(estimate))
        {
            estimate = OffPlateau(estimate, evaluations);
        }

        if (estimate.Noise.FreeLevels.Length > 0 && AnchorConflict.Inflation(estimate) is { } inflation)
        {
            estimate = WithTheRows(estimate, inflation, evaluations);
        }

        bool mayBeCaptured = !estimate.Fit.Problem.Loss.IsConvex && estimate.Noise.FreeLevels.Length > 0;
        return mayBeCaptured && ResistantStart.Find(estimate) is { } start
            ? BetterOf(estimate, start, evaluations)
            : estimate;
    }

    private static bool MayBeOnPlateau(Estimate estimate)
    {
        bool HoldsAlone(ColumnPrior prior) =>
            Math.Pow(estimate.Uncertainty.Information.Scales[prior.Column] * prior.Prior.Sd, 2)
                is > 0
                    and < 1 / PriorAlone;

        return estimate.Fit.Problem.Optimizer is LevenbergMarquardt
            && estimate.Sample.Priors(estimate.Fit).Any(HoldsAlone)
            && !estimate.NewObjective().StartIsTrusted;
    }

    private static Estimate OffPlateau(Estimate estimate, int evaluations)
    {
        Optimum first = estimate.Optimum;
        var budget = new Budget((evaluations - first.Evaluations) / 2, estimate.Fit.Context.Cancellation);
        Optimum other = Restarts.Challenge(estimate.NewObjective(), estimate.Fit.Start, first, budget);
        estimate = estimate with
        {
            Optimum = first with
            {
                Evaluations = first.Evaluations + budget.Used,
                Restarts = first.Restarts + other.Restarts,
            },
        };

        // A gain of less than one variance is no reason to move.
        Estimate better =
            other.Cost < first.Cost - 1 ? Settled(estimate, [.. other.X], evaluations) ?? estimate : estimate;
        return ReferenceEquals(better, estimate)
            ? estimate
            : better with
            {
                Optimum = better.Optimum with { FromRestart = true },
            };
    }

    // Precise rows far from an anchor can be taken for noisy rows about it. That explains their scatter worse, so the
    // other reading is preferred wherever it is consistent too.
    private static Estimate WithTheRows(Estimate first, double inflation, int evaluations)
    {
        NoiseModel noise = first.Noise.FreeLevels.Aggregate(first.Noise, (so, g) =>
            so.WithLevel(g, so.Groups[g].Level / inflation)
        );
        try
        {
            return Settled(first, noise, [.. first.Optimum.X], evaluations) is { } second && HasLessNoise(second, first)
                ? second
                : first;
        }
        catch (InputException)
        {
            // Followed so closely, the rows no longer show their noise.
            return first;
        }
    }

    private static bool HasLessNoise(Estimate second, Estimate first) =>
        second.Noise.Groups.Zip(first.Noise.Groups, (now, then) => Math.Log(now.Level / then.Level)).Sum()
        < Math.Log(0.5);

    // The two are compared under the second's noise, which the blunders have not inflated.
    private static Estimate BetterOf(Estimate first, double[] start, int evaluations)
    {
        if (Settled(first, start, evaluations) is not { } second)
        {
            return first;
        }

        Objective objective = second.NewObjective();
        double Cost(Estimate estimate) =>
            objective.Evaluate([.. estimate.Optimum.X], new double[objective.ResidualCount]);
        return HasLessNoise(second, first) && Cost(second) < Cost(first) ? second : first;
    }

    // The estimate downhill of another point; null if that does not converge.
    private static Estimate? Settled(Estimate first, double[] start, int evaluations) =>
        Settled(
            first,
            new NoiseRounds(first.Fit, first.Sample).LevelsAt(first.Noise, first.Optimum with { X = start }),
            start,
            evaluations
        );

    private static Estimate? Settled(Estimate first, NoiseModel noise, double[] start, int evaluations)
    {
        var budget = new Budget(evaluations - first.Optimum.Evaluations, first.Fit.Context.Cancellation);
        if (budget.IsSpent)
        {
            return null;
        }

        var rounds = new NoiseRounds(first.Fit, first.Sample);
        Optimum local = LocalSearch.Run(
            new Objective(first.Fit, first.Sample, noise),
            start,
            budget,
            SearchSettings.Thorough
        );
        return
            local.Status == FitStatus.Converged
            && rounds.Settle(noise, first.Optimum.ContinuedBy(local), evaluations) is { IsConverged: true } second
            ? second
            : null;
    }
}

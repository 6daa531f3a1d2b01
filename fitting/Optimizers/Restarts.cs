namespace Fitting.Optimizers;

/// <summary>
/// Decides when a local search is restarted: if it ends badly, at an arbitrary point, or at a poor fit far from its
/// start. A sound minimum near the start stands, since the user may have meant it.
/// </summary>
internal static class Restarts
{
    // A minimum is doubted if it leaves this share of the variance unexplained, and a nonlinear parameter has changed
    // sign or changed by this factor on the way to it.
    private const double PoorFit = 0.1;
    private const double FarFactor = 5;

    // The user may have meant a sound minimum, so only a fit this much better replaces it.
    private const double MuchBetter = 0.25;

    /// <summary>A local search from the start and, if that does not give a sound minimum, from other points.</summary>
    public static Optimum Minimize(IFitObjective objective, IReadOnlyList<double> start, Budget budget)
    {
        // Following the edge of a jump is slow, but it arrives.
        int patience = objective.HasJumps ? budget.Left : Math.Max(RestartSearch.Patience, budget.Left / 10);
        Optimum first = LocalSearch.Run(objective, start, budget.Portion(patience), SearchSettings.Thorough);
        if (budget.IsSpent)
        {
            return first;
        }

        if (!CallsForRestarts(objective, first, budget))
        {
            return IsDoubtful(objective, start, first, budget) ? SecondOpinion(objective, start, first, budget) : first;
        }

        var restarts = new RestartSearch(objective, start, budget.Portion(budget.Left * 3 / 4));
        Optimum best = restarts.Improve(first);
        bool improved = !ReferenceEquals(best, first);
        if (first.Trouble == Trouble.BudgetSpent)
        {
            Optimum resumed = Resume(objective, first, improved ? budget.Portion(RestartSearch.Patience) : budget);
            improved &= !RestartSearch.IsLower(resumed, best);
            best = improved ? best : resumed;
        }

        if (improved)
        {
            best = After(first, best);
            best = best.Trouble == Trouble.BudgetSpent ? Resume(objective, best, budget) : best;
        }

        return best with
        {
            Evaluations = budget.TotalUsed,
            Restarts = restarts.Descents,
            FromRestart = improved,
        };
    }

    /// <summary>The best minimum that restarts find, or the given one if they find none lower.</summary>
    public static Optimum Challenge(
        IFitObjective objective,
        IReadOnlyList<double> start,
        Optimum minimum,
        Budget budget
    )
    {
        var restarts = new RestartSearch(objective, start, budget);
        return restarts.Improve(minimum) with { Restarts = restarts.Descents };
    }

    private static bool CallsForRestarts(IFitObjective objective, Optimum first, Budget budget) =>
        first.Status switch
        {
            FitStatus.Converged => first.MayBeArbitrary && !objective.StartIsTrusted,
            FitStatus.NotConverged => first.Trouble == Trouble.Plateau || !objective.HasJumps,
            _ => IsMerelyPoor(objective, first.X, budget),
        };

    private static bool IsDoubtful(IFitObjective objective, IReadOnlyList<double> start, Optimum first, Budget budget)
    {
        if (
            first.Status != FitStatus.Converged
            || objective.StartIsTrusted
            || !start.Where((from, j) => IsFar(from, first.X[j])).Any()
        )
        {
            return false;
        }

        budget.Spend();
        if (!(objective.UnexplainedShare(first.X) > PoorFit) || budget.Left < 3)
        {
            return false;
        }

        // Amplitudes and baselines may come from anywhere without changing the basin.
        double[] farAtStart = [.. start.Select((from, j) => IsFar(from, first.X[j]) ? from : first.X[j])];
        return !LinearParameters.IsLinearBetween(objective.PlainDifferences(), farAtStart, [.. first.X], budget);
    }

    private static bool IsFar(double from, double to) => !(to / from is > 1 / FarFactor and < FarFactor) && to != from;

    // Such minima are an inverted peak on the flank of the true one, or a pole between two rows.
    private static Optimum SecondOpinion(
        IFitObjective objective,
        IReadOnlyList<double> start,
        Optimum first,
        Budget budget
    )
    {
        var restarts = new RestartSearch(objective, start, budget.Portion(budget.Left / 2));
        Optimum other = restarts.Nonlinear.Any(j => IsFar(start[j], first.X[j])) ? restarts.Improve(first) : first;
        bool replaces = other.Status == FitStatus.Converged && other.Cost < MuchBetter * first.Cost;
        return (replaces ? After(first, other) : first) with
        {
            Evaluations = budget.TotalUsed,
            Restarts = restarts.Descents,
            FromRestart = replaces,
            LowerElsewhere = !replaces && other.Cost < 0.999 * first.Cost ? other.X : null,
        };
    }

    private static Optimum After(Optimum first, Optimum later) =>
        later with
        {
            Trace = [.. first.Trace, .. later.Trace.Where(point => point.Cost < first.Cost)],
        };

    // A start that overflows, or has no logarithm, is merely poor. One at which the model itself is undefined may be a
    // mistake in the rows.
    private static bool IsMerelyPoor(IFitObjective objective, IReadOnlyList<double> x, Budget budget)
    {
        var residuals = new double[objective.ResidualCount];
        budget.Spend();
        bool hasCost = double.IsFinite(objective.Evaluate([.. x], residuals));
        objective.PlainDifferences().Evaluate([.. x], residuals);
        return !hasCost && !residuals.Any(double.IsNaN);
    }

    private static Optimum Resume(IFitObjective objective, Optimum unfinished, Budget budget)
    {
        if (budget.IsSpent)
        {
            return unfinished;
        }

        Optimum resumed = LocalSearch.Run(objective, unfinished.X, budget, SearchSettings.Thorough);
        return resumed with { Trace = [.. unfinished.Trace, .. resumed.Trace] };
    }
}

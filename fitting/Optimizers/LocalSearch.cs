namespace Fitting.Optimizers;

/// <summary>A descent that, if it stalls at a jump in the model, goes on along the jump's edge.</summary>
internal static class LocalSearch
{
    // From near a minimum, a plain descent that takes longer than this is creeping up to a jump, or zigzagging.
    private const int PlainEvaluations = 30;

    public static Optimum Run(
        IFitObjective objective,
        IReadOnlyList<double> start,
        Budget budget,
        SearchSettings settings
    )
    {
        settings = settings with { ExpectsJumps = objective.HasJumps };
        Optimum plain = Descent.Run(objective, start, budget, settings);
        return objective.HasJumps && plain.Stalled ? JumpGuard.FollowEdge(objective, plain, budget, settings) : plain;
    }

    /// <summary>The same for one of many resampled problems, from the minimum of the original.</summary>
    public static Optimum Replicate(IFitObjective objective, IReadOnlyList<double> start, Budget budget)
    {
        if (!objective.HasJumps)
        {
            return Run(objective, start, budget, SearchSettings.Quick);
        }

        SearchSettings settings = SearchSettings.Quick with { ExpectsJumps = true, DefersSvd = true };
        Optimum plain = Descent.Run(objective, start, budget.Portion(PlainEvaluations), settings);
        return plain.Status == FitStatus.NotConverged ? EdgeDescent.Run(objective, plain, budget) : plain;
    }
}

namespace Fitting.Optimizers;

/// <summary>A descent that, if it stalls at a jump in the model, goes on along the jump's edge.</summary>
internal static class LocalSearch
{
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
}

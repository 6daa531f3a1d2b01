namespace Fitting.Optimizers;

/// <summary>How thorough a local search is.</summary>
/// <param name="Polishes">False stops as soon as the optimality check passes: ample for one of many starts.</param>
/// <param name="Diagnoses">Whether to spend evaluations on telling a plateau from a minimum.</param>
/// <param name="ExpectsJumps">Whether a stall is taken for a jump in the model, and given up early.</param>
internal readonly record struct SearchSettings(bool Polishes, bool Diagnoses, bool ExpectsJumps = false)
{
    /// <summary>Whether undamped steps do without the SVD. That is faster, and rounds differently.</summary>
    public bool DefersSvd { get; init; }

    public static SearchSettings Thorough => new(Polishes: true, Diagnoses: true);

    /// <summary>For a refit near a known minimum, whose caller compares the rank with that minimum's.</summary>
    public static SearchSettings Quick => new(Polishes: false, Diagnoses: false);
}

/// <summary>One run downhill from one start, and the verdict on where it ends.</summary>
internal static class Descent
{
    public static Optimum Run(
        ILeastSquares problem,
        IReadOnlyList<double> start,
        Budget budget,
        SearchSettings settings
    )
    {
        var state = new SearchState(problem, budget, settings.DefersSvd);
        if (!state.TryStartAt(start) && !TryStartNearby(state))
        {
            string what = double.IsFinite(state.There.Cost) ? "derivative" : "value";
            string reason = $"the model has no finite {what} at the starting parameters";
            return new(start, double.PositiveInfinity, FitStatus.Failed, reason, budget.TotalUsed);
        }

        bool startedFlat = state.Here.HasNegligibleColumn && !state.Here.X.Contains(0);
        bool enclosed = GoDownhill(state, settings);
        if (settings.Polishes)
        {
            GaussNewtonPolish.Refine(state);
        }

        Optimum optimum = new Verdict(state, start, settings).Give(enclosed);
        return optimum with { MayBeArbitrary = optimum.MayBeArbitrary || (startedFlat && optimum.Rank == state.Count) };
    }

    // Returns whether it ended at a minimum that only the gradients about it can show.
    private static bool GoDownhill(SearchState state, SearchSettings settings)
    {
        var region = new TrustRegion(state, settings);
        while (true)
        {
            region.Descend();
            GaussNewtonPolish.Run(state, settings.Polishes);
            if (SaddleProbe.TryLeave(state))
            {
                continue;
            }

            if (state.IsStationary || state.Budget.IsSpent || settings.ExpectsJumps)
            {
                return false;
            }

            GradientBundle.Outcome outcome = GradientBundle.Run(state);
            if (outcome != GradientBundle.Outcome.Moved)
            {
                return outcome == GradientBundle.Outcome.Enclosed;
            }
        }
    }

    // A slope may be infinite at a round number only, as that of 0^b is at b = 0, or on a bound.
    private static bool TryStartNearby(SearchState state)
    {
        double[] start = [.. state.Trial];
        bool hasValue = double.IsFinite(state.There.Cost);
        foreach (int sign in (int[])[1, -1])
        {
            double[] nudged = [.. start.Select((value, j) => Nudged(state.Problem, j, value, hasValue ? sign : 0))];
            if (!state.Budget.IsSpent && !nudged.SequenceEqual(state.Trial) && state.TryStartAt(nudged))
            {
                return true;
            }
        }

        return false;
    }

    private static double Nudged(ILeastSquares problem, int j, double value, int sign)
    {
        double nudge = 1e-8 * Math.Min(value == 0 ? 1 : Math.Abs(value), problem.Upper[j] - problem.Lower[j]);
        if (value <= problem.Lower[j])
        {
            return value + nudge;
        }

        return value >= problem.Upper[j] ? value - nudge : value + sign * nudge;
    }
}

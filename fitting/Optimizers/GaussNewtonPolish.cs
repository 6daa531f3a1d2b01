namespace Fitting.Optimizers;

/// <summary>
/// The last digits of a minimum. Near it the cost is flat to rounding while its gradient is not, so a Gauss-Newton step
/// is judged by whether it shortens the removable part of the residuals. The polish ends at the first that does not.
/// </summary>
internal static class GaussNewtonPolish
{
    private const int MostSteps = 200;
    private const double FinalOffset = 1e-13;

    /// <summary>Leaves the present point decomposed over its own column norms.</summary>
    /// <param name="toLastDigit">False stops as soon as the optimality check passes.</param>
    public static void Run(SearchState state, bool toLastDigit)
    {
        var step = new double[state.Count];
        state.Here.Decompose(state.Here.ColumnNorms);
        for (int iteration = 0; iteration < MostSteps; iteration++)
        {
            bool done = toLastDigit ? state.Here.Offset <= FinalOffset * state.Here.Length : state.IsStationary;
            if (done || !TryStep(state, step))
            {
                return;
            }
        }
    }

    /// <summary>
    /// One more step, far too short to change the cost, for the digits that rounding hid from the polish.
    /// </summary>
    public static void Refine(SearchState state)
    {
        LocalModel here = state.Here;
        double slightOffset = 1e-10 * here.Length;
        bool worthwhile = here.Rank == state.Count && here.Offset < slightOffset && here.InverseCondition < 1e-2;
        if (!worthwhile || state.Budget.Left < 2)
        {
            return;
        }

        var step = new double[state.Count];
        state.Budget.Spend();
        here.PreciseStep(state.There, step);
        if (!TryPoint(state, step, 1))
        {
            return;
        }

        state.There.Decompose(state.There.ColumnNorms);
        if (state.There.Offset < slightOffset)
        {
            state.AcceptTrial();
        }
    }

    private static bool TryStep(SearchState state, double[] step)
    {
        LocalModel here = state.Here;
        LocalModel there = state.There;
        here.Step(0, step);
        if (!TryPoint(state, step, 1))
        {
            return false;
        }

        // With large residuals Gauss-Newton misjudges the length of its step; the slopes at both ends correct it.
        double share = here.Slope(step) / (here.Slope(step) - there.Slope(step));
        bool misjudged = share is (> 0.01 and < 0.8) or (> 1.25 and < 100) && here.Offset > 10 * here.Rounding;
        if (misjudged && !state.Budget.IsSpent && !TryPoint(state, step, share))
        {
            return false;
        }

        there.Decompose(there.ColumnNorms);
        bool costRose = there.Length > here.Length * (1 + 1e-12) + 10 * here.Rounding;
        if (costRose || !(there.Offset < here.Offset))
        {
            return false;
        }

        state.AcceptTrial();
        return true;
    }

    private static bool TryPoint(SearchState state, double[] step, double share) =>
        state.Propose(step, share) && state.LineariseTrial();
}

using Fitting.LinearAlgebra;

namespace Fitting.Optimizers;

/// <summary>
/// Goes on where one gradient does not describe the cost: at a kink, as of |x − k| on a row, or where a slope passes
/// through zero, as that of s² does. It gathers the gradients g₁, g₂, … of points whose cost is that of x to ten
/// digits, in the coordinates that make JᵀJ the identity, and takes the shortest vector d of their convex hull
/// (Wolfe's method of conjugate subgradients). Either −d leads downhill along the kink, or d vanishes, and then no
/// direction does.
/// </summary>
/// <remarks>
/// At a jump or an edge of the model no point on the far side has the same cost, and on a plateau no gradient turns.
/// Then it finds nothing. It can mistake the walls of a very narrow valley for a kink; <see cref="Verdict"/> checks.
/// </remarks>
internal static class GradientBundle
{
    private const double SameCost = 1e-10;
    private const double SufficientDecrease = 0.1;
    private const int MostShortenings = 60;

    public enum Outcome
    {
        /// <summary>The search has moved to a lower point, on a smooth part of the cost.</summary>
        Moved,

        /// <summary>The gradients about the present point cancel: it is a minimum.</summary>
        Enclosed,

        Stuck,
    }

    private enum Trial
    {
        Lower,
        GradientAdded,
        Nothing,
    }

    /// <summary>Leaves the present point decomposed over its own column norms.</summary>
    public static Outcome Run(SearchState state)
    {
        List<double[]> gradients = [state.Here.WhitenedGradient(state.Here)];
        while (gradients.Count <= 2 * state.Count + 6)
        {
            double[] shortest = ShortestInHull(gradients);
            if (Vectors.Norm(shortest) <= state.OffsetTolerance)
            {
                return gradients.Count > 1 ? Outcome.Enclosed : Outcome.Moved;
            }

            Trial trial = SearchAlong(state, shortest, gradients);
            if (trial == Trial.Nothing)
            {
                return Outcome.Stuck;
            }

            if (trial == Trial.Lower)
            {
                state.AcceptTrial();
                state.Here.Decompose(state.Here.ColumnNorms);
                if (gradients.Count == 1)
                {
                    return Outcome.Moved;
                }

                gradients = [state.Here.WhitenedGradient(state.Here)];
            }
        }

        return Outcome.Stuck;
    }

    // Shortens the step against the gradient until it lowers the cost, or no longer changes it.
    private static Trial SearchAlong(SearchState state, double[] gradient, List<double[]> gradients)
    {
        LocalModel here = state.Here;
        double[] step = here.StepAgainst(gradient);
        double squared = Vectors.Dot(gradient, gradient);
        double rounding = 4 * here.Rounding * here.Length;
        double tolerance = SameCost * here.Cost + rounding;
        double share = 1;
        for (int k = 0; k < MostShortenings && !state.Budget.IsSpent && state.Propose(step, share); k++, share /= 4)
        {
            double change = state.EvaluateTrial() - here.Cost;
            if (-change > Math.Max(SufficientDecrease * share * squared, tolerance / 100 + rounding))
            {
                return state.LineariseTrial() ? Trial.Lower : Trial.Nothing;
            }

            if (Math.Abs(change) > tolerance || !state.LineariseTrial())
            {
                continue;
            }

            double[] beyond = here.WhitenedGradient(state.There);
            double slope = Vectors.Dot(beyond, gradient);
            if (slope > squared / 2)
            {
                return Trial.Nothing;
            }

            // An equal cost counts only if the slope there agrees that little lies between.
            if (share * Math.Abs(slope) <= 10 * tolerance)
            {
                gradients.Add(beyond);
                return Trial.GradientAdded;
            }
        }

        return Trial.Nothing;
    }

    // Moves weight from the vector that lengthens the mixture most to the one that shortens it most, by the best
    // amount.
    private static double[] ShortestInHull(List<double[]> vectors)
    {
        var weights = new double[vectors.Count];
        weights[0] = 1;
        double[] mixture = [.. vectors[0]];
        for (int iteration = 0; iteration < 500 * (vectors.Count - 1); iteration++)
        {
            double[] slopes = [.. vectors.Select(vector => Vectors.Dot(vector, mixture))];
            int to = Enumerable.Range(0, slopes.Length).MinBy(i => slopes[i]);
            int from = Enumerable.Range(0, slopes.Length).Where(i => weights[i] > 0).MaxBy(i => slopes[i]);
            if (!(slopes[from] - slopes[to] > 1e-6 * Vectors.Dot(mixture, mixture)))
            {
                break;
            }

            double[] difference = [.. vectors[to].Zip(vectors[from], (a, b) => a - b)];
            double amount = Math.Min(weights[from], (slopes[from] - slopes[to]) / Vectors.Dot(difference, difference));
            weights[from] -= amount;
            weights[to] += amount;
            Vectors.AddScaled(mixture, amount, difference);
        }

        return mixture;
    }
}

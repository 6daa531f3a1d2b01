using MathNet.Numerics;

namespace Fitting.Numerics;

/// <summary>The exact sign test: could so uneven a count of wins and losses come from a fair coin?</summary>
internal static class SignTest
{
    /// <summary>Twice the binomial tail up to the smaller count, and at most 1. Ties are not counted.</summary>
    public static double TwoSidedP(int wins, int losses)
    {
        int trials = wins + losses;
        double tail = Enumerable
            .Range(0, Math.Min(wins, losses) + 1)
            .Sum(k => Math.Exp(SpecialFunctions.BinomialLn(trials, k) - trials * Constants.Ln2));
        return Math.Min(1, 2 * tail);
    }
}

using MathNet.Numerics;

namespace Fitting.Numerics;

/// <summary>
/// A half-bracket in the likelihood. If the model lies u standard deviations on the permitted side of the bound,
/// the run's outcome has probability Φ(u). Each bound is a run with its own error, so two bounds that cross
/// are merely improbable, where the probability of an empty interval would be zero.
/// </summary>
internal static class Censoring
{
    /// <summary>The residual whose square is −2 ln Φ(u), and its slope.</summary>
    public static (double Residual, double Slope) Root(double u)
    {
        double root = Math.Sqrt(-2 * LogProbability(u));
        return (root, root > 0 ? -Hazard(u) / root : 0);
    }

    /// <summary>φ(u)/Φ(u), the slope of ln Φ.</summary>
    public static double Hazard(double u) =>
        u < -30 ? -u / Tail(u) : Math.Exp(-u * u / 2 - Constants.LogSqrt2Pi - LogProbability(u));

    /// <summary>
    /// The curvature of −ln Φ: 1 for a bound that acts as a measurement, 0 for one that says nothing.
    /// </summary>
    public static double Information(double u) => u < -30 ? 1 - 1 / (u * u) : Hazard(u) * (Hazard(u) + u);

    /// <summary>ln Φ(u), accurate in both tails.</summary>
    public static double LogProbability(double u)
    {
        if (u < -30)
        {
            return -u * u / 2 - Constants.LogSqrt2Pi + Math.Log(Tail(u) / -u);
        }

        double beyond = SpecialFunctions.Erfc(Math.Abs(u) / Constants.Sqrt2) / 2;
        return u < 0 ? Math.Log(beyond)
            : beyond < 1e-4 ? -beyond * (1 + beyond * (0.5 + beyond * (1.0 / 3 + beyond / 4)))
            : Math.Log(1 - beyond);
    }

    // The asymptotic series of −u Φ(u)/φ(u).
    private static double Tail(double u)
    {
        double v = 1 / (u * u);
        return 1 - v * (1 - 3 * v * (1 - 5 * v * (1 - 7 * v * (1 - 9 * v))));
    }
}

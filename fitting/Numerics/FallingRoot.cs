using MathNet.Numerics.RootFinding;

namespace Fitting.Numerics;

/// <summary>The root of an estimating equation for a scale.</summary>
internal static class FallingRoot
{
    /// <summary>
    /// The factor at which a score that falls with it is 0; or 0, if the score is negative throughout.
    /// </summary>
    public static double Of(Func<double, double> score)
    {
        double AtLogarithm(double log) => score(Math.Exp(log));

        // From one round to the next the factor is near 1, so the bracket grows from there.
        int direction = AtLogarithm(0) > 0 ? 1 : -1;
        for (double near = 0, far = 0.025 * direction; Math.Abs(far) < 30; near = far, far *= 4)
        {
            if (direction * AtLogarithm(far) <= 0)
            {
                bool found = Brent.TryFindRoot(
                    AtLogarithm,
                    Math.Min(near, far),
                    Math.Max(near, far),
                    1e-11,
                    200,
                    out double root
                );
                return Math.Exp(found ? root : near);
            }
        }

        return direction < 0 ? 0 : 1;
    }
}

namespace Fitting.Models.Equilibrium;

/// <summary>Finds where a fluid unmixes, whether or not quartz is more stable still.</summary>
internal static class MiscibilityGap
{
    private static readonly Composition[] Grid =
    [
        .. Enumerable.Range(-24, 45).Select(i => Composition.OfLogit(Math.Sinh(i / 10.0) * 1.6)),
    ];

    /// <summary>
    /// The composition at which the fluid is least stable. There is a gap if its stability is negative.
    /// </summary>
    public static MixturePoint LeastStable(Mixture mixture)
    {
        int lowest = 1;
        double least = double.PositiveInfinity;
        for (int i = 1; i < Grid.Length - 1; i++)
        {
            (lowest, least) =
                mixture.At(Grid[i]).Stability is var stability && stability < least ? (i, stability) : (lowest, least);
        }

        // Parabolas through ever closer points.
        MixturePoint best = mixture.At(Grid[lowest]);
        for (double h = (Grid[lowest + 1].U - Grid[lowest - 1].U) / 2; h > 1e-4; h /= 4)
        {
            double below = mixture.At(best.U - h).Stability,
                above = mixture.At(best.U + h).Stability,
                bend = below + above - 2 * best.Stability;
            MixturePoint next = mixture.At(
                best.U
                    + (
                        bend > 0 ? Math.Clamp(h * (below - above) / (2 * bend), -h, h)
                        : below < above ? -h
                        : h
                    )
            );
            best = next.Stability < best.Stability ? next : best;
        }

        return best;
    }

    /// <summary>
    /// The two fluids with a common tangent, or null. As the activity of silica rises, the stable fluid jumps across
    /// the least stable composition; that activity is found by bisection, and by Newton's method once both fluids
    /// exist.
    /// </summary>
    public static (MixturePoint Vapour, MixturePoint Melt)? Solve(Mixture mixture)
    {
        MixturePoint inside = LeastStable(mixture);
        if (!(inside.Stability < 0))
        {
            return null;
        }

        double low = -50,
            high = 0,
            activity = Math.Min(inside.LnSilica, -1e-9);
        MixturePoint? vapour = null,
            melt = null;
        for (int iteration = 0; iteration < 200 && high - low > 4e-16 * -low; iteration++)
        {
            if (mixture.Saturated(activity) is not ({ } stable, var rival))
            {
                return null;
            }

            (low, high, vapour, melt) =
                stable.U < inside.U
                    ? (activity, high, (MixturePoint?)stable, melt)
                    : (low, activity, vapour, (MixturePoint?)stable);
            double next = double.NaN;
            if (rival is { } other && (other.U < inside.U) != (stable.U < inside.U))
            {
                // By Gibbs-Duhem, d ln a(H2O) = −x/(1 − x) d ln a(SiO2) on each side.
                double excess = other.LnWater - stable.LnWater;
                next = activity + excess / (Math.Exp(other.U) - Math.Exp(stable.U));
                if (excess < 1e-15 || Math.Abs(next - activity) < 1e-15)
                {
                    return stable.U < other.U ? (stable, other) : (other, stable);
                }
            }

            activity = next > low && next < high ? next : (low + high) / 2;
        }

        return vapour is { } v && melt is { } m ? (v, m) : null;
    }
}

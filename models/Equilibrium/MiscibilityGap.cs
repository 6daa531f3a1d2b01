namespace Fitting.Models.Equilibrium;

/// <summary>Finds where a fluid unmixes, whether or not quartz is more stable still.</summary>
internal static class MiscibilityGap
{
    // The spacing in u at which the search for the least stable composition ends, and how fast it gets there.
    private const double FinestSpacing = 1e-4;
    private const double SpacingDivisor = 4;

    // The search for the common tangent, in ln a(SiO2).
    private const double LowestLnActivity = -50;
    private const double HighestStart = -1e-9;
    private const double Tolerance = 1e-15;
    private const int MostIterations = 200;

    // From u = −8.7 to 5.8, closest about x = 1/2.
    private static readonly Composition[] Grid =
    [
        .. Enumerable.Range(-24, 45).Select(i => Composition.OfLogit(Math.Sinh(i / 10.0) * 1.6)),
    ];

    /// <summary>
    /// The composition at which the fluid is least stable. There is a gap if its stability is negative.
    /// The lowest point of a grid is refined by parabolas through ever closer points, so a second dip that is narrower
    /// than the grid goes unseen.
    /// </summary>
    public static MixturePoint LeastStable(Mixture mixture)
    {
        int lowest = 1;
        double leastStability = double.PositiveInfinity;
        for (int i = 1; i < Grid.Length - 1; i++)
        {
            double stability = mixture.At(Grid[i]).Stability;
            if (stability < leastStability)
            {
                lowest = i;
                leastStability = stability;
            }
        }

        MixturePoint best = mixture.At(Grid[lowest]);
        double gridSpacing = (Grid[lowest + 1].U - Grid[lowest - 1].U) / 2;
        for (double h = gridSpacing; h > FinestSpacing; h /= SpacingDivisor)
        {
            double left = mixture.At(best.U - h).Stability;
            double right = mixture.At(best.U + h).Stability;
            MixturePoint next = mixture.At(best.U + ParabolicStep(left, best.Stability, right, h));
            if (next.Stability < best.Stability)
            {
                best = next;
            }
        }

        return best;
    }

    /// <summary>
    /// The two fluids with a common tangent, in which both activities are equal: equations 8 and 9 of Gao et al.
    /// As the activity of silica rises, the stable fluid jumps across the least stable composition; that activity is
    /// found by bisection, and by Newton's method once both fluids exist. Null if the fluid is stable at every
    /// composition, if the model is not finite, or if the jump lies outside the bracket.
    /// </summary>
    public static (MixturePoint Vapour, MixturePoint Melt)? Solve(Mixture mixture)
    {
        MixturePoint inside = LeastStable(mixture);
        bool unmixes = inside.Stability < 0;
        if (!unmixes)
        {
            return null;
        }

        double low = LowestLnActivity;
        double high = 0;
        double lnActivity = Math.Min(inside.LnSilica, HighestStart);
        MixturePoint? vapour = null;
        MixturePoint? melt = null;
        for (int iteration = 0; iteration < MostIterations && high - low > Roots.NarrowestBracket * -low; iteration++)
        {
            var fluids = mixture.Saturated(lnActivity);
            if (fluids.Stable is not { } stable)
            {
                return null;
            }

            bool stableIsVapour = stable.U < inside.U;
            if (stableIsVapour)
            {
                low = lnActivity;
                vapour = stable;
            }
            else
            {
                high = lnActivity;
                melt = stable;
            }

            double next = (low + high) / 2;
            if (fluids.Rival is { } rival && (rival.U < inside.U) != stableIsVapour)
            {
                // By Gibbs-Duhem, d ln a(H2O) = −x/(1 − x) d ln a(SiO2) on each side, and x/(1 − x) = eᵘ.
                double waterMismatch = rival.LnWater - stable.LnWater;
                double newton = lnActivity + waterMismatch / (Math.Exp(rival.U) - Math.Exp(stable.U));
                if (waterMismatch < Tolerance || Math.Abs(newton - lnActivity) < Tolerance)
                {
                    return stable.U < rival.U ? (stable, rival) : (rival, stable);
                }

                if (newton > low && newton < high)
                {
                    next = newton;
                }
            }

            lnActivity = next;
        }

        return vapour is null || melt is null ? null : (vapour.Value, melt.Value);
    }

    // The way to the vertex of the parabola through values at −h, 0 and h, but no further than h. If the parabola has
    // no minimum, a full step downhill.
    private static double ParabolicStep(double left, double centre, double right, double h)
    {
        double secondDifference = left + right - 2 * centre;
        if (secondDifference > 0)
        {
            return Math.Clamp(h * (left - right) / (2 * secondDifference), -h, h);
        }

        return left < right ? -h : h;
    }
}

namespace Fitting.Models.Equilibrium;

/// <summary>
/// Finds the stable fluid at a given activity of silica. With ln a = −ΔG_melt/RT that is the solubility of quartz: the x that minimises
/// (G_mix + x ΔG_melt)/(1 − x). Beside a miscibility gap several x have the right activity, and the stable one has the lowest activity of water.
/// </summary>
/// <remarks>
/// Every rising root of h = ln a(x) − target is located. A cell of the grid is halved until its values and slopes show
/// that h is monotonic in it or cannot reach zero, so roots that crowd together near a critical point are still told apart.
/// </remarks>
internal ref struct SaturationSolver
{
    private static readonly Composition[] Grid = Array.ConvertAll(
        [-300, -36, -24, -16, -11, -8, -6, -4.5, -3.5, -2.75, -2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5, 2, 2.75, 3.5, 4.5, 6, 8, 11, 16, 24, 34], Composition.OfLogit);

    private readonly Mixture mixture;
    private readonly double target;
    private MixturePoint? best, rival;
    private int cellsLeft = 5000;

    private SaturationSolver(Mixture mixture, double target)
    {
        this.mixture = mixture;
        this.target = target;
    }

    /// <summary>The stable fluid; null if the target is not below 0, as above dry melting, or if the model is not finite.</summary>
    public static MixturePoint? Solve(Mixture mixture, double lnActivity) => SolveWithRival(mixture, lnActivity).Stable;

    /// <summary>The stable fluid, and the metastable one that comes closest to replacing it.</summary>
    public static (MixturePoint? Stable, MixturePoint? Rival) SolveWithRival(Mixture mixture, double lnActivity)
    {
        var solver = new SaturationSolver(mixture, lnActivity);
        MixturePoint left = mixture.At(Grid[0]);
        if (!(lnActivity < 0 && left.LnSilica < lnActivity))
        {
            return default;
        }

        for (int i = 1; i < Grid.Length; i++)
        {
            MixturePoint right = mixture.At(Grid[i]);
            solver.Search(left, right);
            left = right;
        }

        return solver.cellsLeft > 0 ? (solver.best, solver.rival) : default;
    }

    /// <summary>The root between two points at which ln a is below and above the target: Newton's method, kept in the bracket.</summary>
    public static MixturePoint Refine(Mixture mixture, double target, MixturePoint low, MixturePoint high)
    {
        MixturePoint point = target - low.LnSilica < high.LnSilica - target ? low : high;
        for (int iteration = 0; iteration < 100; iteration++)
        {
            double u = point.U + (target - point.LnSilica) / point.Slope;
            bool inside = u >= low.U && u <= high.U && (iteration < 12 || iteration % 2 == 0);
            double step = Math.Abs(u - point.U);
            point = mixture.At(inside ? u : (low.U + high.U) / 2);
            (low, high) = point.LnSilica < target ? (point, high) : (low, point);
            if ((inside && step < 1e-9) || high.U - low.U < 1e-14)
            {
                break;
            }
        }

        return point;
    }

    private void Search(in MixturePoint a, in MixturePoint b)
    {
        double width = b.U - a.U, ha = a.LnSilica - target, hb = b.LnSilica - target, secant = (hb - ha) / width;
        if (--cellsLeft <= 0 || !double.IsFinite(secant + a.Slope + b.Slope))
        {
            cellsLeft = 0;
            return;
        }

        // The slope at the middle of the cubic that fits both ends.
        double middle = 1.5 * secant - 0.25 * (a.Slope + b.Slope);
        double least = Math.Min(middle, Math.Min(a.Slope, b.Slope)), most = Math.Max(middle, Math.Max(a.Slope, b.Slope));
        if (ha * hb > 0 && Math.Abs(ha + hb) > 3 * width * Math.Max(most, -least))
        {
            return;
        }

        if (least > 0.4 * most || most < 0.4 * least || width < 1e-6)
        {
            if (ha < 0 && hb >= 0 && Refine(mixture, target, a, b) is var root && !(rival?.LnWater <= root.LnWater))
            {
                (best, rival) = best?.LnWater <= root.LnWater ? (best, root) : ((MixturePoint?)root, best);
            }

            return;
        }

        MixturePoint half = mixture.At((a.U + b.U) / 2);
        Search(a, half);
        Search(half, b);
    }
}

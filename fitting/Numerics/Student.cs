using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace Fitting.Numerics;

/// <summary>Student's t distribution, for any degrees of freedom up to infinity.</summary>
internal static class Student
{
    private const double NormalBeyond = 1e7;

    /// <summary>The probability of a |t| at least this large.</summary>
    public static double TwoSidedP(double t, double freedom) =>
        freedom > NormalBeyond
            ? SpecialFunctions.Erfc(Math.Abs(t) / Constants.Sqrt2)
            : SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + t * t));

    /// <summary>The degrees of freedom of a sum of independent variances, by Satterthwaite's rule.</summary>
    public static double Freedom(params IEnumerable<(double Variance, double Freedom)> parts)
    {
        var present = parts.Where(part => part.Variance > 0).ToList();
        double total = present.Sum(part => part.Variance);
        return present is [var only]
            ? only.Freedom
            : 1 / present.Sum(part => Math.Pow(part.Variance / total, 2) / part.Freedom);
    }

    /// <summary>How much wider a 95 % interval is than with known noise.</summary>
    public static double Widening(double freedom) => Critical(freedom) / Critical(double.PositiveInfinity);

    /// <summary>
    /// The degrees of freedom, at least 1, whose 95 % interval is wider by a factor than that of others.
    /// </summary>
    public static double FreedomOfWider(double freedom, double factor)
    {
        if (!(factor > 1 + 1e-9 && freedom > 1))
        {
            return freedom;
        }

        double wanted = factor * Critical(freedom);
        double Excess(double inverse) => TwoSidedP(wanted, 1 / inverse) - 0.05;

        if (Excess(1) <= 0)
        {
            return 1;
        }

        return Brent.TryFindRoot(Excess, 1 / freedom, 1, 1e-12, 200, out double root) ? 1 / root : freedom;
    }

    /// <summary>The factor that turns normal deviates into t deviates, at a uniform random number.</summary>
    public static double Stretch(double freedom, double uniform) =>
        freedom > 1e6 ? 1 : Math.Sqrt(freedom / ChiSquared.InvCDF(freedom, Math.Clamp(uniform, 1e-6, 1 - 1e-6)));

    /// <summary>The half-width of a 95 % interval, in standard errors.</summary>
    public static double Critical(double freedom) =>
        freedom > NormalBeyond
            ? Normal.InvCDF(0, 1, 0.975)
            : Math.Exp(Brent.FindRoot(logT => TwoSidedP(Math.Exp(logT), freedom) - 0.05, 0.6, 30, 1e-13, 200));

    /// <summary>How much wider a central interval of any probability is than with known noise.</summary>
    public static double Widening(double freedom, double probability)
    {
        double normal = Normal.InvCDF(0, 1, (1 + probability) / 2);
        double Excess(double log) => TwoSidedP(normal * Math.Exp(log), freedom) - (1 - probability);

        return freedom < NormalBeyond && Brent.TryFindRoot(Excess, -1e-6, 30, 1e-11, 200, out double root)
            ? Math.Exp(root)
            : 1;
    }
}

using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace Fitting.Uncertainty;

/// <summary>Student's t distribution, for any degrees of freedom up to infinity.</summary>
internal static class Student
{
    private const double NormalBeyond = 1e7;

    /// <summary>The probability of a |t| at least this large.</summary>
    public static double TwoSidedP(double t, double freedom) =>
        freedom > NormalBeyond
            ? SpecialFunctions.Erfc(Math.Abs(t) / Constants.Sqrt2)
            : SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + t * t));

    /// <summary>The half-width of a 95 % interval, in standard errors.</summary>
    public static double Critical(double freedom) =>
        freedom > NormalBeyond
            ? Normal.InvCDF(0, 1, 0.975)
            : Math.Exp(Brent.FindRoot(logT => TwoSidedP(Math.Exp(logT), freedom) - 0.05, 0.6, 30, 1e-13, 200));
}

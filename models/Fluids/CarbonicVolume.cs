using Fitting.Derivatives;

namespace Fitting.Models.Fluids;

/// <summary>
/// H2O-CO2 as a Helmholtz mixture of IAPWS-95 and Span-Wagner (Gernert 2013). It gives the volume of one homogeneous
/// fluid and does not detect unmixing. Its mixing terms are extrapolated at deep-crust pressures.
/// </summary>
internal static class CarbonicVolume
{
    private const double Tc1 = 304.1282,
        Tc2 = Iapws95.CriticalTemperature;
    private const double Vc1 = 1e6 / 10624.9063,
        Vc2 = Physical.WaterMass / Iapws95.CriticalDensity;
    private const double R1 = 83.1451,
        R2 = 10 * Iapws95.R * Physical.WaterMass;
    private const double BetaT = 1.030538,
        GammaT = 0.828472,
        BetaV = 1.021392,
        GammaV = 0.895156;

    /// <summary>The densest root at T in K, P in bar and a mole fraction of CO2.</summary>
    public static MixtureVolume At(double t, double p, double x)
    {
        Jet<Real> x1 = Scalar.Varying<Real>(x),
            x2 = 1 - x1;
        Jet<Real> tr =
            x1 * x1 * Tc1
            + x2 * x2 * Tc2
            + 2 * x1 * x2 * (BetaT * GammaT * Math.Sqrt(Tc1 * Tc2)) / (BetaT * BetaT * x1 + x2);
        Jet<Real> vr =
            x1 * x1 * Vc1
            + x2 * x2 * Vc2
            + 2
                * x1
                * x2
                * (BetaV * GammaV * Math.Pow(Math.Cbrt(Vc1) + Math.Cbrt(Vc2), 3) / 8)
                / (BetaV * BetaV * x1 + x2);
        double gasConstant = x * R1 + (1 - x) * R2;

        // The residual energy, and its derivative by x at constant δ and τ.
        (Helmholtz Phi, Helmholtz ByX) Residual(double v)
        {
            double delta = vr.Value / v,
                tau = tr.Value / t;
            Helmholtz co2 = HelmholtzTables.CarbonDioxide.At(delta, tau),
                h2o = HelmholtzTables.Water.At(delta, tau),
                both = HelmholtzTables.Departure.At(delta, tau);
            return (x * co2 + (1 - x) * h2o + x * (1 - x) * both, co2 + -1 * h2o + (1 - 2 * x) * both);
        }

        (double Value, double Slope) Shortfall(double v)
        {
            Helmholtz at = Residual(v).Phi;
            return (p - gasConstant * t / v * (1 + at.D), gasConstant * t / (v * v) * at.Stiffness);
        }

        double small = 11 * (1 - x) + 22 * x;
        if (!(Shortfall(small).Value < 0))
        {
            return new(double.NaN, double.NaN);
        }

        while (Shortfall(1.03 * small).Value < 0)
        {
            small *= 1.03;
        }

        double volume = Roots.Rising(Shortfall, small, 1.03 * small, 1.015 * small);
        var (phi, byX) = Residual(volume);
        double zByX = byX.D + (phi.D + phi.DD) * vr.D1.Value / vr.Value + phi.DT * tr.D1.Value / tr.Value;
        double slope = volume * (zByX + (R1 - R2) / gasConstant * (1 + phi.D)) / phi.Stiffness;
        return new(volume, volume - x * slope);
    }
}

using Fitting.Derivatives;

namespace Fitting.Models.Fluids;

/// <summary>Dense water after Zhang and Duan (2005), for T in K and P of 1000 bar or more.</summary>
internal static class ZhangDuan
{
    /// <summary>cm³ bar/(mol K).</summary>
    public const double R = 83.14467;

    public const double MolarMass = 18.01528;

    private const double CriticalVolume = 55.9480373, Gamma = 0.0105999998;

    /// <summary>The molar volume in cm³/mol. DEW rounds the gas constant, and passes its own.</summary>
    public static double Volume(double t, double p, double gasConstant = R)
    {
        (double Value, double Slope) Shortfall(double volume)
        {
            Jet<Real> pressure = Pressure<Jet<Real>>(t, Scalar.Varying<Real>(volume)) * (gasConstant / R);
            return (p - pressure.Value, -pressure.D1.Value);
        }

        // The pressure turns over at very small volumes, so the root is approached from the dilute side.
        double large = Math.Max(300, 2 * gasConstant * t / p);
        while (large > 5 && Shortfall(0.98 * large).Value > 0)
        {
            large *= 0.98;
        }

        return large > 5 ? Roots.Rising(Shortfall, 0.98 * large, large, 0.99 * large) : double.NaN;
    }

    /// <summary>The pressure in bar.</summary>
    public static T Pressure<T>(T t, T volume)
        where T : unmanaged, IScalar<T>
    {
        T y = CriticalVolume / volume, r = t / 647.25, y2 = y * y;
        T Virial(double k0, double k2, double k3) => k0 + (k2 + k3 / r) / (r * r);
        T z = 1
            + Virial(0.349824207, -2.91046273, 2.00914688) * y
            + Virial(0.112819964, 0.748997714, -0.87320704) * y2
            + (Virial(0.0170609505, -0.0146355822, 0.0579768283) + Virial(-0.000841246372, 0.00495186474, -0.00916248538) * y) * y2 * y2
            + (-0.100358152 / r - 0.00182674744 * r * y2) * y2 * T.Exp(-Gamma * y2);
        return z * R * t / volume;
    }
}

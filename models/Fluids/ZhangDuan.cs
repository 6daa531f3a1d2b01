using Fitting.Derivatives;
using static Fitting.Models.Recording.Recorded;

namespace Fitting.Models.Fluids;

/// <summary>Dense water after Zhang and Duan (2005), for T in K and P of 1000 bar or more.</summary>
internal static class ZhangDuan
{
    /// <summary>cm³ bar/(mol K).</summary>
    public const double R = 83.14467;

    public const double MolarMass = 18.01528;

    private const double CriticalVolume = 55.9480373,
        Gamma = 0.0105999998;

    /// <summary>The molar volume in cm³/mol. DEW rounds the gas constant, and passes its own.</summary>
    public static double Volume(double t, double p, double gasConstant = R)
    {
        (double Value, double Slope) Shortfall(double volume)
        {
            Jet<Real> phi = Residual<Jet<Real>>(t, 1 / volume * Scalar.Varying<Real>(1));
            return (
                p - gasConstant * t / volume * (1 + phi.D1.Value),
                gasConstant * t / (volume * volume) * (1 + 2 * phi.D1.Value + phi.D2.Value)
            );
        }

        // The pressure turns over at very small volumes, so the root is approached from the dilute side.
        double large = Math.Max(300, 2 * gasConstant * t / p);
        while (large > 5 && Shortfall(0.98 * large).Value > 0)
        {
            large *= 0.98;
        }

        return large > 5 ? Roots.Rising(Shortfall, 0.98 * large, large, 0.99 * large) : double.NaN;
    }

    /// <summary>
    /// The properties at T and P. The equation gives only volumes, so the ideal gas beneath it is that of IAPWS-95.
    /// </summary>
    public static WaterState State(double t, double p)
    {
        double volume = Volume(t, p);
        Jet<Jet<Real>> phi = Residual(
            t / Scalar.Constant(Scalar.Varying<Real>(1)),
            1 / volume * Scalar.Varying<Jet<Real>>(1)
        );
        var residual = new Helmholtz(
            phi.Value,
            phi.D1.Value,
            phi.D2.Value,
            phi.F.D1.Value,
            phi.F.D2.Value,
            phi.D1.D1.Value
        );
        return Iapws95.State(t, Physical.WaterMass / volume, residual, R / 10 / Physical.WaterMass);
    }

    // The residual Helmholtz energy over RT, at a density in mol/cm³. Its derivative by ln ρ is the paper's Z − 1.
    public static T Residual<T>(T t, T density)
        where T : unmanaged, IScalar<T>
    {
        T y = CriticalVolume * density;
        T r = t / 647.25;
        Label(y);
        Label(r, "Tr");
        T y2 = y * y;
        T e = T.Exp(-Gamma * y2);
        Label(e, "decay");
        T Virial(double k0, double k2, double k3) => k0 + (k2 + k3 / r) / (r * r);
        return Virial(0.349824207, -2.91046273, 2.00914688) * y
            + Virial(0.112819964, 0.748997714, -0.87320704) * y2 / 2
            + (
                Virial(0.0170609505, -0.0146355822, 0.0579768283) / 4
                + Virial(-0.000841246372, 0.00495186474, -0.00916248538) * y / 5
            )
                * y2
                * y2
            - 0.100358152 / r * (1 - e) / (2 * Gamma)
            - 0.00182674744 * r * (1 - (1 + Gamma * y2) * e) / (2 * Gamma * Gamma);
    }
}

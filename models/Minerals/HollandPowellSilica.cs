using Fitting.Derivatives;
using static Fitting.Models.Physical;
using static Fitting.Models.Recording.Recorded;

namespace Fitting.Models.Minerals;

/// <summary>
/// The Gibbs energies of quartz and liquid SiO2 after Holland and Powell (1998; 2002 update), in J/mol for T in K and P
/// in bar.
/// </summary>
internal static class HollandPowellSilica
{
    public static T Quartz<T>(T t, T p)
        where T : unmanaged, IScalar<T>
    {
        const double Tc0 = 847,
            Sm = 4.95,
            Vm = 0.1188;
        T compression = Compression(t, p, 6.5e-6, 750000);
        T tc = Tc0 + Vm / Sm * (p - 1);
        Label(compression);
        Label(tc, "Tc");
        T q = IsLess(t, tc) ? T.Sqrt(1 - t / tc) : 0;
        Label(q, "Q2");
        double q0 = Math.Sqrt(1 - T0 / Tc0);
        T landau =
            Sm * (Tc0 * (q0 - q0 * q0 * q0 / 3) - t * q0 + (t - tc) * q + tc * q * q * q / 3) + Vm * q0 * compression;
        Label(landau, "G_landau");
        return -910840 - 41.5 * t + Heating(t, 110.7, -0.005189, -1128.3) + 2.2688 * compression + landau;
    }

    public static T Liquid<T>(T t, T p)
        where T : unmanaged, IScalar<T> =>
        -920860 - 16.5 * t + Heating(t, 82.5, 0, 0) + 2.640 * Compression(t, p, -5e-6, 470000);

    // ∫Cp dT − T ∫Cp/T dT, with Cp = a + bT + d/√T.
    private static T Heating<T>(T t, double a, double b, double d)
        where T : unmanaged, IScalar<T> =>
        a * (t - T0)
        + b / 2 * (t * t - T0 * T0)
        + 2 * d * (T.Sqrt(t) - Math.Sqrt(T0))
        - t * (a * T.Log(t / T0) + b * (t - T0) - 2 * d * (1 / T.Sqrt(t) - 1 / Math.Sqrt(T0)));

    // ∫V dP over the volume at 25 °C and 1 bar, by Murnaghan's equation.
    private static T Compression<T>(T t, T p, double expansivity, double modulus)
        where T : unmanaged, IScalar<T>
    {
        T e = 1 + expansivity * (t - T0) - 20 * expansivity * (T.Sqrt(t) - Math.Sqrt(T0)),
            k = modulus * (1 - 1.5e-4 * (t - T0));
        Label(e, "expansion");
        Label(k, "bulk_modulus");
        return e * k / 3 * (T.Pow(1 + 4 * p / k, 0.75) - T.Pow(1 + 4 / k, 0.75));
    }
}

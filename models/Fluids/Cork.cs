using Fitting.Derivatives;
using Fitting.Models.Recording;
using MathNet.Numerics.RootFinding;
using static Fitting.Models.Recording.Recorded;

namespace Fitting.Models.Fluids;

/// <summary>The two printings of the compensated Redlich-Kwong equation.</summary>
internal enum CorkVersion
{
    /// <summary>Holland and Powell (1991).</summary>
    HollandPowell1991,

    /// <summary>Holland and Powell (1998).</summary>
    HollandPowell1998,
}

/// <summary>A pure fluid: its molar volume in cm³/mol and the natural logarithm of its fugacity in bar.</summary>
internal readonly record struct CorkState(double Volume, double LogFugacity);

/// <summary>
/// CORK volumes and fugacities of H2O and CO2, for T in K and P in bar. Range: 373-1873 K, up to 50 kbar.
/// </summary>
internal static class Cork
{
    // Inside, as in the papers, P is in kbar and V in kJ/kbar.
    private const double R = 0.008314;
    private const double WaterB = 1.465;

    /// <summary>
    /// Water. With <paramref name="liquid"/>, a pressure just under this equation's own boiling curve is raised onto
    /// it.
    /// </summary>
    public static CorkState Water(double t, double p, CorkVersion version, bool liquid = false) =>
        Plain(WaterAt<Real>(t, p, version, liquid));

    /// <summary>Carbon dioxide.</summary>
    public static CorkState CarbonDioxide(double t, double p, CorkVersion version) =>
        Plain(CarbonDioxideAt<Real>(t, p, version));

    /// <summary><see cref="Water"/> with its first derivatives.</summary>
    public static (T Volume, T LogFugacity) WaterAt<T>(T t, T p, CorkVersion version, bool liquid)
        where T : unmanaged, IScalar<T>
    {
        bool isHot = !IsLess(t, 673);
        T u = isHot ? t - 673 : 673 - t;
        Label(u);
        T a = isHot
            ? 1113.4 - 0.22291 * u - 3.8022e-4 * u * u + 1.7791e-7 * u * u * u
            : 1113.4 - 0.88517 * u + 4.5300e-3 * u * u - 1.3183e-5 * u * u * u;
        Label(a);
        T aGas = isHot ? a : 1113.4 + 5.8487 * u - 2.1370e-2 * u * u + 6.8133e-5 * u * u * u;
        T boiling = -13.627e-3 + 7.29395e-7 * t * t - 2.34622e-9 * t * t * t + 4.83607e-15 * T.Pow(t, 5);
        aGas = Labelled(aGas, "a_gas");
        Label(boiling, "kbar_boiling");
        T kbar = Labelled(liquid && IsLess(p / 1000, boiling) ? boiling : p / 1000, "kbar");

        bool condensed = IsLess(t, 695) && !IsLess(kbar, boiling);
        var (volume, logPhi) = RedlichKwong(t, kbar, Labelled(condensed ? a : aGas, "a_phase"), WaterB, condensed);
        Label(logPhi, "ln_phi_mrk");
        if (condensed)
        {
            logPhi +=
                RedlichKwong(t, boiling, aGas, WaterB, false).LogPhi - RedlichKwong(t, boiling, a, WaterB, true).LogPhi;
        }

        logPhi = Labelled(logPhi, "ln_phi");
        return version == CorkVersion.HollandPowell1991
            ? Compensate<T>(
                t,
                kbar,
                volume,
                logPhi,
                2,
                (-3.2297554e-3 + 2.2215221e-6 * t, -3.025650e-2 - 5.343144e-6 * t, 0)
            )
            : Compensate<T>(t, kbar, volume, logPhi, 2, (1.9853e-3, -8.9090e-2, 8.0331e-2));
    }

    /// <summary><see cref="CarbonDioxide"/> with its first derivatives.</summary>
    public static (T Volume, T LogFugacity) CarbonDioxideAt<T>(T t, T p, CorkVersion version)
        where T : unmanaged, IScalar<T>
    {
        bool early = version == CorkVersion.HollandPowell1991;
        T a = early ? 741.2 - 0.10891 * t - 3.4203e-4 * t * t : 659.8 + 0.21078 * t - 6.3976e-4 * t * t;
        T kbar = p / 1000;
        Label(a);
        Label(kbar);
        var (volume, logPhi) = RedlichKwong(t, kbar, a, 3.057, false);
        Label(logPhi, "ln_phi");
        return Compensate<T>(
            t,
            kbar,
            volume,
            logPhi,
            5,
            early
                ? (1.33790e-2 - 1.01740e-5 * t, -2.26924e-1 + 7.73793e-5 * t, 0)
                : (5.40776e-3 - 1.59046e-6 * t, -1.78198e-1 + 2.45317e-5 * t, 0)
        );
    }

    private static CorkState Plain((Real Volume, Real LogFugacity) state) =>
        new(state.Volume.Value, state.LogFugacity.Value);

    // The volume is a root of v³ + c2 v² + c1 v + c0.
    private static (T Volume, T LogPhi) RedlichKwong<T>(T t, T p, T a, double b, bool densest)
        where T : unmanaged, IScalar<T>
    {
        T rt = R * t,
            attraction = a / T.Sqrt(t);
        Label(attraction);
        T c0 = -attraction * b / p;
        T c1 = -(b * rt + b * b * p - attraction) / p;
        T c2 = -rt / p;
        Label(c0);
        Label(c1);
        Label(c2);
        T v = RootAbove(b, c0, c1, c2, densest);
        Label(v, "V_mrk");
        return (v, p * v / rt - 1 - T.Log(p * (v - b) / rt) - attraction / (b * rt) * T.Log(1 + b / v));
    }

    private static T RootAbove<T>(double b, T c0, T c1, T c2, bool densest)
        where T : unmanaged, IScalar<T>
    {
        if (typeof(T) == typeof(Symbol))
        {
            return From<T>(CubicRoot.Of(TermOf(c0), TermOf(c1), TermOf(c2), b, isLeast: densest));
        }

        var (v1, v2, v3) = Cubic.RealRoots(c0.Value, c1.Value, c2.Value);
        var roots = ((double[])[v1, v2, v3]).Where(root => root > b).DefaultIfEmpty(double.NaN);
        double x = densest ? roots.Min() : roots.Max();
        return Scalar.Root(x, ((x + c2) * x + c1) * x + c0, (3 * x + 2 * c2.Value) * x + c1.Value);
    }

    // The virial terms, which set in above p0.
    private static (T Volume, T LogFugacity) Compensate<T>(
        T t,
        T p,
        T volume,
        T logPhi,
        double p0,
        (T K1, T K2, T K3) k
    )
        where T : unmanaged, IScalar<T>
    {
        T q = IsLess(p0, p) ? p - p0 : 0;
        Label(q, "kbar_virial");
        T half = T.Sqrt(q);
        T quarter = T.Sqrt(half);
        return (
            10 * (volume + k.K1 * q + k.K2 * half + k.K3 * quarter),
            T.Log(1000 * p) + logPhi + q * (k.K1 * q / 2 + k.K2 * half / 1.5 + k.K3 * quarter / 1.25) / (R * t)
        );
    }
}

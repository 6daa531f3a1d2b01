using Fitting.Derivatives;
using static Fitting.Models.Physical;
using static Fitting.Models.Recording.Recorded;

namespace Fitting.Models.Minerals;

/// <summary>
/// The Gibbs energy of quartz after Berman (1988), in J/mol for T in K and P in bar.
/// G = H − TS with the enthalpy of formation and the absolute entropy, as for every phase here.
/// </summary>
internal static class BermanQuartz
{
    /// <summary>Add this for the convention that starts from the Gibbs energy of formation.</summary>
    public const double ToFormationConvention = 66773.3;

    private const double LambdaSlope = 0.023743;

    /// <summary>α quartz, continued above its transition.</summary>
    public static T Alpha<T>(T t, T p)
        where T : unmanaged, IScalar<T> =>
        -910700
        - 41.460 * t
        + Heating(t)
        + Compression(t, p, 2.269, 2.38945698e-5, -2.4339298e-6, 1.01375e-11)
        + Lambda(t, p);

    public static T Beta<T>(T t, T p)
        where T : unmanaged, IScalar<T> =>
        -908626.77 - 44.2068 * t + Heating(t) + Compression(t, p, 2.370, 0, -1.2382672e-6, 7.0871e-12);

    public static T Stable<T>(T t, T p)
        where T : unmanaged, IScalar<T> => IsLess(t, 848 + LambdaSlope * (p - 1)) ? Alpha(t, p) : Beta(t, p);

    // ∫Cp dT − T ∫Cp/T dT, with Cp = k0 + k1/√T + k2/T² + k3/T³.
    private static T Heating<T>(T t)
        where T : unmanaged, IScalar<T>
    {
        const double K0 = 80.01199,
            K1 = -240.276,
            K2 = -3546684,
            K3 = 491568384;
        T root = T.Sqrt(t),
            inverse = 1 / t,
            squares = inverse * inverse - 1 / (T0 * T0);
        T enthalpy = K0 * (t - T0) + 2 * K1 * (root - Math.Sqrt(T0)) - K2 * (inverse - 1 / T0) - K3 / 2 * squares;
        T entropy =
            K0 * T.Log(t / T0)
            - 2 * K1 * (1 / root - 1 / Math.Sqrt(T0))
            - K2 / 2 * squares
            - K3 / 3 * (inverse * inverse * inverse - 1 / (T0 * T0 * T0));
        Label(enthalpy, "H_quartz");
        Label(entropy, "S_quartz");
        return enthalpy - t * entropy;
    }

    private static T Compression<T>(T t, T pressure, double v0, double v1, double v3, double v4)
        where T : unmanaged, IScalar<T>
    {
        T p = pressure - 1;
        return v0 * p * (1 + v1 * (t - T0) + v3 / 2 * p + v4 / 3 * p * p);
    }

    private static T Lambda<T>(T t, T p)
        where T : unmanaged, IScalar<T>
    {
        T d = -LambdaSlope * (p - 1);
        Label(d, "T_shift");
        T low = 373 - d;
        T up = Labelled(IsLess(t, 848 - d) ? t : 848 - d, "T_up");
        Label(low, "T_low");
        T lambda = IsLess(low, up) ? Disordering(t, d, low, up) : 0;
        Label(lambda, "G_lambda");
        return lambda;
    }

    // The heat capacity of the transition, integrated from low to up.
    private static T Disordering<T>(T t, T d, T low, T up)
        where T : unmanaged, IScalar<T>
    {
        const double L1 = -0.09186959,
            L2 = 0.00024607;
        T Integral(int n) => (T.Pow(up, n) - T.Pow(low, n)) / n;
        T x1 = L1 * L1 * d + 2 * L1 * L2 * d * d + L2 * L2 * d * d * d;
        T x2 = L1 * L1 + 4 * L1 * L2 * d + 3 * L2 * L2 * d * d;
        T x3 = 2 * L1 * L2 + 3 * L2 * L2 * d;
        const double X4 = L2 * L2;
        Label(x1);
        Label(x2);
        Label(x3);
        return x1 * Integral(1)
            + x2 * Integral(2)
            + x3 * Integral(3)
            + X4 * Integral(4)
            - t * (x1 * T.Log(up / low) + x2 * Integral(1) + x3 * Integral(2) + X4 * Integral(3));
    }
}

using Fitting.Derivatives;
using Fitting.Modelling;

namespace Fitting.Models.Density;

/// <summary>What equation 10 needs of a row.</summary>
/// <param name="T">K.</param>
/// <param name="P">bar.</param>
/// <param name="LogP">log P.</param>
/// <param name="Salt">The mole fraction of NaCl.</param>
/// <param name="Gas">The mole fraction of CO2.</param>
/// <param name="LogDensity">log of the molar mass of water over its partial molar volume.</param>
/// <param name="LogActivity">log of the activity of water.</param>
public readonly record struct DensityState(
    double T,
    double P,
    double LogP,
    double Salt,
    double Gas,
    double LogDensity,
    double LogActivity
);

/// <summary>Equations 10 to 14 and Table 2 of Deng et al. (2021). Logarithms are decimal.</summary>
internal static class DensityEquation
{
    public static ParameterInfo[] Published { get; } =
    [
        new("A0", "", -9.52462828),
        new("A1", "1/K", 2.91941547e-2),
        new("A2", "1/K²", -4.00569452e-5),
        new("A3", "1/K³", 2.71067438e-8),
        new("A4", "1/K⁴", -6.73901359e-12),
        new("A5", "1/bar", -1.86478387e-6),
        new("A6", "1/bar²", 4.10234340e-10),
        new("A7", "1/bar³", -1.16951479e-14),
        new("B0", "", 7.92625728),
        new("B1", "1/K", -1.53823138e-2),
        new("B2", "1/K²", 9.14289810e-6),
        new("B3", "", 4.03311251e-1),
        new("B4", "", -6.91374075e-2),
        new("C0", "", 4.83288536e-1),
        new("C1", "1/K", -1.32770018e-4),
        new("C2", "1/K²", 1.12520228e-7),
        new("C3", "1/bar", 4.07784959e-5),
        new("C4", "1/bar²", -3.13938041e-9),
        new("C5", "", -9.00618419e-1),
        new("C6", "", 9.50723453e-1),
        new("D0", "", -1.72890706),
        new("D1", "1/K", 1.41633612e-3),
        new("D2", "1/bar", 1.43379216e-4),
        new("D3", "1/bar²", -7.23903865e-9),
        new("D4", "", 2.32574082),
        new("F0", "", 6.99791510),
        new("N00", "", 1.76415897e1),
        new("N01", "1/K", -3.05577769e-2),
        new("N02", "1/K²", 1.25299576e-5),
        new("N03", "", -1.99999983),
        new("N10", "", -1.15563053),
        new("N11", "1/bar", -3.69288750e-5),
        new("N12", "", 5.56872025),
        new("N13", "", -4.03999992),
    ];

    public static bool IsSaltTerm(string name) => name is ['C', ..] or ['N', '0', _];

    public static bool IsGasTerm(string name) => name is ['D', ..] or ['N', '1', _];

    public static T Molality<T>(in DensityState s, ReadOnlySpan<T> parameters)
        where T : unmanaged, IScalar<T>
    {
        ReadOnlySpan<T> a = parameters[..8],
            b = parameters[8..13],
            c = parameters[13..20],
            d = parameters[20..25],
            n0 = parameters[26..30],
            n1 = parameters[30..];
        var (t, p, logP, xs, xc, _, _) = s;
        T bigA = a[0] + t * (a[1] + t * (a[2] + t * (a[3] + t * a[4]))) + p * (a[5] + p * (a[6] + p * a[7])); // (11)
        T bigB = b[0] + t * (b[1] + t * b[2]) + logP * (b[3] + logP * b[4]); // (12)
        T logPhi =
            (c[0] + t * (c[1] + t * c[2]) + p * (c[3] + p * c[4]) + xs * (c[5] + xs * c[6])) * xs
            + (d[0] + d[1] * t + p * (d[2] + p * d[3]) + d[4] * xc) * xc
            + parameters[25] * (xs * xc * xc); // (13)
        T n =
            2
            + (n0[0] + t * (n0[1] + t * n0[2]) + n0[3] * (xs * xs)) * xs
            + (n1[0] + n1[1] * p + xc * (n1[2] + xc * n1[3])) * xc; // (14)
        return Scalar.Exp10(bigA + bigB * (s.LogDensity + logPhi) + n * s.LogActivity); // (10)
    }
}

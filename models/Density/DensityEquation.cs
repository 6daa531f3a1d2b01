using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models.Recording;
using static Fitting.Models.Recording.Recorded;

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

/// <summary>A <see cref="DensityState"/> for an equation on the scalar <typeparamref name="TScalar"/>.</summary>
internal readonly record struct DensityState<TScalar>(
    Known<TScalar> T,
    Known<TScalar> P,
    Known<TScalar> LogP,
    Known<TScalar> Salt,
    Known<TScalar> Gas,
    Known<TScalar> LogDensity,
    Known<TScalar> LogActivity
)
    where TScalar : unmanaged, IScalar<TScalar>;

/// <summary>Equations 10 to 14 and Table 2 of Deng et al. (2021). Logarithms are decimal.</summary>
/// <remarks>
/// log m = A + B log(φ M/V̄) + n log a, where M, V̄ and a are the molar mass, the partial molar volume and the activity
/// of water. In pure water φ = a = 1, which leaves A + B log ρ. Every coefficient is an empirical polynomial: it
/// extrapolates badly, and φ and n hold only with the volumes and activities that they were regressed with.
/// </remarks>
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

    /// <summary>Whether a parameter acts only through NaCl: C0 to C6 and N00 to N03.</summary>
    public static bool IsSaltTerm(string name) => name is ['C', ..] or ['N', '0', _];

    /// <summary>Whether a parameter acts in pure water: A0 to A7 and B0 to B4.</summary>
    public static bool IsWaterTerm(string name) => name is ['A' or 'B', ..];

    /// <summary>Whether a parameter acts only through CO2: D0 to D4 and N10 to N13.</summary>
    public static bool IsGasTerm(string name) => name is ['D', ..] or ['N', '1', _];

    /// <summary>Whether a parameter acts only where there is both NaCl and CO2.</summary>
    public static bool IsCrossTerm(string name) => name == "F0";

    /// <summary>The solubility in mol/kg, for parameters in the order of <see cref="Published"/>.</summary>
    public static T Molality<T>(in DensityState<T> state, ReadOnlySpan<T> parameters)
        where T : unmanaged, IScalar<T>
    {
        T a = A(state, parameters);
        T b = B(state, parameters);
        T logPhi = LogPhi(state, parameters);
        T n = HydrationNumber(state, parameters);
        Label(a, "A");
        Label(b, "B");
        Label(logPhi, "log_phi");
        Label(n);
        return Scalar.Exp10(a + b * (state.LogDensity + logPhi) + n * state.LogActivity); // (10)
    }

    // log m in pure water of unit density.
    private static T A<T>(in DensityState<T> state, ReadOnlySpan<T> parameters)
        where T : unmanaged, IScalar<T>
    {
        Known<T> t = state.T;
        Known<T> p = state.P;

        T a0 = parameters[0];
        T a1 = parameters[1];
        T a2 = parameters[2];
        T a3 = parameters[3];
        T a4 = parameters[4];
        T a5 = parameters[5];
        T a6 = parameters[6];
        T a7 = parameters[7];
        return a0 + t * (a1 + t * (a2 + t * (a3 + t * a4))) + p * (a5 + p * (a6 + p * a7)); // (11)
    }

    // The slope of log m against the logarithm of the density.
    private static T B<T>(in DensityState<T> state, ReadOnlySpan<T> parameters)
        where T : unmanaged, IScalar<T>
    {
        Known<T> t = state.T;
        Known<T> logP = state.LogP;

        T b0 = parameters[8];
        T b1 = parameters[9];
        T b2 = parameters[10];
        T b3 = parameters[11];
        T b4 = parameters[12];
        return b0 + t * (b1 + t * b2) + logP * (b3 + logP * b4); // (12)
    }

    // φ corrects the density of water for the solutes.
    private static T LogPhi<T>(in DensityState<T> state, ReadOnlySpan<T> parameters)
        where T : unmanaged, IScalar<T>
    {
        Known<T> t = state.T;
        Known<T> p = state.P;
        Known<T> xNaCl = state.Salt;
        Known<T> xCO2 = state.Gas;

        T c0 = parameters[13];
        T c1 = parameters[14];
        T c2 = parameters[15];
        T c3 = parameters[16];
        T c4 = parameters[17];
        T c5 = parameters[18];
        T c6 = parameters[19];
        T salt = c0 + t * (c1 + t * c2) + p * (c3 + p * c4) + xNaCl * (c5 + xNaCl * c6);

        T d0 = parameters[20];
        T d1 = parameters[21];
        T d2 = parameters[22];
        T d3 = parameters[23];
        T d4 = parameters[24];
        T gas = d0 + d1 * t + p * (d2 + p * d3) + d4 * xCO2;

        Label(salt, "C");
        Label(gas, "D");

        T f0 = parameters[25];
        return salt * xNaCl + gas * xCO2 + f0 * (xNaCl * xCO2 * xCO2); // (13)
    }

    // n, the molecules of water in dissolved silica: 2 in pure water.
    private static T HydrationNumber<T>(in DensityState<T> state, ReadOnlySpan<T> parameters)
        where T : unmanaged, IScalar<T>
    {
        Known<T> t = state.T;
        Known<T> p = state.P;
        Known<T> xNaCl = state.Salt;
        Known<T> xCO2 = state.Gas;

        T n00 = parameters[26];
        T n01 = parameters[27];
        T n02 = parameters[28];
        T n03 = parameters[29];
        T salt = n00 + t * (n01 + t * n02) + n03 * (xNaCl * xNaCl);

        T n10 = parameters[30];
        T n11 = parameters[31];
        T n12 = parameters[32];
        T n13 = parameters[33];
        T gas = n10 + n11 * p + xCO2 * (n12 + xCO2 * n13);

        Label(salt, "N0");
        Label(gas, "N1");
        return 2 + salt * xNaCl + gas * xCO2; // (14)
    }
}

using Fitting.Derivatives;
using Fitting.Modelling;
using static Fitting.Models.Recording.Recorded;

namespace Fitting.Models.Fluids;

/// <summary>
/// The activity of water in H2O-CO2-NaCl after Aranovich et al. (2010). 1 is H2O, 2 is CO2 and 3 is undissociated NaCl.
/// </summary>
internal static class Aranovich2010
{
    /// <summary>Those of the two binaries with water. The ternary terms are constants.</summary>
    public static ParameterInfo[] Parameters { get; } =
    [
        new("alpha0", "", 4.04),
        new("alphaV", "mol/cm³", 0.1611),
        new("alphaP", "K/kbar", 134.2),
        new("W1", "J cm³/mol²", 202046.4),
        new("W2", "J/mol", 906.12),
        new("W2P", "J/(mol kbar)", -57.277),
    ];

    private static readonly double[] Published = Array.ConvertAll(Parameters, p => p.Start);

    /// <summary>α, for the molar volume of water in cm³/mol.</summary>
    public static T Dissociation<T>(T t, T kbar, T v1, ReadOnlySpan<T> parameters)
        where T : unmanaged, IScalar<T>
    {
        T alpha0 = parameters[0];
        T alphaV = parameters[1];
        T alphaP = parameters[2];
        return T.Exp(alpha0 - alphaV * v1) - alphaP * kbar / t;
    }

    /// <summary>α within [0, 1].</summary>
    public static T Limited<T>(T alpha)
        where T : unmanaged, IScalar<T> =>
        IsLess(alpha, 0) ? 0
        : IsLess(1, alpha) ? 1
        : alpha;

    /// <summary>The interaction of H2O and CO2.</summary>
    public static T W1<T>(ReadOnlySpan<T> parameters) => parameters[3];

    /// <summary>The interaction of H2O and NaCl.</summary>
    public static T W2<T>(T kbar, ReadOnlySpan<T> parameters)
        where T : unmanaged, IScalar<T> => parameters[4] + parameters[5] * kbar;

    /// <summary>At T in K and P in bar.</summary>
    /// <param name="limited">
    /// Keeps the degree of dissociation within [0, 1], which its formula leaves at low pressure and at low temperature.
    /// </param>
    /// <param name="parameters">In the order of <see cref="Parameters"/>; by default the published ones.</param>
    public static double WaterActivity(
        double t,
        double p,
        double x2,
        double x3,
        bool limited = true,
        double[]? parameters = null
    ) => x2 + x3 == 0 ? 1 : WaterActivityAt<Real>(t, p, x2, x3, limited, parameters).Value;

    /// <summary>The same with its first derivatives by T, P and the composition.</summary>
    public static T WaterActivityAt<T>(T t, T p, T x2, T x3, bool limited = true, double[]? parameters = null)
        where T : unmanaged, IScalar<T>
    {
        T v1 = Cork.WaterAt(t, p, CorkVersion.HollandPowell1998, liquid: false).Volume,
            v2 = Cork.CarbonDioxideAt(t, p, CorkVersion.HollandPowell1998).Volume;
        return WaterActivityFrom(t, p, (v1, v2), x2, x3, limited, parameters);
    }

    /// <summary>The same, given the molar volumes of pure H2O and CO2 in cm³/mol.</summary>
    public static T WaterActivityFrom<T>(T t, T p, (T, T) volumes, T x2, T x3, bool limited, double[]? parameters)
        where T : unmanaged, IScalar<T>
    {
        var (v1, v2) = volumes;
        T x1 = 1 - x2 - x3,
            y = x2 + x3,
            kbar = p / 1000;
        Label(x1, "x_H2O");
        Label(kbar);
        Span<T> values = stackalloc T[Published.Length];
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = (parameters ?? Published)[k];
        }

        T alpha = Dissociation<T>(t, kbar, v1, values);
        Label(alpha, "alpha_unlimited");
        alpha = limited ? Limited(alpha) : alpha;
        Label(alpha);
        T w2 = W2<T>(kbar, values),
            w3 = 101788 - 29.16 * kbar,
            w4 = 38007 + 24.45 * kbar,
            w5 = -37371 + 9.16 * kbar;
        Label(w2, "W2");
        Label(w3, "W3");
        Label(w4, "W4");
        Label(w5, "W5");
        T u = IsZero(y) ? 0 : (w3 * x2 + w4 * x3) / y,
            d = v1 * x1 + v2 * x2;
        Label(u, "W_salt_gas");
        Label(d, "V_mean");
        T excess =
            W1<T>(values) * x2 * (v1 * x1 * x1 * x3 + v2 * x2 * (x1 + x2 + x1 * x3)) / (d * d)
            + w2 * x3 * y
            - u * x2 * x3
            + w5 * x2 * x3 * (1 - 2 * x1);
        Label(excess, "RT_ln_gamma");
        return x1 * (x1 + x3) / (x1 + (1 + alpha) * x3) * T.Exp(excess / (Physical.R * t));
    }
}

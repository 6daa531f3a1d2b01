using System.Runtime.InteropServices;
using Fitting.Derivatives;
using Fitting.Modelling;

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
    public static T Dissociation<T>(double t, double kbar, double v1, ReadOnlySpan<T> parameters)
        where T : unmanaged, IScalar<T>
    {
        T alpha0 = parameters[0];
        T alphaV = parameters[1];
        T alphaP = parameters[2];
        return T.Exp(alpha0 - alphaV * v1) - alphaP * kbar / t;
    }

    /// <summary>α within [0, 1].</summary>
    public static T Limited<T>(T alpha)
        where T : unmanaged, IScalar<T> => alpha.Value is < 0 or > 1 ? Math.Clamp(alpha.Value, 0, 1) : alpha;

    /// <summary>The interaction of H2O and CO2.</summary>
    public static T W1<T>(ReadOnlySpan<T> parameters) => parameters[3];

    /// <summary>The interaction of H2O and NaCl.</summary>
    public static T W2<T>(double kbar, ReadOnlySpan<T> parameters)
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
    )
    {
        double x1 = 1 - x2 - x3,
            y = x2 + x3,
            kbar = p / 1000;
        if (y == 0)
        {
            return 1;
        }

        double v1 = Cork.Water(t, p, CorkVersion.HollandPowell1998).Volume,
            v2 = Cork.CarbonDioxide(t, p, CorkVersion.HollandPowell1998).Volume;
        ReadOnlySpan<Real> values = MemoryMarshal.Cast<double, Real>(parameters ?? Published);
        double alpha = Dissociation(t, kbar, v1, values).Value;
        alpha = limited ? Math.Clamp(alpha, 0, 1) : alpha;
        double w2 = W2(kbar, values).Value,
            w3 = 101788 - 29.16 * kbar,
            w4 = 38007 + 24.45 * kbar,
            w5 = -37371 + 9.16 * kbar;
        double u = (w3 * x2 + w4 * x3) / y,
            d = v1 * x1 + v2 * x2;
        double excess =
            W1(values).Value * x2 * (v1 * x1 * x1 * x3 + v2 * x2 * (x1 + x2 + x1 * x3)) / (d * d)
            + w2 * x3 * y
            - u * x2 * x3
            + w5 * x2 * x3 * (1 - 2 * x1);
        return x1 * (x1 + x3) / (x1 + (1 + alpha) * x3) * Math.Exp(excess / (Physical.R * t));
    }
}

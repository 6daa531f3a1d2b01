using Fitting.Data;
using Fitting.Derivatives;
using static Fitting.Models.Recording.Recorded;

namespace Fitting.Models.Fluids;

/// <summary>The dielectric constant of water in the Deep Earth Water model (Sverjensky et al. 2014).</summary>
internal static class Dielectric
{
    /// <summary>At T in K and a density in g/cm³.</summary>
    public static double Constant(double t, double density)
    {
        var (factor, exponent) = Coefficients<Real>(t);
        return factor.Value * Math.Pow(density, exponent.Value);
    }

    /// <summary>The same for any scalar.</summary>
    public static T ConstantAt<T>(T t, T density)
        where T : unmanaged, IScalar<T>
    {
        var (factor, exponent) = Coefficients(t);
        Label(factor);
        Label(exponent);
        return factor * Pow(density, exponent);
    }

    private static (T Factor, T Exponent) Coefficients<T>(T t)
        where T : unmanaged, IScalar<T>
    {
        T celsius = t - Display.ZeroCelsius;
        Label(celsius);
        T root = T.Sqrt(celsius);
        return (
            T.Exp(-8.01665106535394e-5 * celsius - 0.0687161761831994 * root + 4.74797272182151),
            -1.57637700752506e-3 * celsius + 0.0681028783422197 * root + 0.754875480393944
        );
    }
}

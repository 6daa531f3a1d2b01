using Fitting.Data;

namespace Fitting.Models.Fluids;

/// <summary>The dielectric constant of water in the Deep Earth Water model (Sverjensky et al. 2014).</summary>
internal static class Dielectric
{
    /// <summary>At T in K and a density in g/cm³.</summary>
    public static double Constant(double t, double density)
    {
        double celsius = t - Display.ZeroCelsius,
            root = Math.Sqrt(celsius);
        return Math.Exp(-8.01665106535394e-5 * celsius - 0.0687161761831994 * root + 4.74797272182151)
            * Math.Pow(density, -1.57637700752506e-3 * celsius + 0.0681028783422197 * root + 0.754875480393944);
    }
}

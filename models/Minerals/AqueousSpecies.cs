using static Fitting.Models.Physical;

namespace Fitting.Models.Minerals;

/// <summary>A solute in the density equation of Holland and Powell (1998). Standard state: ideal, one molal.</summary>
/// <param name="H">J/mol.</param>
/// <param name="S">J/(mol K).</param>
/// <param name="V">J/bar.</param>
/// <param name="Cp">J/(mol K).</param>
/// <param name="B">J/(mol K²).</param>
internal sealed record AqueousSpecies(double H, double S, double V, double Cp, double B)
{
    public static AqueousSpecies Silica { get; } = new(-887830, 46.35, 1.832, 28.3, 0.1775);

    public static AqueousSpecies Sodium { get; } = new(-240300, 58.40, -0.111, 30.6, 0.1913);

    public static AqueousSpecies Chloride { get; } = new(-167080, 56.73, 1.779, -141.4, 0);

    /// <summary>G in J/mol, at T in K, P in bar and the density of pure water in g/cm³.</summary>
    public double Gibbs(double t, double p, double density) =>
        H
        - t * S
        + V * (p - 1)
        - B * (t - T0) * (t - T0) / 2
        + (Cp - B * T0)
            / (T0 * 9.5714e-6)
            * (25.93e-5 * (t - T0) - 45.23e-6 * (p - 1) + t / Math.Min(t, 500) * Math.Log(density / 0.997));
}

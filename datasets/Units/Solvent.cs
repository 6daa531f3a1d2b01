using Fitting.Data;

namespace Fitting.Datasets.Units;

/// <summary>
/// The silica-free fluid that holds one kilogram of water: the link between all scales of concentration.
/// </summary>
/// <param name="Moles">Of water and undissociated solutes.</param>
/// <param name="Grams">Likewise.</param>
internal readonly record struct Solvent(double Moles, double Grams)
{
    private const double WaterMoles = 1000 / Species.WaterMass;

    /// <summary>Whether the solutes leave room for any water.</summary>
    public bool IsPossible =>
        Moles >= WaterMoles * (1 - 1e-12) && Grams >= 1000 * (1 - 1e-12) && double.IsFinite(Moles + Grams);

    /// <summary>From amounts of solutes in base units, on any mix of scales.</summary>
    public static Solvent Of(IEnumerable<(Species Species, Dimension Scale, double Amount)> solutes)
    {
        // Each solute's moles are linear in the two unknowns N and G: n = k + a N + b G. Then N = water + Σ n and G =
        // 1000 + Σ n M.
        double nn = 1,
            ng = 0,
            n0 = WaterMoles,
            gn = 0,
            gg = 1,
            g0 = 1000;
        foreach (var (species, scale, amount) in solutes)
        {
            double k = new Solvent(0, 0).SoluteMoles(species, scale, amount);
            double a = new Solvent(1, 0).SoluteMoles(species, scale, amount) - k,
                b = new Solvent(0, 1).SoluteMoles(species, scale, amount) - k;
            (nn, ng, n0) = (nn - a, ng - b, n0 + k);
            (gn, gg, g0) = (gn - a * species.MolarMass, gg - b * species.MolarMass, g0 + k * species.MolarMass);
        }

        double determinant = nn * gg - ng * gn;
        return new((n0 * gg - ng * g0) / determinant, (nn * g0 - gn * n0) / determinant);
    }

    public static Solvent Of(Conditions conditions) =>
        Of(Species.Solutes.Select(s => (s, Dimension.MoleFraction, conditions.Find(s.Condition) ?? 0)));

    /// <summary>A solute's mole fraction in this fluid.</summary>
    public double SoluteFraction(Species species, Dimension scale, double amount) =>
        scale == Dimension.MoleFraction ? amount : SoluteMoles(species, scale, amount) / Moles;

    /// <summary>The molality of silica. Its fractions, unlike a solute's, are of the whole solution.</summary>
    public double SilicaMolality(Dimension scale, double amount) =>
        SoluteMoles(
            Species.Silica,
            scale,
            scale is Dimension.MoleFraction or Dimension.MassFraction ? amount / (1 - amount) : amount
        );

    private double SoluteMoles(Species species, Dimension scale, double amount) =>
        scale switch
        {
            Dimension.MoleFraction => amount * Moles,
            Dimension.MassFraction => amount * Grams / species.MolarMass,
            Dimension.MassPerWater => amount / species.MolarMass,
            _ => amount,
        };
}

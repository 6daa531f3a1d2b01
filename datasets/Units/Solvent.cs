using Fitting.Chemistry;
using Fitting.Data;

namespace Fitting.Datasets.Units;

/// <summary>How much of one solute a fluid holds.</summary>
/// <param name="MolarMass">NaN for a solute whose name is no formula.</param>
/// <param name="Amount">In the base unit of its scale.</param>
internal readonly record struct SoluteAmount(string Formula, double MolarMass, Dimension Scale, double Amount)
{
    public static SoluteAmount Of(string formula, Dimension scale, double amount) =>
        new(formula, Substance.Parse(formula)?.MolarMass ?? double.NaN, scale, amount);

    public static IEnumerable<SoluteAmount> In(Conditions conditions) =>
        Solutes.In(conditions).Select(solute => Of(solute.Formula, Dimension.MoleFraction, solute.Fraction));
}

/// <summary>
/// The fluid that holds one kilogram of water, before any of the solid dissolves: the link between all scales of
/// concentration.
/// </summary>
/// <param name="Moles">Of water and undissociated solutes.</param>
/// <param name="Grams">Likewise; NaN if the molar mass of a solute is unknown.</param>
internal readonly record struct Solvent(double Moles, double Grams)
{
    private static readonly double WaterMoles = 1000 / Substance.Water.MolarMass;

    /// <summary>Whether the solutes leave room for any water.</summary>
    public bool IsPossible =>
        Moles >= WaterMoles * (1 - 1e-12)
        && double.IsFinite(Moles)
        && !(Grams is < 1000 * (1 - 1e-12) or double.PositiveInfinity);

    public double WaterMoleFraction => WaterMoles / Moles;

    /// <summary>From amounts of solutes on any mix of scales.</summary>
    public static Solvent Of(IReadOnlyList<SoluteAmount> solutes)
    {
        // Each solute's moles are linear in the two unknowns N and G: n = k + a N + b G. Then N = water + Σ n and G =
        // 1000 + Σ n M.
        double nn = 1,
            ng = 0,
            n0 = WaterMoles,
            gn = 0,
            gg = 1,
            g0 = 1000;
        bool massIsKnown = true;
        for (int i = 0; i < solutes.Count; i++)
        {
            SoluteAmount solute = solutes[i];
            double k = new Solvent(0, 0).MolesOf(solute);
            double a = new Solvent(1, 0).MolesOf(solute) - k;
            double b = new Solvent(0, 1).MolesOf(solute) - k;
            (nn, ng, n0) = (nn - a, ng - b, n0 + k);
            if (double.IsNaN(solute.MolarMass))
            {
                massIsKnown &= solute.Amount == 0;
                continue;
            }

            (gn, gg, g0) = (gn - a * solute.MolarMass, gg - b * solute.MolarMass, g0 + k * solute.MolarMass);
        }

        double determinant = nn * gg - ng * gn;
        return massIsKnown
            ? new((n0 * gg - ng * g0) / determinant, (nn * g0 - gn * n0) / determinant)
            : new(ng == 0 ? n0 / nn : double.NaN, double.NaN);
    }

    public static Solvent Of(Conditions conditions) => Of([.. SoluteAmount.In(conditions)]);

    /// <summary>The mole fraction of a solute in a fluid of which the others are known.</summary>
    public static double FractionAmong(IEnumerable<SoluteAmount> others, SoluteAmount solute) =>
        Of([.. others.Where(other => other.Formula != solute.Formula), solute]).FractionOf(solute);

    /// <summary>A solute's mole fraction in this fluid.</summary>
    public double FractionOf(SoluteAmount solute) =>
        solute.Scale == Dimension.MoleFraction ? solute.Amount : MolesOf(solute) / Moles;

    /// <summary>The molality of what dissolves. Its shares, unlike a solute's, are of the whole solution.</summary>
    public double Molality(Substance dissolved, Dimension scale, double amount) =>
        MolesOf(new(dissolved.Formula, dissolved.MolarMass, scale, amount / (1 - OwnShare(dissolved, scale, amount))));

    /// <summary>The derivative of <see cref="Molality"/> by the amount.</summary>
    public double MolalitySlope(Substance dissolved, Dimension scale, double amount)
    {
        double rest = 1 - OwnShare(dissolved, scale, amount);
        return MolesOf(new(dissolved.Formula, dissolved.MolarMass, scale, 1)) / (rest * rest);
    }

    // The share of the whole solution that is the dissolved substance, on a scale that refers to that whole.
    private static double OwnShare(Substance dissolved, Dimension scale, double amount) =>
        scale switch
        {
            Dimension.MoleFraction or Dimension.MassFraction => amount,
            Dimension.MolesPerSolution => amount * dissolved.MolarMass / 1000,
            _ => 0,
        };

    private double MolesOf(SoluteAmount solute) =>
        solute.Scale switch
        {
            Dimension.MoleFraction => solute.Amount * Moles,
            Dimension.MassFraction => solute.Amount * Grams / solute.MolarMass,
            Dimension.MassPerWater => solute.Amount / solute.MolarMass,
            Dimension.MolesPerSolution => solute.Amount * Grams / 1000,
            _ => solute.Amount,
        };
}

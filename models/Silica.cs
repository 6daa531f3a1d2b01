using Fitting.Data;
using Fitting.Derivatives;
using Fitting.Modelling;

namespace Fitting.Models;

/// <summary>
/// The two scales of dissolved silica. Molality is per kilogram of water. Mole fraction counts every salt
/// undissociated. A solute's own condition, such as <c>x_NaCl</c>, is its share of the silica-free fluid.
/// </summary>
public static class Silica
{
    /// <summary>Quartz solubility in mol per kg of water.</summary>
    public static ObservableInfo Molality { get; } = new("m_SiO2", "mol/kg") { Residual = ResidualKind.Log };

    /// <summary>Quartz solubility as a mole fraction.</summary>
    public static ObservableInfo MoleFraction { get; } = new("x_SiO2", "mole fraction") { Residual = ResidualKind.Log };

    /// <summary>Whether an observable is a quartz solubility on either scale.</summary>
    public static bool IsSolubility(string observable) =>
        observable == Molality.Name || observable == MoleFraction.Name;

    /// <summary>The mole fraction of water in the silica-free fluid.</summary>
    public static double WaterFraction(Conditions conditions) => 1 - Solutes(conditions).Sum(solute => solute.Value);

    /// <summary>Molality to mole fraction.</summary>
    public static T ToMoleFraction<T>(T molality, double waterFraction)
        where T : unmanaged, IScalar<T> => molality / (molality + Physical.WaterMolality / waterFraction);

    /// <summary>Mole fraction to molality.</summary>
    public static T ToMolality<T>(T moleFraction, double waterFraction)
        where T : unmanaged, IScalar<T> => Physical.WaterMolality / waterFraction * moleFraction / (1 - moleFraction);

    /// <summary>
    /// A solubility row on the scale of <paramref name="observable"/>, sigma included. Other rows pass unchanged.
    /// </summary>
    public static Observation OnScale(Observation row, string observable)
    {
        if (row.Observable == observable || !IsSolubility(row.Observable) || !IsSolubility(observable))
        {
            return row;
        }

        Jet<Real> given = Scalar.Varying<Real>(row.Value);
        double water = WaterFraction(row.Conditions);
        Jet<Real> converted = observable == Molality.Name ? ToMolality(given, water) : ToMoleFraction(given, water);
        return row with { Observable = observable, Value = converted.Value, Sigma = row.Sigma * converted.D1.Value };
    }

    /// <summary>Names the first solute in the fluid that a model does not declare; null if there is none.</summary>
    public static string? ForeignSolute(Conditions conditions, ModelInfo model) =>
        Solutes(conditions)
            .Where(solute => model.Conditions.All(c => c.Name != solute.Key))
            .Select(solute => $"the fluid holds {solute.Key[2..]}, which the model does not describe")
            .FirstOrDefault();

    /// <summary>Whether a condition is the mole fraction of a solute.</summary>
    internal static bool IsSolute(string name) =>
        name is ['x', '_', >= 'A' and <= 'Z', ..] and not ("x_SiO2" or "x_H2O");

    /// <summary>The solutes that are present.</summary>
    internal static IEnumerable<KeyValuePair<string, double>> Solutes(Conditions conditions) =>
        conditions.Where(entry => entry.Value > 0 && IsSolute(entry.Key));
}

using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Derivatives;
using Fitting.Modelling;

namespace Fitting.Models;

/// <summary>
/// The two scales of dissolved silica. Molality is per kilogram of water. Mole fraction counts every salt
/// undissociated. A solute's own condition, such as <c>x_NaCl</c>, is its share of the silica-free fluid.
/// For any other solid, see <see cref="Solubility"/> and <see cref="Solutes"/>.
/// </summary>
public static class Silica
{
    /// <summary>Quartz solubility in mol per kg of water.</summary>
    public static ObservableInfo Molality { get; } = Declared.Solubility(QuartzSystem.Dissolved.Formula);

    /// <summary>Quartz solubility as a mole fraction.</summary>
    public static ObservableInfo MoleFraction { get; } =
        new(QuartzSystem.MoleFraction, "mole fraction") { Residual = ResidualKind.Log };

    /// <summary>Whether an observable is a quartz solubility on either scale.</summary>
    public static bool IsSolubility(string observable) =>
        observable is QuartzSystem.Molality or QuartzSystem.MoleFraction;

    /// <summary>The mole fraction of water in the silica-free fluid.</summary>
    public static double WaterFraction(Conditions conditions) => Solutes.WaterFraction(conditions);

    /// <summary>Molality to mole fraction.</summary>
    public static T ToMoleFraction<T>(T molality, double waterFraction)
        where T : unmanaged, IScalar<T> => Solubility.ToMoleFraction(molality, waterFraction);

    /// <summary>Mole fraction to molality.</summary>
    public static T ToMolality<T>(T moleFraction, double waterFraction)
        where T : unmanaged, IScalar<T> => Solubility.ToMolality(moleFraction, waterFraction);

    /// <summary>
    /// A solubility row on the scale of <paramref name="observable"/>, sigma included. Other rows pass unchanged.
    /// </summary>
    public static Observation OnScale(Observation row, string observable) => Solubility.OnScale(row, observable);

    /// <summary>Names the first solute in the fluid that a model does not declare; null if there is none.</summary>
    public static string? ForeignSolute(Conditions conditions, ModelInfo model) => model.ForeignSolute(conditions);
}

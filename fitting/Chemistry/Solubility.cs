using Fitting.Data;
using Fitting.Derivatives;

namespace Fitting.Chemistry;

/// <summary>
/// Observables that say how much of a solid dissolves. <c>m_Al</c> or <c>m_CaCO3</c> is the molality of that formula,
/// per kilogram of water. Silica also has <c>x_SiO2</c>, its mole fraction with every salt undissociated.
/// </summary>
public static class Solubility
{
    private const string Prefix = "m_";

    private static readonly double WaterMolality = 1000 / Substance.Water.MolarMass;

    /// <summary>The name of a substance's molality.</summary>
    public static string MolalityOf(Substance dissolved) => Prefix + dissolved.Formula;

    /// <summary>
    /// What dissolves, if an observable is a solubility; otherwise null. The molality of a salt or gas is none, nor is
    /// a name with one letter for its formula, such as m_V.
    /// </summary>
    public static Substance? Dissolved(string observable)
    {
        if (observable is QuartzSystem.Molality or QuartzSystem.MoleFraction)
        {
            return QuartzSystem.Dissolved;
        }

        return
            observable is ['m', '_', _, _, ..]
            && Substance.Parse(observable[Prefix.Length..]) is { IsSoluble: false } found
            ? found
            : null;
    }

    /// <summary>Whether two observables are one solubility, on the same scale or on two.</summary>
    public static bool AreOneQuantity(string first, string second) =>
        Dissolved(first) is { } one && Dissolved(second) is { } other && one.MolesOf(other) is not null;

    /// <summary>Molality to mole fraction.</summary>
    /// <param name="waterFraction">As <see cref="Solutes.WaterFraction"/>.</param>
    public static T ToMoleFraction<T>(T molality, double waterFraction)
        where T : unmanaged, IScalar<T> => molality / (molality + WaterMolality / waterFraction);

    /// <summary>Mole fraction to molality.</summary>
    /// <param name="waterFraction">As <see cref="Solutes.WaterFraction"/>.</param>
    public static T ToMolality<T>(T moleFraction, double waterFraction)
        where T : unmanaged, IScalar<T> => WaterMolality / waterFraction * moleFraction / (1 - moleFraction);

    /// <summary>
    /// A solubility row on the scale of <paramref name="observable"/>, sigma included: x_SiO2 as m_SiO2, or m_Al2O3 as
    /// m_Al. Other rows pass unchanged.
    /// </summary>
    public static Observation OnScale(Observation row, string observable)
    {
        if (row.Observable == observable || !AreOneQuantity(row.Observable, observable))
        {
            return row;
        }

        double water = Solutes.WaterFraction(row.Conditions);
        Jet<Real> value = Scalar.Varying<Real>(row.Value);
        if (row.Observable == QuartzSystem.MoleFraction)
        {
            value = ToMolality(value, water);
        }

        value *= Dissolved(row.Observable)!.MolesOf(Dissolved(observable)!)!.Value;
        if (observable == QuartzSystem.MoleFraction)
        {
            value = ToMoleFraction(value, water);
        }

        return row with
        {
            Observable = observable,
            Value = value.Value,
            Sigma = row.Sigma * value.D1.Value,
        };
    }

    /// <summary>The solid that a row is about: the one it names, else quartz for a row of silica, else null.</summary>
    public static string? SolidOf(Observation row) =>
        row.Solid ?? (QuartzSystem.Describes(row.Observable) ? QuartzSystem.Solid : null);
}

using Fitting.Data;

namespace Fitting.Chemistry;

/// <summary>
/// What the fluid holds apart from water and the dissolved solid. Each solute is a condition such as <c>x_NaCl</c>: its
/// mole fraction, undissociated, in the fluid before any of the solid dissolves.
/// </summary>
public static class Solutes
{
    private const string Prefix = "x_";

    /// <summary>The name of the condition that holds a solute.</summary>
    public static string ConditionOf(string formula) => Prefix + formula;

    /// <summary>The solute that a condition holds; null for any other condition.</summary>
    public static string? FormulaOf(string condition) => IsCondition(condition) ? condition[Prefix.Length..] : null;

    /// <summary>Whether a condition is the mole fraction of a solute.</summary>
    public static bool IsCondition(string name) =>
        name is ['x', '_', (>= 'A' and <= 'Z') or '(', ..] and not ("x_H2O" or QuartzSystem.MoleFraction);

    /// <summary>The solutes that are present, by formula, with their mole fractions.</summary>
    public static IEnumerable<(string Formula, double Fraction)> In(Conditions conditions) =>
        conditions
            .Where(entry => entry.Value > 0 && IsCondition(entry.Key))
            .Select(entry => (entry.Key[Prefix.Length..], entry.Value));

    /// <summary>The mole fraction of water before any of the solid dissolves.</summary>
    public static double WaterFraction(Conditions conditions) => 1 - In(conditions).Sum(solute => solute.Fraction);
}

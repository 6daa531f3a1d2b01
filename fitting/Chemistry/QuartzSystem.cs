namespace Fitting.Chemistry;

/// <summary>
/// The one system with privileges. It is assumed where a table or a model names no other, and its solubility is kept as
/// a mole fraction where it was given as one, since its fluids range from dilute to molten.
/// </summary>
public static class QuartzSystem
{
    /// <summary>The solid of every row of dissolved silica that names none.</summary>
    public const string Solid = "quartz";

    /// <summary>The solubility in mol per kg of water.</summary>
    public const string Molality = "m_SiO2";

    /// <summary>The solubility as a mole fraction.</summary>
    public const string MoleFraction = "x_SiO2";

    /// <summary>The solubility over that in pure water.</summary>
    public const string Ratio = "solubility_ratio";

    /// <summary>SiO2.</summary>
    public static Substance Dissolved { get; } = Substance.Of("SiO2");

    /// <summary>The phases, other than the saturated fluid, whose composition is an observable such as x_SiO2_melt.</summary>
    public static IReadOnlyList<string> Phases { get; } = ["melt", "vapour", "end"];

    /// <summary>Whether an observable says how much silica a fluid or melt holds.</summary>
    public static bool Describes(string observable) =>
        observable is Molality or Ratio || observable.StartsWith(MoleFraction, StringComparison.Ordinal);
}

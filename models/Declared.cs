using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Modelling;

namespace Fitting.Models;

/// <summary>Short forms for the declarations of a model, in the units in which papers state their ranges.</summary>
public static class Declared
{
    /// <summary>For the legend of a model.</summary>
    public const string Units = "$T$ is in K and $P$ in bar, and $R$ is the gas constant.";

    /// <summary>For the legend of a model of quartz solubility.</summary>
    public const string Molality =
        "Here $m_SiO2$ is the solubility of quartz in mol per kg of water. $T$ is in K, $P$ in bar and "
        + "density in g/cm³; log is to base 10.";

    /// <summary>The temperature, valid between two values in °C.</summary>
    public static ConditionInfo Temperature(double fromCelsius, double toCelsius) =>
        new("T", "K") { Range = new(fromCelsius + Display.ZeroCelsius, toCelsius + Display.ZeroCelsius) };

    /// <summary>The pressure, valid between two values in kbar.</summary>
    public static ConditionInfo Pressure(double fromKbar, double toKbar) =>
        new("P", "bar") { Range = new(1000 * fromKbar, 1000 * toKbar) };

    /// <summary>A solute's mole fraction, 0 unless given, valid up to a value.</summary>
    public static ConditionInfo Solute(string formula, double most) =>
        new(Solutes.ConditionOf(formula), "mole fraction") { Default = 0, Range = new(0, most) };

    /// <summary>The molality of what dissolves, such as m_Al for "Al", with logarithmic residuals.</summary>
    public static ObservableInfo Solubility(string formula) =>
        new(Chemistry.Solubility.MolalityOf(Substance.Of(formula)), "mol/kg") { Residual = ResidualKind.Log };

    /// <summary>The spellings of names that lack only their underscores: g_PP is that of gPP.</summary>
    public static Dictionary<string, string> Spellings(string spellings) =>
        spellings.Split(' ').ToDictionary(spelling => spelling.Replace("_", "", StringComparison.Ordinal));
}

namespace Fitting.Data;

/// <summary>Conditions in the units that people read: °C and kbar, where the code has K and bar.</summary>
public static class Display
{
    /// <summary>0 °C in K.</summary>
    public const double ZeroCelsius = 273.15;

    /// <summary>A condition's value in its display unit.</summary>
    public static double Value(string name, double value) =>
        name switch
        {
            "T" => Math.Round(value - ZeroCelsius, 10),
            "P" => value / 1000,
            _ => value,
        };

    /// <summary>A condition's name with its display unit, for an axis or a column.</summary>
    public static string Title(string name) =>
        name switch
        {
            "T" => "T (°C)",
            "P" => "P (kbar)",
            _ => name,
        };

    /// <summary>One condition as text.</summary>
    public static string Of(string name, double value) =>
        name switch
        {
            "T" => Invariant($"{Value(name, value):G6} °C"),
            "P" when value < 1000 => Invariant($"{value:G6} bar"),
            "P" => Invariant($"{Value(name, value):G6} kbar"),
            [_, .., ']'] when value == 1 && name.Split('[', 2) is [var by, var label] => $"{by} = {label[..^1]}",
            _ => Invariant($"{name} = {value:G6}"),
        };
}

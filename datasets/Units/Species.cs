namespace Fitting.Datasets.Units;

/// <summary>A dissolved substance and its molar mass in g/mol.</summary>
internal sealed record Species(string Formula, double MolarMass)
{
    public const double WaterMass = 18.015268;

    public static Species Silica { get; } = new("SiO2", 60.0843);

    /// <summary>Silica reported as its element, which matters for units of mass.</summary>
    public static Species Silicon { get; } = new("Si", 28.0855);

    public static IReadOnlyList<Species> Solutes { get; } =
    [
        new("NaCl", 58.443),
        new("KCl", 74.5513),
        new("CsCl", 168.358),
        new("LiCl", 42.394),
        new("CaCl2", 110.984),
        new("MgCl2", 95.211),
        new("CO2", 44.0098),
        new("CH4", 16.0425),
        new("KOH", 56.1056),
        new("NaOH", 39.9971),
        new("HCl", 36.461),
    ];

    /// <summary>The name of the condition that holds its mole fraction.</summary>
    public string Condition => "x_" + Formula;

    public static Species? FindSolute(string formula) =>
        Solutes.FirstOrDefault(s => s.Formula.Equals(formula, StringComparison.OrdinalIgnoreCase));
}

namespace Fitting.Models;

/// <summary>Constants that several models share.</summary>
public static class Physical
{
    /// <summary>The gas constant, J/(mol K).</summary>
    public const double R = 8.314462618;

    /// <summary>The reference temperature of thermodynamic data, K.</summary>
    public const double T0 = 298.15;

    /// <summary>The molar mass of water, g/mol.</summary>
    public const double WaterMass = 18.015268;

    /// <summary>The molar mass of SiO2, g/mol.</summary>
    public const double SilicaMass = 60.0843;

    /// <summary>Moles in a kilogram of water.</summary>
    public const double WaterMolality = 1000 / WaterMass;
}

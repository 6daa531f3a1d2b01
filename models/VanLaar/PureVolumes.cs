using Fitting.Models.Fluids;

namespace Fitting.Models.VanLaar;

/// <summary>A source of the molar volumes of pure H2O and CO2, in cm³/mol at T in K and P in bar.</summary>
public sealed record PureVolumes(string Name, string Description, Func<double, double, (double Water, double Gas)> At)
{
    /// <summary>Every built-in choice; the default first.</summary>
    public static IReadOnlyList<PureVolumes> All { get; } =
    [
        FromCork("cork-1998", "CORK (Holland & Powell 1998)", CorkVersion.HollandPowell1998),
        FromCork("cork-1991", "CORK (Holland & Powell 1991)", CorkVersion.HollandPowell1991),
        new("reference", "IAPWS-95 and Span & Wagner (1996)", (t, p) =>
            (Physical.WaterMass / Iapws95.Density(t, p), CarbonicVolume.At(t, p, 1).Molar)
        ),
    ];

    private static PureVolumes FromCork(string name, string description, CorkVersion version) =>
        new(name, description, (t, p) => (Cork.Water(t, p, version).Volume, Cork.CarbonDioxide(t, p, version).Volume));
}

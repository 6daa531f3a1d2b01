using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models.Fluids;
using Fitting.Models.VanLaar;

namespace Fitting.Models.Density;

/// <summary>
/// A property of the mixed fluid that the density model takes from elsewhere: a named, replaceable sub-model.
/// </summary>
/// <param name="Name">The name that a configuration chooses it by.</param>
/// <param name="Value">The property at T, P, x_NaCl and x_CO2.</param>
public sealed record FluidProperty(string Name, Func<Conditions, double> Value)
{
    internal const string VanLaarRefusal = "the van Laar activity does not describe NaCl";
    internal const string VanLaarNote = "the van Laar activity is extrapolated beyond 600-1000 °C and 6-14 kbar";

    /// <summary>What it is, if it stands in for the paper's own sub-model; null if it is the original.</summary>
    public string? Substitute { get; init; }

    /// <summary>Why it has no value at a state, or null.</summary>
    public Func<Conditions, string?> Refusal { get; init; } = _ => null;

    /// <summary>Where it extrapolates.</summary>
    public Func<Conditions, IEnumerable<string>> Notes { get; init; } = _ => [];

    /// <summary>The built-in partial molar volumes of water, in cm³/mol; the default first.</summary>
    public static IReadOnlyList<FluidProperty> Volumes { get; } =
    [
        new("driesner-gernert", conditions => FluidVolume.At(conditions).PartialOfWater)
        {
            Substitute =
                "Driesner (2007) for NaCl, Gernert (2013) for CO₂, "
                + "and an untested rule of constant apparent volumes for both together",
            Refusal = FluidVolume.Refusal,
            Notes = BrineVolume.Notes,
        },
        new("ideal", conditions => Physical.WaterMass / Water.Density(conditions))
        {
            Substitute = "the volume of pure water, as in an ideal mixture",
        },
    ];

    /// <summary>The built-in activities of water; the default first.</summary>
    public static IReadOnlyList<FluidProperty> Activities { get; } =
    [
        new("aranovich-2010", AranovichActivity)
        {
            Substitute = "Aranovich et al. (2010), with its degree of dissociation limited to [0, 1]",
        },
        VanLaarActivity(new VanLaarModel().Info.PublishedValues()),
        new("ideal", Silica.WaterFraction) { Substitute = "its mole fraction, as in an ideal mixture" },
    ];

    /// <summary>The activity of water in H2O-CO2 by the van Laar model, with its parameters A, B and C.</summary>
    public static FluidProperty VanLaarActivity(IReadOnlyList<double> parameters)
    {
        var model = new VanLaarModel();
        return new("van-laar", conditions => model.Predict(conditions, "a_H2O", parameters))
        {
            Substitute = "the van Laar model of Aranovich & Newton (1999)",
            Refusal = conditions => conditions.Find("x_NaCl") > 0 ? VanLaarRefusal : null,
            Notes = conditions => IsOutOfRange(model, conditions) ? [VanLaarNote] : [],
        };
    }

    private static double AranovichActivity(Conditions conditions)
    {
        var (xNaCl, xCO2, _) = FluidVolume.Fractions(conditions);
        return Aranovich2010.WaterActivity(conditions["T"], Water.Pressure(conditions), xCO2, xNaCl);
    }

    private static bool IsOutOfRange(VanLaarModel model, Conditions conditions)
    {
        Conditions state = Water.WithPressure(conditions);
        return model.Info.Conditions.Any(declared =>
            declared.Range is { } range && !range.Contains(state[declared.Name])
        );
    }
}

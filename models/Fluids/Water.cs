using Fitting.Data;

namespace Fitting.Models.Fluids;

/// <summary>Pure water at a row's conditions, where the pressure may be <c>sat</c>.</summary>
public static class Water
{
    /// <summary>The pressure in bar.</summary>
    public static double Pressure(Conditions conditions) => conditions.IsSaturated ? WaterSaturation.At(conditions["T"]).Pressure : conditions["P"];

    /// <summary>The IAPWS-95 density in g/cm³; at <c>sat</c>, that of the liquid.</summary>
    public static double Density(Conditions conditions) => Iapws95.Density(conditions["T"], Pressure(conditions));

    /// <summary>The conditions with the boiling pressure filled in as <c>P</c>, if they are saturated and there is one.</summary>
    public static Conditions WithPressure(Conditions conditions) =>
        conditions.IsSaturated && Refusal(conditions) is null ? conditions.With("P", Pressure(conditions)) : conditions;

    /// <summary>Why there is no fluid water at these conditions, or null.</summary>
    public static string? Refusal(Conditions conditions) => conditions.Find("T") switch
    {
        null => "no value of T",
        > Iapws95.CriticalTemperature when conditions.IsSaturated => "water has no saturation pressure above its critical temperature, 373.946 °C",
        < Display.ZeroCelsius - 1e-9 => "below 0 °C, outside the equation of state of water",
        { } t => conditions.IsSaturated || Iapws95.Covers(t, conditions["P"]) ? null : "beyond the reach of the equation of state of water",
    };
}

using Fitting.Data;

namespace Fitting.Models.Fluids;

/// <summary>Pure water at a row's conditions, where the pressure may be <c>sat</c>.</summary>
public static class Water
{
    internal const double Coldest = Display.ZeroCelsius - 1e-9;
    internal const string TooCold = "below 0 °C, outside the equation of state of water";
    internal const string BeyondReach = "beyond the reach of the equation of state of water";
    internal const string NearlyBoiling =
        "the pressure is less than 1 % below boiling, and the water is taken as liquid";

    /// <summary>The pressure in bar.</summary>
    public static double Pressure(Conditions conditions) =>
        conditions.IsSaturated ? WaterSaturation.At(conditions["T"]).Pressure : conditions["P"];

    /// <summary>The IAPWS-95 density in g/cm³; at <c>sat</c>, that of the liquid.</summary>
    public static double Density(Conditions conditions) => Density(conditions["T"], Pressure(conditions));

    /// <summary>
    /// The density at T in K and P in bar. A pressure up to 1 % below boiling is a rounded reading of the boiling
    /// curve, as with 165 bar at 350 °C, and gives the liquid: the vapour would dissolve some fifty times less.
    /// </summary>
    public static double Density(double t, double p) =>
        IsNearlyBoiling(t, p) ? Iapws95.SuperheatedDensity(t, p) : Iapws95.Density(t, p);

    /// <summary>A note where the phase of pure water might come as a surprise.</summary>
    public static IEnumerable<string> Notes(Conditions conditions) =>
        WaterMelting.Notes(conditions).Concat(BoilingNotes(conditions));

    /// <summary>
    /// The conditions with the boiling pressure filled in as <c>P</c>, if they are saturated and there is one.
    /// </summary>
    public static Conditions WithPressure(Conditions conditions) =>
        conditions.IsSaturated && Refusal(conditions) is null ? conditions.With("P", Pressure(conditions)) : conditions;

    /// <summary>Why there is no fluid water at these conditions, or null.</summary>
    public static string? Refusal(Conditions conditions) =>
        conditions.Find("T") switch
        {
            null => "no value of T",
            > Iapws95.CriticalTemperature when conditions.IsSaturated =>
                "water has no saturation pressure above its critical temperature, 373.946 °C",
            < Coldest => TooCold,
            { } t => conditions.IsSaturated ? null : Refusal(t, conditions["P"]),
        };

    internal static string? Refusal(double t, double p) =>
        t < Coldest ? TooCold
        : Iapws95.Covers(t, p) ? null
        : BeyondReach;

    private static IEnumerable<string> BoilingNotes(Conditions conditions) =>
        conditions.IsSaturated
        || conditions["T"] >= Iapws95.CriticalTemperature
        || conditions["P"] > Iapws95.CriticalPressure
        || Silica.WaterFraction(conditions) < 1
            ? []
        : IsNearlyBoiling(conditions["T"], conditions["P"]) ? [NearlyBoiling]
        : Density(conditions) < Iapws95.CriticalDensity
            ? ["water is a vapour here; write P as sat if the boiling liquid is meant"]
        : [];

    private static bool IsNearlyBoiling(double t, double p) =>
        t is > 250 and < Iapws95.CriticalTemperature
        && p < Iapws95.CriticalPressure
        && p / WaterSaturation.Estimate(t).Pressure is > 0.99 and < 1.001
        && p < WaterSaturation.At(t).Pressure;
}

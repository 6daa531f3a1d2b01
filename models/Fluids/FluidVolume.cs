using Fitting.Data;

namespace Fitting.Models.Fluids;

/// <summary>
/// The volume of H2O-CO2-NaCl. Each solute keeps the apparent molar volume that it has in its binary at the same ratio
/// to water. That is exact on the binaries; between them it is an assumption, untested and meant for water-rich fluids.
/// </summary>
internal static class FluidVolume
{
    public static MixtureVolume At(Conditions conditions)
    {
        double t = conditions["T"],
            p = Water.Pressure(conditions);
        var (salt, gas, water) = Fractions(conditions);
        double pure = Physical.WaterMass / Water.Density(t, p);
        MixtureVolume brine = salt > 0 ? BrineVolume.At(t, p, salt / (water + salt)) : new(pure, pure);
        MixtureVolume carbonic = gas > 0 ? CarbonicVolume.At(t, p, gas / (water + gas)) : new(pure, pure);
        return new(
            (water + salt) * brine.Molar + (water + gas) * carbonic.Molar - water * pure,
            brine.PartialOfWater + carbonic.PartialOfWater - pure
        );
    }

    public static string? Refusal(Conditions conditions)
    {
        var (salt, _, water) = Fractions(conditions);
        return water <= 0
            ? "the fluid holds no water"
            : BrineVolume.Refusal(conditions["T"], Water.Pressure(conditions), salt / (water + salt));
    }

    public static (double Salt, double Gas, double Water) Fractions(Conditions conditions)
    {
        double salt = conditions.Find("x_NaCl") ?? 0,
            gas = conditions.Find("x_CO2") ?? 0;
        return (salt, gas, 1 - salt - gas);
    }
}

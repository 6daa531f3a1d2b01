using Fitting.Data;
using Fitting.Models.Fluids;

namespace Fitting.Models.Comparison;

/// <summary>
/// What the comparison models say of the mixture volume, which none of them takes from the source its authors used.
/// </summary>
internal static class MixedFluid
{
    public static IEnumerable<string> Substitutes(Conditions conditions) =>
        FluidVolume.Fractions(conditions).Water < 1
            ? ["the volume of the mixed fluid is from Driesner (2007) for NaCl and Gernert (2013) for CO₂."]
            : [];
}

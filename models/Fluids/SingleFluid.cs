using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Modelling;

namespace Fitting.Models.Fluids;

/// <summary>Where a solubility run would not be in one fluid, whatever a model predicts there.</summary>
public static class SingleFluid
{
    // Within this share of the boiling pressure, the errors of a run's T and P decide between liquid and vapour.
    private const double NearBoiling = 0.05;

    /// <summary>
    /// Why the solvent is not surely one fluid at a state. Null if it is, if that is not known, or if the model is not
    /// one of solubility.
    /// </summary>
    public static string? Doubt(ModelInfo model, Conditions state)
    {
        if (
            model.Observables.All(o => Solubility.Dissolved(o.Name) is null)
            || state.Find("T") is not { } t
            || state.Find("P") is not { } p
            || Water.Refusal(state) is not null
        )
        {
            return null;
        }

        return Solutes.In(state).ToList() switch
        {
            [] when state.IsSaturated => null,
            [] when WaterMelting.Notes(state).Any() => "the water is ice",
            []
                when t < Iapws95.CriticalTemperature
                    && Math.Abs(p / WaterSaturation.Estimate(t).Pressure - 1) < NearBoiling =>
                "the water is about to boil or condense",
            [("NaCl", _)] => BrinePhases.State(state) switch
            {
                BrineState.OneFluid => null,
                BrineState.VapourAndLiquid => "the H2O-NaCl fluid is two-phase (vapour + liquid)",
                _ => "the H2O-NaCl fluid is halite-saturated",
            },
            _ => null,
        };
    }
}

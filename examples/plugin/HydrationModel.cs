using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Models.Fluids;

namespace MyModels;

/// <summary>
/// Quartz + n H2O = one dissolved species, with a constant enthalpy and the density of water as its activity.
/// </summary>
public sealed class HydrationModel : SolubilityModel<(double T, double LnDensity)>
{
    /// <inheritdoc/>
    public override ModelInfo Info { get; } =
        new(
            "hydration",
            [
                new("a", "", Published: null) { Start = 5 },
                new("H", "J/mol", Published: null) { Start = 50_000 },
                new("n", "", Published: null) { Start = 2, Min = 0 },
            ],
            [new("T", "K") { Range = new(573.15, 1273.15) }, new("P", "bar") { Range = new(1000, 20_000) }],
            Observables
        )
        {
            Title = "One hydrated species in pure water",
            Equations = ["ln m_SiO2 = a − H/(R T) + n ln ρ"],
        };

    /// <summary>Runs once per row: all that does not depend on the parameters.</summary>
    protected override (double T, double LnDensity) PrepareState(Conditions conditions) =>
        (conditions["T"], Math.Log(Water.Density(conditions["T"], Water.Pressure(conditions))));

    /// <summary>Written once for any scalar, which gives exact derivatives.</summary>
    protected override T Molality<T>(in (double T, double LnDensity) state, ReadOnlySpan<T> p)
    {
        T a = p[0];
        T enthalpy = p[1];
        T n = p[2];
        return T.Exp(a - enthalpy / (Physical.R * state.T) + n * state.LnDensity);
    }
}

using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models.Fluids;

namespace Fitting.Models.Comparison;

/// <summary>Quartz in NaCl solutions after Fournier (1983), with a cation hydration number of zero.</summary>
internal sealed class Fournier1983 : FournierPotter1982
{
    public override ModelInfo Info { get; } =
        new(
            "fournier-1983",
            Coefficients,
            [Declared.Temperature(25, 900), Declared.Pressure(0, 10), Declared.Solute("NaCl", 1)],
            Observables
        )
        {
            Title = "Quartz in NaCl solutions (Fournier 1983)",
            Citation = Works.Fournier1983,
            Notation = new([
                Equation,
                "$$L = −log ρe$$, where $ρe = M_H2O x_H2O/V$ is the mass of water in a unit volume of the " + "fluid",
            ])
            {
                Legend =
                [
                    Declared.Molality,
                    "$V$ is the molar volume of the fluid in cm³/mol, with that of pure water from IAPWS-95.",
                ],
                Spellings = Declared.Spellings("ρ_e"),
            },
        };

    public override string? Refusal(Conditions conditions) =>
        base.Refusal(conditions) ?? FluidVolume.Refusal(conditions);

    public override IEnumerable<string> Substitutes(Query query) => MixedFluid.Substitutes(query.Conditions);

    public override IEnumerable<string> Notes(Conditions conditions, IReadOnlyList<double> parameters) =>
        [.. base.Notes(conditions, parameters), .. BrineVolume.Notes(conditions)];

    protected override double Density(Conditions conditions) =>
        Physical.WaterMass * Silica.WaterFraction(conditions) / FluidVolume.At(conditions).Molar;
}

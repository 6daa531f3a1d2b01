using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models.Fluids;
using Fitting.Models.Recording;
using static Fitting.Models.Recording.Recorded;

namespace Fitting.Models.Comparison;

/// <summary>
/// Quartz in H2O-CO2-NaCl after Akinfiev and Diamond (2009). In pure water it is the equation of Manning (1994).
/// </summary>
internal sealed class AkinfievDiamond2009 : SolubilityModel<(double T, double Salt, double Gas, double Volume)>
{
    public override ModelInfo Info { get; } =
        new(
            "akinfiev-diamond-2009",
            [
                .. Manning1994.Coefficients,
                new("V_NaCl", "cm³/mol", 30.8),
                new("V_CO2", "cm³/mol", 29.9),
                new("n", "", 2) { Fixed = true },
            ],
            [
                Declared.Temperature(0, 1000),
                Declared.Pressure(0, 10),
                Declared.Solute("NaCl", 1),
                Declared.Solute("CO2", 1),
            ],
            Observables
        )
        {
            Title = "Quartz in H₂O–CO₂–NaCl (Akinfiev & Diamond 2009)",
            Citation = Works.AkinfievDiamond2009,
            Notation = new([
                "$$log m_SiO2 = a + b/T + c/T² + d/T³ + (e + f/T + g/T²) log(18.0152/V∗) + n log x_H2O$$",
                "$$V∗ = (V − V_NaCl x_NaCl − V_CO2 x_CO2)/x_H2O$$",
            ])
            {
                Legend =
                [
                    Declared.Molality,
                    "$V$ is the molar volume of the fluid in cm³/mol, with that of pure water from IAPWS-95.",
                ],
            },
        };

    public override string? Refusal(Conditions conditions) =>
        base.Refusal(conditions) ?? FluidVolume.Refusal(conditions);

    public override IEnumerable<string> Substitutes(Query query) => MixedFluid.Substitutes(query.Conditions);

    public override IEnumerable<string> Notes(Conditions conditions, IReadOnlyList<double> parameters) =>
        [.. base.Notes(conditions, parameters), .. BrineVolume.Notes(conditions)];

    protected override (double T, double Salt, double Gas, double Volume) PrepareState(Conditions conditions)
    {
        var (salt, gas, _) = FluidVolume.Fractions(conditions);
        return (conditions["T"], salt, gas, FluidVolume.At(conditions).Molar);
    }

    protected override T Molality<T>(in (double T, double Salt, double Gas, double Volume) state, ReadOnlySpan<T> p) =>
        Equation<T>(state.T, state.Salt, state.Gas, state.Volume, p);

    /// <summary>
    /// The solubility in mol/kg, for the mole fractions of NaCl and CO2 and the molar volume of the fluid.
    /// </summary>
    public static T Equation<T>(Known<T> t, Known<T> salt, Known<T> gas, Known<T> volume, ReadOnlySpan<T> p)
        where T : unmanaged, IScalar<T>
    {
        Known<T> u = 1 / t;
        Known<T> water = 1 - salt - gas;
        Label(water, "x_H2O");
        T a = p[0] + u * (p[1] + u * (p[2] + u * p[3])),
            b = p[4] + u * (p[5] + u * p[6]);
        T effective = (volume - p[7] * salt - p[8] * gas) / water;
        Label(a, "A");
        Label(b, "B");
        Label(effective, "V_star");
        return Scalar.Exp10(a + b * T.Log(18.0152 / effective) / Math.Log(10) + p[9] * water.Log10());
    }
}

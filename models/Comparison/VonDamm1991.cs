using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models.Fluids;
using Fitting.Models.Recording;
using static Fitting.Models.Recording.Recorded;

namespace Fitting.Models.Comparison;

/// <summary>Quartz in water and in NaCl solutions up to 0.5 molal, after Von Damm et al. (1991).</summary>
internal sealed class VonDamm1991 : LogLinearModel
{
    private const double SaltMass = 58.443;

    public override ModelInfo Info { get; } =
        new(
            "von-damm-1991",
            [
                new("a", "", -2.32888),
                new("b", "", 1.79547),
                new("c", "K", -2263.62),
                new("d", "1/K", 0.00407350),
                new("e", "K/bar", 0.0398808),
            ],
            [
                Declared.Temperature(25, 900),
                Declared.Pressure(0, 10),
                Declared.Solute("NaCl", 0.5 / (0.5 + Physical.WaterMolality)),
            ],
            Observables
        )
        {
            Title = "Quartz in water and seawater (Von Damm et al. 1991)",
            Citation = Works.VonDamm1991,
            Notation = new(["$$ln m_SiO2 = a + b ln ρ + c/T + d T + e P/T$$, where $ρ$ is the density of the solution"])
            {
                Legend = [Declared.Molality, "Pure water is that of IAPWS-95."],
            },
            Corrections =
            [
                "The source's own range of T and P was not available; that of Fournier & Potter (1982) is assumed.",
            ],
        };

    public override string? Refusal(Conditions conditions) =>
        base.Refusal(conditions) ?? FluidVolume.Refusal(conditions);

    public override IEnumerable<string> Substitutes(Query query) => MixedFluid.Substitutes(query.Conditions);

    public override IEnumerable<string> Notes(Conditions conditions, IReadOnlyList<double> parameters) =>
        [.. base.Notes(conditions, parameters), .. BrineVolume.Notes(conditions)];

    /// <summary>
    /// What multiplies each coefficient in ln m, for the mole fractions and the molar volume of the fluid.
    /// </summary>
    public static Known<T>[] Factors<T>(Known<T> t, Known<T> p, Known<T> water, Known<T> salt, Known<T> volume)
        where T : unmanaged, IScalar<T>
    {
        Known<T> density = (Physical.WaterMass * water + SaltMass * salt) / volume;
        Label(density, "rho");
        return [1, density.Log(), 1 / t, t, p / t];
    }

    protected override double[] PrepareState(Conditions conditions)
    {
        var (salt, _, water) = FluidVolume.Fractions(conditions);
        double volume = FluidVolume.At(conditions).Molar;
        return Plain(Factors<Real>(conditions["T"], Water.Pressure(conditions), water, salt, volume));
    }
}

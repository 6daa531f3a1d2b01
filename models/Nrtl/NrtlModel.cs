using Fitting.Chemistry;
using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models.Equilibrium;
using Fitting.Models.Minerals;

namespace Fitting.Models.Nrtl;

/// <summary>
/// SiO2-H2O as a non-random two-liquid mixture with oxygen exchange. The equations are in
/// <see cref="NrtlEquations"/>.
/// </summary>
/// <remarks>
/// The excess energy has two parts: the NRTL term, with the interaction parameters τ12 and τ21 and the non-randomness
/// α, and the energy Δg of turning water and bridging oxygen into hydroxyl. Solubilities alone do not separate α from
/// the two τ, and do not hold the miscibility gap in place. The mole fraction x is the paper's xs.
/// </remarks>
/// <param name="melting">
/// The melting energy of quartz. The paper's own is not available, so every choice is a substitute.
/// </param>
public sealed class NrtlModel(MeltingEnergy? melting = null)
    : BinaryFluidModel(melting ?? MeltingEnergy.HollandPowellBermanAlpha)
{
    private static readonly ParameterInfo[] Published =
    [
        new("alpha", "", 0.1961) { Search = new(0.05, 0.6) },
        new("b1", "", -0.3846) { Search = new(-3, 3) },
        new("b2", "K", 1665.6239),
        new("b3", "K/bar", -0.0537),
        new("b4", "", -0.2359) { Search = new(-3, 3) },
        new("b5", "K", 3061.3542),
        new("b6", "K/bar", 0.0399),
        new("b7", "J/mol", 12126.8110),
        new("b8", "J/(mol K)", -23.6453),
        new("b9", "J/(mol bar)", -23.2747),
        new("b10", "J/(mol bar²)", 0) { Fixed = true, Search = new(-1e-4, 1e-4) },
        new("b11", "J/(mol K²)", 9.1411e-3),
        new("b12", "J/(mol bar)", 3.0663),
        new("b13", "J K/(mol bar)", 2302.3663),
    ];

    /// <inheritdoc/>
    public override ModelInfo Info =>
        field ??= new(
            "nrtl",
            Published,
            ConditionsFor(Declared.Temperature(500, 2120), Declared.Pressure(5, 20)),
            Observables
        )
        {
            Title = "Two-step NRTL model of SiO₂–H₂O (Gao et al. 2024)",
            Citation = Works.Gao2024,
            Notation = Written,
            Corrections =
            [
                "Table 2 lists b11 scaled by 10³; its value is 9.1411e-3. "
                    + "The paper's (1 + x) y_OH is written X_OH here.",
            ],
            Substitutes = [MeltingSubstitute()],
            Options = new Dictionary<string, string> { ["melting"] = Melting.Name },
        };

    private ModelNotation Written =>
        new([
            "$$G_ex = RT x (1 − x) (τ21 G21/(x + (1 − x) G21) + τ12 G12/(1 − x + x G12)) − X_OH Δg$$",
            "$$G12 = exp(−alpha τ12),  G21 = exp(−alpha τ21)$$",
            "$$τ12 = b1 + b2/T + b3 P/T,  τ21 = b4 + b5/T + b6 P/T$$",
            "$$Δg = b7 + b8 T + b9 P + b10 P² + b11 T² + b12 P ln T + b13 P/T$$",
            "$$K = exp(−Δg/RT)$$",
            .. SharedEquations,
        ])
        {
            Legend =
            [
                .. SharedLegend,
                "$Δg$ is the energy of forming hydroxyl, and $alpha$ the parameter of non-randomness.",
            ],
            Corrections =
            [
                "Gao et al. (2024) list $b11$ scaled by 10³; its value is $9.1411e-3$. Their $(1 + x) y_OH$ "
                    + "is written $X_OH$ here.",
            ],
        };

    /// <inheritdoc/>
    public override int TermCount => 6;

    /// <inheritdoc/>
    internal override int? HydroxylTerm => NrtlEquations.InverseKSquaredTerm;

    /// <inheritdoc/>
    internal override bool UsesZhangDuanWater => true;

    /// <inheritdoc/>
    public override void Terms<T>(T t, T p, ReadOnlySpan<T> parameters, Span<T> terms) =>
        default(NrtlEquations).Terms(t, p, parameters, terms);

    /// <inheritdoc/>
    public override Jet<T> Excess<T>(Jet<T> x, ReadOnlySpan<T> terms) => default(NrtlEquations).Excess(x, terms);

    private protected override LaneEquations NewLaneEquations() => LaneEquations.Of(default(NrtlEquations));

    private string MeltingSubstitute()
    {
        string substitute =
            "the liquid SiO₂ of Mao et al. (2001) is not available, "
            + $"so the melting energy of quartz is {Melting.Description}.";
        if (Melting != MeltingEnergy.HollandPowellBermanAlpha)
        {
            return substitute;
        }

        return substitute
            + " It was chosen to match the published end point, and it puts dry melting too low: "
            + "do not trust it on the silica-rich limb far above the end point.";
    }
}

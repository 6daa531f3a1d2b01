using Fitting.Chemistry;
using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models.Equilibrium;
using Fitting.Models.Minerals;

namespace Fitting.Models.Subregular;

/// <summary>
/// SiO2-H2O as a subregular solution with oxygen exchange. The equations are in <see cref="SubregularEquations"/>.
/// </summary>
/// <remarks>
/// The excess energy has two parts: an asymmetric Margules term with the interchange energies Ws and Wh, and the energy
/// ΔG1 of turning water and bridging oxygen into hydroxyl. All three are empirical polynomials in T and P, so nothing
/// restrains them outside the calibrated range. The mole fraction x is the paper's Xs.
/// </remarks>
/// <param name="melting">The melting energy of quartz; by default the paper's, equation 6.</param>
public sealed class SubregularModel(MeltingEnergy? melting = null) : BinaryFluidModel(melting ?? MeltingEnergy.Jackson)
{
    private static readonly ParameterInfo[] Published =
    [
        new("g0", "J/mol", 22070),
        new("gT", "J/(mol K)", -19.08),
        new("gP", "J/(mol bar)", -1.3168),
        new("gPP", "J/(mol bar²)", 2.2987e-5),
        new("gTT", "J/(mol K²)", 5.4464e-3),
        new("gPT", "J/(mol bar K)", 18.990e-5),
        new("ws0", "J/mol", 92631),
        new("wsT", "J/(mol K)", -24.585),
        new("wsP", "J/(mol bar)", -4.9086),
        new("wsPP", "J/(mol bar²)", 9.1719e-5),
        new("wh0", "J/mol", 110740),
        new("whT", "J/(mol K)", -65.569),
        new("whP", "J/(mol bar)", -1.1141),
    ];

    // Above 1100 °C the fluid is a melt, and half of an anchor's weight would go where no solubility is fitted.
    private static ConditionInfo Temperatures =>
        Declared.Temperature(500, 2120) with
        {
            AnchorRange = Declared.Temperature(500, 1100).Range,
        };

    /// <inheritdoc/>
    public override ModelInfo Info =>
        field ??= new("subregular", Published, ConditionsFor(Temperatures, Declared.Pressure(5, 20)), Observables)
        {
            Title = "Subregular SiO₂–H₂O solution with oxygen exchange (Hunt & Manning 2012)",
            Citation = Works.HuntManning2012,
            Notation = Written,
            Corrections =
            [
                "Equation 10 is printed with the powers of ten of its last two terms exchanged. "
                    + "They are 5.4464e-3 T² + 18.990e-5 P T.",
                "Equation A2 is 0/0 at K = 2; an equivalent form that holds for every K is used.",
                "The paper chose among several roots by inspection. "
                    + "Here the stable root is always found by minimisation.",
            ],
            Substitutes =
                Melting == MeltingEnergy.Jackson
                    ? []
                    : [$"the melting energy of quartz is {Melting.Description}, not the paper's equation 6."],
            Options = new Dictionary<string, string> { ["melting"] = Melting.Name },
        };

    private ModelNotation Written =>
        new([
            "$$G_ex = x (1 − x) (Ws (1 − x) + Wh x) − X_OH ΔG1$$",
            "$$ΔG1 = g0 + gT T + gP P + gPP P² + gTT T² + gPT P T$$",
            "$$Ws = ws0 + wsT T + wsP P + wsPP P²$$",
            "$$Wh = wh0 + whT T + whP P$$",
            "$$K = exp(−ΔG1/RT)$$",
            .. SharedEquations,
        ])
        {
            Legend =
            [
                .. SharedLegend,
                "$Ws$ and $Wh$ are the interchange energies, and $ΔG1$ is the energy of forming hydroxyl.",
            ],
            Corrections =
            [
                "Hunt & Manning (2012) print $ΔG1$ with the powers of ten of its last two terms exchanged; "
                    + "their coefficients are $gTT = 5.4464e-3$ and $gPT = 18.990e-5$.",
                "Their expression for $X_OH$ is 0/0 at $K = 2$, and is replaced here by an equivalent that "
                    + "holds for every $K$.",
                "Where they chose among several roots by inspection, the stable one is here found by "
                    + "minimisation.",
            ],
            Spellings = Declared.Spellings("g_T g_P g_PP g_TT g_PT W_s W_h w_s_0 w_s_T w_s_P w_s_PP w_h_0 w_h_T w_h_P"),
        };

    /// <inheritdoc/>
    public override int TermCount => 4;

    /// <inheritdoc/>
    internal override int? HydroxylTerm => SubregularEquations.InverseKSquaredTerm;

    /// <inheritdoc/>
    public override void Terms<T>(T t, T p, ReadOnlySpan<T> parameters, Span<T> terms) =>
        default(SubregularEquations).Terms(t, p, parameters, terms);

    /// <inheritdoc/>
    public override Jet<T> Excess<T>(Jet<T> x, ReadOnlySpan<T> terms) => default(SubregularEquations).Excess(x, terms);

    private protected override LaneEquations NewLaneEquations() => LaneEquations.Of(default(SubregularEquations));
}

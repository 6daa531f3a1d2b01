using Fitting.Chemistry;
using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models.Equilibrium;
using Fitting.Models.Minerals;
using static Fitting.Models.Recording.Recorded;

namespace Fitting.Models.Nrtl;

/// <summary>
/// SiO2-H2O as a non-random two-liquid mixture with oxygen exchange. Equation numbers are those of Gao et al. (2024);
/// component 1 is SiO2.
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
    // Where Terms leaves each quantity for Excess.
    private const int RtTau12Term = 0;
    private const int G12Term = 1;
    private const int RtTau21Term = 2;
    private const int G21Term = 3;
    private const int DeltaGTerm = 4;
    private const int InverseKSquaredTerm = 5;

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
    internal override int? HydroxylTerm => InverseKSquaredTerm;

    /// <inheritdoc/>
    internal override bool UsesZhangDuanWater => true;

    /// <inheritdoc/>
    public override void Terms<T>(T t, T p, ReadOnlySpan<T> parameters, Span<T> terms)
    {
        T alpha = parameters[0];
        T rt = Physical.R * t;

        T b1 = parameters[1];
        T b2 = parameters[2];
        T b3 = parameters[3];
        T tau12 = b1 + (b2 + b3 * p) / t; // (10)

        T b4 = parameters[4];
        T b5 = parameters[5];
        T b6 = parameters[6];
        T tau21 = b4 + (b5 + b6 * p) / t; // (11)

        T b7 = parameters[7];
        T b8 = parameters[8];
        T b9 = parameters[9];
        T b10 = parameters[10];
        T b11 = parameters[11];
        T b12 = parameters[12];
        T b13 = parameters[13];
        T deltaG = b7 + b8 * t + b9 * p + b10 * p * p + b11 * t * t + b12 * p * T.Log(t) + b13 * p / t; // (12)

        Label(tau12);
        Label(tau21);
        Label(deltaG, "dg");
        terms[RtTau12Term] = rt * tau12;
        terms[G12Term] = T.Exp(-alpha * tau12);
        terms[RtTau21Term] = rt * tau21;
        terms[G21Term] = T.Exp(-alpha * tau21);
        terms[DeltaGTerm] = deltaG;
        terms[InverseKSquaredTerm] = Hydroxyl.InverseKSquared(deltaG, rt); // (3)
        Label(terms[G12Term], "G12");
        Label(terms[G21Term], "G21");
    }

    /// <inheritdoc/>
    public override Jet<T> Excess<T>(Jet<T> x, ReadOnlySpan<T> terms)
    {
        T rtTau12 = terms[RtTau12Term];
        T g12 = terms[G12Term];
        T rtTau21 = terms[RtTau21Term];
        T g21 = terms[G21Term];
        T deltaG = terms[DeltaGTerm];

        Jet<T> nrtl = x * (1 - x) * (rtTau21 * g21 / (x + (1 - x) * g21) + rtTau12 * g12 / (1 - x + x * g12)); // (1)
        Jet<T> xOH = Hydroxyl.Amount(x, terms[InverseKSquaredTerm]); // (1 + x) y_OH, from (3)
        Label(nrtl.F, "G_nrtl");
        return nrtl - xOH * deltaG; // (4)
    }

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

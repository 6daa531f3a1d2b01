using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models.Equilibrium;
using Fitting.Models.Minerals;

namespace Fitting.Models.Nrtl;

/// <summary>
/// SiO2-H2O as a non-random two-liquid mixture with oxygen exchange. Equation numbers are those of Gao et al. (2024);
/// component 1 is SiO2.
/// </summary>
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
            Citation =
                "Gao H., Li G. & Zhang Z. (2024) Phase diagram and density of SiO2-H2O fluid across critical conditions. doi:10.1186/s40645-024-00622-1.",
            Equations =
            [
                "G_ex = RT x (1 − x) (τ21 G21/(x + (1 − x) G21) + τ12 G12/(1 − x + x G12)) − X_OH Δg",
                "G12 = exp(−alpha τ12),  G21 = exp(−alpha τ21)",
                "τ12 = b1 + b2/T + b3 P/T,  τ21 = b4 + b5/T + b6 P/T",
                "Δg = b7 + b8 T + b9 P + b10 P² + b11 T² + b12 P ln T + b13 P/T",
                "K = exp(−Δg/RT)",
                .. SharedEquations,
            ],
            Corrections =
            [
                "Table 2 lists b11 scaled by 10³; its value is 9.1411e-3. The paper's (1 + x) y_OH is written X_OH here.",
            ],
            Substitutes =
            [
                $"the liquid SiO₂ of Mao et al. (2001) is not available, so the melting energy of quartz is {Melting.Description}."
                    + (
                        Melting == MeltingEnergy.HollandPowellBermanAlpha
                            ? " It was chosen to match the published end point, and it puts dry melting too low: do not trust it on the silica-rich limb far above the end point."
                            : ""
                    ),
            ],
            Options = new Dictionary<string, string> { ["melting"] = Melting.Name },
        };

    /// <inheritdoc/>
    public override int TermCount => 6;

    /// <inheritdoc/>
    internal override int? HydroxylTerm => 5;

    /// <inheritdoc/>
    internal override bool UsesZhangDuanWater => true;

    /// <inheritdoc/>
    public override void Terms<T>(T t, T p, ReadOnlySpan<T> parameters, Span<T> terms)
    {
        ReadOnlySpan<T> b = parameters;
        T alpha = parameters[0],
            rt = Physical.R * t;
        T tau12 = b[1] + (b[2] + b[3] * p) / t; // (10)
        T tau21 = b[4] + (b[5] + b[6] * p) / t; // (11)
        T g = b[7] + b[8] * t + b[9] * p + b[10] * p * p + b[11] * t * t + b[12] * p * T.Log(t) + b[13] * p / t; // (12)
        (terms[0], terms[1]) = (rt * tau12, T.Exp(-alpha * tau12));
        (terms[2], terms[3]) = (rt * tau21, T.Exp(-alpha * tau21));
        (terms[4], terms[5]) = (g, Hydroxyl.InverseSquaredConstant(g, rt)); // (3)
    }

    /// <inheritdoc/>
    public override Jet<T> Excess<T>(Jet<T> x, ReadOnlySpan<T> terms)
    {
        T rtTau12 = terms[0],
            g12 = terms[1],
            rtTau21 = terms[2],
            g21 = terms[3],
            g = terms[4];
        Jet<T> nrtl = x * (1 - x) * (rtTau21 * g21 / (x + (1 - x) * g21) + rtTau12 * g12 / (1 - x + x * g12)); // (1)
        return nrtl - Hydroxyl.Amount(x, terms[5]) * g; // (4)
    }
}

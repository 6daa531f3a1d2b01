using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models.Equilibrium;
using Fitting.Models.Minerals;

namespace Fitting.Models.Subregular;

/// <summary>
/// SiO2-H2O as a subregular solution with oxygen exchange. Equation numbers are those of Hunt and Manning (2012).
/// </summary>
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

    /// <inheritdoc/>
    public override ModelInfo Info =>
        field ??= new(
            "subregular",
            Published,
            ConditionsFor(Declared.Temperature(500, 2120), Declared.Pressure(5, 20)),
            Observables
        )
        {
            Title = "Subregular SiO₂–H₂O solution with oxygen exchange (Hunt & Manning 2012)",
            Citation =
                "Hunt J. D. & Manning C. E. (2012) A thermodynamic model for the system SiO2-H2O near the upper critical end point based on quartz solubility experiments at 500-1100 °C and 5-20 kbar. Geochim. Cosmochim. Acta 86, 196-213.",
            Equations =
            [
                "G_ex = x (1 − x) (Ws (1 − x) + Wh x) − X_OH ΔG1",
                "ΔG1 = g0 + gT T + gP P + gPP P² + gTT T² + gPT P T",
                "Ws = ws0 + wsT T + wsP P + wsPP P²",
                "Wh = wh0 + whT T + whP P",
                "K = exp(−ΔG1/RT)",
                .. SharedEquations,
            ],
            Corrections =
            [
                "Equation 10 is printed with the powers of ten of its last two terms exchanged. They are 5.4464e-3 T² + 18.990e-5 P T.",
                "Equation A2 is 0/0 at K = 2; an equivalent form that holds for every K is used.",
                "The paper chose among several roots by inspection. Here the stable root is always found by minimisation.",
            ],
            Substitutes =
                Melting == MeltingEnergy.Jackson
                    ? []
                    : [$"the melting energy of quartz is {Melting.Description}, not the paper's equation 6."],
            Options = new Dictionary<string, string> { ["melting"] = Melting.Name },
        };

    /// <inheritdoc/>
    public override int TermCount => 4;

    /// <inheritdoc/>
    internal override int? HydroxylTerm => 3;

    /// <inheritdoc/>
    public override void Terms<T>(T t, T p, ReadOnlySpan<T> parameters, Span<T> terms)
    {
        ReadOnlySpan<T> g = parameters[..6],
            ws = parameters[6..10],
            wh = parameters[10..];
        terms[0] = g[0] + g[1] * t + g[2] * p + g[3] * p * p + g[4] * t * t + g[5] * p * t; // (10)
        terms[1] = ws[0] + ws[1] * t + ws[2] * p + ws[3] * p * p; // (11)
        terms[2] = wh[0] + wh[1] * t + wh[2] * p; // (12)
        terms[3] = Hydroxyl.InverseSquaredConstant(terms[0], Physical.R * t); // (A4)
    }

    /// <inheritdoc/>
    public override Jet<T> Excess<T>(Jet<T> x, ReadOnlySpan<T> terms)
    {
        T g1 = terms[0],
            ws = terms[1],
            wh = terms[2];
        return x * (1 - x) * (ws * (1 - x) + wh * x) - Hydroxyl.Amount(x, terms[3]) * g1; // (4)
    }
}

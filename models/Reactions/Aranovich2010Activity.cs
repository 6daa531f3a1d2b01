using Fitting.Modelling;
using Fitting.Models.Fluids;

namespace Fitting.Models.Reactions;

/// <summary>The binaries H2O-NaCl and H2O-CO2 of <see cref="Aranovich2010"/>.</summary>
internal sealed class Aranovich2010Activity : ActivityModel
{
    public override string Name => "aranovich-2010";

    public override string Title => "the model of Aranovich et al. (2010)";

    public override IReadOnlyList<ParameterInfo> Parameters =>
        [.. Aranovich2010.Parameters.Select(p => p with { Fixed = true })];

    public override ModelNotation Notation =>
        new([
            "In H2O-NaCl:  $$a_H2O = x_H2O/(1 + α x_NaCl) · exp((W2 + W2P P) x_NaCl²/RT)$$, with $P$ in " + "kbar",
            "$$α = exp(alpha0 − alphaV V_H2O) − alphaP P/T$$, limited to [0, 1]",
            "In H2O-CO2:  $$RT ln γ1 = W1 V2 X2²/(X1 V1 + X2 V2)²$$, and the same with 1 and 2 exchanged",
        ])
        {
            Legend =
            [
                "These activities are those of Aranovich et al. (2010). $α$ is the degree of dissociation of "
                    + "the salt, $γ$ an activity coefficient, $X$ a mole fraction, and $V$ the molar volume of a "
                    + "pure fluid in cm³/mol, by CORK (Holland & Powell 1998).",
            ],
            Spellings = Declared.Spellings("alpha_V alpha_P W2_P"),
        };

    public override IReadOnlyList<string> Corrections =>
        ["The degree of dissociation α is limited to [0, 1], which its formula leaves at low P and at low T."];

    public override IReadOnlyList<Species> Diluents => [Species.NaCl, Species.CO2];

    public override ActivityCurve At(double t, double p, Species species, Species? diluent) =>
        diluent == Species.CO2 ? new Carbonic(t, p, species) : new Brine(t, p, species);

    private sealed class Brine(double kelvin, double p, Species species) : ActivityEquation(kelvin, p, species)
    {
        // The pole at x = 1 + 1/α lies at 2 or beyond.
        public override double Reach => 1.25;

        protected override T Evaluate<T>(PureFluids<T> fluids, T x1, ReadOnlySpan<T> parameters)
        {
            var (t, v1, _) = fluids;
            T x3 = 1 - x1;
            T alpha = Aranovich2010.Limited(Aranovich2010.Dissociation(t, Kbar, v1, parameters));
            T w2 = Aranovich2010.W2(Kbar, parameters);
            return T.Log(x1 / (1 + alpha * x3)) + w2 * x3 * x3 / (Physical.R * t);
        }
    }

    // 1 is the species whose activity this is.
    private sealed class Carbonic(double kelvin, double p, Species species) : ActivityEquation(kelvin, p, species)
    {
        protected override T Evaluate<T>(PureFluids<T> fluids, T x1, ReadOnlySpan<T> parameters)
        {
            var (t, v1, v2) = fluids;
            T x2 = 1 - x1;
            T d = x1 * v1 + x2 * v2;
            return T.Log(x1) + Aranovich2010.W1(parameters) * v2 * x2 * x2 / (d * d * (Physical.R * t));
        }
    }
}

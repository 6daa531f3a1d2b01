using Fitting.Derivatives;
using Fitting.Models.Equilibrium;
using Fitting.Models.Recording;
using Fitting.Portable;
using static Fitting.Models.Export.Draft;

namespace Fitting.Models.Export;

/// <summary>
/// Records a model of SiO2-H2O: its excess energy and melting energy, from which Python finds the solubility.
/// </summary>
internal static class BinaryTerms
{
    public static void Record(Draft draft, BinaryFluidModel model)
    {
        var energy = new Routine(
            "melting_energy",
            $"dG of the dry melting of quartz in J/mol, for the setting melting = {model.Melting.Name}.",
            "T",
            "P"
        )
        {
            Body = Tape.Record(() => model.Melting.Energy<Symbol>(T, P)),
        };
        Term melting = energy.Call(T, P).Named("dG_melt");
        draft.Refuse(melting <= 0, "quartz is not stable above its dry melting point");
        Term x = Term.Leaf(TermKind.Unknown, "x");
        Term excess = Tape.Record(() =>
        {
            var terms = new Symbol[model.TermCount];
            model.Terms<Symbol>(T, P, draft.Symbols, terms);
            return model.Excess(Scalar.Constant<Symbol>(x), terms).F;
        });
        var solubility = new Routine(
            "stable_solubility",
            "The mole fraction of SiO2 in the stable fluid.",
            "G_ex",
            "dG_melt",
            "T",
            "P"
        )
        {
            Solver = new(Solvers.Source("saturation"), (given, recorded) => Solubility(draft, model, given, recorded))
            {
                Routines = [Solvers.Bisection],
            },
        };
        draft.SetMoleFraction(solubility.Call(new Term(TermKind.Function, x, excess).Named("G_ex"), melting, T, P));
        draft.NoteOnPhase(T, P, reached: 1, isPure: 0);
        foreach (var (when, note) in WeakRegion.Guards(model.Info, draft.Values, new(T, P, 1, double.NaN)))
        {
            draft.Note(when, note);
        }
    }

    // solfit's solver needs derivatives, so it runs on the model's own equation, with the coefficients that give the
    // same excess energy as the recorded one. If none do, there is no value and the export is stopped.
    private static double Solubility(Draft draft, BinaryFluidModel model, double[] given, Func<double, double> recorded)
    {
        const double Tolerance = 1e-7; // J/mol
        var (melting, t, p) = (given[1], given[2], given[3]);
        foreach (double[] values in draft.ValueSets)
        {
            var terms = new Real[model.TermCount];
            model.Terms<Real>(t, p, Array.ConvertAll(values, value => (Real)value), terms);
            bool Agrees(double x) =>
                Math.Abs(model.Excess(Scalar.Constant<Real>(x), terms).Value - recorded(x)) < Tolerance;
            if (Agrees(0.1) && Agrees(0.4) && Agrees(0.8))
            {
                return new Mixture(model, terms, t).Saturated(-melting / (Physical.R * t)).Stable?.X ?? double.NaN;
            }
        }

        return double.NaN;
    }
}

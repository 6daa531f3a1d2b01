using Fitting.Chemistry;
using Fitting.Modelling;
using Fitting.Models.EvansSalt;
using Fitting.Models.Fluids;
using Fitting.Models.Recording;
using Fitting.Portable;
using static Fitting.Models.Export.Draft;

namespace Fitting.Models.Export;

/// <summary>Records the Evans model in any of its forms, with the pure-water model that is its reference.</summary>
internal static class EvansTerms
{
    /// <param name="record">Records any model, here the reference.</param>
    public static void Record(Draft draft, EvansSaltModel model, Action<Draft, Model> record)
    {
        EvansSettings settings = model.Settings;
        draft.RefuseWithoutWater();
        draft.Refuse(draft.WaterFraction <= 0, "the fluid holds no water");
        draft.NoteOnPhase(T, P, reached: 1, isPure: 0);
        draft.NoteOnBrine();
        if (settings.IsRegressed)
        {
            Regress(draft);
        }

        int stoichiometry = draft.Coefficients.Count - EvansEquation.Stoichiometry.Length;
        Salt[] salts = [.. settings.ActiveSalts.Select((salt, j) => SaltOf(draft, model, salt, j))];
        Term n = draft.Coefficients[stoichiometry];
        foreach (Salt salt in salts.Where(salt => salt.N is not null))
        {
            n = Term.If((salt.X > 0) & (salt.N! > 0), salt.N!, n).Named("hydration");
        }

        // A salt that is absent adds c 0ᵇ, which is nothing unless b is 0.
        bool vanishes = draft.ValueSets.All(values => values[stoichiometry + 1] > 0);
        Term ratio = Tape.Record(() =>
            EvansEquation.Ratio<Symbol>(
                [.. salts.Select(salt => (Known<Symbol>)salt.X)],
                [.. salts.Select(salt => (Symbol)salt.Alpha)],
                [.. salts.Select(salt => (Symbol)(vanishes ? salt.C : Term.If(salt.X > 0, salt.C, 0)))],
                n,
                draft.Symbols.AsSpan(stoichiometry)
            )
        );
        Term activity = Term.Steps([ratio]).First(step => step.Name == EvansEquation.WaterActivity);
        draft.Refuse(activity < 0, "the salts would bind more water than there is");
        ratio = draft.Outputs[EvansDeclaration.Ratio] = ratio.Named(EvansDeclaration.Ratio);
        draft.SetMoleFraction(ratio * Reference(draft, settings.PureWater, record).Named("x_pure"));
    }

    private static void Regress(Draft draft)
    {
        Term volume = FluidRoutines.WaterVolume(CorkVersion.HollandPowell1991).Call(T, P);
        string description = "the density of pure water in c and d; by default that of CORK (Holland & Powell 1991)";
        Term density = draft
            .Property("rho_CORK", "g/cm³", description, Symbol.Number(Physical.WaterMass) / volume)
            .Named("rho");
        Term gpa = (P / EvansState.BarPerGpa).Named("GPa");
        draft.Outputs[EvansDeclaration.C] = Tape.Record(() => EvansEquation.C<Symbol>(T, density, draft.Symbols))
            .Named("c");
        draft.Outputs[EvansDeclaration.D] = Tape.Record(() => EvansEquation.D<Symbol>(gpa, density, draft.Symbols))
            .Named("d");
    }

    private static Salt SaltOf(Draft draft, EvansSaltModel model, string formula, int position)
    {
        EvansSettings settings = model.Settings;
        int first = EvansDeclaration.ParametersPerSalt * position;
        (Term c, Term d, Term? n) =
            model.IsTabulated(formula) ? FromTable(draft, formula)
            : settings.IsRegressed ? (draft.Outputs[EvansDeclaration.C], draft.Outputs[EvansDeclaration.D], null)
            : settings.Dissociation == EvansDissociation.None ? ((Term)0, (Term)0, (Term?)null)
            : (draft.Coefficients[first], draft.Coefficients[first + 1], null);
        Term x = draft.Solute(formula);
        if (!model.IsTabulated(formula))
        {
            draft.Note((x > 0) & (c < 0), EvansSaltModel.NegativeC);
            draft.Note((x > 0) & (d < 0), EvansSaltModel.NegativeD);
        }

        Term alpha = Tape.Record(() => EvansEquation.Alpha<Symbol>(settings.Dissociation, d, x));
        alpha = n is null ? alpha : Term.If(n > 0, 0, alpha);
        return new(x, alpha.Kind == TermKind.Number ? alpha : alpha.Named($"alpha_{formula}"), c, n);
    }

    // Each is 0 away from the isotherms, and n is 0 where the table gives c and d.
    private static (Term C, Term D, Term? N) FromTable(Draft draft, string formula)
    {
        EvansIsotherm[] rows = Array.FindAll(EvansTable.Rows, row => row.Salt == formula);
        var table = new NumberTable(
            $"TABLE_2_{formula}",
            $"Table 2 of Evans (2007) for {formula}, in K and bar; 0 where it has no value",
            ["row", "T_row", "P_row", "c_row", "d_row", "n_row"],
            [.. rows.Select((row, k) => (double[])[k + 1, row.T, row.P, row.C ?? 0, row.D ?? 0, row.N ?? 0])]
        );
        Term isAtT = new Term(TermKind.Abs, table.Column("T_row") - T) < EvansTable.TemperatureTolerance;
        Term isAtP = new Term(TermKind.Abs, table.Column("P_row") / P - 1) < EvansTable.PressureTolerance;
        Term found = table.Sum(table.Column("row") * isAtT * isAtP).Named($"row_{formula}");
        Term Entry(string name) =>
            table
                .Sum(table.Column($"{name}_row") * new Term(TermKind.Equal, table.Column("row"), found))
                .Named($"{name}_{formula}");

        Term x = draft.Solute(formula);
        Term? n = rows.Any(row => row.N is not null) ? Entry("n") : null;
        draft.Refuse(
            (x > 0) & (found < 1),
            $"c and d of {formula} are known only at the isotherms of Table 2; fit them per isotherm"
        );
        draft.Refuse(
            n is null ? 0 : (x > 0) & (n > 0) & (draft.Dissolved > x),
            $"Table 2 has no c and d for {formula} here, so it cannot be mixed with other salts"
        );
        draft.States.Add(
            new()
            {
                ["T"] = rows[^1].T,
                ["P"] = rows[^1].P,
                [Solutes.ConditionOf(formula)] = 0.05,
            }
        );
        return (Entry("c"), Entry("d"), n);
    }

    // Where the reference is refused there is still a ratio.
    private static Term Reference(Draft draft, Model pureWater, Action<Draft, Model> record)
    {
        double[] values = pureWater.Info.PublishedValues();
        Term[] published = [.. pureWater.Info.Parameters.Zip(values, (p, value) => ((Term)value).Named(p.Name))];
        var reference = new Draft(pureWater.Info, published, [values])
        {
            IsForPureWater = true,
            Properties = draft.Properties,
        };
        record(reference, pureWater);

        Term body = reference.Outputs[Silica.MoleFraction.Name];
        string[] arguments =
        [
            .. Term.Parts([T, P, body]).Where(part => part.Kind == TermKind.Variable).Select(part => part.Name!),
        ];
        var routine = new Routine(
            "pure_water_solubility",
            $"x_SiO2 in pure water, by the model '{pureWater.Info.Id}' as published.",
            arguments
        )
        {
            Body = body,
        };
        Term isRefused = 0;
        foreach (Guard guard in reference.Guards.Where(guard => guard.Kind == GuardKind.Refusal).Except(draft.Guards))
        {
            isRefused |= guard.When;
        }

        return Term.If(isRefused, double.NaN, routine.Call(Array.ConvertAll(arguments, Variable)));
    }

    /// <param name="N">The hydration number of Table 2, if it may have one for this salt.</param>
    private sealed record Salt(Term X, Term Alpha, Term C, Term? N);
}

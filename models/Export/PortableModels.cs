using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models.Comparison;
using Fitting.Models.Density;
using Fitting.Models.Equilibrium;
using Fitting.Models.EvansSalt;
using Fitting.Models.Formulas;
using Fitting.Models.Minerals;
using Fitting.Models.Nrtl;
using Fitting.Models.Reactions;
using Fitting.Models.Subregular;
using Fitting.Models.VanLaar;
using Fitting.Portable;

namespace Fitting.Models.Export;

/// <summary>Turns a built-in model or a formula into data from which it can be written in another language.</summary>
public static class PortableModels
{
    /// <summary>The model as its own equations record it, checked against its predictions.</summary>
    /// <exception cref="InputException">It is a plug-in or a reaction, or it fails the check.</exception>
    public static PortableModel Of(FittedModel fitted)
    {
        Model whole = fitted.Model.Whole();
        LabelledColumn[] columns = LabelledColumn.Of(fitted.Model.Info);
        Draft draft = Begin(fitted, whole, columns);
        Record(draft, whole);

        var model = new PortableModel(
            fitted,
            [.. Inputs(whole.Info, columns), .. draft.Properties.Values],
            [
                .. whole
                    .Info.Observables.Where(o => draft.Outputs.ContainsKey(o.Name))
                    .Select(o => (o, draft.Outputs[o.Name])),
            ],
            draft.Guards
        )
        {
            ToleratesUndefinedTerms = draft.ToleratesUndefinedTerms,

            // At sat the Evans model takes CORK's own liquid, which no pressure reproduces.
            BoilingPressure =
                draft.Properties.ContainsKey("rho_H2O") && whole is not EvansSaltModel
                    ? WaterRoutines.BoilingPressure
                    : null,
        };
        var checks = CheckStates.Of(model, draft.States);
        model = model with
        {
            Checks = checks,
            Substitutes = [.. checks.SelectMany(check => Substitutes(whole, check)).Distinct()],
        };
        Verify(model);
        return model;
    }

    /// <summary>Why a plug-in cannot be exported.</summary>
    public static InputException PlugInRefusal(string id) =>
        new(
            null,
            $"Model '{Names.Shorten(id)}' is a plug-in, whose code cannot be written out.",
            "Pass on its assembly with the result, or write it as a formula and fit that."
        );

    private static Draft Begin(FittedModel fitted, Model whole, LabelledColumn[] columns)
    {
        var values = fitted.Model.Info.Parameters.Select(p => p.Name).Zip(fitted.Parameters).ToDictionary();
        LabelledColumn? ColumnOf(ParameterInfo parameter) =>
            fitted.Result?.Splits?.FirstOrDefault(split => split.Parameter == parameter.Name) is { } split
                ? columns.First(column => column.Name == split.By)
                : null;

        // The check states take the labels of all columns in step, and so do these.
        double[] ValuesAt(int number) =>
            [
                .. whole.Info.Parameters.Select(p =>
                    values[
                        ColumnOf(p) is { Labels: var labels }
                            ? ParameterSplit.NameOf(p.Name, labels[number % labels.Count])
                            : p.Name
                    ]
                ),
            ];

        Term[] coefficients =
        [
            .. whole.Info.Parameters.Select(p =>
                ColumnOf(p)?.Choose(p.Name) ?? Term.Leaf(TermKind.Coefficient, p.Name)
            ),
        ];
        var draft = new Draft(
            whole.Info,
            coefficients,
            [.. Enumerable.Range(0, columns.Length > 0 ? CheckStates.MostNumbered : 1).Select(ValuesAt)]
        );
        GuardConditions(draft, isFormula: whole is FormulaModel);
        foreach (var (parameter, coefficient) in whole.Info.Parameters.Zip(coefficients))
        {
            if (ColumnOf(parameter) is { } column)
            {
                string reason =
                    $"{parameter.Name} has a value only where {column.Name} is one of "
                    + $"{string.Join(", ", column.Labels)}";
                draft.Refuse(new(TermKind.IsNaN, coefficient), reason);
            }
        }

        return draft;
    }

    // What the reader of tables refuses before any model sees it.
    private static void GuardConditions(Draft draft, bool isFormula)
    {
        foreach (ConditionInfo condition in draft.Info.Conditions.Where(c => c.Name is "T" or "P"))
        {
            draft.Refuse(
                Draft.Variable(condition.Name) <= 0,
                $"{condition.Name} is in {condition.Unit}, and must be above 0"
            );
        }

        Term[] solutes =
        [
            .. draft
                .Info.Conditions.Where(c => Solutes.IsCondition(c.Name) && (!isFormula || c.Default is not null))
                .Select(c => Draft.Variable(c.Name)),
        ];
        if (solutes.Length > 0)
        {
            Term isImpossible =
                solutes.Select(x => x < 0).Aggregate((a, b) => a | b) | (solutes.Aggregate((a, b) => a + b) > 1);
            draft.Refuse(isImpossible, "the mole fractions are negative, or add up to more than 1");
        }
    }

    private static void Record(Draft draft, Model model)
    {
        Action<Draft> record = model switch
        {
            FormulaModel formula => _ => FormulaModelTerms.Record(draft, formula),
            DensityModel density => _ => DensityTerms.Record(draft, density),
            EvansSaltModel evans => _ => EvansTerms.Record(draft, evans, Record),
            VanLaarModel vanLaar => _ => VanLaarTerms.Record(draft, vanLaar),
            BinaryFluidModel binary
            and (SubregularModel or NrtlModel) when MeltingEnergy.All.Contains(binary.Melting) => _ =>
                BinaryTerms.Record(draft, binary),
            Manning1994 => SolubilityTerms.Manning,
            Fournier1983 => SolubilityTerms.Fournier,
            FournierPotter1982 => SolubilityTerms.FournierPotter,
            VonDamm1991 => SolubilityTerms.VonDamm,
            AkinfievDiamond2009 => SolubilityTerms.AkinfievDiamond,
            DolejsManning2010 dolejs => _ => SolubilityTerms.DolejsManning(draft, dolejs),
            Dew2014 => SolubilityTerms.DeepEarthWater,
            ReactionModel => throw new InputException(
                null,
                "Model 'reaction' cannot be exported: what it solves for depends on the runs of each reaction.",
                "Tabulate it with 'solfit predict', or export a fit of 'density' that takes its activity."
            ),
            _ => throw PlugInRefusal(model.Info.Id),
        };
        record(draft);
    }

    // A model's own optional conditions are either properties, which it adds itself, or of no use to an export.
    private static IEnumerable<PortableInput> Inputs(ModelInfo model, LabelledColumn[] columns)
    {
        var conditions = model.Conditions.Where(c => !c.Optional).Select(c => new PortableInput(c));
        var labelled = columns.Select(column =>
            column.IsNumeric
                ? new PortableInput(new(column.Name, column.Name == "T" ? "K" : "bar"))
                : new(new(column.Name, "")) { Labels = column.Labels }
        );
        return conditions
            .Concat(labelled)
            .DistinctBy(input => input.Name)
            .OrderBy(input =>
                input.Name switch
                {
                    "T" => 0,
                    "P" => 1,
                    _ => 2,
                }
            );
    }

    private static IEnumerable<string> Substitutes(Model model, CheckState check) =>
        check.Expected.Keys.SelectMany(name => model.Substitutes(new(new Conditions(check.Numbers), name)));

    private static void Verify(PortableModel model)
    {
        const string Remedy = "Tabulate it with 'solfit predict' instead.";
        if (model.Checks.Count == 0)
        {
            throw new InputException(
                null,
                $"No state was found at which '{model.Name}' has a value, so an export could not be checked.",
                Remedy
            );
        }

        foreach (CheckState check in model.Checks)
        {
            var evaluator = new TermEvaluator(leaf => model.ValueAt(check, leaf));
            foreach (var (observable, term) in model.Outputs.Where(output => output.Observable.Standard))
            {
                if (!check.Agrees(observable.Name, evaluator.Evaluate(term)))
                {
                    throw new InputException(
                        null,
                        $"The exported equation of '{model.Name}' does not reproduce "
                            + $"its {observable.Name} at {new Conditions(check.Numbers)}.",
                        Remedy
                    );
                }
            }
        }
    }
}

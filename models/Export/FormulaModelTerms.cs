using Fitting.Models.Formulas;
using Fitting.Portable;
using static Fitting.Models.Export.Draft;

namespace Fitting.Models.Export;

/// <summary>
/// Records a user's formula as a model: its lines, and the guards of the fluid properties that they reach.
/// </summary>
internal static class FormulaModelTerms
{
    // Beyond this many, the conditions under which a branch is reached would be longer than the formula.
    private const int MostBranches = 12;

    public static void Record(Draft draft, FormulaModel model)
    {
        if (model.UndecidedNames is [var open, ..])
        {
            throw new InputException(
                null,
                $"It is not settled whether '{open}' is a column of the formula or built in.",
                "Export the result of a fit."
            );
        }

        FormulaSteps formula = model.Steps;
        var coefficients = model.Info.Parameters.Select(p => p.Name).Zip(draft.Coefficients).ToDictionary();
        var terms = new FormulaTerms(
            formula,
            name => coefficients.GetValueOrDefault(name) ?? Variable(name),
            (name, arguments, value) => AsProperty(draft, formula, name, arguments, value)
        );
        draft.ToleratesUndefinedTerms = true;
        foreach (LineStep line in formula.Lines)
        {
            draft.Outputs[line.Name] = terms[line.Step];
        }

        Term[] reached = Reached(model, terms);
        foreach (var (i, step) in formula.Steps.Index())
        {
            GuardCall(draft, step, [.. step.Operands.Select(operand => terms[operand])], reached[i]);
        }
    }

    // A property at the row's own state may be given, unless the formula has another use for its name.
    private static Term AsProperty(Draft draft, FormulaSteps formula, string name, Term[] arguments, Term value)
    {
        FluidFunction? fluid = FluidFunction.Named(name);
        bool isTaken = formula.Inputs.Any(input => input.Name == name) || formula.Lines.Any(line => line.Name == name);
        if (isTaken || !arguments.SequenceEqual((fluid?.Arguments ?? FluidFunction.State).Select(Variable)))
        {
            return value;
        }

        string description = fluid is null
            ? "the density of pure water; by default that of IAPWS-95"
            : $"by default {fluid.Description}";
        return draft.Property(name, FormulaFluids.UnitOf(name), description, value).Named($"{name}_used");
    }

    // For each step, the condition under which a measured line rests on it, as in RowTrace.
    private static Term[] Reached(FormulaModel model, FormulaTerms terms)
    {
        FormulaSteps formula = model.Steps;
        int branches = formula.Steps.Count(step => step.Operation == Operation.If);
        Term[] reached = [.. formula.Steps.Select(_ => (Term)0)];
        foreach (
            LineStep line in formula.Lines.Where(line =>
                model.Info.Observables.Any(o => o.Standard && o.Name == line.Name)
            )
        )
        {
            reached[line.Step] = 1;
        }

        for (int i = reached.Length - 1; i >= 0; i--)
        {
            Step step = formula.Steps[i];
            foreach (var (k, operand) in step.Operands.Index())
            {
                Term needs = 1;
                if (step.Operation == Operation.If && k > 0)
                {
                    Term condition = terms[step.Operands[0]];
                    needs =
                        branches > MostBranches ? 0
                        : k == 1 ? condition
                        : !condition;
                }
                else if (step.Function is ImplicitEquation && branches > 0)
                {
                    needs = 0;
                }

                Term further = reached[i] & needs;
                reached[operand] = reached[operand].Equals(further) ? further : reached[operand] | further;
            }
        }

        return reached;
    }

    private static void GuardCall(Draft draft, Step step, Term[] arguments, Term reached)
    {
        // solfit refuses a row before it knows the parameters. What depends on them merely has no value.
        void Refuse(Term when, string reason)
        {
            Term condition = reached & when;
            bool isOfParameters = Term.Parts([condition]).Any(part => part.Kind == TermKind.Coefficient);
            draft.Add(new(isOfParameters ? GuardKind.Note : GuardKind.Refusal, condition, reason));
        }

        bool hasState = FluidFunction.State.All(name => draft.Info.Conditions.Any(c => c.Name == name));
        if (step.Operation == Operation.WaterDensity && hasState)
        {
            Refuse(FormulaFluids.HasNoWater(T, P), "below 0 °C, or beyond the reach of the equation of state of water");
            draft.NoteOnPhase(T, P, reached, draft.IsPure);
        }
        else if (step.Function is FluidFunction fluid)
        {
            Refuse(FormulaFluids.IsRefused(fluid, arguments), $"{fluid.Name} has no value at this state");
            var (isBeyond, note) = FormulaFluids.Extrapolation(fluid, arguments);
            draft.Note(reached & isBeyond, note);
            draft.NoteOnPhase(
                arguments[0],
                arguments[1],
                FormulaFluids.IsOfWater(fluid) ? reached : 0,
                fluid.IsOfMixture ? 0 : 1
            );
        }
    }
}

using Fitting.Modelling;
using Fitting.Portable;

namespace Fitting.Reports.Export;

/// <summary>A model as the cells of one row of a spreadsheet, and the tables and texts to which they refer.</summary>
internal sealed class SheetPlan
{
    /// <exception cref="InputException">The model has to choose among roots.</exception>
    public SheetPlan(PortableModel model)
    {
        Model = model;
        if (NeedsSearch(model.Outputs.Select(output => output.Term)))
        {
            throw new InputException(
                null,
                $"'{model.Name}' has no closed form: it has to search among the roots of an equation, "
                    + "which the formulas of a workbook cannot do.",
                "Use --format python, or tabulate it with 'solfit predict'."
            );
        }

        InputGuards = [.. SheetGuards.OfInputs(model)];
        Guard[] guards =
        [
            .. model.Guards.Where(guard => guard.Kind != GuardKind.Note),
            .. new ModelFacts(model).Cautions.Select(caution => new Guard(GuardKind.Note, 1, caution)),
            .. SheetGuards.OfRanges(model).Where(guard => guard.When is not { Kind: TermKind.Number, Number: 0 }),
            .. model.Guards.Where(guard => guard.Kind == GuardKind.Note),
            .. SheetGuards.OfOutputs(model),
        ];
        Term[] terms = new Inlining(model.ToleratesUndefinedTerms).Of([
            .. model.Outputs.Select(output => output.Term),
            .. guards.Select(guard => guard.When),
        ]);
        Outputs =
        [
            .. model
                .Outputs.Zip(terms, (output, term) => (output.Observable, term))
                .Where(output => output.Observable.Standard),
        ];
        Guards =
        [
            .. InputGuards,
            .. guards.Zip(terms.Skip(model.Outputs.Count), (guard, when) => guard with { When = when }),
        ];

        // The model's own steps come first. Those of a routine have its name in front.
        HashSet<string> own =
        [
            .. Term.Steps([.. model.Outputs.Select(output => output.Term)]).Select(step => step.Name!),
        ];
        Steps = [.. Term.Steps(terms).OrderBy(step => !own.Contains(step.Name!))];
        Term[] parts = [.. Term.Parts(terms)];
        Tables = [.. parts.Select(part => part.Table).OfType<NumberTable>().Distinct()];
        Texts = [.. Guards.Select(guard => guard.Text), .. model.Inputs.SelectMany(input => input.Labels)];
    }

    public PortableModel Model { get; }

    /// <summary>The standard observables.</summary>
    public IReadOnlyList<(ObservableInfo Observable, Term Term)> Outputs { get; }

    public IReadOnlyList<Guard> InputGuards { get; }

    /// <summary>Those of the inputs, then the other refusals, then the notes.</summary>
    public IReadOnlyList<Guard> Guards { get; }

    public int RefusalCount => Guards.Count(guard => guard.Kind != GuardKind.Note);

    public IReadOnlyList<Term> Steps { get; }

    public IReadOnlyList<NumberTable> Tables { get; }

    /// <summary>The text of each guard, and then the labels.</summary>
    public IReadOnlyList<string> Texts { get; }

    /// <summary>
    /// The check states, with any property that the workbook has to be given, and without those at which it finds no
    /// property in its fixed number of steps.
    /// </summary>
    /// <exception cref="InputException">Its cells give another value than solfit does.</exception>
    public IReadOnlyList<CheckState> VerifiedChecks()
    {
        List<CheckState> checks = [];
        foreach (CheckState check in Model.Checks.Select(WithProperties))
        {
            TermEvaluator cells = EvaluatorAt(check);
            var differing = Outputs
                .Select(output => (output.Observable.Name, Value: cells.Evaluate(output.Term)))
                .Where(output => !check.Agrees(output.Name, output.Value))
                .ToList();
            if (differing.Exists(output => double.IsFinite(output.Value)))
            {
                throw Failure();
            }

            checks.AddRange(differing.Count == 0 ? [check] : []);
        }

        return checks.Count > 0 ? checks : throw Failure();
    }

    public TermEvaluator EvaluatorAt(CheckState state) => new(leaf => Model.ValueAt(state, leaf));

    private static bool NeedsSearch(IEnumerable<Term> terms) =>
        Term.Parts(terms)
            .Any(part =>
                part.Kind == TermKind.Function
                || (part.Routine is { Solver: null, Body: { } body } && NeedsSearch([body]))
            );

    private CheckState WithProperties(CheckState check)
    {
        TermEvaluator exact = EvaluatorAt(check);
        var lacking = Model.Guards.Where(guard =>
            guard.Kind == GuardKind.WorkbookRefusal && exact.Evaluate(guard.When) == 1
        );
        var named = Term.Parts(lacking.Select(guard => guard.When)).Select(part => part.Name).ToList();
        var given = Model.Inputs.Where(input => input.Otherwise is not null && named.Contains(input.Name));
        return check with
        {
            Numbers = check
                .Numbers.Concat(
                    given.Select(input => KeyValuePair.Create(input.Name, exact.Evaluate(input.Otherwise!)))
                )
                .ToDictionary(),
        };
    }

    private InputException Failure() =>
        new(
            null,
            $"The formulas of a workbook do not reproduce the predictions of '{Model.Name}'.",
            "Use --format python."
        );
}

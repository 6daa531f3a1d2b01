using System.Collections.Concurrent;
using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models.Fluids;
using Fitting.Results;

namespace Fitting.Models.Formulas;

/// <summary>
/// A model written as text, such as <c>y = b1*(1 - exp(-b2*x))</c>, in one line or several. <c>T</c> is in K, <c>P</c>
/// in bar and <c>rho_H2O</c> in g/cm³.
/// </summary>
/// <remarks>
/// A name such as <c>R</c> or <c>f_H2O</c> that is no parameter and no line is a column if the data have one, and
/// otherwise built in. A fit settles that once for all its rows, and its result remembers. Until then the name is an
/// optional condition.
/// </remarks>
public sealed class FormulaModel : Model, IRestorable
{
    /// <summary>The id of every formula model.</summary>
    public const string Id = "formula";

    private readonly Formula syntax;
    private readonly string[] parameterNames;
    private readonly NameChoices choices;
    private readonly FormulaSteps formula;
    private readonly Dictionary<string, LineStep> lines;
    private readonly ConcurrentDictionary<string, CompiledFormula> compiled = [];
    private readonly string[] measured;
    private readonly bool hasCallsOrBranches;
    private readonly bool needsWater;

    /// <summary>
    /// Parses a formula. Each left side is an observable, and those that no later line uses are the standard ones. Each
    /// name on the right that is no parameter and no left side is a condition.
    /// </summary>
    /// <exception cref="InputException">The text is not a formula, or does not use one of the parameters.</exception>
    public FormulaModel(string formula, params IEnumerable<string> parameters)
        : this(FormulaParser.Parse(formula), [.. parameters.Distinct()], NameChoices.None) { }

    private FormulaModel(Formula syntax, string[] parameterNames, NameChoices choices)
    {
        if (parameterNames.Length > Limits.Parameters)
        {
            throw new InputException(
                null,
                $"The formula has {parameterNames.Length} parameters; the limit is {Limits.Parameters}.",
                "Split the problem."
            );
        }

        (this.syntax, this.parameterNames, this.choices) = (syntax, parameterNames, choices);
        formula = StepBuilder.Build(syntax, parameterNames, choices.MeaningOf);
        string[] names = [.. formula.Inputs.Select(input => input.Name)];
        if (parameterNames.Except(names).FirstOrDefault() is { } unused)
        {
            throw new InputException(
                null,
                $"The formula has no parameter '{Names.Shorten(unused)}'.",
                Names.Suggest(unused, names)
            );
        }

        lines = formula.Lines.ToDictionary(line => line.Name);
        Info = FormulaDeclaration.Of(syntax, formula, parameterNames, choices);
        measured = [.. Info.Observables.Where(o => o.Standard).Select(o => o.Name)];
        hasCallsOrBranches = formula.Steps.Any(step => step.Operation is Operation.Call or Operation.If);
        needsWater =
            FluidFunction.State.All(names.Contains)
            && formula.Steps.Any(step => step.Operation == Operation.WaterDensity);
    }

    /// <inheritdoc/>
    public override ModelInfo Info { get; }

    internal FormulaSteps Steps => formula;

    /// <summary>The names such as <c>R</c> of which it is not yet settled whether they are columns.</summary>
    public IReadOnlyList<string> UndecidedNames => WithMeaning(Meaning.Undecided);

    /// <summary>The left sides that a later line uses.</summary>
    public IReadOnlyList<string> Intermediates =>
        [.. formula.Lines.Where(line => line.IsIntermediate).Select(line => line.Name)];

    /// <summary>The names such as <c>R</c> that have their built-in values, whatever columns a table has.</summary>
    /// <param name="model">What a formula declares.</param>
    public static IReadOnlyList<string> BuiltInNamesOf(ModelInfo model) => NameChoices.BuiltIn(model.Options);

    /// <summary>
    /// The formula with its names settled: an undecided one is a column if it is among the conditions, and a left side
    /// is a standard observable if it is among the observables.
    /// </summary>
    /// <exception cref="InputException">One of several lines is neither measured nor used.</exception>
    public FormulaModel ForColumns(IReadOnlyCollection<string> conditions, IReadOnlyCollection<string> observables)
    {
        var meanings = new Dictionary<string, Meaning>(choices.Meanings);
        foreach (string name in UndecidedNames)
        {
            meanings[name] = conditions.Contains(name) ? Meaning.Column : Meaning.BuiltIn;
        }

        bool IsMeasured(LineStep line) =>
            observables.Contains(line.Name)
            || choices.Measured?.Contains(line.Name) == true
            || (
                !line.IsIntermediate
                && (lines.Count == 1 || observables.Any(name => Solubility.AreOneQuantity(name, line.Name)))
            );

        if (formula.Lines.FirstOrDefault(line => !line.IsIntermediate && !IsMeasured(line)) is { } idle)
        {
            throw syntax.Text.Fault(
                idle.Left.Position,
                $"no later line uses '{Names.Shorten(idle.Name)}', and the data have no column of that name",
                "Correct its name or that of the column, or remove the line."
            );
        }

        return new(
            syntax,
            parameterNames,
            new(meanings, [.. formula.Lines.Where(IsMeasured).Select(line => line.Name)])
        );
    }

    /// <summary>
    /// The formula with each name meaning what it did in an earlier fit, so that the values of that fit suit it. Names
    /// that the fit did not have stay as they are.
    /// </summary>
    public FormulaModel AsIn(FitResult earlier)
    {
        if (
            earlier is not { Model: Id, Description.Options: var options }
            || !options.TryGetValue(Id, out string? text)
        )
        {
            return this;
        }

        bool isSame = text == syntax.Text.Value;
        FormulaSteps theirs = isSame ? formula : StepBuilder.Build(FormulaParser.Parse(text), [], _ => Meaning.Column);
        var stored = NameChoices.Read(options, theirs.Replaceable.Except(earlier.ModelParameters));
        var meanings = stored.Meanings.Concat(choices.Meanings).DistinctBy(entry => entry.Key).ToDictionary();
        bool namesOwnLines = stored.Measured?.All(lines.ContainsKey) == true;
        return new(syntax, parameterNames, new(meanings, isSame && namesOwnLines ? stored.Measured : choices.Measured));
    }

    /// <inheritdoc/>
    Model IRestorable.AsIn(FitResult earlier) =>
        earlier.Description?.Options.SequenceEqual(Info.Options) == true && UndecidedNames.Count == 0
            ? this
            : AsIn(earlier);

    /// <inheritdoc/>
    public override Model Specialise(IReadOnlyCollection<string> named, IReadOnlyList<Observation> rows) =>
        UndecidedNames.Count == 0 && (lines.Count == 1 || choices.Measured is not null)
            ? this
            : ForColumns(
                [.. UndecidedNames.Where(name => rows.Any(row => row.Conditions.Find(name) is not null))],
                rows.Select(row => row.Observable).ToHashSet()
            );

    /// <inheritdoc/>
    public override IReadOnlyList<Observation> Adapt(IReadOnlyList<Observation> rows)
    {
        Observation Adapted(Observation row)
        {
            row = row.Conditions.IsSaturated ? row with { Conditions = Water.WithPressure(row.Conditions) } : row;
            return measured.Contains(row.Observable) ? row : measured.Aggregate(row, OnScaleUnlessMeasured);
        }

        Observation OnScaleUnlessMeasured(Observation row, string observable) =>
            measured.Contains(row.Observable) ? row : Solubility.OnScale(row, observable);

        return [.. rows.Select(Adapted)];
    }

    /// <inheritdoc/>
    public override string? Refusal(Conditions conditions)
    {
        if (Info.Solid is not null && Info.ForeignSolute(conditions) is { } foreign)
        {
            return foreign;
        }

        var calls = Calls(measured, conditions, null);
        bool hasState =
            conditions.Find("T") is not null && (conditions.IsSaturated || conditions.Find("P") is not null);
        return (UsesWater(calls) && hasState ? Water.Refusal(conditions) : null)
            ?? calls
                .Select(call => Refusal(call.Step, call.Arguments, conditions))
                .FirstOrDefault(reason => reason is not null);
    }

    /// <inheritdoc/>
    public override IEnumerable<string> Substitutes(Query query) =>
        Calls([query.Observable], query.Conditions, null, followsOpenBranches: true)
            .Select(call => (call.Step.Function as FluidFunction)?.Substitute(call.Arguments))
            .OfType<string>()
            .Distinct();

    /// <inheritdoc/>
    public override IEnumerable<string> Notes(Conditions conditions, IReadOnlyList<double> parameters)
    {
        var calls = Calls(measured, conditions, parameters);
        bool hasState = conditions.Find("T") is not null && conditions.Find("P") is not null;
        var ofCalls = calls.SelectMany(call =>
            call.Step.Function switch
            {
                FluidFunction fluid => fluid.Notes(call.Arguments, conditions),
                ImplicitEquation equation when equation.Note(call.Arguments) is { } note => [note],
                _ => [],
            }
        );
        return (UsesWater(calls) && hasState ? Water.Notes(conditions) : []).Concat(ofCalls).Distinct();
    }

    /// <inheritdoc/>
    public override Findings Examine(FitOutcome outcome) =>
        new([], [.. RootWarnings(outcome), .. PureWaterWarning(outcome.Rows)]);

    /// <inheritdoc/>
    public override IPreparedModel Prepare(IReadOnlyList<Query> queries) =>
        new PreparedFormula(queries, observable => compiled.GetOrAdd(observable, Compile));

    private CompiledFormula Compile(string observable) => new(formula.Steps, StepOf(observable), parameterNames);

    // A single line answers to any name.
    private int StepOf(string observable) =>
        lines.Count == 1 ? formula.Lines[0].Step
        : lines.TryGetValue(observable, out LineStep? line) ? line.Step
        : throw new InputException(
            null,
            $"The formula has no line for '{Names.Shorten(observable)}'.",
            Names.Suggest(observable, lines.Keys)
        );

    private string[] WithMeaning(Meaning meaning) =>
        [.. formula.Replaceable.Where(name => choices.MeaningOf(name) == meaning)];

    private List<(Step Step, double[] Arguments)> Calls(
        IEnumerable<string> observables,
        Conditions row,
        IReadOnlyList<double>? parameters,
        bool followsOpenBranches = false
    )
    {
        double? Parameter(string name) =>
            Array.IndexOf(parameterNames, name) is >= 0 and int k ? parameters?[k] ?? double.NaN : null;

        return hasCallsOrBranches
            ? RowTrace.Calls(formula, observables.Select(StepOf), row, Parameter, followsOpenBranches)
            : [];
    }

    private bool UsesWater(List<(Step Step, double[] Arguments)> calls) =>
        needsWater && (!hasCallsOrBranches || calls.Exists(call => call.Step.Operation == Operation.WaterDensity));

    private string? Refusal(Step call, double[] arguments, Conditions row)
    {
        if (call.Function is not FluidFunction fluid)
        {
            return null;
        }

        bool isBare = formula.Replaceable.Contains(fluid.Name) && choices.MeaningOf(fluid.Name) != Meaning.Column;
        if (
            isBare
            && Info.Conditions.FirstOrDefault(c => FluidFunction.State.Contains(c.Name) && Lacks(c.Name)) is { } lacking
        )
        {
            return row.IsSaturated
                ? Water.Refusal(row)
                : $"no value of {fluid.Name}, nor of {lacking.Name} to compute it";
        }

        return (isBare && fluid.IsOfMixture ? Info.ForeignSolute(row) : null) ?? fluid.Refusal(arguments);

        bool Lacks(string name) => double.IsNaN(PreparedFormula.Columns(row)(name));
    }

    private IEnumerable<string> RootWarnings(FitOutcome outcome)
    {
        const int MostNamed = 6;

        var troubled = outcome
            .Rows.Where(_ => formula.Residuals.Count > 0)
            .SelectMany(row =>
                Calls([row.Observable], row.Conditions, outcome.Fitted)
                    .Select(call => (Row: row, Note: (call.Step.Function as ImplicitEquation)?.Note(call.Arguments)))
            )
            .Where(entry => entry.Note is not null)
            .GroupBy(entry => entry.Note, entry => $"{entry.Row.Where} ({entry.Row.Conditions})");
        foreach (var rows in troubled)
        {
            string[] places = [.. rows.Distinct()];
            string more = places.Length > MostNamed ? $" and {places.Length - MostNamed} more" : "";
            yield return $"At {string.Join("; ", places.Take(MostNamed))}{more}, {rows.Key}.";
        }
    }

    private IEnumerable<string> PureWaterWarning(IReadOnlyList<Observation> rows) =>
        FluidFunction
            .All.Where(fluid => fluid.IsOfMixture && WithMeaning(Meaning.BuiltIn).Contains(fluid.Name))
            .Where(fluid =>
                fluid.Arguments.Except(FluidFunction.State).All(name => rows.All(row => row.Conditions.Find(name) == 0))
            )
            .Select(fluid =>
                $"{fluid.Name} is 1 on every row: the data have no column of that name, and no NaCl or CO2."
            );
}

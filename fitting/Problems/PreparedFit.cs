using Fitting.Data;
using Fitting.Modelling;
using Fitting.Objectives;
using Fitting.Prediction;
using Fitting.Running;

namespace Fitting.Problems;

/// <summary>
/// A problem that has been checked, with its rows screened and its model prepared. It does not change, so threads share
/// it.
/// </summary>
internal sealed record PreparedFit
{
    private readonly Dictionary<string, ResidualKind> residualKinds;
    private readonly FittedModel? basis;

    public PreparedFit(FitProblem problem, FitContext context)
    {
        ProblemChecks.CheckSettings(problem);
        problem = Splitting.Apply(problem);
        Problem = problem;
        Context = context;
        Model = problem.Model;
        basis = problem.Basis is null ? null : new FittedModel(Model, problem.Basis);
        FittedModel? anchorSet = problem.Anchor is { } anchor ? SetOf(anchor) : null;
        Parameters = Parameter.Resolve(Model.Info, problem.Free, problem.Parameters, basis?.Parameters);
        if (basis is null && anchorSet?.Result is { } earlier && earlier.Model == Model.Info.Id)
        {
            Parameters = Array.ConvertAll(Parameters, parameter => StartingAt(earlier, parameter));
        }

        Splitting.CheckNewLabels(problem, Parameters);
        Free = [.. Enumerable.Range(0, Parameters.Length).Where(k => Parameters[k].IsFree)];
        residualKinds = Model.Info.Observables.ToDictionary(o => o.Name, KindOf);
        (Rows, LeftOut) = Screening.Split(Model, problem.Observations, problem.Brackets);
        foreach (Observation row in Rows)
        {
            ProblemChecks.CheckRow(problem, row, ResidualOf(row));
        }

        (Calibration, Positions) = SelectCalibration();
        string[] names = Array.ConvertAll(Parameters, p => p.Name);
        ProblemChecks.CheckSize(this);
        ProblemChecks.CheckKept(problem, names);
        Derived = [.. problem.Derived.Select(quantity => new DerivedFunction(quantity, names))];
        Kinds = Array.ConvertAll(Calibration, ResidualOf);
        Measured = Array.ConvertAll(Calibration, row => row.Value);
        CalibrationModel = Model.Prepare(Queries(Calibration));
        MainObservable = Rows.Where(row => row.Role == Role.Calibration)
            .CountBy(row => row.Observable)
            .MaxBy(count => count.Value)
            .Key;
        Anchor = anchorSet is not null && Free.Length > 0 ? new(this, problem.Anchor!, anchorSet) : null;
    }

    public FitProblem Problem { get; }

    public FitContext Context { get; init; }

    public Model Model { get; }

    public Parameter[] Parameters { get; private init; }

    /// <summary>Indices into <see cref="Parameters"/>: the order of an optimiser's x.</summary>
    public int[] Free { get; private init; }

    /// <summary>The rows that the model describes, in its own terms, of both roles, in the order given.</summary>
    public IReadOnlyList<Observation> Rows { get; }

    /// <summary>The other rows, each with its reason.</summary>
    public IReadOnlyList<Observation> LeftOut { get; }

    /// <summary>The rows of the objective, in <see cref="RowOrder"/>.</summary>
    public Observation[] Calibration { get; }

    /// <summary>For each of <see cref="Rows"/>, where it or its midpoint is in <see cref="Calibration"/>.</summary>
    public IReadOnlyList<int?> Positions { get; }

    /// <summary>The kind of residual of each calibration row.</summary>
    public ResidualKind[] Kinds { get; }

    /// <summary>The value of each calibration row.</summary>
    public double[] Measured { get; }

    public IPreparedModel CalibrationModel { get; }

    public DerivedFunction[] Derived { get; }

    /// <summary>The observable with the most calibration rows.</summary>
    public string MainObservable { get; }

    /// <summary>Null without an anchor, or without a parameter for it to hold.</summary>
    public PseudoRows? Anchor { get; }

    /// <summary>Whether anything but the rows holds the free parameters: a prior, or an anchor.</summary>
    public bool HasPriors => Anchor is not null || Array.Exists(Free, k => Parameters[k].Prior is not null);

    /// <summary>Whether the rows have log residuals where relative ones were asked for.</summary>
    public bool TakesRelativeAsLog =>
        Model.Info.Observables.Any(o =>
            KindOf(o) != (Problem.Residual ?? o.Residual) && Array.Exists(Calibration, row => row.Observable == o.Name)
        );

    public bool IsPublished => Parameters.All(p => p.Info.Published is not null);

    /// <summary>The parameters that a fit is compared with: the published ones, or else its starts.</summary>
    public double[] Baseline => IsPublished ? Model.Info.PublishedValues() : Expand(Start);

    public IReadOnlyList<string> Substitutes => field ??= [.. Queries(Rows).SelectMany(Model.Substitutes).Distinct()];

    public double[] Start => Array.ConvertAll(Free, k => Parameters[k].Start);

    public string[] FreeNames => Array.ConvertAll(Free, k => Parameters[k].Name);

    /// <summary>The uncertainty of the result that this fit builds on; null without one.</summary>
    public JointRoot? BasisRoot => basis is null ? null : field ??= JointRoot.Of(basis);

    /// <summary>The parameters that stay at the values of the result that this fit builds on.</summary>
    public int[] KeptFromBasis =>
        [
            .. Enumerable
                .Range(0, Parameters.Length)
                .Where(k => !Parameters[k].IsFree && Parameters[k].Start == basis?.Parameters[k]),
        ];

    private IPreparedModel RowModel => field ??= Model.Prepare(Queries(Rows));

    public static Query[] Queries(IEnumerable<Observation> rows) =>
        [.. rows.Select(row => new Query(row.Conditions, row.Observable))];

    public ResidualKind ResidualOf(Observation row) => ResidualOf(row.Observable);

    public ResidualKind ResidualOf(string observable) => residualKinds[observable];

    /// <summary>The conditions of a calibration row or, counting on beyond those, of a pseudo-row.</summary>
    public Conditions StateOf(int row) =>
        row < Calibration.Length
            ? Calibration[row].Conditions
            : Anchor!.Rows[row - Calibration.Length].Query.Conditions;

    /// <summary>All parameters, given the free ones.</summary>
    public double[] Expand(IReadOnlyList<double> x)
    {
        double[] all = Array.ConvertAll(Parameters, p => p.Start);
        for (int j = 0; j < Free.Length; j++)
        {
            all[Free[j]] = x[j];
        }

        return all;
    }

    /// <summary>The model's value on each calibration row, given the free parameters.</summary>
    public double[] PredictCalibration(IReadOnlyList<double> x)
    {
        var values = new double[Calibration.Length];
        CalibrationModel.Evaluate(Expand(x), values);
        return values;
    }

    /// <summary>The model's value on each of <see cref="Rows"/>, given all parameters.</summary>
    public double[] PredictRows(double[] parameters)
    {
        bool allCalibration = Positions.All(position => position is not null);
        var values = new double[allCalibration ? Calibration.Length : Rows.Count];
        (allCalibration ? CalibrationModel : RowModel).Evaluate(parameters, values);
        return allCalibration ? [.. Positions.Select(position => values[position!.Value])] : values;
    }

    /// <summary>The same fit with one of its free parameters held at 0.</summary>
    public PreparedFit WithZero(int column)
    {
        Parameter[] parameters = [.. Parameters];
        parameters[Free[column]] = parameters[Free[column]] with { Start = 0, IsFree = false };
        return this with { Parameters = parameters, Free = [.. Free.Where((_, j) => j != column)] };
    }

    private (Observation[] Calibration, int?[] Positions) SelectCalibration()
    {
        IEnumerable<(int Index, Observation Row)> entries =
            Problem.Brackets == BracketTreatment.Midpoint ? Brackets.Fold(Rows) : Rows.Index();
        var used = entries.Where(entry => entry.Row.Role == Role.Calibration).ToList();
        int[] order = RowOrder.Of(Model.Info, [.. used.Select(entry => entry.Row)]);
        var positions = new int?[Rows.Count];
        for (int position = 0; position < order.Length; position++)
        {
            positions[used[order[position]].Index] = position;
        }

        foreach (Bracket bracket in Brackets.Find(Rows))
        {
            positions[bracket.Upper] ??= positions[bracket.Lower];
        }

        return (Array.ConvertAll(order, k => used[k].Row), positions);
    }

    // With (c − m)/m, a model that is too small has less scatter within a study, and the offsets would pay for the
    // rest.
    private ResidualKind KindOf(ObservableInfo observable) =>
        (Problem.Residual ?? observable.Residual) switch
        {
            ResidualKind.Relative when Problem.StudyEffects?.Offset == true => ResidualKind.Log,
            var kind => kind,
        };

    private FittedModel SetOf(Anchor anchor)
    {
        if (anchor.Set is null && Model.Info.Parameters.FirstOrDefault(p => p.Published is null) is { } open)
        {
            throw new InputException(
                anchor.Where,
                $"There is no published set to anchor to: '{open.Name}' has no published value.",
                "Anchor to an earlier fit or its result.json. A fit whose parameters are all fixed makes such a set."
            );
        }

        return anchor.Set ?? new(Model);
    }

    // A free parameter that has no start of its own sets out from the set that it is to stay near.
    private Parameter StartingAt(Results.FitResult set, Parameter parameter) =>
        parameter.IsFree
        && Problem.Parameters.GetValueOrDefault(parameter.Name)?.Start is null
        && set.Parameters.FirstOrDefault(p => p.Name == parameter.Name || p.Name == ParameterSplit.Stem(parameter.Name))
            is { } fitted
            ? parameter with
            {
                Start = Math.Clamp(fitted.Value, parameter.Min, parameter.Max),
            }
            : parameter;
}

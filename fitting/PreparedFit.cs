using Fitting.Data;
using Fitting.Modelling;
using Fitting.Objectives;
using Fitting.Running;

namespace Fitting;

/// <summary>
/// A problem that has been checked, with its rows screened and its model prepared. It does not change, so threads share
/// it.
/// </summary>
internal sealed class PreparedFit
{
    private readonly Dictionary<string, ResidualKind> residuals;

    public PreparedFit(FitProblem problem, FitContext context)
    {
        if (problem.Observations.Count > Limits.Rows)
        {
            throw new InputException(
                null,
                $"The fit has {problem.Observations.Count} rows; the limit is {Limits.Rows}.",
                "Select fewer rows."
            );
        }

        (Problem, Context) = (problem, context);
        Model = problem.Model.Specialise([.. problem.Free ?? [], .. problem.Parameters.Keys], problem.Observations);
        Parameters = Parameter.Resolve(
            Model.Info,
            problem.Free,
            problem.Parameters,
            problem.Basis is { } basis ? new FittedModel(Model, basis).Parameters : null
        );
        Free = [.. Enumerable.Range(0, Parameters.Length).Where(k => Parameters[k].IsFree)];
        residuals = Model.Info.Observables.ToDictionary(o => o.Name, o => problem.Residual ?? o.Residual);
        (Rows, LeftOut) = Screening.Split(Model, problem.Observations, problem.Brackets);
        foreach (Observation row in Rows)
        {
            Check(row);
        }

        var used = (
            problem.Brackets == BracketTreatment.Midpoint
                ? Brackets.Fold(Rows)
                : Rows.Select((row, i) => (Index: i, Row: row))
        )
            .Where(entry => entry.Row.Role == Role.Calibration)
            .ToList();
        Calibration = used.ConvertAll(entry => entry.Row);
        var positions = new int?[Rows.Count];
        for (int k = 0; k < used.Count; k++)
        {
            positions[used[k].Index] = k;
        }

        foreach (Bracket bracket in Brackets.Find(Rows))
        {
            positions[bracket.Upper] ??= positions[bracket.Lower];
        }

        Positions = positions;
        CheckSize();
        Groups = NoiseGroup.Of(
            Calibration,
            unitSigmas: !problem.ScaleCovariance && Calibration.All(row => row.Sigma is null)
        );
        HasUncertainConditions =
            problem.ErrorsInVariables
            && Calibration.Any(row => row.ConditionSigmas is not null && EffectiveVariance.Stated(row).Any());
        CalibrationModel = Model.Prepare(Queries(Calibration));
    }

    public FitProblem Problem { get; }

    public FitContext Context { get; }

    public Model Model { get; }

    public Parameter[] Parameters { get; }

    /// <summary>Indices into <see cref="Parameters"/>: the order of an optimiser's x.</summary>
    public int[] Free { get; }

    /// <summary>The rows that the model describes, in its own terms, of both roles.</summary>
    public IReadOnlyList<Observation> Rows { get; }

    /// <summary>The other rows, each with its reason.</summary>
    public IReadOnlyList<Observation> LeftOut { get; }

    /// <summary>The rows of the objective.</summary>
    public IReadOnlyList<Observation> Calibration { get; }

    /// <summary>For each of <see cref="Rows"/>, where it or its midpoint is in <see cref="Calibration"/>.</summary>
    public IReadOnlyList<int?> Positions { get; }

    public IReadOnlyList<NoiseGroup> Groups { get; }

    public bool HasUncertainConditions { get; }

    public IPreparedModel CalibrationModel { get; }

    /// <summary>The model prepared for all of <see cref="Rows"/>.</summary>
    public IPreparedModel RowModel =>
        field ??= Rows.SequenceEqual(Calibration, ReferenceEqualityComparer.Instance)
            ? CalibrationModel
            : Model.Prepare(Queries(Rows));

    public bool IsPublished => Parameters.All(p => p.Info.Published is not null);

    /// <summary>The parameters that a fit is compared with: the published ones, or else its starts.</summary>
    public double[] Baseline => field ??= IsPublished ? Model.Info.PublishedValues() : Expand(Start);

    public IReadOnlyList<string> Substitutes => field ??= [.. Queries(Rows).SelectMany(Model.Substitutes).Distinct()];

    /// <summary>
    /// Beside rows whose noise is estimated, stated sigmas are what fixes the balance, and are taken as they are.
    /// </summary>
    public bool ScalesStatedSigmas => Problem.ScaleCovariance && Groups.Count == 1;

    public double[] Start => Array.ConvertAll(Free, k => Parameters[k].Start);

    public static Query[] Queries(IEnumerable<Observation> rows) =>
        [.. rows.Select(row => new Query(row.Conditions, row.Observable))];

    public ResidualKind ResidualOf(Observation row) => residuals[row.Observable];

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

    private void Check(Observation row)
    {
        if (
            !double.IsFinite(row.Value)
            || row.Sigma is not (null or (> 0 and < double.PositiveInfinity))
            || row.Weight is not (> 0 and < double.PositiveInfinity)
        )
        {
            throw new InputException(
                row.Where,
                "The value must be finite, and its sigma and weight above 0.",
                "Correct the row or exclude it."
            );
        }

        ResidualKind kind = ResidualOf(row);
        if (kind == ResidualKind.Log ? row.Value <= 0 : kind == ResidualKind.Relative && row.Value == 0)
        {
            throw new InputException(
                row.Where,
                Invariant(
                    $"{row.Observable} is {row.Value}, which has no {(kind == ResidualKind.Log ? "log" : "relative")} residual."
                ),
                "Write a value below the detection limit as <limit, exclude the row, or set \"residual\": \"absolute\"."
            );
        }
    }

    private void CheckSize()
    {
        int needed = Math.Max(1, Free.Count(k => Parameters[k].Prior is null));
        if (Calibration.Count < needed)
        {
            throw new TooFewRowsException(
                $"The fit has {Calibration.Count} calibration rows for {Free.Length} free parameters. {Screening.Summary(LeftOut)}".TrimEnd()
            );
        }

        if ((long)Calibration.Count * Free.Length > Limits.JacobianEntries)
        {
            throw new InputException(
                null,
                $"Rows times free parameters exceeds the limit of {Limits.JacobianEntries}.",
                "Select fewer rows or free fewer parameters."
            );
        }
    }
}

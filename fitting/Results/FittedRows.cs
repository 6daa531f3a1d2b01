using Fitting.Data;
using Fitting.Estimation;
using Fitting.Modelling;
using Fitting.Noise;
using Fitting.Problems;

namespace Fitting.Results;

/// <summary>Every row that the model describes, of both roles, beside its values after the fit and before.</summary>
internal sealed class FittedRows
{
    private readonly Estimate estimate;
    private readonly PreparedFit fit;

    /// <exception cref="InputException">The model objects to the fitted parameters at one of the rows.</exception>
    public FittedRows(Estimate estimate)
    {
        this.estimate = estimate;
        fit = estimate.Fit;
        Parameters = fit.Expand(estimate.Optimum.X);
        double[] baseline = fit.Baseline;
        After = fit.PredictRows(Parameters);
        Before = fit.PredictRows(baseline);
        foreach (var (i, row) in fit.Rows.Index())
        {
            if (fit.Model.Objection(row.Conditions, Parameters) is { } objection)
            {
                throw objection.At(row.Where);
            }

            Before[i] = fit.Model.Objection(row.Conditions, baseline) is null ? Before[i] : double.NaN;
        }

        Range = CalibratedRegion.Of(
            fit.Model.Info,
            fit.Free.Length > 0 ? fit.Rows.Where(row => row.Role == Role.Calibration) : []
        );
        var everCalibrated = CalibratedRegion.WithBasis(Range, fit.Problem.Basis);
        bool isOfReactions = SplitModel.WholeOf(fit.Model) is IReactionModel;
        Conditions StateOf(Observation row) =>
            isOfReactions && row.Observable == ReactionRuns.Temperature
                ? row.Conditions.With(row.Observable, row.Value)
                : row.Conditions;
        string[] NotesOn(Observation row) =>
            [
                .. fit.Model.AllNotes(StateOf(row), Parameters),
                .. CalibratedRegion.Notes(everCalibrated, fit.Model.Info, row.Conditions),
                .. row.Caution is { } caution ? [caution] : Array.Empty<string>(),
            ];

        Notes = [.. fit.Rows.Select(NotesOn)];
        Seen = SeenRows.Of(fit.Model.Info, fit.Rows, fit.Problem.Basis);
    }

    /// <summary>All parameters, after the fit.</summary>
    public double[] Parameters { get; }

    public double[] After { get; }

    public double[] Before { get; }

    public IReadOnlyList<CalibratedRegion> Range { get; }

    public string[][] Notes { get; }

    /// <summary>Whether each row helped to make the set that the fit starts from.</summary>
    public bool[] Seen { get; }

    public RowResult[] Results()
    {
        var partners = Brackets.Partners(fit.Rows);
        bool diagnosed = estimate.IsConverged && estimate.Uncertainty.Rows.Obstacle is null;
        RowResult Result(Observation row, int i) =>
            new(
                row.Study,
                row.Run,
                row.Role,
                row.Conditions,
                row.Observable,
                row.Kind,
                row.Value,
                Finite.OrNull(After[i])
            )
            {
                CalculatedBefore = Finite.OrNull(Before[i]),
                Residual = Finite.OrNull(Misfit.Of(fit.ResidualOf(row), After[i], row.Value).Residual),
                Sigma = row.Sigma,
                Weight = row.Weight,
                Partner = partners.GetValueOrDefault(i),
                Origin = row.Origin == Origin.Unknown ? null : row.Origin,
                Note =
                    row.Note is null && Notes[i].Length == 0
                        ? null
                        : string.Join("; ", Notes[i].Prepend(row.Note).OfType<string>()),
                Diagnostics = diagnosed && fit.Positions[i] is { } position ? Diagnostics(position) : null,
                Seen = Seen[i],
            };

        return [.. fit.Rows.Select(Result)];
    }

    // Studentised: z/√(1 − h). Cook's distance: pull² h/(p (1 − h)²). A study's offset counts in 1 − h only.
    private RowDiagnostics Diagnostics(int row)
    {
        Information information = estimate.Uncertainty.Information;
        NoiseModel noise = estimate.Noise;
        double leverage = Math.Min(information.ParameterLeverages[row], 1);
        double rest = information.Leverages[row] < 1 - 1e-9 ? 1 - information.Leverages[row] : double.NaN;
        double scale = Math.Sqrt(estimate.Uncertainty.Rows.CostFactors[row]);
        double pull = scale * estimate.Pull(row);
        double studentised =
            (estimate.Sample.Sides[row] == 0 ? scale * information.Residuals[row] : pull) / Math.Sqrt(rest);
        double influence = noise.Emphasis(row) * pull * pull * leverage / (information.Rank * rest * rest);
        double fromConditions = Math.Pow(noise.ConditionSigma(row) / noise.Sigma(row), 2);
        return new(noise.Sigma(row), fromConditions, leverage, Finite.OrNull(studentised), Finite.OrNull(influence));
    }
}

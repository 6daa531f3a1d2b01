using Fitting.Analyses;
using Fitting.Data;
using Fitting.Estimation;
using Fitting.Modelling;
using Fitting.Problems;
using MathNet.Numerics.Statistics;

namespace Fitting.Results;

/// <summary>
/// Sums up the held-out predictions of a fit's main observable. A bracket counts once, at its midpoint.
/// The half-brackets are also counted by themselves, as met or missed.
/// </summary>
internal sealed class CrossValidationTable
{
    private readonly Estimate estimate;
    private readonly PreparedFit fit;
    private readonly double[] inSample;
    private readonly Dictionary<int, Observation> values;

    private CrossValidationTable(Estimate estimate, string observable)
    {
        this.estimate = estimate;
        fit = estimate.Fit;
        inSample = fit.PredictCalibration(estimate.Optimum.X);
        values = Brackets.Fold(fit.Calibration).Where(entry => entry.Row.Observable == observable).ToDictionary();
    }

    public static IReadOnlyList<CrossValidation> Of(
        Estimate estimate,
        IReadOnlyList<CrossValidationOutcome> outcomes,
        string observable
    )
    {
        var done = outcomes.Where(outcome => outcome.Repeats.Count > 0).ToList();
        return done.Count == 0 ? [] : done.ConvertAll(new CrossValidationTable(estimate, observable).Summarise);
    }

    private CrossValidation Summarise(CrossValidationOutcome outcome)
    {
        FoldedRows first = outcome.Repeats[0];
        string Label(int f) =>
            outcome.Labels?[f]
            ?? (outcome.ByStudy ? fit.Calibration[first.Folds[f][0]].Study : Invariant($"fold {f + 1}"));

        var folds = first.Folds.Select(
            (rows, f) => Summarise(Label(f), [.. HeldOut(rows, first)]) with { Bounds = Bounds([.. rows], first) }
        );

        // Beside folds with deviations, one of lone bounds is listed only if it was asked for by its label.
        bool listsBounds = outcome.Labels is not null || values.Count == 0;
        List<List<HeldOutValue>> repeats = [.. outcome.Repeats.Select(repeat => HeldOut(values.Keys, repeat).ToList())];
        CrossValidationRepeat[] each =
        [
            .. outcome.Repeats.Zip(repeats, (repeat, heldOut) =>
                new CrossValidationRepeat(Summarise("", heldOut).AardPercent, ByResultRow(repeat))
            ),
        ];
        List<HeldOutValue> all = [.. repeats.SelectMany(heldOut => heldOut)];
        Fold pooled = Summarise("all", all.FindAll(value => value.IsPredicted));
        return new(
            outcome.Method,
            pooled with
            {
                Count = all.Where(value => value.IsPredicted).DistinctBy(value => value.Index).Count(),
                Bounds = Bounds([.. first.Folds.SelectMany(rows => rows)], first),
            },
            [.. folds.Where(fold => fold.Count > 0 || (listsBounds && fold.Bounds is not null))],
            each[0].Predictions
        )
        {
            Repeats = each.Length > 1 ? each : [],
            AardPercentSd = Finite.OrNull(each.Select(repeat => repeat.AardPercent).StandardDeviation()),
            Unpredicted = all.Where(value => !value.IsPredicted).DistinctBy(value => value.Index).Count(),
        };
    }

    private IEnumerable<HeldOutValue> HeldOut(IEnumerable<int> rows, FoldedRows repeat) =>
        rows.Where(values.ContainsKey).Select(i => new HeldOutValue(i, values[i], repeat.Predictions[i]));

    private BoundsSummary? Bounds(HashSet<int> fold, FoldedRows repeat) =>
        BoundsTable.Of(estimate, BoundsTable.Fitted(fit).Where(i => fold.Contains(fit.Positions[i]!.Value)), i =>
            repeat.Predictions[fit.Positions[i]!.Value].Value
        );

    private double?[] ByResultRow(FoldedRows repeat) =>
        [
            .. fit.Positions.Select(position =>
                position is { } row ? Finite.OrNull(repeat.Predictions[row].Value) : null
            ),
        ];

    private Fold Summarise(string label, List<HeldOutValue> rows)
    {
        var inside = Deviation.Of(rows.Select(value => (value.Row.Value, inSample[value.Index])));
        var outside = Deviation.Of(
            rows.Where(value => value.IsPredicted).Select(value => (value.Row.Value, value.Prediction))
        );
        HeldOutValue? worst = rows.Where(value => value.Factor is >= 1 and < double.PositiveInfinity)
            .MaxBy(value => value.Factor);
        Conditions? worstAt = worst?.Row.Conditions.Only(name => worst.Row.Conditions[name] != 0);
        var banded = rows.FindAll(value => double.IsFinite(value.Predicted.HalfWidth95));
        double Miss(HeldOutValue value) =>
            Math.Abs(Misfit.Of(fit.Kinds[value.Index], value.Prediction, value.Row.Value).Residual);
        double? Coverage(Func<HeldOut, double> halfWidth) =>
            Finite.OrNull(banded.Select(value => Miss(value) <= halfWidth(value.Predicted) ? 1.0 : 0).Mean());
        double? Median(Func<HeldOut, double> halfWidth) =>
            Finite.OrNull(banded.Select(value => halfWidth(value.Predicted)).Median());

        return new(label, rows.Count, inside.AardPercent, outside.AardPercent, outside.Aad, worst?.Factor, worstAt)
        {
            Coverage50 = Coverage(row => row.HalfWidth50),
            Coverage95 = Coverage(row => row.HalfWidth95),
            HalfWidth50 = Median(row => row.HalfWidth50),
            HalfWidth95 = Median(row => row.HalfWidth95),
        };
    }

    private sealed record HeldOutValue(int Index, Observation Row, HeldOut Predicted)
    {
        public double Prediction => Predicted.Value;

        public bool IsPredicted => double.IsFinite(Prediction);

        public double Factor => Math.Max(Prediction / Row.Value, Row.Value / Prediction);
    }
}

using Fitting.Data;
using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Results;
using Fitting.Running;
using Fitting.Uncertainty;

namespace Fitting.Criticism;

/// <summary>
/// A cross-validation: in this many random folds of rows, or, if null, leaving out one study at a time.
/// </summary>
public sealed record CrossValidationOptions(int? Folds = null);

/// <summary>
/// Refits without each fold and predicts it. The refits start from the whole fit and keep its noise levels.
/// A fold without which some parameter is undetermined has no prediction, since that parameter would still hold what it
/// learnt from the fold.
/// </summary>
internal static class CrossValidator
{
    // A fold is singled out when its error grows by this factor and passes this many per cent.
    private const double Growth = 3,
        Noticeable = 25;

    public static FitResult AddTo(FitResult result, Estimate estimate, CrossValidationOptions options)
    {
        PreparedFit fit = estimate.Fit;
        int[][] units = Bootstrap.Units(fit.Calibration, byStudy: options.Folds is null);
        int count = Math.Min(options.Folds ?? units.Length, units.Length);
        string method = options.Folds is null ? "leave-one-study-out" : Invariant($"{count}-fold");
        if (count < 2)
        {
            return result.Warn(
                $"There is no {(options.Folds is null ? method : "k-fold")} cross-validation: it needs at least two {(options.Folds is null ? "studies" : "rows")}."
            );
        }

        int[] order = options.Folds is null
            ? [.. Enumerable.Range(0, count)]
            : new RandomSequence(fit.Context.Seed, "folds").Permutation(units.Length);
        int[][] folds =
        [
            .. Enumerable
                .Range(0, count)
                .Select(f =>
                    order.Where((_, position) => position % count == f).SelectMany(u => units[u]).Order().ToArray()
                ),
        ];
        double[]?[] outcomes = fit.Context.Map(method, count, () => f =>
            {
                Objective rest = estimate.Objective.Copy();
                Array.ForEach(folds[f], i => rest.SetCount(i, 0));
                Optimum refit = estimate.Refit(rest, thorough: true);
                var values = new double[fit.Calibration.Count];
                fit.CalibrationModel.Evaluate(fit.Expand(refit.X), values);
                return [.. folds[f].Select(i => refit.Status == FitStatus.Converged ? values[i] : double.NaN)];
            });
        if (fit.Context.Cancellation.IsCancellationRequested)
        {
            return result;
        }

        var heldOut = new double[fit.Calibration.Count];
        foreach (var (i, value) in folds.SelectMany(fold => fold).Zip(outcomes.SelectMany(values => values!)))
        {
            heldOut[i] = value;
        }

        estimate.Objective.Standardised(estimate.Optimum.X);
        var counted = Brackets
            .Fold(fit.Calibration)
            .Where(row => row.Row.Observable == result.Statistics!.Observable)
            .ToList();
        Fold[] summaries =
        [
            .. folds
                .Select(
                    (fold, f) =>
                        (
                            Label: options.Folds is null ? fit.Calibration[fold[0]].Study : Invariant($"fold {f + 1}"),
                            Rows: fold.ToHashSet()
                        )
                )
                .Select(fold =>
                    Summarise(
                        fold.Label,
                        [.. counted.Where(row => fold.Rows.Contains(row.Index))],
                        estimate.Objective.Values,
                        heldOut
                    )
                )
                .Where(fold => fold.Count > 0),
        ];
        var validation = new CrossValidation(
            method,
            Summarise(
                "all",
                [.. counted.Where(row => double.IsFinite(heldOut[row.Index]))],
                estimate.Objective.Values,
                heldOut
            ),
            summaries,
            [.. fit.Positions.Select(i => i is { } row ? Finite.OrNull(heldOut[row]) : null)]
        );
        return (result with { CrossValidations = [.. result.CrossValidations, validation] }).Warn(Warnings(validation));
    }

    private static Fold Summarise(
        string label,
        List<(int Index, Observation Row)> rows,
        IReadOnlyList<double> fitted,
        double[] heldOut
    )
    {
        Deviation inside = Deviation.Of(rows.Select(row => (row.Row.Value, fitted[row.Index]))),
            outside = Deviation.Of(rows.Select(row => (row.Row.Value, heldOut[row.Index])));
        var (factor, worst) = rows.Select(row => (Factor: heldOut[row.Index] / row.Row.Value, row.Row))
            .Where(row => row.Factor > 0 && double.IsFinite(row.Factor))
            .Select(row => (Factor: (double?)Math.Max(row.Factor, 1 / row.Factor), At: (Conditions?)row.Row.Conditions))
            .DefaultIfEmpty()
            .MaxBy(row => row.Factor ?? 0);
        return new(
            label,
            rows.Count,
            inside.AardPercent,
            outside.AardPercent,
            outside.Aad,
            factor,
            worst?.Only(name => worst[name] != 0)
        );
    }

    private static IEnumerable<string> Warnings(CrossValidation validation)
    {
        foreach (
            Fold fold in validation
                .Folds.Where(fold => fold.AardPercent > Math.Max(Growth * fold.AardPercentInSample ?? 0, Noticeable))
                .OrderByDescending(fold => fold.AardPercent)
                .Take(5)
        )
        {
            yield return Invariant(
                $"Without {fold.Label} the fit breaks down on those rows: their AARD goes from {fold.AardPercentInSample:G3} % to {fold.AardPercent:G3} %"
            )
                + (
                    fold.WorstFactor is { } factor
                        ? Invariant($", and it misses by a factor of {factor:G3} at {fold.WorstAt}")
                        : ""
                )
                + ". The model is held in place there by these rows alone, and does not extrapolate.";
        }

        if (validation.Folds.Where(fold => fold.Aad is null).ToList() is { Count: > 0 } failed)
        {
            yield return $"The {validation.Method} figure omits {string.Join(", ", failed.Select(fold => fold.Label))}: without those rows the refit did not converge or left a parameter undetermined.";
        }
    }
}

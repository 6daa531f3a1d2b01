using Fitting.Data;
using Fitting.Optimizers;
using Fitting.Results;

namespace Fitting.Reports.Pages;

/// <summary>A candidate's figure on the rows that it shares with all the others.</summary>
/// <param name="Unpredicted">How many of those rows it has no value for.</param>
internal sealed record SweepScore(FitResult Result, int Unpredicted, double? AardPercent);

/// <summary>One way to judge a fit: by which of its rows, and by which predictions of them.</summary>
internal sealed record SweepCriterion(
    string Name,
    Role Role,
    Func<FitResult, IReadOnlyList<IReadOnlyList<double?>>> Predictions
)
{
    public static SweepCriterion CrossValidated { get; } = new("cross-validated AARD", Role.Calibration, HeldOut);

    public static SweepCriterion Validation { get; } = new("AARD of the validation rows", Role.Validation, Calculated);

    public static SweepCriterion InSample { get; } =
        new("in-sample AARD, which favours more parameters", Role.Calibration, Calculated);

    // A fit that could not be cross-validated has predicted nothing.
    private static IReadOnlyList<IReadOnlyList<double?>> HeldOut(FitResult result) =>
        result.CrossValidations is [var first, ..] ? first.AllPredictions : [new double?[result.Rows.Count]];

    private static IReadOnlyList<IReadOnlyList<double?>> Calculated(FitResult result) =>
        [
            [.. result.Rows.Select(row => row.Calculated)],
        ];
}

/// <summary>
/// Ranks the converged fits of a sweep on the rows that they all have, so that none gains by leaving hard rows out. A
/// fit that cannot predict some of them, as when a fold fails, ranks below every fit that can.
/// </summary>
/// <param name="SharedRows">0 if the fits have no row in common; each is then judged on its own.</param>
internal sealed record SweepRanking(SweepCriterion Criterion, int SharedRows, IReadOnlyList<SweepScore> Scores)
{
    /// <summary>By the most telling figure that the fits have.</summary>
    public static SweepRanking Of(IEnumerable<FitResult> results)
    {
        FitResult[] converged = [.. results.Where(result => result.Status == FitStatus.Converged)];
        SweepCriterion[] criteria = [SweepCriterion.CrossValidated, SweepCriterion.Validation, SweepCriterion.InSample];
        bool Applies(SweepCriterion criterion) =>
            converged.All(result => Errors(result, criterion).Count > 0)
            && converged.Any(result => Errors(result, criterion).Values.Any(error => error is not null));

        SweepRanking[] rankings = [.. criteria.Where(Applies).Select(criterion => By(criterion, converged))];
        return rankings.FirstOrDefault(ranking => ranking.SharedRows > 0)
            ?? rankings.FirstOrDefault()
            ?? By(SweepCriterion.InSample, converged);
    }

    private static SweepRanking By(SweepCriterion criterion, FitResult[] results)
    {
        var errors = results.Select(result => (Result: result, ByRow: Errors(result, criterion))).ToList();
        RowKey[] shared =
        [
            .. errors
                .Take(1)
                .SelectMany(first => first.ByRow.Keys)
                .Where(row => errors.All(other => other.ByRow.ContainsKey(row))),
        ];
        if (shared.Length == 0)
        {
            var own = errors.Select(entry => new SweepScore(entry.Result, 0, entry.ByRow.Values.Average()));
            return new(criterion, 0, [.. own.OrderBy(score => score.AardPercent ?? double.PositiveInfinity)]);
        }

        List<SweepScore> scores = [];
        foreach (
            var tier in errors.GroupBy(entry => shared.Count(row => entry.ByRow[row] is null)).OrderBy(tier => tier.Key)
        )
        {
            RowKey[] predicted = Array.FindAll(shared, row => tier.All(entry => entry.ByRow[row] is not null));
            var ofTier = tier.Select(entry => new SweepScore(
                entry.Result,
                tier.Key,
                predicted.Average(row => entry.ByRow[row])
            ));
            scores.AddRange(ofTier.OrderBy(score => score.AardPercent ?? double.PositiveInfinity));
        }

        return new(criterion, shared.Length, scores);
    }

    // The relative deviation of each row in per cent, as the mean of its predictions; null if one of them is missing.
    private static Dictionary<RowKey, double?> Errors(FitResult result, SweepCriterion criterion)
    {
        IReadOnlyList<IReadOnlyList<double?>> predictions = criterion.Predictions(result);
        Dictionary<RowKey, double?> errors = [];
        foreach (var (i, row) in result.Rows.Index())
        {
            bool counts = row.Role == criterion.Role && row.Observable == result.Statistics?.Observable;
            if (!counts || Measured(result, row) is not ({ } measured and not 0))
            {
                continue;
            }

            var key = RowKey.Of(row);
            while (errors.ContainsKey(key))
            {
                key = key with { Occurrence = key.Occurrence + 1 };
            }

            double?[] deviations =
            [
                .. predictions.Select(values =>
                    values[i] is { } value ? 100 * Math.Abs(value / measured - 1) : (double?)null
                ),
            ];
            errors[key] = deviations.Contains(null) ? null : deviations.Average();
        }

        return errors;
    }

    // A bracket counts once, at its midpoint.
    private static double? Measured(FitResult result, RowResult row) =>
        row switch
        {
            { Kind: ObservationKind.Point } => row.Measured,
            { Kind: ObservationKind.LowerBound, Partner: { } upper } => (row.Measured + result.Rows[upper].Measured)
                / 2,
            _ => null,
        };

    // A row by where it came from, since models put its value and conditions in their own terms.
    private readonly record struct RowKey(
        string Study,
        string Run,
        string? Source,
        int? Line,
        double? Value,
        int Occurrence
    )
    {
        public static RowKey Of(RowResult row)
        {
            bool anonymous = row.Run.Length == 0 && row.Origin is not { Line: > 0 };
            return new(row.Study, row.Run, row.Origin?.Source, row.Origin?.Line, anonymous ? row.Measured : null, 0);
        }
    }
}

using Fitting.Optimizers;
using Fitting.Reports.Documents;
using Fitting.Results;
using static Fitting.Reports.Documents.Numbers;
using static Fitting.Reports.Pages.FitTables;

namespace Fitting.Reports.Pages;

/// <summary>Ranks the outcomes of a sweep by the most telling figure that they all have, on the same rows.</summary>
public static class SweepTable
{
    /// <summary>The converged fits from best to worst.</summary>
    public static IReadOnlyList<FitResult> Ranked(IEnumerable<FitResult> results) =>
        [.. SweepRanking.Of(results).Scores.Select(score => score.Result)];

    /// <summary>The table of one sweep.</summary>
    public static Table Of(string name, IReadOnlyList<FitResult> results)
    {
        var ranking = SweepRanking.Of(results);
        FitResult[] ranked = [.. ranking.Scores.Select(score => score.Result)];
        bool sameRows = ranked.All(result =>
            result.Rows.Select(Identity).SequenceEqual(ranked[0].Rows.Select(Identity))
        );
        bool sameLikelihood = sameRows && ranked.All(result => HaveSameResiduals(result.Method!, ranked[0].Method!));
        bool gaps = ranking.Scores.Any(score => score.Unpredicted > 0);
        bool tested = results.Any(result =>
            result.CrossValidations.Count > 0 || result.Rows.Any(row => row.Role == Data.Role.Validation)
        );
        TableRow Line(FitResult result, int? rank, SweepScore? score) =>
            new([
                Given(rank),
                new(result.Name) { Link = $"{result.Name}/report.html" },
                result.Status.Word(),
                FitPage.RowCount(result),
                Given(result.Statistics?.FreeParameters),
                Decimals(result.Statistics?.AardPercent),
                Decimals(FitPage.Validation(result)?.AardPercent),
                Decimals(result.CrossValidations is [var first, ..] ? first.Pooled.AardPercent : null),
                .. When(!sameRows, Decimals(score?.AardPercent)),
                .. When(gaps, Given(score?.Unpredicted)),
                .. When(sameLikelihood, Decimals(result.Statistics?.Aicc, 1)),
                .. When<Cell>(tested, FitVerdict.Of(result).Label),
            ]);

        return new(
            $"Sweep {name}",
            string.Join(' ', Caption(ranking, sameRows, sameLikelihood)),
            [
                "Rank",
                "Fit",
                "Status",
                "Rows",
                "Free",
                "AARD (%)",
                "Validation (%)",
                "Cross-validated (%)",
                .. When(!sameRows, "Ranked by (%)"),
                .. When(gaps, "Not predicted"),
                .. When(sameLikelihood, "AICc"),
                .. When(tested, "Verdict"),
            ],
            [
                .. ranking.Scores.Select((score, i) => Line(score.Result, i + 1, score)),
                .. results
                    .Where(result => result.Status != FitStatus.Converged)
                    .Select(result => Line(result, null, null)),
            ]
        );
    }

    private static IEnumerable<string> Caption(SweepRanking ranking, bool sameRows, bool sameLikelihood)
    {
        yield return $"Ranked by the {ranking.Criterion.Name}.";
        if (!sameRows)
        {
            yield return ranking.SharedRows > 0
                ? $"The ranking uses only the {MethodText.Count(ranking.SharedRows, "row")} that all the fits have."
                : "The fits have no row in common, so their figures are not comparable.";
        }

        if (ranking.Scores.DistinctBy(score => score.Result.Statistics?.Observable).Count() > 1)
        {
            yield return "The fits differ in the scale of their observable, so the figures are not strictly "
                + "comparable.";
        }

        if (ranking.Scores.Any(score => score.Unpredicted > 0))
        {
            yield return "A fit that could not predict some of the rows, as when a fold fails, ranks below those that "
                + "could: its own figure leaves those rows out.";
        }

        var leaky = ranking
            .Scores.Select(score => score.Result)
            .Where(result => result.Rows.Any(row => row.Seen && row.Role == ranking.Criterion.Role))
            .ToList();
        if (leaky.Count > 0 && ranking.Criterion != SweepCriterion.InSample)
        {
            yield return $"The starting set of {string.Join(", ", leaky.Select(result => result.Name))} has already "
                + "seen some of these rows, which favours it.";
        }

        if (
            ranking.Scores.Max(score =>
                score.Result.CrossValidations is [var first, ..] ? first.AardPercentSd : null
            ) is
            { } spread
        )
        {
            yield return "Between repeats, a cross-validated figure has a standard deviation of up to "
                + $"{Decimals(spread).Text}.";
        }

        if (!sameLikelihood)
        {
            yield return "AICc is left out, since it compares only fits of the same rows and residuals.";
        }
    }

    private static bool HaveSameResiduals(FitMethod a, FitMethod b) =>
        a.Residuals.SequenceEqual(b.Residuals) && a.Brackets == b.Brackets;

    private static (Data.Role, string, double) Identity(RowResult row) => (row.Role, row.Observable, row.Measured);
}

using Fitting.Reports.Pages;
using Fitting.Results;

namespace Fitting.Cli.Output;

/// <summary>A record for each fit of a batch, for programs. Fields are only ever added, at the end.</summary>
internal static class FitRecords
{
    /// <param name="ranks">Of the fits that belong to a sweep, by name.</param>
    public static Records Of(IReadOnlyList<FitResult> results, IReadOnlyDictionary<string, int?> ranks)
    {
        var verdicts = results.ToDictionary(result => result.Name, FitVerdict.Of);
        (string Name, Func<FitResult, object?> Of)[] fields =
        [
            ("name", fit => fit.Name),
            ("model", fit => fit.Model),
            ("status", fit => fit.Status.Word()),
            ("count", fit => fit.Statistics?.Count),
            ("free", fit => fit.Statistics?.FreeParameters),
            ("rss", fit => fit.Statistics?.Rss),
            ("aardPercentBefore", fit => fit.Statistics?.AardPercentBefore),
            ("aardPercent", fit => fit.Statistics?.AardPercent),
            ("validationAardPercent", fit => FitPage.Validation(fit)?.AardPercent),
            ("crossValidatedAardPercent", fit => HeldOut(fit)?.AardPercent),
            ("aicc", fit => fit.Statistics?.Aicc),
            ("rank", fit => ranks.GetValueOrDefault(fit.Name)),
            ("coverage50", fit => HeldOut(fit)?.Coverage50),
            ("coverage95", fit => HeldOut(fit)?.Coverage95),
            ("halfWidth50", fit => HeldOut(fit)?.HalfWidth50),
            ("halfWidth95", fit => HeldOut(fit)?.HalfWidth95),
            ("offsetSd", fit => fit.StudyEffects?.OffsetSd),
            ("heldOutAardPercentBefore", fit => verdicts[fit.Name].AardPercentBefore),
            ("heldOutAardPercent", fit => verdicts[fit.Name].AardPercentAfter),
            ("verdict", fit => verdicts[fit.Name].Word),
        ];
        return new(
            [.. fields.Select(field => field.Name)],
            results.Select(fit => Array.ConvertAll(fields, field => field.Of(fit)))
        );
    }

    private static Fold? HeldOut(FitResult result) => result.CrossValidations is [var first, ..] ? first.Pooled : null;
}

using Fitting.Reports.Documents;
using Fitting.Results;
using static Fitting.Reports.Documents.Numbers;

namespace Fitting.Reports.Pages;

/// <summary>How well a fit predicts the rows that it has not seen, and how well it knows that.</summary>
internal static class FoldTable
{
    public static Table Of(FitResult result, CrossValidation validation)
    {
        bool hasBands = validation.Pooled.Coverage95 is not null;
        string[] bandHeaders = ["In 50 % band (%)", "Half-width", "In 95 % band (%)", "Half-width"];
        bool hasBounds = validation.Pooled.Bounds is not null;
        string[] boundHeaders = ["Bounds met", "Worst miss"];
        TableRow Line(Fold fold, bool isSummary) =>
            new(
                [
                    fold.Label,
                    Given(fold.Count),
                    Decimals(fold.AardPercentInSample),
                    Decimals(fold.AardPercent),
                    .. hasBands ? BandCells(fold) : [],
                    .. hasBounds ? BoundCells(fold) : [],
                    Significant(fold.WorstFactor, 3),
                    fold.WorstAt?.ToString(),
                ],
                isSummary
            );

        return new(
            $"Cross-validation, {validation.Method}",
            string.Join(' ', Caption(result, validation)),
            [
                "Left out",
                "Rows",
                "AARD in-sample (%)",
                "AARD held out (%)",
                .. hasBands ? bandHeaders : [],
                .. hasBounds ? boundHeaders : [],
                "Worst factor",
                "At",
            ],
            [
                .. validation.Folds.Select(fold => Line(fold, isSummary: false)),
                Line(validation.Pooled with { Label = "Pooled" }, isSummary: true),
            ]
        );
    }

    /// <summary>The pooled coverage of the bands in a sentence; null if the result does not have it.</summary>
    public static string? Coverage(FitResult result, CrossValidation validation)
    {
        if (validation.Pooled is not { HalfWidth50: { } narrow, HalfWidth95: { } wide } pooled)
        {
            return null;
        }

        ResidualUnits units = UnitsOf(result);
        return $"The 50 % and 95 % prediction bands held {Decimals(100 * pooled.Coverage50, 1).Text} % and "
            + $"{Decimals(100 * pooled.Coverage95, 1).Text} % of the left-out rows, at median half-widths of "
            + $"{units.Spread(narrow)} and {units.Spread(wide)} in {units.Name}.";
    }

    private static ResidualUnits UnitsOf(FitResult result) =>
        ResidualUnits.Of(result, result.Statistics?.Observable ?? "");

    private static Cell[] BandCells(Fold fold) =>
        [
            Decimals(100 * fold.Coverage50, 1),
            Significant(fold.HalfWidth50, 2),
            Decimals(100 * fold.Coverage95, 1),
            Significant(fold.HalfWidth95, 2),
        ];

    private static Cell[] BoundCells(Fold fold) =>
        [
            fold.Bounds is { } bounds ? $"{bounds.Met} of {bounds.Count}" : "",
            Significant(fold.Bounds?.WorstMisses is [var worst, ..] ? worst.Miss : null, 2),
        ];

    private static IEnumerable<string> Caption(FitResult result, CrossValidation validation)
    {
        yield return "The AARD of each fold when it is fitted and when it is left out. Only the second says how well "
            + "the model predicts. The worst factor is the largest ratio between a held-out prediction and its "
            + "measurement.";
        if (validation.Pooled.Coverage95 is not null)
        {
            yield return "For each prediction band, from the covariance of the fit without the fold, the table gives "
                + $"the share of the left-out rows within it and its median half-width in {UnitsOf(result).Name}.";
        }

        if (validation.Pooled.Bounds is not null)
        {
            yield return "Rows are points and whole brackets. Each half-bracket is also counted by itself, as met or "
                + "missed when it is left out; a miss is in the unit of its bound.";
        }

        if (result.StudyEffects is not null)
        {
            yield return "A left-out row is taken as a run in a new laboratory, even if its study has other rows in "
                + "the fit.";
        }

        if (result.Anchor is not null)
        {
            yield return "The anchor's set may have seen the left-out rows, so the figures may be too good.";
        }

        if (validation.Repeats.Count > 0)
        {
            var aards = validation.Repeats.Select(repeat => Decimals(repeat.AardPercent).Text);
            yield return $"The states were dealt into folds {validation.Repeats.Count} times, with rows at one state "
                + $"kept together, and gave {string.Join(", ", aards)} %. The folds shown are those of the first time; "
                + "the pooled figures are over all.";
        }
    }
}

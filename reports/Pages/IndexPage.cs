using Fitting.Reports.Documents;
using Fitting.Results;
using static Fitting.Reports.Documents.Numbers;
using static Fitting.Reports.Pages.FitTables;

namespace Fitting.Reports.Pages;

/// <summary>The page that sums up a batch of fits.</summary>
public static class IndexPage
{
    /// <summary>One line per result, linked to NAME/report.html.</summary>
    /// <param name="problems">What kept other fits from running.</param>
    /// <param name="rankings">The table of each sweep.</param>
    public static Document Of(
        IReadOnlyList<FitResult> results,
        IReadOnlyList<string> problems,
        IEnumerable<Table> rankings
    ) =>
        new(
            "Fits",
            [
                new Bullets(problems, IsWarning: true),
                Summary(results, linked: true),
                .. GroupTable.Of(results),
                .. rankings,
                new Bullets(Verdicts(results)),
            ]
        );

    /// <summary>The fits side by side.</summary>
    /// <param name="forOperator">False leaves out the status and the count of warnings.</param>
    internal static Table Summary(IReadOnlyList<FitResult> results, bool linked, bool forOperator = true)
    {
        TableRow Line(FitResult result)
        {
            var verdict = FitVerdict.Of(result);
            var measure = FitMeasure.Of(result);
            Cell Figure(double? aard, Cell suitable) =>
                measure.IsAard || suitable.Number is null
                    ? Decimals(aard)
                    : Decimals(aard) with
                    {
                        Shown = Labelled(measure, suitable),
                    };

            return new([
                new(result.Name) { Link = linked ? $"{result.Name}/report.html" : null },
                result.Model,
                .. When<Cell>(forOperator, result.Status.Word()),
                FitPage.RowCount(result),
                Given(result.Statistics?.FreeParameters),
                Figure(result.Statistics?.AardPercentBefore, measure.Before),
                Figure(result.Statistics?.AardPercent, measure.After),
                .. When(forOperator, Decimals(FitPage.Validation(result)?.AardPercent)),
                .. When(forOperator, Given(result.Warnings.Count)),
                Figure(verdict.AardPercentBefore, measure.HeldOutBefore),
                Figure(verdict.AardPercentAfter, measure.HeldOutAfter),
                verdict.Label,
            ]);
        }

        return new(
            "Summary",
            "AARD is pooled over rows, with a bracket counted once at its midpoint. Before is with the published "
                + "parameters, or the starting ones where none are published. The two held-out figures are on the same "
                + "rows: those for validation or, without any, those of the cross-validation. A difference that a sign "
                + "test does not establish at the 5 % level is undecided."
                + (
                    results.All(result => FitMeasure.Of(result).IsAard)
                        ? ""
                        : " Values near 0 are summed up by their mean absolute deviation (AAD) instead, and "
                            + "bounds without a partner by how many are met."
                ),
            [
                "Fit",
                "Model",
                .. When(forOperator, "Status"),
                "Rows",
                "Free",
                "AARD before (%)",
                "AARD after (%)",
                .. When(forOperator, "Validation AARD (%)"),
                .. When(forOperator, "Warnings"),
                "Held-out before (%)",
                "Held-out after (%)",
                "Verdict",
            ],
            [.. results.Select(Line)]
        );
    }

    private static string Labelled(FitMeasure measure, Cell figure) =>
        figure.Text.EndsWith('%') ? figure.Text
        : measure.Name == "AAD" ? $"AAD {figure.Text}"
        : $"{figure.Text} met";

    /// <summary>A line with each fit's verdict in full. Fits that have the same one share a line.</summary>
    public static IReadOnlyList<string> Verdicts(IEnumerable<FitResult> results)
    {
        var verdicts = results.Select(result => (result.Name, Verdict: FitVerdict.Of(result))).ToList();
        return
        [
            .. verdicts
                .GroupBy(fit => $"{fit.Verdict.Statement} {fit.Verdict.Advice}".TrimEnd(), fit => fit.Name)
                .Select(same => $"{string.Join(", ", same)}: {same.Key}"),
        ];
    }
}

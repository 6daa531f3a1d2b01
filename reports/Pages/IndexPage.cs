using Fitting.Reports.Documents;
using Fitting.Results;
using static Fitting.Reports.Documents.Numbers;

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
    ) => new("Fits", [new Bullets(problems, IsWarning: true), Summary(results, linked: true), .. rankings]);

    internal static Table Summary(IReadOnlyList<FitResult> results, bool linked) =>
        new(
            "Summary",
            "AARD is pooled over rows, with a bracket counted once at its midpoint. Before is with the published "
                + "parameters, or the starting ones where none are published.",
            [
                "Fit",
                "Model",
                "Status",
                "Rows",
                "Free",
                "AARD before (%)",
                "AARD after (%)",
                "Validation AARD (%)",
                "Warnings",
            ],
            [
                .. results.Select(r => new TableRow([
                    new(r.Name) { Link = linked ? $"{r.Name}/report.html" : null },
                    r.Model,
                    r.Status.Word(),
                    FitPage.RowCount(r),
                    Given(r.Statistics?.FreeParameters),
                    Decimals(r.Statistics?.AardPercentBefore),
                    Decimals(r.Statistics?.AardPercent),
                    Decimals(FitPage.Validation(r)?.AardPercent),
                    Given(r.Warnings.Count),
                ])),
            ]
        );
}

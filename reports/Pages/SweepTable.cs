using Fitting.Optimizers;
using Fitting.Reports.Documents;
using Fitting.Results;
using static Fitting.Reports.Documents.Numbers;

namespace Fitting.Reports.Pages;

/// <summary>Ranks the outcomes of a sweep by the most telling figure that they all have.</summary>
public static class SweepTable
{
    private static readonly (string Name, Func<FitResult, double?> Of)[] Criteria =
    [
        ("cross-validated AARD", result =>
            result.CrossValidations is [var first, ..] ? first.Pooled.AardPercent : null
        ),
        ("AARD of the validation rows", result => FitPage.Validation(result)?.AardPercent),
        ("in-sample AARD, which favours more parameters", result => result.Statistics?.AardPercent),
    ];

    /// <summary>The converged fits from best to worst.</summary>
    public static IReadOnlyList<FitResult> Ranked(IEnumerable<FitResult> results) =>
        [
            .. results
                .Where(result => result.Status == FitStatus.Converged)
                .OrderBy(result => Criterion(results).Of(result) ?? double.PositiveInfinity),
        ];

    /// <summary>The table of one sweep.</summary>
    public static Table Of(string name, IReadOnlyList<FitResult> results)
    {
        IReadOnlyList<FitResult> ranked = Ranked(results);
        bool alike = ranked.All(r => r.Rows.Select(Identity).SequenceEqual(ranked[0].Rows.Select(Identity)));
        bool comparable =
            alike
            && ranked.All(r =>
                r.Method!.Residuals.SequenceEqual(ranked[0].Method!.Residuals)
                && r.Method.Brackets == ranked[0].Method!.Brackets
            );
        return new(
            $"Sweep {name}",
            $"Ranked by the {Criterion(results).Name}."
                + (
                    alike
                        ? ""
                        : " The fits differ in their rows or in the scale of solubility, so the figures are not strictly comparable."
                )
                + (comparable ? "" : " AICc is left out, since it compares only fits of the same rows and residuals."),
            [
                "Rank",
                "Fit",
                "Status",
                "Rows",
                "Free",
                "AARD (%)",
                "Validation (%)",
                "Cross-validated (%)",
                .. FitTables.When(comparable, "AICc"),
            ],
            [
                .. ranked
                    .Concat(results.Where(result => result.Status != FitStatus.Converged))
                    .Select(
                        (r, i) =>
                            new TableRow([
                                Given(i < ranked.Count ? i + 1 : null),
                                new(r.Name) { Link = $"{r.Name}/report.html" },
                                r.Status.Word(),
                                Given(r.Statistics?.Count),
                                Given(r.Statistics?.FreeParameters),
                                .. Enumerable.Reverse(Criteria).Select(criterion => Decimals(criterion.Of(r))),
                                .. FitTables.When(comparable, Decimals(r.Statistics?.Aicc, 1)),
                            ])
                    ),
            ]
        );
    }

    private static (Data.Role, string, double) Identity(RowResult row) => (row.Role, row.Observable, row.Measured);

    private static (string Name, Func<FitResult, double?> Of) Criterion(IEnumerable<FitResult> results) =>
        Criteria.FirstOrDefault(
            criterion =>
                results.All(result => result.Status != FitStatus.Converged || criterion.Of(result) is not null),
            Criteria[^1]
        );
}

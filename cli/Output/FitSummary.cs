using Fitting.Reports.Documents;
using Fitting.Reports.Pages;
using Fitting.Results;
using static Fitting.Reports.Documents.Numbers;

namespace Fitting.Cli.Output;

/// <summary>The short account of a batch on the terminal.</summary>
internal static class FitSummary
{
    private const int MostParameters = 40;

    public static void Print(
        Terminal terminal,
        IReadOnlyList<FitResult> results,
        IReadOnlyList<(string Name, IReadOnlyList<FitResult> Results)> sweeps,
        IReadOnlyList<FitChange> changes,
        string format,
        string folder
    )
    {
        var ranks = sweeps
            .SelectMany(sweep =>
                SweepTable.Ranked(sweep.Results).Select((result, i) => (result.Name, Rank: (int?)i + 1))
            )
            .ToDictionary();
        var verdicts = results.ToDictionary(result => result.Name, FitVerdict.Of);
        if (format != "table")
        {
            terminal.Print(
                new Records(
                    [
                        "name",
                        "model",
                        "status",
                        "count",
                        "free",
                        "rss",
                        "aardPercentBefore",
                        "aardPercent",
                        "validationAardPercent",
                        "crossValidatedAardPercent",
                        "aicc",
                        "rank",
                        "coverage50",
                        "coverage95",
                        "halfWidth50",
                        "halfWidth95",
                        "offsetSd",
                        "heldOutAardPercentBefore",
                        "heldOutAardPercent",
                        "verdict",
                    ],
                    results.Select(r =>
                        (object?[])
                            [
                                r.Name,
                                r.Model,
                                r.Status.Word(),
                                r.Statistics?.Count,
                                r.Statistics?.FreeParameters,
                                r.Statistics?.Rss,
                                r.Statistics?.AardPercentBefore,
                                r.Statistics?.AardPercent,
                                FitPage.Validation(r)?.AardPercent,
                                HeldOut(r)?.AardPercent,
                                r.Statistics?.Aicc,
                                ranks.GetValueOrDefault(r.Name),
                                HeldOut(r)?.Coverage50,
                                HeldOut(r)?.Coverage95,
                                HeldOut(r)?.HalfWidth50,
                                HeldOut(r)?.HalfWidth95,
                                r.StudyEffects?.OffsetSd,
                                verdicts[r.Name].AardPercentBefore,
                                verdicts[r.Name].AardPercentAfter,
                                verdicts[r.Name].Word,
                            ]
                    )
                ),
                format
            );
            return;
        }

        if (results.Count == 0)
        {
            return;
        }

        TableRow[] parameters =
        [
            .. results.SelectMany(r =>
                r.Parameters.Where(p => !p.Fixed)
                    .Select(
                        (p, i) =>
                            new TableRow([
                                i == 0 ? r.Name : "",
                                p.Name,
                                Given(p.Published),
                                Significant(p.Value, Math.Max(6, DigitsFor(p.Value, p.StandardError))),
                                Significant(p.StandardError, 2),
                                p.Note ?? p.Unit,
                            ])
                    )
                    .Concat((r.Derived ?? []).Select(DerivedRow))
            ),
        ];
        if (parameters.Length is > 0 and <= MostParameters)
        {
            terminal.Print(
                new Table("", "", ["Fit", "Parameter", "Published", "Fitted", "Std. error", ""], parameters)
            );
            terminal.Print();
        }

        terminal.Print(
            new Table(
                "",
                "",
                [
                    "Fit",
                    "Status",
                    "Rows",
                    "AARD % before",
                    "after",
                    "validation",
                    "held-out before",
                    "after",
                    "verdict",
                ],
                [
                    .. results.Select(r => new TableRow([
                        r.Name,
                        r.Status.Word(),
                        FitPage.RowCount(r),
                        Decimals(r.Statistics?.AardPercentBefore),
                        Decimals(r.Statistics?.AardPercent),
                        Decimals(FitPage.Validation(r)?.AardPercent),
                        Decimals(verdicts[r.Name].AardPercentBefore),
                        Decimals(verdicts[r.Name].AardPercentAfter),
                        verdicts[r.Name].Label,
                    ])),
                ]
            )
        );
        terminal.Print();
        FitResult[] unranked = [.. results.Where(result => !ranks.ContainsKey(result.Name))];
        foreach (string line in IndexPage.Verdicts(unranked))
        {
            terminal.Print(line);
        }

        foreach (FitResult result in unranked)
        {
            foreach (
                string sentence in FitPage
                    .Bounds(result)
                    .Concat(FitPage.StudyEffects(result))
                    .Concat(FitPage.CrossValidations(result))
            )
            {
                terminal.Print($"{result.Name}: {sentence}");
            }
        }

        foreach (Table ranking in sweeps.Select(sweep => SweepTable.Of(sweep.Name, sweep.Results)))
        {
            terminal.Print(ranking);
            terminal.Print(ranking.Caption);
            terminal.Print();
        }

        foreach (FitChange change in changes)
        {
            terminal.Print(
                $"{change.Name}: {string.Join(' ', ChangePage.Sentences(change))} See "
                    + $"{Path.Combine(folder, change.Name, "changes.html")}."
            );
        }

        terminal.Print($"Reports: {Path.Combine(folder, "index.html")}");
    }

    private static TableRow DerivedRow(DerivedEstimate quantity) =>
        new([
            "",
            quantity.Name,
            None,
            Significant(quantity.Value, Math.Max(6, DigitsFor(quantity.Value ?? 0, quantity.StandardError))),
            Significant(quantity.StandardError, 2),
            quantity.Note ?? $"= {quantity.Expression}",
        ]);

    private static Fold? HeldOut(FitResult result) => result.CrossValidations is [var first, ..] ? first.Pooled : null;
}

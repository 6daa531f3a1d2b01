using Fitting.Optimizers;
using Fitting.Reports.Documents;
using Fitting.Reports.Pages;
using Fitting.Results;
using static Fitting.Reports.Documents.Numbers;

namespace Fitting.Cli.Output;

/// <summary>The short account of a batch on the terminal.</summary>
internal static class FitSummary
{
    private const int MostParameters = 40;

    // With more fits, the table gives their verdicts in a word.
    private const int MostVerdictsInFull = 2;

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
        if (RowNotes.Line(results) is { } notes)
        {
            terminal.Say(notes);
        }

        if (format != "table")
        {
            terminal.Print(FitRecords.Of(results, ranks), format);
            return;
        }

        if (results.Count == 0)
        {
            return;
        }

        PrintParameters(terminal, results);
        terminal.Print(Outcomes(results));
        terminal.Print();
        PrintFindings(terminal, [.. results.Where(result => !ranks.ContainsKey(result.Name))]);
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
        if (changes.Count == 0 && results.All(result => result.Status == FitStatus.Converged))
        {
            terminal.Print(NextStep(results, folder));
        }
    }

    private static string NextStep(IReadOnlyList<FitResult> results, string folder) =>
        results.SelectMany(result => result.Provenance.Inputs).All(input => input.Kind == "study")
            ? "Next: 'solfit report' writes the supplement; 'solfit init DIR --template own-runs' starts from "
                + "your own runs."
            : $"Next: 'solfit predict {Path.Combine(folder, results[0].Name, "result.json")} …' uses a fit; "
                + "'solfit report' writes the supplement.";

    private static void PrintParameters(Terminal terminal, IReadOnlyList<FitResult> results)
    {
        static IEnumerable<TableRow> Lines(FitResult result) =>
            result
                .FreeParameters.Select(
                    (p, i) =>
                        new TableRow([
                            i == 0 ? result.Name : "",
                            p.Name,
                            Given(p.Published),
                            Significant(p.Value, Math.Max(6, DigitsFor(p.Value, p.StandardError))),
                            Significant(p.StandardError, 2),
                            p.Note ?? p.Unit,
                        ])
                )
                .Concat((result.Derived ?? []).Select(DerivedRow));

        TableRow[] parameters = [.. results.SelectMany(Lines)];
        if (parameters.Length is > 0 and <= MostParameters)
        {
            terminal.Print(
                new Table("", "", ["Fit", "Parameter", "Published", "Fitted", "Std. error", ""], parameters)
            );
            terminal.Print();
        }
    }

    private static Table Outcomes(IReadOnlyList<FitResult> results)
    {
        static TableRow Line(FitResult result)
        {
            var measure = FitMeasure.Of(result);
            return new([
                result.Name,
                result.Status.Word(),
                FitPage.RowCount(result),
                measure.Name,
                measure.Before,
                measure.After,
                measure.HeldOutBefore,
                measure.HeldOutAfter,
                FitVerdict.Of(result).Label,
            ]);
        }

        return new(
            "",
            "",
            ["Fit", "Status", "Rows", "Measure", "before", "after", "validation before", "validation after", "verdict"],
            [.. results.Select(Line)]
        );
    }

    private static void PrintFindings(Terminal terminal, FitResult[] results)
    {
        if (results.Length <= MostVerdictsInFull)
        {
            IndexPage.Verdicts(results).ToList().ForEach(terminal.Print);
        }
        else
        {
            bool isAnyUndecided = results.Any(result => FitVerdict.Of(result).Word == "undecided");
            terminal.Print(
                "Before is with the published parameters, or the starting ones where there are none."
                    + (isAnyUndecided ? " Undecided: the held-out rows do not establish the difference." : "")
            );
        }

        foreach (FitResult result in results)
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
}

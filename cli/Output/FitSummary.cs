using Fitting.Reports.Documents;
using Fitting.Reports.Pages;
using Fitting.Results;
using static Fitting.Reports.Documents.Numbers;

namespace Fitting.Cli.Output;

/// <summary>The short account of a batch on the terminal.</summary>
internal static class FitSummary
{
    private const int MostParameters = 40;

    public static void Print(Terminal terminal, IReadOnlyList<FitResult> results, string format, string index)
    {
        if (format != "table")
        {
            terminal.Print(
                new Records(
                    ["name", "model", "status", "count", "free", "rss", "aardPercentBefore", "aardPercent", "validationAardPercent"],
                    results.Select(r => (object?[])
                    [
                        r.Name, r.Model, r.Status.Word(), r.Statistics?.Count, r.Statistics?.FreeParameters, r.Statistics?.Rss,
                        r.Statistics?.AardPercentBefore, r.Statistics?.AardPercent, FitPage.Validation(r)?.AardPercent,
                    ])),
                format);
            return;
        }

        if (results.Count == 0)
        {
            return;
        }

        TableRow[] parameters = [.. results.SelectMany(r => r.Parameters.Where(p => !p.Fixed).Select((p, i) => new TableRow(
            [i == 0 ? r.Name : "", p.Name, Given(p.Published), Significant(p.Value, Math.Max(6, DigitsFor(p.Value, p.StandardError))), Significant(p.StandardError, 2), p.Note ?? p.Unit])))];
        if (parameters.Length is > 0 and <= MostParameters)
        {
            terminal.Print(new Table("", "", ["Fit", "Parameter", "Published", "Fitted", "Std. error", ""], parameters));
            terminal.Print();
        }

        terminal.Print(new Table("", "", ["Fit", "Status", "Rows", "AARD % before", "after", "validation"], [.. results.Select(r => new TableRow(
            [r.Name, r.Status.Word(), Given(r.Statistics?.Count), Decimals(r.Statistics?.AardPercentBefore), Decimals(r.Statistics?.AardPercent), Decimals(FitPage.Validation(r)?.AardPercent)]))]));
        terminal.Print();
        terminal.Print($"Reports: {index}");
    }
}

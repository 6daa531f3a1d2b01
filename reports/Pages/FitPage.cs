using Fitting.Data;
using Fitting.Optimizers;
using Fitting.Reports.Documents;
using Fitting.Reports.Plots;
using Fitting.Results;

namespace Fitting.Reports.Pages;

/// <summary>The report of one fit.</summary>
public static class FitPage
{
    /// <summary>How the warning of a substitute begins.</summary>
    internal const string Substitute = "Substitute sub-model: ";

    /// <summary>The report, from the result alone.</summary>
    public static Document Of(FitResult result)
    {
        var verdict = FitVerdict.Of(result);
        List<Block> blocks =
        [
            new Paragraph($"{verdict.Statement} {verdict.Advice}".TrimEnd()),
            new Paragraph(result.Description?.Title ?? result.Model),
            new Paragraph($"{Headline(result)} {GroupTable.Sentence(result)}".TrimEnd()),
            new Bullets(Warnings(result), IsWarning: true),
        ];
        if (result.Status != FitStatus.Failed)
        {
            blocks.AddRange([
                new Heading("Parameters"),
                .. FitTables.Parameters(result),
                .. FitTables.Combinations(result),
                .. DerivedSection.Of(result),
                .. StudySections.Of(result, level: 1, all: false),
                .. AnchorSection.Of(result, level: 1),
                new Heading("Agreement with the data"),
                .. FitTables.Deviations(result),
                .. BoundsText.Misses(result),
                .. result.Findings.Select(FitTables.Finding),
                new Heading("Figures"),
                .. FitFigures.Of(result),
                .. CorrelationFigure.Of(result.Covariance),
                .. AnalysisSections.Of(result, level: 1),
                new Heading("Method"),
                new Paragraph(MethodText.Of(result)),
            ]);
        }

        blocks.AddRange([
            new Heading("Model"),
            .. ModelBlocks(result),
            new Heading("Data"),
            FitTables.Inputs(result),
            .. FitTables.Columns(result),
            .. FitTables.LeftOut(result, all: false),
        ]);
        return new Document(result.Name, blocks).With(Glossaries.Of(result));
    }

    /// <summary>The pooled AARD of the validation rows of the main observable, if there are any.</summary>
    public static OverallDeviation? Validation(FitResult result) =>
        result.Overall.FirstOrDefault(o =>
            o is { Role: Role.Validation, Averaging: Averaging.Pooled } && o.Observable == result.Statistics?.Observable
        );

    /// <summary>The calibration values, and the half-brackets that have no midpoint to count by.</summary>
    public static Cell RowCount(FitResult result) =>
        result.Statistics is { HalfBrackets: > 0, Rss: not null } statistics
            ? $"{statistics.Count} + {MethodText.Count(statistics.HalfBrackets, "bound")}"
            : Numbers.Given(result.Statistics?.Count);

    /// <summary>A line on how many half-brackets the fit meets, if it has any.</summary>
    public static IEnumerable<string> Bounds(FitResult result) =>
        result.Statistics?.Bounds is { } bounds ? [$"The model {BoundsText.Of(bounds)}"] : [];

    /// <summary>
    /// A line for each cross-validation: its AARD with its spread, the coverage of its bands, and the bounds it meets.
    /// </summary>
    public static IEnumerable<string> CrossValidations(FitResult result) =>
        result.CrossValidations.Select(validation =>
            validation.Pooled is { Count: 0, Bounds: { } alone }
                ? $"In {validation.Method} cross-validation the model {BoundsText.Of(alone)}"
                : $"AARD in {validation.Method} cross-validation: {MethodText.Figure(validation)}."
                    + (FoldTable.Coverage(result, validation) is { } coverage ? $" {coverage}" : "")
                    + (validation.Pooled.Bounds is { } bounds ? $" Held out, the model {BoundsText.Of(bounds)}" : "")
        );

    /// <summary>A line for each observable that has study effects, on τ, the scatters and the notable offsets.</summary>
    public static IEnumerable<string> StudyEffects(FitResult result) =>
        (result.StudyEffects?.All ?? []).Select(effects =>
            StudyEffectsText.Of(result, effects) + StudyEffectsText.NotableOffsets(result, effects)
        );

    internal static IReadOnlyList<string> Warnings(FitResult result) =>
        [
            .. FitTables.When(
                result.Status == FitStatus.NotConverged,
                $"The fit did not converge: {result.Reason}. The values below are the best found, not an optimum."
            ),
            .. result.Warnings,
        ];

    private static IEnumerable<Block> ModelBlocks(FitResult result) =>
        result.Description is not { } model
            ? []
            :
            [
                .. FitTables.When(
                    model.Citation is not null,
                    new Paragraph(model.Citation ?? "") { IsReference = true }
                ),
                .. ModelSection.Of(model, Glossaries.Of(result), sentence => sentence),
                new Bullets([.. model.Substitutes.Select(substitute => $"Substitute: {substitute}")]),
            ];

    private static string Headline(FitResult result) =>
        result.Statistics is { } statistics
            ? string.Join(' ', Findings(result, statistics).Concat(CrossValidations(result)))
            : $"The fit failed: {result.Reason}.";

    private static IEnumerable<string> Findings(FitResult result, FitStatistics statistics)
    {
        static string Percent(double? value) => $"{Numbers.Decimals(value).Text} %";

        string status = result.Status == FitStatus.Converged ? "Converged" : "Not converged";
        string parameters = MethodText.Count(statistics.FreeParameters, "free parameter");
        yield return $"{status}, with {parameters} on {MethodText.Count(statistics.Count, "calibration value")}.";
        if (FitMeasure.Of(result) is { Name: "AAD" } aad)
        {
            yield return $"The mean absolute deviation (AAD) of {statistics.Observable} is {aad.After.Text} after "
                + $"the fit and {aad.Before.Text} before; values near 0 inflate the AARD.";
        }

        if (statistics.AardPercent is not null)
        {
            string before = statistics.AardPercentBefore is { } aard
                ? $", {Percent(aard)} with the {result.Method?.Baseline} parameters"
                : "";
            yield return $"AARD {Percent(statistics.AardPercent)} after the fit{before}.";
        }

        foreach (string line in Bounds(result))
        {
            yield return line;
        }

        if (statistics.HalfBrackets > 0 && statistics.HalfBrackets != statistics.Bounds?.Count)
        {
            string bounds = MethodText.Count(statistics.HalfBrackets, "half-bracket");
            yield return $"The model meets {statistics.HalfBracketsMet} of {bounds} without a partner.";
        }
    }
}

using Fitting.Data;
using Fitting.Optimizers;
using Fitting.Reports.Documents;
using Fitting.Reports.Plots;
using Fitting.Results;

namespace Fitting.Reports.Pages;

/// <summary>The report of one fit.</summary>
public static class FitPage
{
    /// <summary>The report, from the result alone.</summary>
    public static Document Of(FitResult result)
    {
        List<Block> blocks =
        [
            new Paragraph(result.Description?.Title ?? result.Model),
            new Paragraph(Headline(result)),
            new Bullets(Warnings(result), IsWarning: true),
        ];
        if (result.Status != FitStatus.Failed)
        {
            blocks.AddRange([
                new Heading("Parameters"),
                .. FitTables.Parameters(result),
                .. FitTables.Combinations(result),
                new Heading("Agreement with the data"),
                .. FitTables.Deviations(result),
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
            .. FitTables.LeftOut(result, all: false),
        ]);
        return new(result.Name, blocks);
    }

    /// <summary>The pooled AARD of the validation rows of the main observable, if there are any.</summary>
    public static OverallDeviation? Validation(FitResult result) =>
        result.Overall.FirstOrDefault(o =>
            o is { Role: Role.Validation, Averaging: Averaging.Pooled } && o.Observable == result.Statistics?.Observable
        );

    internal static IReadOnlyList<string> Warnings(FitResult result) =>
        [
            .. FitTables.When(
                result.Status == FitStatus.NotConverged,
                $"The fit did not converge: {result.Reason}. The values below are the best found, not an optimum."
            ),
            .. result.Warnings,
        ];

    internal static IEnumerable<Block> ModelBlocks(FitResult result) =>
        result.Description is not { } model
            ? []
            :
            [
                .. FitTables.When(model.Citation is not null, new Paragraph(model.Citation ?? "")),
                .. FitTables.When(model.Equations.Count > 0, new Verbatim(model.Equations)),
                .. FitTables.When(
                    model.Units.ContainsKey("T") || model.Units.ContainsKey("P"),
                    new Paragraph("T is in K and P in bar, unless an equation says otherwise.")
                ),
                new Bullets([
                    .. model.Corrections,
                    .. model.Substitutes.Select(substitute => $"Substitute: {substitute}"),
                ]),
            ];

    private static string Headline(FitResult result) =>
        result.Statistics is not { } s
            ? $"The fit failed: {result.Reason}."
            : $"{(result.Status == FitStatus.Converged ? "Converged" : "Not converged")}, with {MethodText.Count(s.FreeParameters, "free parameter")} on {MethodText.Count(s.Count, "calibration value")}. "
                + $"AARD {Numbers.Decimals(s.AardPercent).Text} % after the fit"
                + (
                    s.AardPercentBefore is null
                        ? "."
                        : $", {Numbers.Decimals(s.AardPercentBefore).Text} % with the {result.Method?.Baseline} parameters."
                )
                + (
                    Validation(result) is { AardPercentBefore: not null } v
                        ? $" On {MethodText.Count(v.Count, "validation value")}: {Numbers.Decimals(v.AardPercent).Text} % after, {Numbers.Decimals(v.AardPercentBefore).Text} % before."
                        : ""
                )
                + string.Concat(
                    result.CrossValidations.Select(cv =>
                        $" In {cv.Method} cross-validation: {Numbers.Decimals(cv.Pooled.AardPercent).Text} %."
                    )
                );
}

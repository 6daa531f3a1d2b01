using System.Text.Json.Nodes;
using Fitting.Optimizers;
using Fitting.Reports.Documents;
using Fitting.Results;

namespace Fitting.Reports.Pages;

/// <summary>The parameters of the fits that one "groupBy" made, side by side.</summary>
internal static class GroupTable
{
    /// <summary>A table for each configured fit that has several groups among the results.</summary>
    public static IEnumerable<Table> Of(IEnumerable<FitResult> results) =>
        results
            .Where(result => result.Status != FitStatus.Failed && result.FreeParameters.Count > 0)
            .Where(result => result.Provenance.Configuration is JsonObject settings && settings["groupBy"] is not null)
            .GroupBy(result => result.Provenance.Configuration!.ToJsonString())
            .Where(groups => groups.Count() > 1)
            .Select(groups => SideBySide([.. groups]));

    private static Table SideBySide(FitResult[] groups)
    {
        ParameterEstimate[] columns = [.. groups.SelectMany(group => group.FreeParameters).DistinctBy(p => p.Name)];
        TableRow Line(FitResult group) =>
            new([
                group.Status == FitStatus.Converged ? group.Name : $"{group.Name} (not converged)",
                FitPage.RowCount(group),
                .. columns.Select(column => Estimate(group.FreeParameters.FirstOrDefault(p => p.Name == column.Name))),
            ]);

        return new(
            "Parameters by group",
            "Each group of rows was fitted on its own. In parentheses is the standard error, in units of the last "
                + "digits; a value without one has none. To compute with a fit, take the values of its own table.",
            ["Fit", "Rows", .. columns.Select(p => p.Unit == "" ? p.Name : $"{p.Name} ({p.Unit})")],
            [.. groups.Select(Line)]
        )
        {
            Glossary = Glossaries.Of(groups[0]),
        };
    }

    private static Cell Estimate(ParameterEstimate? parameter) =>
        parameter is { StandardError: > 0 and double error }
            ? new(Numbers.WithError(parameter.Value, error).Replace('-', '−')) { Style = CellText.Figure }
            : Numbers.Significant(parameter?.Value, 4);
}

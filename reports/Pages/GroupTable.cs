using Fitting.Optimizers;
using Fitting.Reports.Documents;
using Fitting.Results;

namespace Fitting.Reports.Pages;

/// <summary>The parameters of the fits that one "groupBy" made, side by side.</summary>
internal static class GroupTable
{
    // More would not fit across a printed page.
    private const int MostParameters = 4;

    /// <summary>The tables of each configured fit that has several groups.</summary>
    public static IEnumerable<Table> Of(IReadOnlyList<FitResult> results) =>
        results
            .Where(result => result.Status != FitStatus.Failed && result.Provenance.Group is { Count: > 1 })
            .GroupBy(WholeName)
            .SelectMany(groups => SideBySide(groups.Key, [.. groups], Glossaries.Studies(results)));

    /// <summary>The name of the configured fit of which a result is a group; null if it is none.</summary>
    public static string? WholeName(FitResult result) =>
        result.Provenance is { Group: not null, Configuration: { } fit } ? fit["name"]?.ToString() : null;

    /// <summary>Which group a fit is; empty if it is none.</summary>
    public static string Sentence(FitResult result) =>
        result.Provenance.Group is { } group
            ? $"This fit is of the rows with {group}{(group.Count > 1 ? $", one of {group.Count} groups" : "")}."
            : "";

    private static IEnumerable<Table> SideBySide(string? name, FitResult[] fits, Dictionary<string, string> studies)
    {
        FitGroup first = fits[0].Provenance.Group!;
        string[] keys = [.. first.Labels.Keys];
        Cell Label(FitResult fit, string key) =>
            fit.Provenance.Group!.Labels.GetValueOrDefault(key, "") switch
            {
                var study when key == "study" => study,
                var label => new Cell(label) { Style = CellText.Literal },
            };
        TableRow Line(FitResult fit, ParameterEstimate[] columns) =>
            new([
                fit.Status == FitStatus.Converged ? fit.Name : $"{fit.Name} (not converged)",
                .. keys.Select(key => Label(fit, key)),
                FitPage.RowCount(fit),
                .. columns.Select(column => Estimate(fit.FreeParameters.FirstOrDefault(p => p.Name == column.Name))),
            ]);

        string caption =
            "Each group of rows was fitted on its own. In parentheses is the standard error, in units of the last "
            + "digits. A value without one may not be determined by its rows; its fit says why. To compute with a fit, "
            + "take the values of its own table."
            + Absent(first.Count - fits.Length, first.Count);
        return fits.SelectMany(fit => fit.FreeParameters)
            .DistinctBy(parameter => parameter.Name)
            .Chunk(MostParameters)
            .Select(columns => new Table(
                "Parameters by group",
                caption,
                ["Fit", .. keys, "Rows", .. columns.Select(p => p.Unit == "" ? p.Name : $"{p.Name} ({p.Unit})")],
                [.. fits.Select(fit => Line(fit, columns))]
            )
            {
                Subject = name is null ? null : $"fit ‘{name}’",
                Glossary = Glossaries.Of(fits[0], studies),
            });
    }

    private static string Absent(int absent, int all) =>
        absent > 0
            ? $" Of the {all} groups, {MethodText.Count(absent, "is", "are")} not given: too small to fit, failed, or "
                + "left out of this document."
            : "";

    private static Cell Estimate(ParameterEstimate? parameter) =>
        parameter is { StandardError: > 0 and double error }
            ? Numbers.Estimate(parameter.Value, error)
            : Numbers.Significant(parameter?.Value, 4);
}

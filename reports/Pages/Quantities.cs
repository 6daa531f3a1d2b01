using Fitting.Data;
using Fitting.Modelling;
using Fitting.Results;

namespace Fitting.Reports.Pages;

/// <summary>The units and labels of a fit's conditions and observables.</summary>
internal static class Quantities
{
    /// <summary>
    /// The model's unit or, for a formula's own column, the one that its table states; empty for none.
    /// </summary>
    public static string UnitOf(FitResult? result, string name) =>
        result?.Description?.Units.GetValueOrDefault(name) is { Length: > 0 } declared
            ? declared
            : string.Join(
                " or ",
                AsWritten(result).Where(column => column.Name == name).Select(column => column.Unit).Distinct()
            );

    /// <summary>The title of a condition, whose T and P are shown in °C and kbar.</summary>
    public static string TitleOf(FitResult result, string name) =>
        AsWritten(result).Any(column => column.Name == name) && name is not ("T" or "P")
            ? $"{name} ({UnitOf(result, name)})"
            : Display.Title(name);

    /// <summary>The columns that the model got without conversion, and whose header states a unit.</summary>
    public static IEnumerable<ColumnAccount> AsWritten(FitResult? result) =>
        (result?.Provenance.Inputs ?? [])
            .SelectMany(input => input.Columns ?? [])
            .Where(column => column is { IsAsWritten: true, Unit.Length: > 0, Role: not ColumnRole.Error });

    /// <summary>A label is stored as a condition of 1, with a name such as batch[A].</summary>
    public static bool IsMark(string condition) => condition.EndsWith(']');

    /// <summary>The columns whose labels these conditions mark.</summary>
    public static IEnumerable<string> LabelColumns(IEnumerable<string> conditions) =>
        conditions.Where(IsMark).Select(mark => mark.Split('[')[0]).Distinct();

    /// <summary>A row's label in a column; null if it has none.</summary>
    public static string? LabelOf(Conditions conditions, string column) =>
        RowLabels.In(conditions.Only(name => conditions[name] != 0), column);
}

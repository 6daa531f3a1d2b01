using Fitting.Data;

namespace Fitting.Datasets.Reading;

/// <summary>The plan of a table in the form in which users see it.</summary>
internal static class Accounts
{
    /// <summary>One for each column that has a header or a cell.</summary>
    public static List<ColumnAccount> Of(ColumnPlan plan, IReadOnlyList<Observation> rows) =>
        [
            .. plan
                .Columns.Where(column => column.Written.Length > 0 || plan.CellsOf(column).Any(cell => cell.Length > 0))
                .Select(column => Of(column, plan, rows)),
        ];

    /// <summary>How a column of weights acts.</summary>
    public static string OfWeights(IReadOnlyList<Observation> rows)
    {
        double least = rows.Min(row => row.Weight);
        double greatest = rows.Max(row => row.Weight);
        return least == greatest
            ? Invariant($"it weighs the fit, with {least:G6} for every row")
            : Invariant($"it weighs the fit, from {least:G6} to {greatest:G6}");
    }

    private static ColumnAccount Of(Column column, ColumnPlan plan, IReadOnlyList<Observation> rows)
    {
        bool splitsParameter = column.Use == Use.Unused && plan.Options.Labels.Contains(column.Name);
        bool groupsRows = column.Use == Use.Unused && plan.Options.GroupedBy.Contains(column.Name);
        bool isLabel =
            column.Use == Use.Unused
            && column.Header.Length > 0
            && plan.Extras.Exists(extra => extra.Column == column)
            && !column.Content.HasNumbers
            && column.Content.HasText;
        ColumnRole role = column.Use switch
        {
            Use.Condition => ColumnRole.Condition,
            Use.Solute or Use.SoluteAmount or Use.FluidText or Use.FluidCheck or Use.UnknownSolute => ColumnRole.Solute,
            Use.SolidText => ColumnRole.Solid,
            Use.Measured or Use.Weighing or Use.Bounds => ColumnRole.Measured,
            Use.Error => ColumnRole.Error,
            _ => isLabel || splitsParameter || groupsRows || column.Use == Use.Meta
                ? ColumnRole.Label
                : ColumnRole.Unused,
        };
        string reason =
            column.Use == Use.Meta ? OfMeta(column.Name, rows)
            : splitsParameter ? "a parameter has a value for each of its labels"
            : groupsRows ? "the rows are grouped by it"
            : isLabel ? "text that rows can be selected by"
            : column.Reason;
        bool isAsWritten = column is { Use: Use.Condition or Use.Measured, Unit: null };
        if (isAsWritten && column.Meaning.UnitText.Length > 0)
        {
            reason += "; taken as written, with no conversion";
        }

        bool hasName = column.Use is Use.Condition or Use.Solute or Use.Measured or Use.Error or Use.Meta;
        return new(
            column.Written.Length > 0 ? column.Written : column.Title,
            role,
            hasName || splitsParameter || groupsRows ? column.Name
                : column.Use == Use.Bounds ? "the kind of bound"
                : "",
            column.Meaning.UnitText,
            column.IsRenamed && column.Use != Use.Ignored ? $"renamed to '{column.Header}': {reason}" : reason
        )
        {
            IsAsWritten = isAsWritten,
        };
    }

    private static string OfMeta(string name, IReadOnlyList<Observation> rows) =>
        name switch
        {
            Fields.Weight => OfWeights(rows),
            Fields.Study => "it names the study",
            Fields.Run => "it names the run",
            Fields.Exclude => "it leaves rows out",
            Fields.Note => "a remark",
            _ => "it tells where the value came from",
        };
}

using Fitting.Datasets.Substances;

namespace Fitting.Datasets.Reading;

/// <summary>
/// Warns of a run that is used though its table says that it went wrong. It stays in, since only its author knows
/// whether the value suffered.
/// </summary>
internal sealed class MishapCheck(ColumnPlan plan)
{
    private readonly Column[] remarks = Array.FindAll(plan.Columns, column =>
        column.IsMeta(Fields.Note)
        || (
            column.Use is Use.Unused or Use.SolidText or Use.FluidText
            && (column.Meaning.Kind == HeaderKind.Meta || column.Content.Texts.Any(Mishap.IsToldIn))
        )
    );

    public void Apply(RowReading row)
    {
        // Of a stored study, this was said when it was added.
        if (plan.IsLenient || row.Gap is not null)
        {
            return;
        }

        foreach (Column column in remarks)
        {
            Check(row, row[column], column);
        }

        Check(row, row.Row.Comment ?? "", null);
        if (plan.Text.OnMishap(row.Row) is { } line)
        {
            Warn(row, Invariant($"its footnote in line {line} says that the run went wrong"));
        }
    }

    private static void Check(RowReading row, string text, Column? column)
    {
        if (Mishap.IsToldIn(text))
        {
            Warn(row, $"{Column.Describe(column)} says '{Names.Shorten(text)}'");
        }
    }

    private static void Warn(RowReading row, string what) =>
        row.Remark($"{what}, but the row is used. To leave it out, give the reason in a column headed 'exclude'.");
}

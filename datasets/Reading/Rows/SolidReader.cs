using Fitting.Chemistry;
using Fitting.Datasets.Substances;

namespace Fitting.Datasets.Reading;

/// <summary>The solid of a row: from a column, else from a header, else from a heading or the title.</summary>
internal sealed class SolidReader(ColumnPlan plan)
{
    private readonly List<Substance> dissolved = plan.Dissolved;
    private readonly Dictionary<(SolidColumn, string), string?> names = [];
    private readonly Column? notes = plan.IsAboutFluids && !plan.IsExport ? plan.Meta(Fields.Note) : null;

    /// <summary>Null if nothing names one.</summary>
    /// <param name="inHeader">The solid that the header of the measured column names.</param>
    public string? Read(RowReading row, Mineral? inHeader)
    {
        string? solid = FromColumns(row);
        if (solid is null && inHeader is not null)
        {
            return inHeader.IsQuartz ? null : inHeader.Name;
        }

        return solid ?? FromNote(row) ?? FromCaption(row);
    }

    private string? FromColumns(RowReading row)
    {
        string? solid = null;
        foreach (SolidColumn column in plan.Solids)
        {
            string cell = row[column.Column];
            if (!names.TryGetValue((column, cell), out string? name))
            {
                names[(column, cell)] = name = column.NameIn(cell);
            }

            solid = solid is null || name is null || name == solid ? solid ?? name : $"{solid} + {name}";
        }

        return solid;
    }

    // A remark that is nothing but the name of another form of what dissolves. A bare "glass" is a quench product.
    private string? FromNote(RowReading row)
    {
        if (notes is null || row[notes] is not { Length: > 0 and < 40 } note || Mineral.MentionedIn(note).Count == 0)
        {
            return null;
        }

        Mineral? mineral = note.Contains("quench", StringComparison.OrdinalIgnoreCase) ? null : Mineral.Named(note);
        if (mineral is not { IsQuartz: false } || !dissolved.Exists(mineral.IsReportedAs))
        {
            return null;
        }

        row.Remark($"the solid is taken to be {mineral.Name}, which the note names.");
        return mineral.Name;
    }

    private string? FromCaption(RowReading row)
    {
        if (plan.Text.OnSolid(row.Row.Line) is not { Solids.Count: > 0 } caption)
        {
            return null;
        }

        var fitting = caption.Solids.Where(mineral => dissolved.Exists(mineral.IsReportedAs)).ToList();
        if (fitting.Count > 1)
        {
            string minerals = string.Join(" and ", fitting.Select(mineral => mineral.Name));
            row.LeaveOutAloud(
                $"line {caption.Line} names {minerals}, and no column says which a row is about",
                $"Add a column headed 'solid', or say --ignore \"line {caption.Line}\"."
            );
        }

        if (fitting is not [{ IsQuartz: false } only])
        {
            return null;
        }

        row.Remark($"the solid is taken to be {only.Name}, which line {caption.Line} names.");
        return only.Name;
    }
}

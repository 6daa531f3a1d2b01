using Fitting.Datasets.Substances;

namespace Fitting.Datasets.Reading;

internal enum SolidColumnKind
{
    /// <summary>Its header says so, and whatever a cell holds is the solid.</summary>
    Declared,

    /// <summary>It is known by the minerals in its cells.</summary>
    Recognised,

    /// <summary>It lists run products, among which glass is quenched solute.</summary>
    Products,
}

/// <summary>A column that names the solid.</summary>
internal sealed record SolidColumn(Column Column, SolidColumnKind Kind)
{
    /// <summary>The solid that a cell names; null for none.</summary>
    public string? NameIn(string written)
    {
        string cell = FluidText.WithoutFluid(written);
        if (NumberCell.IsMissing(cell) || Mineral.NamesNone(cell))
        {
            return null;
        }

        // "Rutile-free quartz" is quartz.
        cell = Absence.RemoveFrom(cell) is var present && Mineral.MentionedIn(present).Count > 0 ? present : cell;
        if (Kind == SolidColumnKind.Declared)
        {
            return Mineral.Described(cell)?.Name ?? cell.ToLowerInvariant();
        }

        if (Kind == SolidColumnKind.Products ? OtherMinerals.AreAmongProducts(cell) : NamesOthers(cell))
        {
            return cell.ToLowerInvariant();
        }

        List<Mineral> found = Mineral.Named(cell) is { } only ? [only] : Mineral.MentionedIn(cell);
        found.RemoveAll(mineral => mineral.IsAmorphous && Kind == SolidColumnKind.Products);
        return found.Count > 0 ? string.Join(" + ", found.Select(mineral => mineral.Name)) : null;
    }

    /// <summary>Whether a cell names a mineral whose formula is not known, and not as the source of another.</summary>
    public static bool NamesOthers(string cell) =>
        OtherMinerals.AreAbbreviated(cell)
        || OtherMinerals.MentionedIn(cell).Count > 0
            && (
                OtherMinerals.AreListed(cell) || (HeaderText.Words(cell).Length <= 3 && Mineral.MentionedIn(cell) is [])
            );
}

/// <summary>Finds the columns that name the solid.</summary>
internal static class SolidColumns
{
    /// <summary>Those whose header says so; failing that, those whose cells do.</summary>
    public static List<SolidColumn> Find(ColumnPlan plan)
    {
        var candidates = plan.Open.FindAll(column =>
            column.Meaning.Kind == HeaderKind.Plain
            && !plan.Options.IsCondition(column.Name)
            && !plan.Options.Observables.Contains(column.Name)
        );
        var declared = candidates.FindAll(column => Vocabulary.Solid.Heads(column) && column.Content.HasText);
        if (declared.Count > 0)
        {
            return
            [
                new(declared.Find(column => column.Header == Fields.Solid) ?? declared[0], SolidColumnKind.Declared),
            ];
        }

        bool NamesMinerals(Column column) =>
            !column.IsRenamed
            && !plan.IsExport
            && !Vocabulary.Apparatus.Mentions(column)
            && (
                column.Content.Texts.Any(cell => Mineral.MentionedIn(cell).Count > 0 || IsNameAlone(cell, column))
                || column.Content.Texts.Any(
                    Vocabulary.Products.Mentions(column) ? OtherMinerals.AreAmongProducts : SolidColumn.NamesOthers
                )
            );

        static bool IsNameAlone(string cell, Column column) =>
            (
                cell.StartsWith("amorph", StringComparison.OrdinalIgnoreCase)
                || (cell.Length == 3 && Vocabulary.Products.Mentions(column))
            ) && Mineral.Named(cell) is not null;

        List<SolidColumn> found = [];
        foreach (Column column in candidates)
        {
            if (Vocabulary.Material.Heads(column) && !column.Content.Texts.All(Mineral.NamesNone))
            {
                found.Add(new(column, SolidColumnKind.Declared));
            }
            else if (NamesMinerals(column))
            {
                found.Add(
                    new(
                        column,
                        Vocabulary.Products.Mentions(column) ? SolidColumnKind.Products : SolidColumnKind.Recognised
                    )
                );
            }
        }

        return found;
    }

    public static List<SolidColumn> Assign(List<SolidColumn> solids)
    {
        foreach (var (column, kind) in solids)
        {
            column.Assign(
                Use.SolidText,
                kind == SolidColumnKind.Declared ? "it names the solid" : "its cells name minerals"
            );
        }

        return solids;
    }
}

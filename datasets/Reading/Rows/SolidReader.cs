using Fitting.Chemistry;
using Fitting.Datasets.Substances;

namespace Fitting.Datasets.Reading;

/// <summary>The solid of a row: from a column, else from a header, else from a heading or the title.</summary>
internal sealed class SolidReader(ColumnPlan plan)
{
    private const int MostWordsOfAName = 3;

    private readonly List<Substance> dissolved = plan.Dissolved;
    private readonly Mineral? weighed = plan.Weighings?.Solid ?? WeighedSolid(plan);
    private readonly Dictionary<(SolidColumn, string), string?> names = [];

    // "Solubility (wt%)" and "weight loss (mg)" suit any solid.
    private readonly bool namesNoSubstance = plan.Weighings is { AreTheMeasurement: true } weighings
        ? weighings.NamedFormula is null
        : plan.Measured.Exists(scales => scales[0].Meaning is { IsSolubility: true, Substance: null });

    /// <summary>Null if nothing names one.</summary>
    /// <param name="measured">The column of the value, whose header may name it.</param>
    public string? Read(RowReading row, Column? measured)
    {
        Mineral? inHeader = measured?.Meaning.Solid ?? weighed;
        string? solid = FromColumns(row);
        if (solid is null && inHeader is not null)
        {
            return inHeader.IsQuartz ? null : inHeader.Name;
        }

        return solid ?? FromRemarks(row) ?? FromCaption(row);
    }

    // "Cristobalite in (mg)" names the solid even where no solubility follows from it.
    private static Mineral? WeighedSolid(ColumnPlan plan)
    {
        var named = plan
            .Columns.Where(column => column is { Use: Use.Unused, Meaning.Kind: HeaderKind.Mass })
            .Select(column => column.Meaning.Solid)
            .OfType<Mineral>()
            .Where(mineral => plan.Dissolved.Exists(mineral.IsReportedAs));
        return named.Distinct().ToList() is [var only] ? only : null;
    }

    private static string Taken(RowReading row, string solid, string source)
    {
        row.Remark($"the solid is taken to be {solid}, which {source} names.");
        return solid;
    }

    private static void Mention(RowReading row, string mineral, string source) =>
        row.Remark($"{source} speaks of {mineral}. If that is the solid, say so in a column headed 'solid'.");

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

    private string? FromRemarks(RowReading row)
    {
        foreach (Column column in plan.FreeTexts)
        {
            if (FromRemark(row, row[column], column) is { } solid)
            {
                return solid;
            }
        }

        return plan.IsAboutFluids && row.Row.Comment is { } comment ? FromRemark(row, comment, null) : null;
    }

    // A remark or a label that describes another form of what dissolves. A bare "glass" is a quench product.
    private string? FromRemark(RowReading row, string text, Column? column)
    {
        if (Prose.IsRunLabel(text))
        {
            return null;
        }

        if (OtherMinerals.AddedIn(text) is { } added)
        {
            row.LeaveOutAloud(
                $"{Column.Describe(column)} says that {added} was added, which may have dissolved too",
                "Name the solids in a column headed 'solid', or ignore that text."
            );
        }

        text = Absence.RemoveFrom(text);
        string? first = Mineral.MentionedIn(text).Find(IsOtherForm)?.Name
            ?? OtherMinerals.MentionedIn(text).FirstOrDefault();
        if (first is null || Prose.IsAboutSomethingElse(text))
        {
            return null;
        }

        string source = Column.Describe(column);
        if (OtherMinerals.AreListed(text))
        {
            return Taken(row, text.ToLowerInvariant(), source);
        }

        if (
            Mineral.Described(FluidText.WithoutFluid(text)) is { } described
            && HeaderText.Words(text).Length <= MostWordsOfAName
        )
        {
            return Taken(row, described.Name, source);
        }

        Mention(row, first, source);
        return null;
    }

    private bool IsOtherForm(Mineral mineral) =>
        !mineral.IsQuartz && (namesNoSubstance || dissolved.Exists(mineral.IsReportedAs));

    private string? FromCaption(RowReading row)
    {
        IReadOnlyList<Caption> captions = plan.Text.OnSolid(row.Row);
        for (int i = 0; i < captions.Count; i++)
        {
            Caption caption = captions[i];
            if (caption.Assemblage is { } assemblage)
            {
                return Taken(row, assemblage, caption.Place);
            }

            var fitting = caption.Solids.Where(mineral => dissolved.Exists(mineral.IsReportedAs)).ToList();
            if (fitting.Count > 0)
            {
                foreach (string other in caption.Others)
                {
                    Mention(row, other, caption.Place);
                }

                return FromCaption(row, caption, fitting);
            }

            if (caption.Solids.Count > 0 && (namesNoSubstance || caption.SpeaksOfSolubility))
            {
                return FromCaption(row, caption, [.. caption.Solids]);
            }

            if (caption.Others.Count > 0)
            {
                return Taken(row, string.Join(" + ", caption.Others), caption.Place);
            }
        }

        return null;
    }

    private static string? FromCaption(RowReading row, Caption caption, List<Mineral> minerals)
    {
        if (minerals.Count > 1)
        {
            row.LeaveOutAloud(
                $"{caption.Place} names {string.Join(" and ", minerals.Select(mineral => mineral.Name))}, and no "
                    + "column says which a row is about",
                $"Add a column headed 'solid', or {caption.HowToOverrule}."
            );
        }

        return minerals is [{ IsQuartz: false } only] ? Taken(row, only.Name, caption.Place) : null;
    }
}

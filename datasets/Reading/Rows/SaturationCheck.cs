using System.Text.RegularExpressions;
using Fitting.Chemistry;
using Fitting.Datasets.Substances;

namespace Fitting.Datasets.Reading;

/// <summary>
/// Leaves out a run of which the table says that none of the solid was left. Its fluid could have held more, so its
/// value is a lower bound and no solubility.
/// </summary>
internal sealed partial class SaturationCheck(ColumnPlan plan)
{
    private const string Remedy = "If all of the solid dissolved, write the value as a lower bound, with >.";

    private readonly List<Substance> dissolved = plan.Dissolved;
    private readonly Dictionary<(Column, string), bool> verdicts = [];
    private readonly Column[] described = plan.IsExport
        ? []
        : Array.FindAll(plan.Columns, column =>
            column is { Use: Use.Unused or Use.SolidText or Use.FluidText, IsRenamed: false, Content.HasText: true }
        );

    /// <summary>For a row whose solubility is given as a point.</summary>
    public void Apply(RowReading row)
    {
        if (!plan.IsAboutFluids || plan.Bounds is not null)
        {
            return;
        }

        foreach (Column column in described)
        {
            if (!verdicts.TryGetValue((column, row[column]), out bool lacksSolid))
            {
                verdicts[(column, row[column])] = lacksSolid = LacksSolid(column, row[column]);
            }

            LeaveOutIf(lacksSolid, row, column, row[column]);
        }

        foreach (Column column in plan.FreeTexts)
        {
            LeaveOutIf(Says(row[column]), row, column, row[column]);
        }

        LeaveOutIf(Says(row.Row.Comment ?? ""), row, null, row.Row.Comment ?? "");
        if (plan.Text.OnSaturation(row.Row) is { } caption)
        {
            row.LeaveOutAloud($"{caption.Place} says that the fluid may not be saturated", Remedy);
        }
    }

    private static void LeaveOutIf(bool lacksSolid, RowReading row, Column? column, string text)
    {
        if (lacksSolid)
        {
            row.LeaveOutAloud(
                $"{Column.Describe(column)} says '{Names.Shorten(text)}', so the fluid may not be saturated",
                Remedy
            );
        }
    }

    private bool LacksSolid(Column column, string cell)
    {
        bool listsProducts =
            plan.Solids.Contains(new(column, SolidColumnKind.Products)) && !Vocabulary.Byproducts.Mentions(column);
        return Says(cell)
            || (listsProducts && NoCrystals().IsMatch(cell))
            || (IsSolidLeft().IsMatch(string.Join(' ', HeaderText.Words(column.Header))) && No().IsMatch(cell));
    }

    private bool Says(string text) =>
        !Prose.IsRunLabel(text)
        && (Prose.SaysUndersaturated(text) || Absence.NamesIn(text).Select(Mineral.Named).Any(IsTheSolid));

    // "No cristobalite" says nothing against a run with quartz.
    private bool IsTheSolid(Mineral? mineral) =>
        mineral is { IsAmorphous: false }
        && dissolved.Exists(mineral.IsReportedAs)
        && (
            mineral.IsQuartz
                ? plan.NamedSolids is [] || plan.NamedSolids.Contains(mineral)
                : plan.NamedSolids is [var only] && only == mineral
        );

    [GeneratedRegex(
        @"\A(?:(?:none|nil|fluid|f|fl|vapou?r|v|glass|gl|quench|roe|melt|liquid|l|only|and)\b[ +,.]*)+\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NoCrystals();

    [GeneratedRegex(
        @"\A(?:(?:quartz|qtz|qz|silica|crystals?|solid) (?:present|left|remain\w*|saturat\w+)|saturated|saturation)"
            + @" ?\??(?: y n| yes no)?\z"
    )]
    private static partial Regex IsSolidLeft();

    [GeneratedRegex(@"\A(?:no?|false)\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex No();
}

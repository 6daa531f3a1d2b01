using System.Text.RegularExpressions;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>
/// Columns that stand in for a weighing: water by volume, and the solid's change of mass. They count only where the
/// table has no more direct figure, since beside one they may as well be of the capsule or of a dilution.
/// </summary>
internal static partial class IndirectWeighings
{
    /// <summary>Gives such columns the meaning of the weighing that the table lacks.</summary>
    /// <exception cref="InputException">The table needs one that has no sure meaning.</exception>
    public static void Recognise(ColumnPlan plan)
    {
        if (plan.Measured.Count > 0 || plan.Open.Exists(MayBeAnAnalysis))
        {
            return;
        }

        bool Has(Weighed what) => plan.Open.Exists(column => column.Meaning.Weighed == what);
        bool HasLoss() => Has(Weighed.SolidLost) || (Has(Weighed.SolidBefore) && Has(Weighed.SolidAfter));

        if (!HasLoss())
        {
            RecogniseChange(plan);
        }

        if (HasLoss() && !Has(Weighed.Water) && !Has(Weighed.Fluid))
        {
            RecogniseVolume(plan);
        }
    }

    private static bool MayBeAnAnalysis(Column column) =>
        column.Meaning.IsSolubility
        || (
            column.Meaning.Kind == HeaderKind.Plain
            && Unit.Find(HeaderText.Key(column.Meaning.UnitText)) is { IsAmount: true }
        );

    private static void RecogniseChange(ColumnPlan plan)
    {
        foreach (var (column, meaning) in Respelt(plan, Change(), " loss "))
        {
            if (meaning.Weighed != Weighed.SolidLost)
            {
                continue;
            }

            if (plan.CellsOf(column).Any(cell => NumberCell.TryParse(cell, plan.Style)?.Value > 0))
            {
                throw new InputException(
                    null,
                    $"The column '{column.Title}' has values above 0, which may be losses or gains.",
                    ColumnPlan.HowToSettle(
                        column,
                        $"the header 'weight loss ({meaning.Unit!.Name})' if they are losses"
                    )
                );
            }

            column.Meaning = meaning with { IsChange = true, UnitText = meaning.Unit!.Name };
        }
    }

    private static void RecogniseVolume(ColumnPlan plan)
    {
        foreach (var (column, meaning) in Respelt(plan, Microlitres(), "mg"))
        {
            if (meaning.Weighed == Weighed.Water)
            {
                column.Meaning = meaning with { Unit = Unit.WaterMicrolitre, UnitText = Unit.WaterMicrolitre.Name };
            }
            else if (meaning.Weighed == Weighed.Fluid)
            {
                throw new InputException(
                    null,
                    $"The column '{column.Title}' is a volume, which gives no mass without the fluid's density.",
                    "Give the mass, under 'fluid (mg)'; or, if it is pure water, say "
                        + $"--rename \"{column.Written}=H2O (µl)\"."
                );
            }
        }
    }

    // The columns that are not understood, but would be masses with another word in their header.
    private static IEnumerable<(Column Column, HeaderMeaning Meaning)> Respelt(
        ColumnPlan plan,
        Regex word,
        string other
    )
    {
        foreach (Column column in plan.Open.Where(column => column.Meaning.Kind == HeaderKind.Plain))
        {
            if (
                word.IsMatch(column.Header)
                && HeaderParser.Parse(word.Replace(column.Header, other)) is { Kind: HeaderKind.Mass } meaning
            )
            {
                yield return (column, meaning);
            }
        }
    }

    [GeneratedRegex(@"(?<!\p{L})(?i:change(?: in)?|delta)(?!\p{L})|[Δ∆]", RegexOptions.CultureInvariant)]
    private static partial Regex Change();

    [GeneratedRegex(@"(?<!\p{L})(?i:[µμu]l|microlit(?:re|er)s?)(?!\p{L})", RegexOptions.CultureInvariant)]
    private static partial Regex Microlitres();
}

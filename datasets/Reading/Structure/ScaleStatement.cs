using System.Text.RegularExpressions;
using Fitting.Chemistry;
using Fitting.Datasets.Substances;

namespace Fitting.Datasets.Reading;

/// <summary>A title or footnote that says that the values are not what their header makes them.</summary>
internal static partial class ScaleStatement
{
    public static void Refuse(ColumnPlan plan, TableLayout layout)
    {
        Column[] measured = [.. plan.Measured.SelectMany(scales => scales)];
        if (plan.IsLenient || measured.Length == 0)
        {
            return;
        }

        foreach (RawRow line in layout.Titles.Concat(layout.Asides))
        {
            if (IsScaled(line.Text, plan) || IsCountedOtherwise(line.Text, measured))
            {
                throw new InputException(
                    null,
                    $"Line {line.Line} ('{Names.Shorten(line.Text)}') may change what the values mean, and no header "
                        + "says so.",
                    "Put the factor or the formula in the header, as in 'x_SiO2 × 10³' or 'Si (ppm)'. If the line "
                        + $"changes nothing, say --ignore \"line {line.Line}\"."
                );
            }
        }
    }

    private static bool IsScaled(string text, ColumnPlan plan) =>
        Factor().IsMatch(text) && Array.TrueForAll(plan.Columns, column => column.Meaning.Power == 0);

    // Moles of Si are moles of SiO2, but their masses differ.
    private static bool IsCountedOtherwise(string text, Column[] measured) =>
        Substance.Parse(CountedAs().Match(Formulas.Flatten(text)).Groups["formula"].Value) is { } stated
        && Array.Exists(measured, column =>
            column is { Meaning: { IsSolubility: true, Substance: { } headed }, Unit: { } unit }
            && headed.MolesOf(stated) is { } moles
            && (unit.IsByMass || moles != 1)
        )
        && !Array.Exists(measured, column => (column.Meaning.ReportedAs ?? column.Meaning.Substance) == stated);

    [GeneratedRegex(
        @"\b(?:multiplied|divided|scaled) by (?:a factor of )?(?:10|1,000|1e)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Factor();

    [GeneratedRegex(
        @"\b(?:reported|given|expressed|listed|are|is) as (?:elemental |total |ppm )?(?<formula>[A-Z][A-Za-z0-9]*)\b"
    )]
    private static partial Regex CountedAs();
}

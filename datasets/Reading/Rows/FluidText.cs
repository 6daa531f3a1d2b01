using System.Text.RegularExpressions;
using Fitting.Chemistry;
using Fitting.Common;
using Fitting.Datasets.Substances;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>A fluid described in words, such as "H2O", "H2O-CO2" or "0.5 m NaOH + 10 wt% NaCl".</summary>
/// <param name="Amounts">The solutes whose amounts it gives.</param>
/// <param name="Named">Those that it only names.</param>
/// <param name="SaysBrine">Whether it says that there is a salt, but not which.</param>
internal sealed partial record FluidText(
    IReadOnlyList<SoluteAmount> Amounts,
    IReadOnlyList<Substance> Named,
    bool SaysBrine
)
{
    public bool IsPureWater => Amounts.Count + Named.Count == 0 && !SaysBrine;

    /// <summary>Null unless every word is understood.</summary>
    /// <param name="dissolved">What the solid gives off, which is no solute in "SiO2-H2O".</param>
    public static FluidText? Parse(string cell, DecimalStyle style, IReadOnlyList<Substance> dissolved)
    {
        List<SoluteAmount> amounts = [];
        List<Substance> named = [];
        bool saysBrine = false;
        bool givesWater = false;
        foreach (string written in Separator().Split(Formulas.Flatten(CsvText.Unguard(cell))))
        {
            saysBrine |= Brine().IsMatch(written);
            string part = Brine()
                .Replace(Filler().Replace(written, ""), "")
                .Replace("()", "", StringComparison.Ordinal)
                .Trim(' ', '.');
            Substance? substance =
                part.Equals("water", StringComparison.OrdinalIgnoreCase) || part is "h2o" or "H20"
                    ? Substance.Water
                    : Formulas.Named(part) ?? Mineral.Named(part)?.Formula;
            if (
                part.Length == 0
                || substance == Substance.Water
                || (substance is not null && dissolved.Any(own => own.MolesOf(substance) is not null))
            )
            {
                continue;
            }

            if (substance is not null)
            {
                named.Add(substance);
            }
            else if (AmountIn(part, style) is not { } amount)
            {
                return null;
            }
            else if (amount.Formula == Substance.Water.Formula)
            {
                givesWater |= amount.Amount < 1;
            }
            else
            {
                amounts.Add(amount);
            }
        }

        bool isComplete =
            (!givesWater || amounts.Count > 0) && amounts.DistinctBy(amount => amount.Formula).Count() == amounts.Count;
        return isComplete ? new(amounts, named, saysBrine && amounts.Count + named.Count == 0) : null;
    }

    /// <summary>The solutes that a cell plainly puts in a fluid, under a header that says nothing of fluids.</summary>
    public static List<string> SolutesIn(string cell, DecimalStyle style)
    {
        // Codes such as PC2 or CS2 parse as formulas too.
        static bool IsBelievable(Substance substance) =>
            substance.IsSoluble
            && !substance.IsElement
            && (Formulas.UsualSolutes.Contains(substance) || substance.Formula.Any(char.IsLower));

        if (!Prose.MayNameASolute(cell))
        {
            return [];
        }

        List<string> found = Prose.SolutesIn(cell);
        if (found.Count == 0 && Parse(cell, style, []) is { } fluid)
        {
            found.AddRange(fluid.Amounts.Where(amount => amount.Amount > 0).Select(amount => amount.Formula));
            found.AddRange(fluid.Named.Where(IsBelievable).Select(substance => substance.Formula));
        }

        return found;
    }

    /// <summary>A text such as "Qtz + H2O + NaCl" without the parts that are the fluid.</summary>
    public static string WithoutFluid(string cell)
    {
        string[] parts = Separator().Split(cell);
        var kept = parts
            .Where(part =>
                Parse(part, new('.'), []) is not { } fluid || fluid.Named.Any(substance => !substance.IsSoluble)
            )
            .ToList();
        return kept.Count == parts.Length ? cell : string.Join(" + ", kept.Select(part => part.Trim()));
    }

    // Without its number, "0.5 m NaOH" is a header.
    private static SoluteAmount? AmountIn(string part, DecimalStyle style)
    {
        if (Number().Matches(part) is not [var number] || NumberCell.TryParse(number.Value, style) is not { } cell)
        {
            return null;
        }

        string header = part.Remove(number.Index, number.Length).Insert(number.Index, " ").Trim();
        return
            HeaderParser.Parse(header)
                is {
                    Kind: HeaderKind.Amount,
                    Problem: null,
                    Power: 0,
                    ReportedAs: null,
                    Substance: { } substance,
                    Unit: { } unit
                }
            && !(unit.IsFraction && unit.ToBase(cell.Value) > 1)
            ? SoluteAmount.Of(substance.Formula, unit.Dimension, unit.ToBase(cell.Value))
            : null;
    }

    [GeneratedRegex(
        @"\+|;|&|,(?![0-9])| (?:and|in|with) |(?<![eE=]|kg| |[mM]illi)[-–](?=\p{Lu}|[0-9.]+ ?\p{L}|water)| [-–] |/(?=\p{Lu})(?!Kg|L\b)"
    )]
    private static partial Regex Separator();

    [GeneratedRegex(
        @"(?<![\p{L}/])(?:pure|ultra-?pure|(?:(?:doubl|tripl)[ey][- ]|twice[- ])?distilled|de-?ioni[sz]ed|DI"
            + @"|milli-?Q|aqueous|aq|(?<!kg |g )solution|soln|fluid|only|none|nil"
            + @"|liquid|vapou?r|steam|supercritical|mixture|\Ain)(?!\p{L})",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Filler();

    [GeneratedRegex(@"\b(?:brine|saline)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Brine();

    [GeneratedRegex(@"(?<![\p{L}0-9.,)-])(?:[0-9]+(?:[.,][0-9]+)?|\.[0-9]+)(?:[eE]-?[0-9]+)?")]
    private static partial Regex Number();
}

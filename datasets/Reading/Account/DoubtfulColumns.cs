using System.Text.RegularExpressions;
using Fitting.Chemistry;
using Fitting.Datasets.Substances;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>
/// Looks at the columns that are not understood for any sign that they change the meaning of a row. The test is for
/// signs of chemistry, not for known headers: a column that nobody foresaw is stopped by what it mentions.
/// </summary>
internal sealed partial class DoubtfulColumns(ColumnPlan plan)
{
    private readonly List<Substance> dissolved = plan.Dissolved;

    /// <summary>
    /// Refuses the table; or, where it must open, leaves out the rows that have anything in such a column.
    /// </summary>
    public static void Settle(ColumnPlan plan)
    {
        var judge = new DoubtfulColumns(plan);
        List<(Column Column, string Doubt)> doubtful = [];
        foreach (Column column in plan.Open.Where(column => !plan.Options.Labels.Contains(column.Header)))
        {
            if ((AboutBounds(column) ?? judge.AboutFluid(column)) is { } doubt && !column.Content.HasNothing)
            {
                doubtful.Add((column, doubt));
                column.Assign(Use.UnknownSolute, "not understood, so rows with anything in it are left out");
            }
        }

        if (doubtful.Count > 0 && !plan.IsLenient)
        {
            Column first = doubtful[0].Column;
            string units = first.Meaning.Problem is null ? "" : $" Units: {Unit.Choices(unit => unit.IsAmount)}.";
            throw new InputException(
                null,
                string.Join(' ', doubtful.Select(entry => entry.Doubt)),
                ColumnPlan.HowToSettle(
                    first,
                    "a header with a formula and the unit that its cells really have, such as 'NaCl (wt%)'"
                ) + units
            );
        }
    }

    private static string NotUnderstood(Column column, string sign) =>
        $"The column '{column.Title}' is not understood, and {sign}.";

    private static string? AboutBounds(Column column)
    {
        HashSet<string> cells = column.Content.Texts;
        bool hasSigns = !column.Content.HasNumbers && cells.All(cell => cell is "=" or "<" or ">" or "≤" or "≥");
        return hasSigns && cells.Any(cell => cell != "=")
            ? NotUnderstood(
                column,
                "its < and > may make bounds of the values beside it (write them in one cell, as >0.17)"
            )
            : null;
    }

    private string? AboutFluid(Column column)
    {
        if (!plan.IsAboutFluids || column.Meaning.Kind is HeaderKind.State or HeaderKind.Error)
        {
            return null;
        }

        bool hasAmountUnit = column.Meaning is { Kind: HeaderKind.Amount, Problem: null } || HasUnitOfAmount(column);
        if (Vocabulary.Apparatus.Mentions(column) && !hasAmountUnit && !PartialPressure().IsMatch(column.Header))
        {
            return null;
        }

        if (Unaccounted(column).FirstOrDefault() is { } substance)
        {
            return column.Meaning.Problem?.Cause
                ?? NotUnderstood(column, $"it may mean that the fluid holds {substance}");
        }

        // Masses that were carried along have lost their units.
        if (plan.IsExport && HeaderParser.Parse($"{column.Header} (mg)").Weighed is Weighed.Water or Weighed.Fluid)
        {
            return null;
        }

        if (WaterShare().IsMatch(HeaderText.Key(column.Header)))
        {
            return NotUnderstood(column, "it may mean that the fluid is not pure water");
        }

        var mentioned = Mentioned(column).Where(each => each != Substance.Water).ToList();
        bool isMass =
            column.Meaning.Kind == HeaderKind.Mass
            || Unit.Find(HeaderText.Key(HeaderText.Split(column.Header).Unit))?.Dimension == Dimension.Mass;
        if (
            plan.Weighings is { AreTheMeasurement: true }
            && isMass
            && (mentioned.Exists(IsDissolved) || HeaderText.Words(column.Header).Contains("powder"))
        )
        {
            return NotUnderstood(column, "it may be more of the solid, which would count towards the solubility");
        }

        if (mentioned.Count > 0 || column.Meaning.IsSolubility)
        {
            bool isRival =
                hasAmountUnit
                && mentioned.Exists(IsDissolved)
                && Vocabulary.Outcome.Mentions(column)
                && plan.Measured.Count > 0;
            return isRival
                ? NotUnderstood(column, $"it may be the solubility in place of '{plan.Measured[0][0].Title}'")
                : null;
        }

        bool speaksOfSolutes =
            hasAmountUnit
            || column.Name == Fields.AnySolute
            || Vocabulary.Chemistry.Mentions(column)
            || Vocabulary.Salinity.Mentions(column)
            || (Vocabulary.Fluid.Heads(column) && column.Meaning.Kind == HeaderKind.Plain)
            || Share().IsMatch(column.Header)
            || HeaderText
                .Words(column.Header)
                .Any(word => FormulaInAnyCase().IsMatch(word) || OtherMinerals.SoundsLikeOne(word));
        bool namesRedoxBuffers =
            !column.Content.HasNumbers && column.Content.Texts.All(cell => RedoxBuffer().IsMatch(cell));
        bool isHarmless =
            namesRedoxBuffers || Vocabulary.Computed.Mentions(column) || column.Meaning.Kind == HeaderKind.Mass;
        return speaksOfSolutes && !isHarmless
            ? column.Meaning.Problem?.Cause ?? NotUnderstood(column, "it may give a solute without naming its formula")
            : null;
    }

    private static bool HasUnitOfAmount(Column column)
    {
        string unit = HeaderText.Split(column.Header).Unit;
        return Unit.Find(HeaderText.Key(unit)) is { IsAmount: true }
            || (AmountHeader.IsByVolume(unit) && !Density().IsMatch(column.Header))
            || AmountWord().IsMatch(column.Header)
            || (unit is "‰" or "psu" or "PSU" or "ppt" && column.Header is not ['δ' or 'd' or 'Δ', ..])
            || (unit == "m" && !Vocabulary.Length.Mentions(column));
    }

    private static IEnumerable<Substance> Mentioned(Column column)
    {
        string key = HeaderText.Key(column.Header);
        return Formulas
            .In(Formulas.Flatten(column.Header))
            .Where(match => match.IsDistinct)
            .Select(match => match.Substance)
            .Concat(
                Formulas
                    .SoluteNames.Where(name => key.Contains(name.Key, StringComparison.Ordinal))
                    .Select(name => name.Substance)
            )
            .Concat(Mineral.MentionedIn(column.Header).Select(mineral => mineral.Formula))
            .Append(
                key.Contains("sio2", StringComparison.Ordinal) || key.Contains("silica", StringComparison.Ordinal)
                    ? QuartzSystem.Dissolved
                    : null
            )
            .Append(column.Meaning.Substance)
            .OfType<Substance>()
            .Distinct();
    }

    private bool IsDissolved(Substance substance) =>
        dissolved.Exists(own => own.MolesOf(substance) is not null) || (dissolved.Count == 0 && !substance.IsSoluble);

    private IEnumerable<Substance> Unaccounted(Column column) =>
        Mentioned(column)
            .Where(substance =>
                substance != Substance.Water && !IsDissolved(substance) && !plan.Fluid.HasColumnFor(substance)
            );

    [GeneratedRegex(
        @"\A(?:neg)?(?:log10|log|ln)?(?:[afpx]|activity(?:of)?|fugacity(?:of)?|partialpressure(?:of)?)(?:h2o|water)"
            + @"|\A(?:h2o|water)(?:activity|fugacity|fraction|content|%)"
            + @"|\A%?h2o\z|\A(?:log)?[ax]w\z"
    )]
    private static partial Regex WaterShare();

    [GeneratedRegex(@"\A(?:NNO|Ni-NiO|HM|MH|FMQ|QFM|IW|WM|Co-CoO|Re-ReO2|none|unbuffered)\z")]
    private static partial Regex RedoxBuffer();

    // na2so4, NABR.
    [GeneratedRegex(
        @"\A[xm]?(?:[a-z]{1,2}[2-4][a-z]{1,3}[2-7]|[a-z]{1,3}(?:so4|co3|no3|po4)|(?:li|na|k|rb|cs|nh4|mg|ca|sr|ba|fe|zn|al)(?:f|cl|br|oh)[23]?)\z"
    )]
    private static partial Regex FormulaInAnyCase();

    // A mole fraction such as X_gas.
    [GeneratedRegex(@"\A[xX](?:[_(]\p{L}| (?:fluid|gas|vap))")]
    private static partial Regex Share();

    [GeneratedRegex(
        @"(?<!\p{L})(?:ppm|molal|molar(?! (?:vol|mass))|m?mol/kg|m?mol/l|(?:wt|mol|vol)\.? ?%)(?!\p{L})",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex AmountWord();

    [GeneratedRegex(@"dens|rho|ρ", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Density();

    [GeneratedRegex(
        @"[0-9₂] (?:partial )?pressure|pressure of",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PartialPressure();
}

using System.Text.RegularExpressions;
using Fitting.Chemistry;
using Fitting.Datasets.Substances;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>
/// The header of a concentration: a subject, with a logarithm, x or m, or the unit before it, and the phase and the unit
/// after it.
/// </summary>
internal static partial class AmountHeader
{
    /// <param name="header">As written, for messages.</param>
    /// <param name="text">Flattened, and without a power of ten.</param>
    public static HeaderMeaning? Parse(string header, string text) =>
        Subjects(text).Select(subject => Parse(header, text, subject)).FirstOrDefault(meaning => meaning is not null);

    /// <summary>Whether a text holds a unit of concentration by volume, which no density is at hand to convert.</summary>
    public static bool IsByVolume(string unit) => ByVolume().IsMatch(unit);

    // Whatever the header may be about, the likeliest first.
    private static List<Subject> Subjects(string text)
    {
        string key = HeaderText.Key(text);
        List<Subject> subjects = [];
        void Find(string word, Substance? substance, string? name = null, Mineral? solid = null, bool needsUnit = false)
        {
            if (key.IndexOf(word, StringComparison.Ordinal) is >= 0 and int at)
            {
                subjects.Add(
                    new(name ?? NameOf(substance!), substance, key[..at], key[(at + word.Length)..])
                    {
                        Solid = solid,
                        NeedsUnit = needsUnit,
                    }
                );
            }
        }

        foreach (var (word, mineral) in Mineral.HeaderKeys)
        {
            Find(word, mineral.Formula, solid: mineral);
        }

        Find("sio2", QuartzSystem.Dissolved);
        Find("silica", QuartzSystem.Dissolved);
        foreach (var (word, solute) in Formulas.SoluteNames)
        {
            Find(word, solute);
        }

        // Of single letters, only these are likelier to be elements than symbols.
        foreach (FormulaMatch match in Formulas.In(text))
        {
            if (match.Substance != Substance.Water && match.Substance.Formula is [_, _, ..] or "K" or "F" or "B")
            {
                var (before, after) = (HeaderText.Key(text[..match.Start]), HeaderText.Letters(text[match.End..]));
                subjects.Add(
                    new(NameOf(match.Substance), match.Substance, before, after) { NeedsUnit = !match.IsDistinct }
                );
            }
        }

        if (key.Contains("si", StringComparison.Ordinal) && SiliconWord().IsMatch(text))
        {
            Find("si", Substance.Of("Si"));
        }

        if (HeaderText.Key(HeaderText.Split(text).Name) == "xs")
        {
            Find("s", QuartzSystem.Dissolved);
        }

        Find("solubility", null, QuartzSystem.Molality);
        Array.ForEach(["solute", "salt", "electrolyte", "salinity"], word =>
            Find(word, null, Fields.AnySolute, needsUnit: true)
        );
        Array.ForEach(["h2o", "water"], word => Find(word, Substance.Water, Fields.WaterFraction, needsUnit: true));
        if (WithoutSubject().IsMatch(key))
        {
            Find("", null, Fields.AnySolute, needsUnit: true);
        }

        return subjects;
    }

    private static string NameOf(Substance substance) =>
        substance.MolesOf(QuartzSystem.Dissolved) is not null ? QuartzSystem.Molality
        : Solubility.Dissolved(Solubility.MolalityOf(substance)) is not null ? Solubility.MolalityOf(substance)
        : Solutes.ConditionOf(substance.Formula);

    private static HeaderMeaning? Parse(string header, string text, Subject subject)
    {
        bool isSolubility = Solubility.Dissolved(subject.Name) is not null;
        bool isSilica = subject.Name == QuartzSystem.Molality;

        // "SiO2 in (wt%)" is what was loaded, not what dissolved.
        if (isSolubility && Loaded().IsMatch(text))
        {
            return null;
        }

        string after = isSilica ? subject.After.Replace("vapor", "vapour", StringComparison.Ordinal) : subject.After;
        string phase = QuartzSystem.Phases.FirstOrDefault(word =>
            isSilica && after.StartsWith(word, StringComparison.Ordinal)
        ) ?? "";
        var (leadingLog, prefix) = Clean(subject.Before, isSolubility);
        var (trailingLog, suffix) = Clean(after[phase.Length..], isSolubility);

        // The formula may stand within the unit, as in "g SiO2/100 g water".
        if (prefix is "g" or "mg" or "mol" or "mmol" && Unit.Find(prefix + suffix) is { IsAmount: true })
        {
            (prefix, suffix) = ("", prefix + suffix);
        }

        if (prefix is not ("" or "x" or "m" or "%") && Unit.Find(prefix) is not { IsAmount: true })
        {
            return null;
        }

        string unitText = HeaderText.Split(text).Unit;
        bool molar = (prefix, suffix) is ("m", "") or ("" or "m", "m") && Molar().IsMatch(text);
        Unit? unit = molar ? null : WithLogarithm(UnitOf(prefix, suffix), leadingLog + trailingLog);
        if (phase.Length > 0 && unit?.Dimension != Dimension.MoleFraction)
        {
            unit = null;
        }

        bool hasOtherWords = suffix.Length > 0 && !HeaderText.Key(unitText).EndsWith(suffix, StringComparison.Ordinal);
        bool bareLetter = subject.Substance?.Formula.Length == 1 && suffix.Length == 0 && prefix is "x" or "m";
        bool believable = !subject.NeedsUnit || (unit is null ? molar || IsByVolume(unitText) : !bareLetter);
        if (!believable || (unit is null && !molar && hasOtherWords))
        {
            return null;
        }

        string name = subject.Name;
        if (isSilica && (phase.Length > 0 || unit?.Dimension == Dimension.MoleFraction))
        {
            name = QuartzSystem.MoleFraction + (phase.Length > 0 ? "_" + phase : "");
        }

        if (subject.Substance == Substance.Water && unit?.Dimension != Dimension.MoleFraction)
        {
            name = "H2O";
        }

        bool isOtherForm = isSilica && subject.Substance is not null && subject.Substance != QuartzSystem.Dissolved;
        string written =
            prefix == "%" ? prefix
            : suffix.Length > 0 ? unitText
            : "";
        return new(HeaderKind.Amount, name)
        {
            Substance = isOtherForm ? QuartzSystem.Dissolved : subject.Substance,
            ReportedAs = isOtherForm ? subject.Substance : null,
            Solid = subject.Solid,
            Unit = unit,
            Problem = unit is null
                ? Unreadable(header, subject, molar ? "M" : written)
                : Ambiguous(header, subject, unit),
        };
    }

    // A part of the key without its empty words, as the logarithm and the rest.
    private static (string Logarithm, string Remainder) Clean(string part, bool isSolubility)
    {
        string rest = Filler().Replace(isSolubility ? part : SoluteFiller().Replace(part, ""), "");
        Match match = Logarithm().Match(rest);
        return (match.Groups["log"].Value, match.Groups["rest"].Value);
    }

    private static Unit? UnitOf(string prefix, string suffix)
    {
        Unit? implied = prefix switch
        {
            "x" => Unit.Fraction,
            "m" => Unit.Molal,
            _ => Unit.Find(prefix),
        };
        Unit? unit = suffix switch
        {
            "" => implied,
            "%" when implied == Unit.Fraction => Unit.MolePercent,
            "m" => Unit.Molal,
            "x" => Unit.Fraction,
            _ => Unit.Find(suffix),
        };
        bool agree = implied is null
            ? prefix.Length == 0
            : implied.Dimension == unit?.Dimension || (prefix == "m" && unit?.Dimension == Dimension.MolesPerSolution);
        return unit is { IsAmount: true } && agree ? unit : null;
    }

    private static Unit? WithLogarithm(Unit? unit, string logarithm)
    {
        bool negated = logarithm.StartsWith("neg", StringComparison.Ordinal);
        string function = negated ? logarithm[3..] : logarithm;
        if (unit is null || logarithm.Length == 0)
        {
            return unit;
        }

        return function is "ln" or "lg" or "log" or "log10"
            ? unit with
            {
                Name = $"{(negated ? "-" : "")}{function} {unit.Name}",
                LogBase = function == "ln" ? Math.E : 10,
                IsNegated = negated,
            }
            : null;
    }

    private static InputException Unreadable(string header, Subject subject, string unit)
    {
        string example = $"{subject.Substance?.Formula ?? HeaderText.Split(header).Name} (mol/kg)";
        InputException general = HeaderParser.BadUnit(header, unit, example, u => u.IsAmount);
        return IsByVolume(unit)
            ? new(
                null,
                $"The column '{header}' is in '{unit}', which is per volume (molar, not molal) and cannot be converted "
                    + "without the density of the solution.",
                general.Remedy
            )
            : general;
    }

    // A mole of corundum is two of Al, and authors count either.
    private static InputException? Ambiguous(string header, Subject subject, Unit unit) =>
        subject.Solid is { } solid && solid.Formula.MolesOf(solid.Dissolved) != 1 && !unit.IsByMass
            ? new(
                null,
                $"The column '{header}' may count moles of {solid.Formula} or of {solid.Dissolved}.",
                $"Head it '{solid.Formula} ({unit.Name})' or '{solid.Dissolved} ({unit.Name})'."
            )
            : null;

    [GeneratedRegex(
        "solubility|concentration|conc|content|dissolved|aqueous|total|measured|aq|in(?:the)?(?:fluid|solution|water)|of|in"
    )]
    private static partial Regex Filler();

    // A solute is what was put in, so these change nothing.
    [GeneratedRegex("initial|starting|nominal|added|loaded|bulk|amount")]
    private static partial Regex SoluteFiller();

    [GeneratedRegex(@"(?<![\p{L}\p{N}])in *(?:\z|[(\[/,])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Loaded();

    [GeneratedRegex(@"\A(?<log>(?:neg)?(?:log10|log|lg|ln))?(?<rest>.*)\z")]
    private static partial Regex Logarithm();

    [GeneratedRegex(@"\A(?:molality|molefraction|concentration|conc|amount)")]
    private static partial Regex WithoutSubject();

    [GeneratedRegex(
        @"(?<![\p{L}\p{N}])(?:[mx]_?)?si(?![\p{L}\p{N}])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SiliconWord();

    // A capital M, unless the whole name is in capitals, as M_SIO2 is.
    [GeneratedRegex(@"(?<!\p{L})M(?:(?![\p{L}_])|_?(?=\p{Lu}\p{Ll})|_?(?=KCl|HCl|KOH))")]
    private static partial Regex Molar();

    [GeneratedRegex(
        @"\A(?:[mµμun]?M|N|(?i:molar(?:ity)?|[mµμun]?(?:mol|g|eq) ?[/ ] ?(?:[md]?l|dm\^?-?[3³])(?:-1|⁻¹)?))\z"
    )]
    private static partial Regex ByVolume();

    /// <param name="Before">The key of the text before it.</param>
    private sealed record Subject(string Name, Substance? Substance, string Before, string After)
    {
        public Mineral? Solid { get; init; }

        /// <summary>Whether its word is so common that only a unit makes it a concentration.</summary>
        public bool NeedsUnit { get; init; }
    }
}

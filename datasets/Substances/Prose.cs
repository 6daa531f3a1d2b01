using System.Buffers;
using System.Text.RegularExpressions;
using Fitting.Chemistry;

namespace Fitting.Datasets.Substances;

/// <summary>What a sentence says of the fluid: a title, a footnote, a remark or a label.</summary>
internal static partial class Prose
{
    /// <summary>Stands for a solute that a text speaks of and does not name, as "brine" does.</summary>
    public const string SomeSalt = "a salt";

    private static readonly SearchValues<string> Telltales = SearchValues.Create(
        [
            "brine",
            "sea",
            "salin",
            "salt",
            "acid",
            "alkal",
            "ide",
            "ate",
            "methane",
            "ethanol",
            "glycerol",
            "ammonia",
            "nitrogen",
            "argon",
            "halite",
            "sylvite",
        ],
        StringComparison.OrdinalIgnoreCase
    );

    /// <summary>A quick test that every text with a solute in it passes.</summary>
    public static bool MayNameASolute(string text) =>
        !IsRunLabel(text) && (Formulas.MayHoldACompound(text) || text.AsSpan().ContainsAny(Telltales));

    /// <summary>
    /// The solutes that a sentence puts in a fluid, by formula or as <see cref="SomeSalt"/>. "In 3 m NaCl" and
    /// "seawater" do; "NaCl furnace" does not.
    /// </summary>
    public static List<string> SolutesIn(string sentence)
    {
        if (!MayNameASolute(sentence))
        {
            return [];
        }

        string text = SoluteName()
            .Replace(Formulas.Flatten(sentence), name => Formulas.Named(name.Value)?.Formula ?? name.Value);
        List<string> found =
        [
            .. SolubleIn(text)
                .Where(match =>
                    BeforeSolute().IsMatch(text.AsSpan(0, match.Start)) || AfterSolute().IsMatch(text.AsSpan(match.End))
                )
                .Where(match =>
                    !Apparatus.IsMadeOfSolute(text.AsSpan(match.End)) && !Zero().IsMatch(text.AsSpan(match.End))
                )
                .Select(match => match.Substance.Formula)
                .Distinct(),
        ];
        return found.Count == 0 && UnnamedSolute().IsMatch(text) ? [SomeSalt] : found;
    }

    /// <summary>Every formula of a salt, an acid or a gas in a flattened text, whatever is said of it.</summary>
    public static List<FormulaMatch> SolubleIn(string text) =>
        Formulas
            .In(text)
            .FindAll(match =>
                match is { IsDistinct: true, Substance.IsSoluble: true } && match.Substance != Substance.Water
            );

    /// <summary>Whether a text is at most a run's label, such as "17" or "QZ-17", and so not worth a search.</summary>
    public static bool IsRunLabel(string text) => text.Length == 0 || RunLabel().IsMatch(text);

    /// <summary>Whether a text says that a run ended with none of its solid, or gave only a minimum.</summary>
    public static bool SaysUndersaturated(string text) =>
        Undersaturated().IsMatch(text) || Absence.SaysNoSolidIsLeft(text);

    /// <summary>
    /// Whether a sentence is about what was done before or after the run, or about other people's runs.
    /// </summary>
    public static bool IsAboutSomethingElse(string sentence) => SomethingElse().IsMatch(sentence);

    [GeneratedRegex(
        """
            (?<!not\ |never\ |no\ )\b(?:
              (?:un|under-?|not\ )saturated(?!\ (?:in|with)\ (?!quartz|qtz|silica|SiO2))
              | (?:minimum|lower[- ]limit)\ (?:value|solubilit)
              | (?:all|completely|fully|entirely|totally)\ dissolved(?!\ \p{L})
              | dissolved\ (?:completely|fully|entirely|totally)
            )
            """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Undersaturated();

    [GeneratedRegex(@"\A(?:[A-Z]{1,2}[-_])?[0-9]+\z")]
    private static partial Regex RunLabel();

    [GeneratedRegex(
        @"\b(?:(?:sodium|potassium|calcium) (?:chloride|hydroxide)|carbon dioxide|methane|nitrogen|argon|halite|sylvite)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SoluteName();

    [GeneratedRegex(
        @"\b(?:brines?|sea[- ]?water|saline|"
            + @"(?:salt|acid|acidic|alkaline|\w{3,}(?:ide|ate)(?<!rate|late|mate|cate))[- ](?:solutions?|fluids?|bearing)"
            + @"|[0-9] ?(?:m|molal|molar|wt\.? ?%) (?:\w+ )?(?:salt|acid|\w{3,}(?:ide|ate))"
            + @"|% (?:m?ethanol|glycerol|ammonia)|(?<!no )(?:salt|acid|oxalate)(?: \w*hydrate)? (?:was )?added)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex UnnamedSolute();

    [GeneratedRegex(
        @"(?:[0-9] ?(?:m|M|N|molal|molar|mol/kg|mol/L|(?:wt|mol)\.? ?%|%)|\b(?:[iI]n|[wW]ith|[aA]queous)|(?:H2O|[wW]ater)(?: ?[-–+/] ?\w+)* ?[-–+/]|\b[xXm]_?\(?) ?\z"
    )]
    private static partial Regex BeforeSolute();

    [GeneratedRegex(
        @"\A(?:(?: ?[-–+/] ?\w+)* ?[-–+/] ?(?:H2O|water)|[- ](?:solutions?|brines?|fluids?|bearing|runs|series|experiments|mixtures?|added|saturat\w+)\b)"
    )]
    private static partial Regex AfterSolute();

    [GeneratedRegex(@"\A\)? ?= ?0(?:[.,]0+)?(?![0-9]|[.,][0-9])")]
    private static partial Regex Zero();

    [GeneratedRegex(
        @"dilut|dried.* over|acidif|clean|wash|rins|etch|leach|analy|digest|quench|weld|compar"
            + @"|\bcf\b|\bsee\b|collect|standards|titrat|boil|capsule|listed|shown|transition|not detected|IHPV|vessel|from \w+.{0,12}\([0-9]{4}",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SomethingElse();
}

using System.Buffers;
using System.Text.RegularExpressions;

namespace Fitting.Datasets.Substances;

/// <summary>
/// Minerals whose formula the reader does not know. It finds them by the form of their names, so that their runs are
/// not taken for those of quartz.
/// </summary>
internal static partial class OtherMinerals
{
    // Names that do not end in -ite.
    private static readonly HashSet<string> Irregular = WordSet.Of(
        "feldspar olivine pyroxene orthopyroxene clinopyroxene talc mica diopside spinel garnet grossular pyrope "
            + "almandine plagioclase orthoclase microcline sanidine periclase nepheline serpentine amphibole "
            + "hornblende epidote tourmaline topaz beryl gypsum galena xenotime sphene spodumene kaolin"
    );

    private static readonly HashSet<string> NoMinerals = WordSet.Of(
        "graphite composite opposite despite definite indefinite finite infinite favorite favourite satellite "
            + "website onsite offsite polite invite excite requisite prerequisite rewrite overwrite expedite nitrite "
            + "sulfite sulphite hypochlorite halite sylvite quartzite novaculite"
    );

    // They set the redox state, and leave the solid what it is.
    private static readonly HashSet<string> Buffers = WordSet.Of(
        "hematite haematite magnetite wustite wüstite bunsenite cuprite tenorite"
    );

    // Pressure media and rocks: a text may well mention these, and be about quartz.
    private static readonly HashSet<string> Bystanders = WordSet.Of(
        "talc pyrophyllite granite pegmatite rhyolite andesite dacite diorite granodiorite tonalite peridotite "
            + "eclogite granulite amphibolite serpentinite ignimbrite"
    );

    private static readonly HashSet<string> Abbreviations = WordSet.Of(
        "fo en ky and sil ab an or kfs ms mus tlc tc wo wol di jd pg prl grs ol opx cpx grt gt srp atg crd spl phl pl"
    );

    private static readonly SearchValues<string> Telltales = SearchValues.Create(
        ["ite", "+", .. Irregular],
        StringComparison.OrdinalIgnoreCase
    );

    /// <summary>Whether a word in lower case is formed like the name of a mineral.</summary>
    public static bool SoundsLikeOne(string word) =>
        Irregular.Contains(word)
        || (word is [_, _, _, .., 'i', 't', 'e'] && !NoMinerals.Contains(word) && !Surname().IsMatch(word));

    /// <summary>Those that a sentence or a label may be about, in lower case.</summary>
    public static List<string> MentionedIn(string text)
    {
        if (!text.AsSpan().ContainsAny(Telltales))
        {
            return [];
        }

        bool Counts(Match word)
        {
            string name = word.Value.ToLowerInvariant();
            ReadOnlySpan<char> after = text.AsSpan(word.Index + word.Length);
            ReadOnlySpan<char> before = text.AsSpan(0, word.Index);
            bool isSubject = SolubilityOf().IsMatch(before) || Solubility().IsMatch(after);
            bool isAside = Buffers.Contains(name) || Bystanders.Contains(name) || Apparatus.IsMadeOfMineral(after);
            bool isSummed = before.TrimEnd().EndsWith('+') || after.TrimStart().StartsWith('+');
            bool isName = IsOne(name) || (isSummed && IsAbbreviation(word.Value));
            return isName && (isSubject || !isAside) && !Absence.Denies(text, word.Index);
        }

        return [.. Word().Matches(text).Where(Counts).Select(word => word.Value.ToLowerInvariant()).Distinct()];
    }

    /// <summary>The one that a remark such as "Ab added" puts in the capsule; null for none.</summary>
    public static string? AddedIn(string text) =>
        text.Contains("added", StringComparison.OrdinalIgnoreCase)
        && Added().Match(text).Groups["name"].Value is var name
        && (IsAbbreviation(name) || MentionedIn(name).Count > 0)
            ? name
            : null;

    /// <summary>Whether a text is a list of several, all abbreviated, as "Fo-En" is.</summary>
    public static bool AreAbbreviated(string text) =>
        Items(text) is { Length: > 1 } items && Array.TrueForAll(items, Abbreviations.Contains);

    /// <summary>Whether a list of run products, such as "Fo + En" or "talc", has one.</summary>
    public static bool AreAmongProducts(string cell) =>
        MentionedIn(cell).Count > 0
        || Items(cell).Any(item => Abbreviations.Contains(item) || (IsOne(item) && !Buffers.Contains(item)));

    /// <summary>Whether a text has one, and is nothing but a list of minerals, as "Quartz + albite" is.</summary>
    public static bool AreListed(string text) =>
        text.AsSpan().ContainsAny(Telltales)
        && Items(text).Any(item => IsOne(item) && !Buffers.Contains(item))
        && Items(text).All(item => IsOne(item) || Mineral.Named(item) is not null || Mineral.NamesNone(item));

    private static bool IsOne(string word) =>
        SoundsLikeOne(word) && word.All(char.IsLetter) && Mineral.Named(word) is null;

    private static bool IsAbbreviation(string word) =>
        word is [>= 'A' and <= 'Z', >= 'a' and <= 'z', ..] && Abbreviations.Contains(word.ToLowerInvariant());

    private static string[] Items(string list) =>
        list.ToLowerInvariant().Split(['+', ',', '&', '/', ';', ':', '-', '–'], StringSplitOptions.TrimEntries);

    [GeneratedRegex(
        @"(?:solubilit(?:y|ies)|dissolution) of (?:\w+ )?\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SolubilityOf();

    [GeneratedRegex(@"\A[- ](?:solubilit|dissolution)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Solubility();

    [GeneratedRegex(@"(?<![Nn]o )\b(?<name>\p{L}+) (?:was )?added\b")]
    private static partial Regex Added();

    [GeneratedRegex(@"(?:white|thwaite)\z")]
    private static partial Regex Surname();

    [GeneratedRegex(@"\p{L}+")]
    private static partial Regex Word();
}

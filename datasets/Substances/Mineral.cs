using System.Buffers;
using System.Text.RegularExpressions;
using Fitting.Chemistry;

namespace Fitting.Datasets.Substances;

/// <summary>A solid whose name the reader knows. Any other name is kept as it is written.</summary>
/// <param name="Dissolved">The formula by which the literature counts its solubility.</param>
internal sealed partial record Mineral(string Name, Substance Formula, Substance Dissolved)
{
    private const string Amorphous = "amorphous silica";

    // Each with its other spellings. Those after a bar are too short or too common to count within a sentence.
    private static readonly (Mineral Mineral, string Spellings)[] Table =
    [
        (Of(QuartzSystem.Solid, "SiO2"), "qtz|qz,q"),
        (
            Of(Amorphous, "SiO2"),
            "sio2 am,am sio2,am silica,amorph silica,silica amorphous,amorphous sio2,silica gel,silica glass,"
                + "sio2 glass,quartz glass,fused silica,fused quartz,vitreous silica,amor sl"
                + "|amorphous,amorph,am,gel,glass"
        ),
        (Of("coesite", "SiO2"), "|coe,cs"),
        (Of("stishovite", "SiO2"), "|sti,stv"),
        (Of("cristobalite", "SiO2"), "|crs,crist"),
        (Of("tridymite", "SiO2"), "|trd"),
        (Of("chalcedony", "SiO2"), "|"),
        (Of("opal", "SiO2"), "|"),
        (Of("corundum", "Al2O3", "Al"), "|crn,cor,co"),
        (Of("diaspore", "AlO(OH)", "Al"), "|dsp"),
        (Of("boehmite", "AlO(OH)", "Al"), "|bhm"),
        (Of("gibbsite", "Al(OH)3", "Al"), "|gbs"),
        (Of("calcite", "CaCO3"), "|cal,cc"),
        (Of("aragonite", "CaCO3"), "|arg"),
        (Of("fluorite", "CaF2"), "|fl,flr"),
        (Of("rutile", "TiO2"), "|rt"),
        (Of("anatase", "TiO2"), "|"),
        (Of("fluorapatite", "Ca5(PO4)3F"), "|fap"),
        (Of("anhydrite", "CaSO4"), "|anh"),
        (Of("barite", "BaSO4"), "baryte|brt"),
        (Of("brucite", "Mg(OH)2"), "|brc"),
        (Of("magnesite", "MgCO3"), "|"),
        (Of("portlandite", "Ca(OH)2"), "|"),
        (Of("zircon", "ZrSiO4", "Zr"), "|zrn"),
        (Of("baddeleyite", "ZrO2"), "|"),
        (Of("cassiterite", "SnO2"), "|"),
    ];

    private static readonly Dictionary<string, (Mineral Mineral, bool IsDistinct)> Spellings = Table
        .SelectMany(entry => SpellingsOf(entry.Mineral, entry.Spellings))
        .ToDictionary();

    // The longest word of each distinct spelling, less any digit: a text without one needs no closer look.
    private static readonly SearchValues<string> Telltales = SearchValues.Create(
        [
            .. Spellings
                .Where(entry => entry.Value.IsDistinct)
                .Select(entry => entry.Key.Split(' ').MaxBy(word => word.Length)!.TrimEnd('2')),
        ],
        StringComparison.OrdinalIgnoreCase
    );

    // Words that may stand beside a solid's name without making it another solid.
    private static readonly HashSet<string> Attributes = WordSet.Of(
        "natural synthetic brazilian pure single crystal crystals crystalline xtal powder powdered crushed ground "
            + "sand chip chips grains rod sphere polished alpha beta α β a b low high euhedral saturated sat only and "
            + "fluid fl f liquid l vapour vapor v gas supercritical aqueous water h2o solution quench phase aq sc scf"
    );

    public bool IsQuartz => Name == QuartzSystem.Solid;

    /// <summary>Whether it is not crystalline, and so may be a quench product and no sign of the solid.</summary>
    public bool IsAmorphous => Name == Amorphous;

    /// <summary>The spellings that are safe to look for within a header, without spaces.</summary>
    public static IReadOnlyList<(string Key, Mineral Mineral)> HeaderKeys { get; } =
    [
        .. Spellings
            .Where(entry => entry.Value.IsDistinct)
            .Select(entry => (entry.Key.Replace(" ", "", StringComparison.Ordinal), entry.Value.Mineral))
            .OrderByDescending(entry => entry.Item1.Length),
    ];

    /// <summary>The mineral that a text names and nothing else, as "Qtz" or "natural α-quartz" do.</summary>
    public static Mineral? Named(string text)
    {
        List<Mineral> found = Scan(text, withAbbreviations: true, out bool hasOtherWords);
        return found is [var only] && !hasOtherWords ? only : null;
    }

    /// <summary>
    /// The mineral of a description such as "Arkansas quartz, chip 3"; null if the text may add a second solid, or deny
    /// the first.
    /// </summary>
    public static Mineral? Described(string text)
    {
        bool IsOtherSolid(string word) =>
            Spellings.TryGetValue(word, out var known)
                ? !known.IsDistinct && word.Length > 2
                : OtherMinerals.SoundsLikeOne(word);

        return Named(text)
            ?? (
                MentionedIn(text) is [var only]
                && !Qualification().IsMatch(text)
                && !Words(text).Any(IsOtherSolid)
                && !OtherMinerals.AreAmongProducts(text)
                    ? only
                    : null
            );
    }

    /// <summary>The minerals that a sentence mentions.</summary>
    public static List<Mineral> MentionedIn(string text) =>
        text.AsSpan().ContainsAny(Telltales) ? Scan(text, withAbbreviations: false, out _) : [];

    /// <summary>Whether a text speaks of the fluid or of a habit only, as "vapour" and "single crystal" do.</summary>
    public static bool NamesNone(string text) => Words(text).All(Attributes.Contains);

    /// <summary>Whether a word is part of one of its names, as "amorphous" and "silica" are.</summary>
    public bool IsSpeltWith(string word) =>
        Spellings.Any(spelling => spelling.Value.Mineral == this && spelling.Key.Split(' ').Contains(word));

    /// <summary>Whether an analysis of this substance measures the mineral's solubility.</summary>
    public bool IsReportedAs(Substance substance) => Formula.MolesOf(substance) is not null;

    private static Mineral Of(string name, string formula, string? dissolved = null) =>
        new(name, Substance.Of(formula), Substance.Of(dissolved ?? formula));

    private static IEnumerable<(string, (Mineral, bool))> SpellingsOf(Mineral mineral, string spellings) =>
        $"{mineral.Name},{spellings}"
            .Split('|')
            .SelectMany(
                (part, i) =>
                    part.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(word => (word, (mineral, i == 0)))
            );

    private static string[] Words(string text) =>
        [.. Word().Matches(Formulas.Flatten(text).ToLowerInvariant()).Select(match => match.Value)];

    private static List<Mineral> Scan(string text, bool withAbbreviations, out bool hasOtherWords)
    {
        string[] words = Words(text);
        List<Mineral> found = [];
        hasOtherWords = false;
        for (int i = 0; i < words.Length; i++)
        {
            if (i + 1 < words.Length && Spellings.TryGetValue($"{words[i]} {words[i + 1]}", out var pair))
            {
                found.Add(pair.Mineral);
                i++;
            }
            else if (Attributes.Contains(words[i]) && words.Length > 1)
            {
                continue;
            }
            else if (Spellings.TryGetValue(words[i], out var single) && (withAbbreviations || single.IsDistinct))
            {
                found.Add(single.Mineral);
            }
            else
            {
                hasOtherWords = true;
            }
        }

        return [.. found.Distinct()];
    }

    [GeneratedRegex(
        @"[+/&?→>]|\b(?:and|with|or|no|not|non|without|after|free|absent|melt|than)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Qualification();

    [GeneratedRegex(@"[\p{L}\p{N}]+")]
    private static partial Regex Word();
}

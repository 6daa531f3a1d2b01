using System.Text.RegularExpressions;
using Fitting.Chemistry;

namespace Fitting.Datasets.Substances;

/// <summary>A chemical formula within a text, and where it stands.</summary>
internal sealed record FormulaMatch(Substance Substance, int Start, int End)
{
    /// <summary>
    /// Whether it could hardly be anything else. NaCl and CO2 could not; In, PC and V2 need a unit to be believed.
    /// </summary>
    public bool IsDistinct =>
        Formulas.Short.Contains(Substance.Formula)
        || (!Substance.IsElement && Substance.Formula.Any(c => !char.IsAsciiLetterUpper(c)));
}

/// <summary>Finds substances in what people write.</summary>
internal static partial class Formulas
{
    private const int Longest = 24;

    // What may be written directly before a formula: XNaCl, logmSiO2, aH2O, fO2, pCO2, 3mKCl.
    private static readonly string[] Prefixes =
    [
        "x",
        "X",
        "m",
        "M",
        "a",
        "f",
        "c",
        "p",
        "P",
        "log",
        "logm",
        "logx",
        "logX",
        "loga",
        "logf",
    ];

    /// <summary>Real formulas that look like abbreviations.</summary>
    public static IReadOnlySet<string> Short { get; } =
        new HashSet<string>
        {
            "KOH",
            "HF",
            "KF",
            "KI",
            "CO",
            "H2",
            "N2",
            "O2",
            "Ar",
            "Na",
            "Cl",
            "Br",
            "Li",
            "Ca",
            "Mg",
            "Al",
            "Fe",
        };

    /// <summary>The solutes that are known in any case of letters, and whose columns are read for any model.</summary>
    public static IReadOnlyList<Substance> UsualSolutes { get; } =
    [.. "NaCl KCl CsCl LiCl CaCl2 MgCl2 CO2 CH4 KOH NaOH HCl".Split(' ').Select(Substance.Of)];

    /// <summary>Solutes by their names, in lower case without spaces.</summary>
    public static IReadOnlyList<(string Key, Substance Substance)> SoluteNames { get; } =
    [
        .. UsualSolutes.Select(solute => (solute.Formula.ToLowerInvariant(), solute)),
        ("sodiumchloride", Substance.Of("NaCl")),
        ("halite", Substance.Of("NaCl")),
        ("sylvite", Substance.Of("KCl")),
        ("potassiumchloride", Substance.Of("KCl")),
        ("calciumchloride", Substance.Of("CaCl2")),
        ("sodiumhydroxide", Substance.Of("NaOH")),
        ("potassiumhydroxide", Substance.Of("KOH")),
        ("carbondioxide", Substance.Of("CO2")),
        ("methane", Substance.Of("CH4")),
        ("nitrogen", Substance.Of("N2")),
        ("argon", Substance.Of("Ar")),
    ];

    /// <summary>The substance that a whole text names: a formula, or a usual solute in any spelling.</summary>
    public static Substance? Named(string text)
    {
        string key = text.Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant();
        return SoluteNames.FirstOrDefault(name => name.Key == key).Substance ?? Substance.Parse(Flatten(text));
    }

    /// <summary>The text with its subscript digits as plain ones.</summary>
    public static string Flatten(string text) =>
        text.AsSpan().ContainsAnyInRange('₀', '₉')
            ? string.Concat(text.Select(c => c is >= '₀' and <= '₉' ? (char)(c - '₀' + '0') : c))
            : text;

    /// <summary>A quick test that every text with a distinct compound in it passes, and few others.</summary>
    public static bool MayHoldACompound(string text) => Compound().IsMatch(text);

    /// <summary>Every word of a flattened text that is a formula, in order.</summary>
    public static List<FormulaMatch> In(string text)
    {
        List<FormulaMatch> found = [];
        for (int start = 0; start < text.Length; start++)
        {
            if (MayStartAt(text, start) && LongestAt(text, start) is { } match)
            {
                found.Add(match);
                start = match.End - 1;
            }
        }

        return found;
    }

    private static bool MayStartAt(string text, int start)
    {
        if (!char.IsAsciiLetterUpper(text[start]) && text[start] != '(')
        {
            return false;
        }

        int word = start;
        while (word > 0 && char.IsLetter(text[word - 1]))
        {
            word--;
        }

        return word == start ? start == 0 || !char.IsDigit(text[start - 1]) : Prefixes.Contains(text[word..start]);
    }

    private static FormulaMatch? LongestAt(string text, int start)
    {
        for (int end = Math.Min(text.Length, start + Longest); end > start; end--)
        {
            bool endsWord =
                end == text.Length
                || !char.IsLetterOrDigit(text[end])
                || text.AsSpan(end).StartsWith("aq", StringComparison.Ordinal);

            // One letter in brackets, as in P(K) or CO2(V), is a unit or a remark.
            if (
                endsWord
                && text[start..end] is var word and not [.., '(', _, ')']
                && Substance.Parse(word) is { } found
            )
            {
                return new(found, start, end);
            }
        }

        return null;
    }

    [GeneratedRegex("[A-Z][a-z]?[0-9₀-₉]{0,2}[A-Z(]")]
    private static partial Regex Compound();
}

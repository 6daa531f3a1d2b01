using System.Globalization;
using System.Text.RegularExpressions;

namespace Fitting.Datasets.Reading;

/// <summary>What the words of a header say about an error, and what is left of the header without them.</summary>
/// <param name="Rest">It may name the column that the error belongs to, and a unit.</param>
internal sealed partial record ErrorWords(string Rest)
{
    private const RegexOptions Loose =
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace;

    /// <summary>How many standard deviations it is; null if the header does not say.</summary>
    public int? Coverage { get; init; }

    /// <summary>Whether the header calls it a share of the value.</summary>
    public bool IsRelative { get; init; }

    /// <summary>Whether it is an RSD or a CV, which are in per cent more often than not.</summary>
    public bool IsCustomarilyPercent { get; init; }

    /// <summary>Whether it is the error of the balance, and so of every mass.</summary>
    public bool IsOfWeighing { get; init; }

    /// <summary>Whether it is a confidence limit or a variance, from which no standard deviation follows for sure.</summary>
    public bool IsOtherMeasure { get; init; }

    /// <summary>The one error of all rows, as in "T (°C ± 5)".</summary>
    public NumberCell? Constant { get; init; }

    /// <summary>Null for a header that does not speak of an error.</summary>
    public static ErrorWords? In(string header)
    {
        string rest = WithDigits(header)
            .Replace("+/-", "±", StringComparison.Ordinal)
            .Replace("+/−", "±", StringComparison.Ordinal)
            .Replace("+-", "±", StringComparison.Ordinal);
        bool Take(Regex pattern, out Match first)
        {
            first = pattern.Match(rest);
            rest = first.Success ? pattern.Replace(rest, " ") : rest;
            return first.Success;
        }

        MatchCollection names = Name().Matches(rest);
        if (names.Count == 0 || HeaderText.Split(header).Name == "Se")
        {
            return null;
        }

        int? coverage = names
            .Select(name => name.Groups["k"])
            .Where(k => k.Success)
            .Select(k => (int?)(k.Value[0] - '0'))
            .FirstOrDefault();
        bool customary = names.Any(name => name.Groups["rsd"].Success);
        bool other = names.Any(name => name.Groups["other"].Success);
        NumberCell? constant = Take(ConstantError(), out Match stated)
            ? new(
                double.Parse(stated.Groups["value"].Value, CultureInfo.InvariantCulture),
                Percent: stated.Groups["percent"].Success
            )
            : null;
        Take(Name(), out _);
        bool relative = Take(Relative(), out _);
        bool weighing = Take(Weighing(), out _);
        Take(Attribute(), out _);
        return new(Tidy().Replace(rest, "").Trim(' ', '_', '.', ':', ',', '-', '*', '†', '‡'))
        {
            Coverage = coverage,
            IsRelative = relative || customary,
            IsCustomarilyPercent = customary,
            IsOfWeighing = weighing,
            IsOtherMeasure = other,
            Constant = constant,
        };
    }

    /// <summary>The numbers of standard deviations that a footnote or a title speaks of.</summary>
    public static List<int> CoveragesIn(string sentence) =>
        [
            .. Name()
                .Matches(WithDigits(sentence))
                .Select(name => name.Groups["k"])
                .Where(k => k.Success)
                .Select(k => k.Value[0] - '0')
                .Distinct(),
        ];

    private static string WithDigits(string text) =>
        NumberWord()
            .Replace(text, word => word.Value.ToLowerInvariant() switch
                {
                    "one" => "1",
                    "three" => "3",
                    _ => "2",
                });

    [GeneratedRegex(@"\b(?:one|two|three|twice(?:\ the)?)(?=[\ -]*(?:σ|sigma|st|s\.?[de]))", Loose)]
    private static partial Regex NumberWord();

    [GeneratedRegex(
        """
            (?:(?<![\p{L}\p{N}.])(?<k>[123])[\ _*×-]*|(?<!\p{L}))
            (?:sigmas?|sig|stdev\.?[sp]|st(?:d|andard)?[\ ._]*(?:dev(?:iations?)?|err(?:ors?)?|uncertainty)|std
              |s\.?e\.?m|e?\.?s\.?\ ?d|s\.?e|err(?:ors?)?(?:[\ _]bars?\z)?|unc(?:ert(?:aint(?:y|ies))?)?|precision
              |reproducibility|repeatability|fehler|erreur|incertitude|[ée]cart[-\ ]type
              |(?<rsd>r\.?s\.?[de]|(?-i:C\.?V)|coefficient\ of\ variation)
              |(?<other>(?-i:CI)(?:95)?|conf(?:idence)?\.?\ (?:int|lim)\w*|(?-i:MAD)|variance|tolerance|accuracy)
            )\.?(?!\p{L})
            |(?:(?<![\p{L}\p{N}.])(?<k>[123])[\ _*×-]*)?(?-i:σ)
            |(?<![\p{L}\p{N}.])(?<k>[123])(?-i:s)(?![\p{L}\p{N}])
            |(?<!\p{L})k\ ?=\ ?(?<k>[123])(?![\p{N}.])(?<=(?:unc|err|\Au\b).*)
            |\Au(?=\ *\(k\ ?=)
            |(?<![\p{L}\p{N}.])(?<k>[123])(?-i:Σ)(?!\p{L})
            |±
            |(?<=\A[\p{L}\p{N}_]+)err(?:or)?(?!\p{L})
            |\A(?:sigma|err)(?=(?-i:\p{Lu}(?!\p{Lu}{2})|[xyz]\z))
            |\A(?-i:u)(?=\([^()]+\))
            """,
        Loose
    )]
    private static partial Regex Name();

    // A number after ± that is not a count of standard deviations.
    [GeneratedRegex(
        @"±\ *(?<value>(?>[0-9]+(?:\.[0-9]+)?))(?![\ _*×-]*(?:σ|Σ|sig|s\b|s\.?[de]|st[da]))(?:\ *(?<percent>%))?",
        Loose
    )]
    private static partial Regex ConstantError();

    [GeneratedRegex(@"(?<!\p{L})(?:rel(?:ative)?|frac(?:tional)?(?<!mole?\ frac))\.?(?!\p{L})", Loose)]
    private static partial Regex Relative();

    [GeneratedRegex(@"(?<!\p{L})(?:weighing|balance)(?!\p{L})", Loose)]
    private static partial Regex Weighing();

    [GeneratedRegex(
        @"(?<!\p{L})(?:abs(?:olute)?|analytical|propagated|estimated|est|measurement|experimental"
            + @"|combined|expanded|of\ (?:the\ )?mean|of|n\ ?=\ ?[0-9]+|(?<=\A\ *)(?:in|on))\.?(?!\p{L})",
        Loose
    )]
    private static partial Regex Attribute();

    // Brackets that have been emptied, and a comma that has lost its neighbour.
    [GeneratedRegex(@"[(\[][ ,;_]*[)\]]|(?<=[(\[])[ ,;]+|[ ,;]+(?=[)\]])")]
    private static partial Regex Tidy();
}

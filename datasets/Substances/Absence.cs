using System.Text.RegularExpressions;

namespace Fitting.Datasets.Substances;

/// <summary>What a text says was not there, as in "no quartz" or "rutile-free".</summary>
internal static partial class Absence
{
    private const RegexOptions Loose =
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace;

    /// <summary>The words for what was not there.</summary>
    public static IEnumerable<string> NamesIn(string text) =>
        Phrases(text).Where(phrase => IsOfTheThingItself(phrase, text)).Select(phrase => phrase.Groups["name"].Value);

    /// <summary>A text less what it says was not there.</summary>
    public static string RemoveFrom(string text) =>
        Phrase().Replace(text, phrase => IsOfTheThingItself(phrase, text) ? "" : phrase.Value);

    /// <summary>Whether the word that starts at an index follows "no", "without" or "free of".</summary>
    public static bool Denies(string text, int index) =>
        Phrases(text).Any(phrase => phrase.Groups["denial"].Success && phrase.Groups["name"].Index == index);

    /// <summary>Whether it says "no crystals left", or the like.</summary>
    public static bool SaysNoSolidIsLeft(string text) =>
        Phrases(text)
            .Any(phrase =>
                phrase.Groups["denial"].Value.Equals("no", StringComparison.OrdinalIgnoreCase)
                && SolidLeft().IsMatch(text.AsSpan(phrase.Groups["name"].Index))
            );

    private static IEnumerable<Match> Phrases(string text)
    {
        for (Match phrase = Phrase().Match(text); phrase.Success; phrase = phrase.NextMatch())
        {
            yield return phrase;
        }
    }

    // "No quartz growth" does not say that there was no quartz.
    private static bool IsOfTheThingItself(Match phrase, string text) =>
        !phrase.Groups["denial"].Success || !Qualifier().IsMatch(text.AsSpan(phrase.Index + phrase.Length));

    [GeneratedRegex(
        """
            \b(?<denial>no|without|free\ of)\ (?<name>\p{L}+)
            | \b(?<name>\p{L}+)[- ](?:absent|free(?!\ of)|gone|exhausted|consumed)\b
            """,
        Loose
    )]
    private static partial Regex Phrase();

    [GeneratedRegex(
        """
            \A(?:\w|\ (?:growth|grew|over|precip|nucle|needle|quench|fragment
              |chip|powder|on\b|in\b|deposit|loss|lost|recryst))
            """,
        Loose
    )]
    private static partial Regex Qualifier();

    [GeneratedRegex(@"\A(?:crystals?|solids?|quartz|qtz)\ (?:was\ |were\ )?(?:left|remain|recovered)", Loose)]
    private static partial Regex SolidLeft();
}

using System.Text.RegularExpressions;

namespace Fitting.Datasets.Substances;

/// <summary>Finds remarks by which a run went wrong, such as "capsule leaked" or "failed run".</summary>
internal static partial class Mishap
{
    /// <summary>"No sign of a leak" and "leak-tested" tell of none.</summary>
    public static bool IsToldIn(string text) => !Prose.IsRunLabel(text) && Told().IsMatch(text);

    [GeneratedRegex(
        """
            \b(?<!\b(?:no|not|never|without|\w+n't)\ (?:(?:signs?|evidence|of|a|any|visible|capsule)\ )*)
            (?:leak(?:s|ed|ing|age|y)?|fail(?:ed|ure)?|burst|ruptured?|punctured|blew|blown|blow-?out|aborted
              |discard(?:ed)?|reject(?:ed)?|contaminat(?:ed|ion)|unreliable|suspect|(?:bad|lost)\ run|do\ not\ use
              |lost\ (?:water|fluid|H2O)|(?:water|fluid|H2O)\ (?:was\ )?(?:lost|loss))\b
            (?![- ](?:free|tight|proof|test|check))
            """,
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Told();
}

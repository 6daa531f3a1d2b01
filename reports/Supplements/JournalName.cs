using System.Text.RegularExpressions;

namespace Fitting.Reports.Supplements;

/// <summary>
/// Finds where a title ends and the name of its journal begins. Both may hold full stops, as in "H2O vs. NaCl brine.
/// Chem. Geol.", so the journal is the longest run of capitalised words after a stop, and is believed only if each stop
/// within it follows a known abbreviation.
/// </summary>
internal static partial class JournalName
{
    private const int MostWordsOfFragment = 3;

    private static readonly HashSet<string> Connectives = ["of", "and", "the", "in", "&", "et", "de", "und", "für"];

    private static readonly HashSet<string> Abbreviations =
    [
        .. "Acad Adv Am Amer Anal Ann Annu Appl Assoc Bull Can Ceram Chem Chim Commun Comput Contrib Cosmochim".Split(
            ' '
        ),
        .. "Cryst Dokl Econ Eng Environ Equilib Eur Explor Geochem Geochim Geol Geophys Geosci Geosyst Geotherm".Split(
            ' '
        ),
        .. "Hydrol Ind Inorg Inst Int Inter J Jpn Lett Liq Mag Mater Math Mech Metamorph Miner Mineral Mol Nat".Split(
            ' '
        ),
        .. "Natl Pet Petrol Phys Planet Proc Prog R Ref Rep Res Rev Sci Soc Solut Stat Supercrit Surv Technol".Split(
            ' '
        ),
        .. "Thermodyn Trans Volcanol Wash Z".Split(' '),
    ];

    /// <summary>The two parts of "Title. Journal", or null if there is any doubt where they meet.</summary>
    public static (string Title, string Journal)? Split(string text)
    {
        Match? stop = Stop().Matches(text).FirstOrDefault(stop => IsCapitalised(text[(stop.Index + stop.Length)..]));
        if (stop is null)
        {
            return null;
        }

        string title = text[..(stop.Index + 1)].TrimEnd('.');
        string journal = text[(stop.Index + stop.Length)..];
        bool stopsAreAbbreviations = journal
            .Split(' ')
            .SkipLast(1)
            .Where(word => word.EndsWith('.'))
            .All(word => Abbreviations.Contains(word[..^1]));
        bool isInDoubt = !stopsAreAbbreviations || MayEndInJournal(title) || EditedVolume().IsMatch(title);
        return isInDoubt ? null : (title, journal);
    }

    /// <summary>Whether a text goes on after a full stop, a question mark or an exclamation mark.</summary>
    public static bool HasStop(string text) => Stop().IsMatch(text);

    // The stop may lie within the journal's name: some styles end the title with a comma, some have no title, and some
    // abbreviate in lower case, as in "J. geol. Soc.".
    private static bool MayEndInJournal(string title)
    {
        string[] clauses = title.Split(", ");
        string[] sentences = Stop().Split(title);
        bool endsInAbbreviation = Abbreviations.Contains(title.Split(' ')[^1]);
        bool endsInName = (clauses.Length > 1 || IsShort(title)) && IsCapitalised(clauses[^1]);
        bool endsInFragment =
            sentences is [.., var before, var last]
            && IsShort(last)
            && !before.EndsWith(" vs", StringComparison.Ordinal);
        return endsInAbbreviation || endsInName || endsInFragment;
    }

    private static bool IsShort(string text) => text.Split(' ').Length <= MostWordsOfFragment;

    private static bool IsCapitalised(string text) =>
        text.Split(' ').All(word => Connectives.Contains(word) || CapitalisedWord().IsMatch(word));

    [GeneratedRegex(@"[.,?!] [Ii]n:|\b[Ee]ds?\.")]
    private static partial Regex EditedVolume();

    [GeneratedRegex("[.?!] ")]
    private static partial Regex Stop();

    [GeneratedRegex(@"\A\p{Lu}[\p{L}\p{M}-]*[.:]?\z")]
    private static partial Regex CapitalisedWord();
}

using System.Text;
using System.Text.RegularExpressions;
using Fitting.Reports.Formats;

namespace Fitting.Reports.Supplements;

/// <summary>
/// References as BibTeX. A field goes in only if the citation states it, and
/// a citation whose parts are in doubt goes whole into the note.
/// </summary>
internal static partial class Bibliography
{
    private const int LongestKey = 30;

    public static string ToBibtex(IReadOnlyList<string> citations)
    {
        // BibTeX does not tell keys apart by case.
        Dictionary<string, int> uses = new(StringComparer.OrdinalIgnoreCase);
        var bibtex = new StringBuilder();
        foreach (string text in citations)
        {
            Citation? citation = Citation.Parse(text);
            string key = Key(text, citation);
            uses[key] = uses.GetValueOrDefault(key) + 1;
            string suffix = uses[key] > 1 ? Invariant($"-{uses[key]}") : "";
            string type = citation is { Journal.Length: > 0 } ? "article" : "misc";
            (string Name, string Value)[] fields = citation is null
                ? [("note", Escape(text)), ("key", key)]
                : Fields(citation);

            bibtex.Append(Invariant($"@{type}{{{key}{suffix},\n"));
            foreach (var (name, value) in fields.Where(field => field.Value.Length > 0))
            {
                bibtex.Append(Invariant($"  {name} = {{{value}}},\n"));
            }

            bibtex.Append("}\n\n");
        }

        return bibtex.ToString();
    }

    private static string Key(string text, Citation? citation)
    {
        string firstWord = (citation?.Authors[0].Surname ?? text).Split(' ')[0];
        string stem = string.Concat(firstWord.Where(char.IsAsciiLetterOrDigit).Take(LongestKey).DefaultIfEmpty('x'));
        return stem + (citation?.Year ?? YearBeforeTitle().Match(text).Groups["year"].Value);
    }

    private static (string Name, string Value)[] Fields(Citation citation)
    {
        var names = citation.Authors.Select(author => $"{{{Escape(author.Surname)}}}, {Escape(author.Initials)}");
        return
        [
            ("author", string.Join(" and ", citation.HasOthers ? names.Append("others") : names)),
            ("year", citation.Year),
            ("title", $"{{{Escape(citation.Title)}}}"),
            ("journal", Escape(citation.Journal)),
            ("volume", citation.Volume),
            ("number", Escape(citation.Issue)),
            ("pages", citation.Pages.Replace("-", "--", StringComparison.Ordinal)),
            ("doi", citation.Doi),
        ];
    }

    private static string Escape(string text) => LatexText.Escape(text, breaks: false);

    [GeneratedRegex(@" \((?<year>[0-9]{4})\) ")]
    private static partial Regex YearBeforeTitle();
}

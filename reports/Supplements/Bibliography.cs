using System.Text.RegularExpressions;
using Fitting.Reports.Formats;
using Fitting.Results;

namespace Fitting.Reports.Supplements;

/// <summary>
/// The sources of the models and data behind some results. A field goes into BibTeX only if the citation states it.
/// </summary>
internal static partial class Bibliography
{
    public static IReadOnlyList<string> Of(IEnumerable<FitResult> results) =>
        [.. results.SelectMany(Citations).OfType<string>().Distinct().Order(StringComparer.Ordinal)];

    public static string ToBibtex(IReadOnlyList<string> citations)
    {
        Dictionary<string, int> used = [];
        return string.Concat(
            citations.Select(citation =>
            {
                Match parts = Reference().Match(citation);
                string Part(string name) => LatexText.Escape(parts.Groups[name].Value, breaks: false);
                string key =
                    string.Concat(citation.Split(' ')[0].Where(char.IsAsciiLetterOrDigit).Take(30).DefaultIfEmpty('x'))
                    + parts.Groups["year"].Value;
                used[key] = used.GetValueOrDefault(key) + 1;
                (string Name, string Value)[] fields = !parts.Success
                    ? [("note", LatexText.Escape(citation, breaks: false)), ("key", key)]
                    :
                    [
                        ("author", string.Join(" and ", Authors(parts.Groups["authors"].Value))),
                        ("year", Part("year")),
                        ("title", $"{{{Part("title")}}}"),
                        ("journal", Part("journal")),
                        ("volume", Part("volume")),
                        ("pages", Part("pages").Replace("-", "--", StringComparison.Ordinal)),
                        ("doi", parts.Groups["doi"].Value),
                    ];
                return $"@{(parts.Groups["journal"].Success ? "article" : "misc")}{{{key}{(used[key] > 1 ? Invariant($"-{used[key]}") : "")},\n"
                    + string.Concat(
                        fields
                            .Where(field => field.Value.Length > 0)
                            .Select(field => $"  {field.Name} = {{{field.Value}}},\n")
                    )
                    + "}\n\n";
            })
        );
    }

    private static IEnumerable<string?> Citations(FitResult result) =>
        [
            result.Description?.Citation,
            .. result.Provenance.Inputs.Select(input => input.Citation),
            .. result.Basis is { } basis ? Citations(basis) : [],
        ];

    private static IEnumerable<string> Authors(string list) =>
        list.Replace(" et al.", " & others", StringComparison.Ordinal)
            .Split([", ", " & "], StringSplitOptions.RemoveEmptyEntries)
            .Select(name =>
                name == "others" ? name
                : Author().Match(name) is { Success: true } match
                    ? $"{{{LatexText.Escape(match.Groups[1].Value, false)}}}, "
                        + $"{LatexText.Escape(match.Groups[2].Value, false)}"
                : $"{{{LatexText.Escape(name, false)}}}"
            );

    [GeneratedRegex(
        @"\A(?<authors>[^()]+) \((?<year>\d{4})\) (?<title>.+?)\.(?: (?<journal>[^,]+) (?<volume>\d+), (?<pages>\d+-\d+)\.)?(?: doi:(?<doi>[\w./()-]+)\.)?\z",
        RegexOptions.NonBacktracking
    )]
    private static partial Regex Reference();

    [GeneratedRegex(@"\A(.+?) ((?:\p{Lu}\. ?)+)\z", RegexOptions.NonBacktracking)]
    private static partial Regex Author();
}

using System.Text.RegularExpressions;

namespace Fitting.Reports.Supplements;

/// <summary>How a work is named in running text.</summary>
/// <param name="Authors">As "Evans", "Hunt &amp; Manning" or "Deng et al.".</param>
internal sealed partial record AuthorYear(string Authors, string Year)
{
    /// <summary>Whether two citations are of one work, as far as their authors, initials and year can tell.</summary>
    public static bool AreOneWork(string one, string other)
    {
        // "Manning C." and "Manning C. E." may be one person.
        static char? Initial(string citation) =>
            Author.ParseList(Start().Match(citation).Groups["authors"].Value)?[0].Initials[0];

        return Of(one) is { } name
            ? name == Of(other) && (Initial(one) ?? Initial(other)) == (Initial(other) ?? Initial(one))
            : one == other;
    }

    /// <summary>Null unless the citation begins with its authors and a year.</summary>
    public static AuthorYear? Of(string citation)
    {
        Match start = Start().Match(citation);
        if (!start.Success)
        {
            return null;
        }

        string names = start.Groups["authors"].Value;
        string[] surnames = [.. Author.ParseList(names)?.Select(author => author.Surname) ?? Bare(names)];
        string? authors = (surnames, start.Groups["others"].Success) switch
        {
            ([], _) => null,
            ([var only], false) => only,
            ([var first, var second], false) => $"{first} & {second}",
            _ => $"{surnames[0]} et al.",
        };
        return authors is null ? null : new(authors, start.Groups["year"].Value);
    }

    /// <summary>Whether a text names it, with or without parentheses about the year.</summary>
    public bool IsIn(string text) =>
        Regex.IsMatch(text, $@"(?<!\w|& ){Regex.Escape(Authors)} \(?{Year}\b", RegexOptions.CultureInvariant);

    public override string ToString() => $"{Authors} ({Year})";

    private static string[] Bare(string names) =>
        Surnames().IsMatch(names) ? names.Split([" & ", " and ", ", "], StringSplitOptions.None) : [];

    [GeneratedRegex(
        @"\A\s*(?<authors>[^()\d]+?)(?<others>,? et al\.?)?,? "
            + @"(?:\((?<year>\d{4}[a-z]?)\)|(?<year>\d{4}[a-z]?)(?:[.,:]|\z))"
    )]
    private static partial Regex Start();

    [GeneratedRegex(@"\A\p{Lu}[\p{L}'’-]+(?:(?: & | and |, )\p{Lu}[\p{L}'’-]+)*\z")]
    private static partial Regex Surnames();
}

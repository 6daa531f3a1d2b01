using System.Text.RegularExpressions;

namespace Fitting.Reports.Supplements;

/// <summary>The parts of a citation in an author-year style. A part that it does not state is empty.</summary>
/// <param name="HasOthers">Whether "et al." follows the authors.</param>
internal sealed partial record Citation(IReadOnlyList<Author> Authors, bool HasOthers, string Year)
{
    public string Title { get; init; } = "";

    public string Journal { get; init; } = "";

    public string Volume { get; init; } = "";

    public string Issue { get; init; } = "";

    /// <summary>A range with a hyphen, or the number of an article.</summary>
    public string Pages { get; init; } = "";

    public string Doi { get; init; } = "";

    /// <summary>The parts of a citation, or null if any of them is in doubt.</summary>
    public static Citation? Parse(string text)
    {
        Match outline = Outline().Match(Spaces().Replace(text.Trim(), " "));
        string names = outline.Groups["authors"].Value;
        if (!outline.Success || Author.ParseList(names) is not { } authors)
        {
            return null;
        }

        var citation = new Citation(authors, outline.Groups["others"].Success, outline.Groups["year"].Value)
        {
            Doi = outline.Groups["doi"].Value,
        };
        string work = outline.Groups["work"].Value;
        if (Article().Match(work) is { Success: true } article)
        {
            return citation.InJournal(article);
        }

        // A publisher or a series may follow a stop or a comma, and "Acme AG" is no person.
        bool isTitleAlone = !JournalName.HasStop(work) && !work.Contains(',', StringComparison.Ordinal);
        bool areSurelyPeople = names.Contains('.', StringComparison.Ordinal);
        return isTitleAlone && areSurelyPeople ? citation with { Title = work } : null;
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    [GeneratedRegex(
        @"\A(?<authors>[^()\d]+?)(?<others>,? et al\.?)?"
            + @",? (?:\((?<year>\d{4})[a-z]?\)[.,:]?|(?<year>\d{4})[a-z]?[.,:])"
            + @" (?<work>.+?)[.,]?"
            + @"(?: (?:(?i:doi): ?|https?://(?:dx\.)?doi\.org/)(?<doi>10\.[\w./()-]*[\w)])\.?)?\z",
        RegexOptions.NonBacktracking
    )]
    private static partial Regex Outline();

    [GeneratedRegex(
        @"\A(?<source>.+?),? (?<volume>\d+)(?: ?\((?<issue>[\d–-]+)\))?"
            + @"(?:, |: ?)(?<first>[A-Za-z]?\d+)(?:(?:--?|–|—)(?<last>[A-Za-z]?\d+))?\z",
        RegexOptions.NonBacktracking
    )]
    private static partial Regex Article();

    private Citation? InJournal(Match article)
    {
        if (JournalName.Split(article.Groups["source"].Value) is not var (title, journal))
        {
            return null;
        }

        string first = article.Groups["first"].Value;
        return this with
        {
            Title = title,
            Journal = journal,
            Volume = article.Groups["volume"].Value,
            Issue = article.Groups["issue"].Value,
            Pages = article.Groups["last"].Success ? $"{first}-{article.Groups["last"].Value}" : first,
        };
    }
}

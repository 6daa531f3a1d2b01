using System.Text.RegularExpressions;

namespace Fitting.Datasets.Reading;

/// <summary>What the titles and footnotes of a table say its errors are.</summary>
internal sealed partial class ErrorStatement
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <param name="owner">The quantity whose errors are in question.</param>
    public ErrorStatement(List<RawRow> text, HeaderMeaning owner)
    {
        var sentences = text.SelectMany(row => SentenceEnd().Split(row.Text).Select(sentence => (row, sentence)));
        foreach (
            var (row, sentence) in sentences.Where(each =>
                AboutErrors().IsMatch(each.sentence) && Concerns(each.sentence, owner)
            )
        )
        {
            List<int> coverages = ErrorWords.CoveragesIn(sentence);
            if (Replicates().IsMatch(sentence))
            {
                BracketsCountRuns ??= row.Line;
            }
            else if (coverages is [var only] && !Share().IsMatch(sentence))
            {
                Coverage ??= (row.Line, only);
            }
            else if (coverages.Count > 1 || Share().IsMatch(sentence) || Confidence().IsMatch(sentence))
            {
                IsOnlyAShare = Unclear is null && coverages is [] or [1] && !Confidence().IsMatch(sentence);
                Unclear ??= row;
            }
        }
    }

    /// <summary>How many standard deviations the errors are, and on which line that is said.</summary>
    public (int Line, int Count)? Coverage { get; }

    /// <summary>A line by which the errors are something else, such as confidence limits or percentages.</summary>
    public RawRow? Unclear { get; }

    /// <summary>Whether all that it says is that they are relative.</summary>
    public bool IsOnlyAShare { get; }

    /// <summary>The line by which the 3 of 0.69(3) is a number of runs.</summary>
    public int? BracketsCountRuns { get; }

    public bool SaysAnything => Coverage is not null || Unclear is not null || BracketsCountRuns is not null;

    // A sentence that names no quantity is about them all.
    private static bool Concerns(string sentence, HeaderMeaning owner)
    {
        string subject =
            owner.Kind == HeaderKind.Mass ? "mass"
            : owner.Kind == HeaderKind.State ? owner.Name[..1]
            : "amount";
        MatchCollection named = Subject().Matches(sentence);
        return named.Count == 0 || named.Any(match => match.Groups[subject].Success);
    }

    [GeneratedRegex(
        @"\b(?:(?<T>temperatures?|thermocouples?|(?-i:T))|(?<P>pressures?|(?-i:P))"
            + @"|(?<mass>weighing|balance)|(?<amount>solubilit\w+|molalit\w+|concentrations?|SiO2|silica|propagat\w+))\b",
        AnyCase
    )]
    private static partial Regex Subject();

    [GeneratedRegex(@"(?<=\w\w\w[.;]|[σ)][.;]) +")]
    private static partial Regex SentenceEnd();

    [GeneratedRegex("error|uncertaint|parenthes|bracket|deviation|±", AnyCase)]
    private static partial Regex AboutErrors();

    [GeneratedRegex(
        @"\A(?!.*(?:error|uncertaint|deviation|σ|digit))(?=.*(?:parenthes|brackets)).*(?:number of|replicates|\bn\b)",
        AnyCase
    )]
    private static partial Regex Replicates();

    [GeneratedRegex(@"\b(?:in|as) (?:per ?cent|%)|\b(?:are|is) relative|\brelative (?:error|uncert|standard)", AnyCase)]
    private static partial Regex Share();

    [GeneratedRegex(@"confidence|9[059] ?%|\bhalf the range|\bmaximum error", AnyCase)]
    private static partial Regex Confidence();
}

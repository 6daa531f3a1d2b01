using System.Text.RegularExpressions;

namespace Fitting.Datasets.Reading;

/// <summary>What the titles and footnotes of a table say its errors are.</summary>
internal sealed partial class ErrorStatement
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    public ErrorStatement(List<RawRow> text)
    {
        foreach (RawRow row in text.Where(row => AboutErrors().IsMatch(row.Text)))
        {
            if (Replicates().IsMatch(row.Text))
            {
                BracketsCountRuns ??= row.Line;
            }
            else if (ErrorWords.CoveragesIn(row.Text) is [var only] && !Share().IsMatch(row.Text))
            {
                Coverage ??= (row.Line, only);
            }
            else if (
                ErrorWords.CoveragesIn(row.Text).Count > 1
                || Share().IsMatch(row.Text)
                || Confidence().IsMatch(row.Text)
            )
            {
                IsOnlyAShare =
                    Unclear is null && ErrorWords.CoveragesIn(row.Text) is [] or [1] && !Confidence().IsMatch(row.Text);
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

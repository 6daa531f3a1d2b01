using System.Text.RegularExpressions;
using Fitting.Data;
using Fitting.Optimizers;
using Fitting.Reports.Documents;
using Fitting.Reports.Pages;
using Fitting.Results;

namespace Fitting.Reports.Supplements;

/// <summary>
/// The limits of a fit, for the reader of a paper. Every warning is kept unless it is known to concern only the
/// operator, so that a new kind of warning cannot be lost.
/// </summary>
internal static partial class Limitations
{
    private const int MostReasons = 4;

    // Wordings that address the operator, and what the reader is told in their place.
    private static readonly (string Said, string Told)[] Rewordings =
    [
        ("do not trust it on", "it is not reliable on"),
        (
            "THE CHAINS HAVE NOT MIXED, so do not quote the posterior.",
            "The chains have not mixed, so the posterior is not reliable."
        ),
        (
            "On a bound, and so without a standard error:",
            "These parameters lie on a bound, and so have no standard error:"
        ),
        (
            "Held at a mere starting guess, on which every other number here rests:",
            "Every other number rests on these parameters, which were held at mere starting guesses:"
        ),
        ("1 row may be duplicates", "One row may be a duplicate"),
    ];

    /// <summary>What puts the result as a whole in doubt, and so stands apart, before all else.</summary>
    public static string[] Alarms(FitResult result) =>
        [.. FitPage.Warnings(result).Where(warning => KindOf(warning) == Kind.Standing)];

    /// <param name="leftOutTable">The label of the table that lists the rows left out, if it is printed.</param>
    public static string Of(FitResult result, string? leftOutTable)
    {
        var reader = new ReaderText(result);
        var warnings = FitPage.Warnings(result).Where(warning => !IsForOperator(result, warning)).ToLookup(KindOf);
        IEnumerable<string> Told(IEnumerable<string> said) => said.Select(Reworded).Select(reader.Of);
        string Substituted(string warning, int i) =>
            $"The fit {(i == 0 ? "" : "also ")}rests on a substitute: {warning[FitPage.Substitute.Length..]}";

        string[] sentences =
        [
            .. Range(result),
            .. Told(warnings[Kind.Substitute].Select(Substituted)),
            .. SelectionText.Sentences(result),
            .. LeftOut(result, leftOutTable),
            .. Told(warnings[Kind.Note].Select(Note)),
            .. Crossed([.. warnings[Kind.Crossed]]),
            .. Told(warnings[Kind.Other]),
        ];
        return string.Join(' ', sentences.Where(text => text.Length > 0).Select(Stopped));
    }

    /// <summary>Whether a warning is about how a file was read or a configuration written.</summary>
    public static bool IsForOperator(FitResult result, string warning) =>
        OperatorsOwn().IsMatch(warning)
        || result.Provenance.Inputs.Any(input => input.Kind == "file" && IsAboutFile(warning, input.Name));

    private static bool IsAboutFile(string warning, string file) =>
        warning.StartsWith(file, StringComparison.Ordinal)
        && warning[file.Length..] is [',' or ':', ..] or [' ', 'h' or 'i' or '(' or '[', ..];

    private static Kind KindOf(string warning) =>
        warning switch
        {
            _ when warning.StartsWith(FitPage.Substitute, StringComparison.Ordinal) => Kind.Substitute,
            _ when warning.StartsWith("Left out ", StringComparison.Ordinal) => Kind.LeftOut,
            _ when Standing().IsMatch(warning) => Kind.Standing,
            _ when RowNote().IsMatch(warning) => Kind.Note,
            _ when CrossedBracket().IsMatch(warning) => Kind.Crossed,
            _ => Kind.Other,
        };

    private static string Reworded(string text) =>
        Rewordings.Aggregate(text, (reworded, pair) =>
            reworded.Replace(pair.Said, pair.Told, StringComparison.Ordinal)
        );

    private static string Stopped(string sentence) => sentence.EndsWith('.') ? sentence : sentence + ".";

    private static IEnumerable<string> Range(FitResult result)
    {
        IReadOnlyList<CalibratedRegion> all = CalibratedRegion.OfAllStages(result);
        bool hasMixed = all.Any(region => region.Present.Count > 0);
        string Covered(IEnumerable<CalibratedRegion> regions) =>
            string.Join(
                "; and ",
                regions.Select(region => Spans(result, region, hasMixed)).Where(spans => spans != "").Distinct()
            );

        string own = Covered(result.CalibratedRange);
        if (own == "" || result.Status == FitStatus.Failed || result.FreeParameters.Count == 0)
        {
            yield break;
        }

        yield return $"The fitted rows cover {own}.";
        if (Covered(all.Skip(result.CalibratedRange.Count)) is { Length: > 0 } inherited)
        {
            yield return $"The rows behind the fixed parameters also cover {inherited}.";
        }

        yield return "Beyond them the fit is an extrapolation.";
    }

    private static string Spans(FitResult result, CalibratedRegion region, bool isAmongMixed)
    {
        string Shown(string name, double value) =>
            name is "T" or "P"
                ? Display.Of(name, Math.Round(value, 2))
                : $"{Numbers.AsGiven(value, 4)} {Quantities.AsWritten(result).FirstOrDefault(column => column.Name == name)?.Unit}".TrimEnd();

        // The span of a solute is stored from 0, whatever the most dilute row holds.
        string Span(string name, string least, string most) =>
            region.Present.Contains(name) ? $"{name} up to {most}"
            : least == most ? $"{name} = {least}"
            : $"{name} from {least} to {most}";

        var spans = region.Spans.Where(span => !Quantities.IsMark(span.Key)).OrderBy(span => span.Key != "T");
        string fluid = isAmongMixed && region.Present.Count == 0 ? " in pure water" : "";
        return MethodText.List(
                spans.Select(span => Span(span.Key, Shown(span.Key, span.Value.Min), Shown(span.Key, span.Value.Max)))
            ) + fluid;
    }

    private static IEnumerable<string> LeftOut(FitResult result, string? table)
    {
        if (result.LeftOut.Count == 0)
        {
            yield break;
        }

        var reasons = result.LeftOut.CountBy(row => row.Reason).OrderByDescending(reason => reason.Value).ToList();
        int shown = table is null ? reasons.Count : MostReasons;
        string count =
            $"{MethodText.Count(result.LeftOut.Count, "row was", "rows were")} left out"
            + $"{(table is null ? "" : $" ({table})")}";
        string Clause(KeyValuePair<string, int> reason) =>
            reason.Key.TrimEnd('.') + (reasons.Count > 1 ? $" ({reason.Value})" : "");
        yield return $"Of the selected data, {count}, for {(reasons.Count > 1 ? "these reasons" : "this reason")}: "
            + string.Join("; ", reasons.Take(shown).Select(Clause))
            + (reasons.Count > shown ? $"; and {reasons.Count - shown} more, which that table gives." : ".");
    }

    private static string Note(string warning)
    {
        Match note = RowNote().Match(warning);
        string rows = note.Groups["rows"].Value;
        string text = note.Groups["note"].Value.Replace(" here", "", StringComparison.Ordinal);
        return text.StartsWith("extrapolated", StringComparison.Ordinal) ? $"For {rows} the model is {text}"
            : text.Split(' ')[0] is "the" or "a" or "no" or "water" or "pure" ? $"For {rows}, {text}"
            : $"A caution applies to {rows}: {text}";
    }

    private static string[] Crossed(string[] warnings) =>
        warnings.Length > 1 ? [$"In {warnings.Length} brackets the lower bound lies above the upper one."] : warnings;

    [GeneratedRegex(
        @"\A(?:'solfit data fetch'|The data entry at |The column '|In the formula, |"
            + @"No use was made of the prior|At .*, line [0-9]+.* has several roots)"
    )]
    private static partial Regex OperatorsOwn();

    [GeneratedRegex(@"\A(?:Outdated: |This result is outdated|The fit did not converge|The fit was interrupted)")]
    private static partial Regex Standing();

    [GeneratedRegex(@"\A(?<rows>[0-9]+ rows?): (?<note>.+)\z", RegexOptions.Singleline)]
    private static partial Regex RowNote();

    [GeneratedRegex(@"\AThe bracket of .* is crossed: ")]
    private static partial Regex CrossedBracket();

    private enum Kind
    {
        /// <summary>The result as a whole is not to be relied on.</summary>
        Standing,
        Substitute,
        LeftOut,

        /// <summary>What some rows have in common, such as an extrapolation.</summary>
        Note,
        Crossed,
        Other,
    }
}

using Fitting.Data;
using Fitting.Estimation;
using Fitting.Modelling;
using Fitting.Problems;

namespace Fitting.Results;

/// <summary>What a reader must know about the model and the rows of a fit.</summary>
internal static class RowWarnings
{
    private const int MostListed = 6;
    private const int LeastBoundsToJudge = 8;

    /// <summary>Whatever the outcome.</summary>
    public static IEnumerable<string> OfInput(PreparedFit fit)
    {
        foreach (string substitute in fit.Substitutes)
        {
            yield return $"Substitute sub-model: {substitute}";
        }

        if (fit.LeftOut.Count > 0)
        {
            yield return Screening.Summary(fit.LeftOut);
        }

        foreach (var (by, labels) in fit.Model.Info.Labels)
        {
            foreach (var alike in labels.GroupBy(RowLabels.Meaning).Where(alike => alike.Count() > 1))
            {
                yield return $"The labels {List(alike.Select(label => $"'{label}'"))} of {by} are written differently, "
                    + "and so have values of their own. If they are one label, write them alike.";
            }
        }

        var brackets = Brackets.Find(fit.Rows);
        foreach (Bracket bracket in brackets.Where(b => fit.Rows[b.Lower].Value > fit.Rows[b.Upper].Value))
        {
            Observation lower = fit.Rows[bracket.Lower];
            Observation upper = fit.Rows[bracket.Upper];
            yield return $"The bracket of {lower.Study} at {lower.Conditions} is crossed: "
                + Invariant($">{Tidy(lower.Value)} and <{Tidy(upper.Value)}.");
        }

        if (fit.Rows.Count(row => row.Kind != ObservationKind.Point) - 2 * brackets.Count is > 0 and int lone)
        {
            yield return $"The deviation tables omit {Screening.Rows(lone)}: half-brackets outside any bracket have no "
                + "midpoint. The fit uses them as bounds.";
        }

        if (fit.Rows.Count(row => row.Value == 0) is > 0 and int zeros)
        {
            yield return $"The AARD omits {Screening.Rows(zeros)} whose measured value is 0.";
        }

        foreach (string warning in OfDuplicates(fit.Rows))
        {
            yield return warning;
        }
    }

    /// <summary>
    /// About the predictions: one warning for each distinct note, and the rows that are no fair test.
    /// </summary>
    public static IEnumerable<string> OfPredictions(Estimate estimate, FittedRows rows, FitResult result)
    {
        foreach (var (note, count) in rows.Notes.SelectMany(notes => notes).CountBy(note => note))
        {
            yield return $"{Screening.Rows(count)}: {note}.";
        }

        if (rows.After.Count(value => !double.IsFinite(value)) is > 0 and int failed)
        {
            yield return $"The fitted model has no value on {Screening.Rows(failed)}, so their studies have no AARD.";
        }

        if (result.Statistics?.Bounds is { Count: >= LeastBoundsToJudge } bounds && bounds.Met < 0.3 * bounds.Count)
        {
            yield return $"The fit meets only {bounds.Met} of {bounds.Count} bounds. Check that lower and upper "
                + "are not exchanged: a lower bound says that the true value is larger.";
        }

        string set = $"the starting set (the fit '{estimate.Fit.Problem.Basis?.Name}')";
        if (Seen(result, Role.Validation) is { } validation)
        {
            yield return $"Of the validation rows, {set} has already seen {validation}: it was fitted to them. "
                + "Their figures are no independent test.";
        }

        if (result.CrossValidations.Count > 0 && Seen(result, Role.Calibration) is { } calibration)
        {
            string use = result.Basis is null ? "starts from it" : "keeps some of its values";
            yield return $"Of the cross-validated rows, {set} has already seen {calibration}: it was fitted to them. "
                + $"Every fold {use}, so the figure may be too good.";
        }
    }

    /// <summary>The first few items, and how many more there are.</summary>
    public static string List(IEnumerable<string> items, string separator = ", ")
    {
        var all = items.Distinct().ToList();
        return string.Join(separator, all.Take(MostListed))
            + (all.Count > MostListed ? $" and {all.Count - MostListed} more" : "");
    }

    // Without the last digits, which a conversion of units leaves.
    private static double Tidy(double value) =>
        double.Parse(Invariant($"{value:G13}"), System.Globalization.CultureInfo.InvariantCulture);

    private static string? Seen(FitResult result, Role role)
    {
        var seen = result.Rows.Where(row => row.Seen && row.Role == role).ToList();
        return seen.Count == 0 ? null : $"{seen.Count}, of {List(seen.Select(row => row.Study))}";
    }

    private static IEnumerable<string> OfDuplicates(IReadOnlyList<Observation> rows)
    {
        string Name(Duplicate pair) =>
            $"{rows[pair.Second].Study}, run {rows[pair.Second].Run} = {rows[pair.First].Study}, run "
            + $"{rows[pair.First].Run}";

        foreach (
            var pairs in Replicates.Duplicates(rows).GroupBy(pair => rows[pair.First].Role == rows[pair.Second].Role)
        )
        {
            string consequence = pairs.Key
                ? "A measurement that is counted twice weighs double and makes the errors too small."
                : "A row that is both fitted and held out is no independent test.";
            yield return $"{Screening.Rows(pairs.Count())} may be duplicates, with the same conditions and value as "
                + $"another ({List(pairs.Select(Name), "; ")}). {consequence} If they are, leave one of each pair out.";
        }
    }
}

using Fitting.Data;

namespace Fitting.Results;

/// <summary>The sentences that keep a reader from trusting a result too far.</summary>
internal static class FitWarnings
{
    /// <summary>About the model and the rows, whatever the outcome.</summary>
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

        var brackets = Brackets.Find(fit.Rows);
        foreach (Bracket bracket in brackets.Where(b => fit.Rows[b.Lower].Value > fit.Rows[b.Upper].Value))
        {
            Observation lower = fit.Rows[bracket.Lower];
            yield return Invariant(
                $"The bracket of {lower.Study} at {lower.Conditions} is crossed: >{lower.Value} and <{fit.Rows[bracket.Upper].Value}."
            );
        }

        if (fit.Rows.Count(row => row.Kind != ObservationKind.Point) - 2 * brackets.Count is > 0 and int lone)
        {
            yield return $"The deviation tables omit {Screening.Rows(lone)}: half-brackets outside any bracket have no midpoint. The fit uses them as bounds.";
        }

        if (fit.Rows.Count(row => row.Value == 0) is > 0 and int zeros)
        {
            yield return $"The AARD omits {Screening.Rows(zeros)} whose measured value is 0.";
        }

        if (
            fit.Groups.Any(group => !group.IsEstimated)
            && fit.Calibration.Count(row => row.Sigma is null) is > 0 and int bare
        )
        {
            yield return bare == fit.Calibration.Count
                ? "No row states a sigma and the covariance is not scaled, so the uncertainties assume a sigma of 1 in residual units."
                : $"Some rows state a sigma and {bare} do not. The stated sigmas were taken as absolute; the noise of the others was estimated from their scatter.";
        }
    }

    /// <summary>About the estimates.</summary>
    public static IEnumerable<string> OfEstimates(
        IReadOnlyList<ParameterEstimate> parameters,
        IReadOnlyList<Combination> combinations
    )
    {
        string? Those(Func<ParameterEstimate, bool> test) =>
            parameters.Any(test) ? string.Join(", ", parameters.Where(test).Select(p => p.Name)) : null;

        if (Those(p => !p.Identifiable) is { } loose)
        {
            string determined = string.Join(
                "; ",
                combinations.Select(c => Invariant($"{c.Expression} = {c.Value:G6}"))
            );
            yield return $"The data cannot determine {loose}: other values fit as well. "
                + (combinations.Count > 0 ? $"They determine only {determined}. " : "")
                + "Fix parameters, give them priors, or add rows at other conditions.";
        }

        if (Those(p => p.AtBound) is { } bounded)
        {
            yield return $"On a bound, and so without a standard error: {bounded}. The other errors hold with these fixed.";
        }

        if (
            Those(p => p.Intervals.TryGetValue("covariance", out var ends) && (ends[0] < p.Min || ends[1] > p.Max)) is
            { } cut
        )
        {
            yield return $"The 95 % interval from the covariance reaches past a bound for {cut}, so it is only a rough guide there.";
        }
    }

    /// <summary>About an optimum that only a jump in the model holds in place.</summary>
    public static IEnumerable<string> OfEdge(IReadOnlyList<Observation> rows) =>
        rows.Count == 0
            ? []
            :
            [
                $"The optimum lies against a jump in the model: at {string.Join("; ", rows.Select(row => row.Conditions).Distinct())} another phase is on the verge of becoming stable. "
                    + "That is seldom physical, and it rules out standard errors. Hold the phase diagram in place with further observations or priors, or free fewer parameters.",
            ];

    /// <summary>About the predictions: one warning for each distinct note.</summary>
    public static IEnumerable<string> OfRows(IReadOnlyList<string[]> notes, IReadOnlyList<double> after)
    {
        foreach (var (note, count) in notes.SelectMany(row => row).CountBy(note => note))
        {
            yield return $"{Screening.Rows(count)}: {note}.";
        }

        if (after.Count(value => !double.IsFinite(value)) is > 0 and int failed)
        {
            yield return $"The fitted model has no value on {Screening.Rows(failed)}, so their studies have no AARD.";
        }
    }
}

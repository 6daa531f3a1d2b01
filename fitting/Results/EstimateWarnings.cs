using Fitting.Estimation;
using Fitting.Optimizers;
using Fitting.Problems;

namespace Fitting.Results;

/// <summary>What a reader must know about the optimum and its standard errors.</summary>
internal static class EstimateWarnings
{
    public static IEnumerable<string> Of(Estimate estimate, FitResult result) =>
        [
            .. OfSearch(estimate.Full ?? estimate),
            .. OfShape(estimate),
            .. OfParameters(result, [.. estimate.Optimum.Merged.Select(j => estimate.Fit.FreeNames[j])]),
            .. OfFixed((estimate.Full ?? estimate).Fit),
            .. OfBasis(estimate.Fit, result),
            .. NoiseWarnings.OfEstimate(estimate),
            .. OfElimination(estimate.Elimination),
            .. (result.Derived ?? [])
                .Where(quantity => quantity.Note is not null && estimate.IsConverged)
                .Select(quantity => $"The derived quantity {quantity.Name}: {quantity.Note}."),
        ];

    private static IEnumerable<string> OfSearch(Estimate estimate)
    {
        Optimum optimum = estimate.Optimum;
        string points = optimum.Restarts == 1 ? "another point" : $"{optimum.Restarts} other points";
        if (optimum.IsUnconfirmed && !estimate.Noise.HasNoScatter)
        {
            yield return "The global search reached its lowest minimum too seldom to be sure of it, so a lower one "
                + "may exist. Give it more \"evaluations\", or try another optimiser.";
        }

        if (optimum.FromRestart)
        {
            yield return "From the given start the search ended on a plateau or at no sound minimum, so it was "
                + $"restarted from {points}. This is the best fit found; a lower minimum may exist.";
        }
        else if (optimum.LowerElsewhere is { } lower)
        {
            string values = string.Join(
                ", ",
                estimate.Fit.FreeNames.Zip(lower, (name, value) => Invariant($"{name} = {value:G6}"))
            );
            yield return $"This is a local minimum, the one downhill of the start. The cost is lower at {values}.";
        }
        else if (optimum is { Restarts: > 0, Status: not FitStatus.Converged })
        {
            yield return $"The search was restarted from {points}, which gave no better fit.";
        }
    }

    private static IEnumerable<string> OfShape(Estimate estimate)
    {
        Optimum optimum = estimate.Optimum;
        string Names(IEnumerable<int> columns) => string.Join(", ", columns.Select(j => estimate.Fit.FreeNames[j]));

        if (optimum.EdgeRows.Count > 0)
        {
            string states = string.Join("; ", optimum.EdgeRows.Select(i => estimate.Fit.StateOf(i)).Distinct());
            yield return $"The optimum lies against a jump in the model: at {states} another phase is on the verge of "
                + "becoming stable. That is seldom physical, and it rules out standard errors. Hold the phase diagram "
                + "in place with further observations or priors, or free fewer parameters.";
        }

        if (optimum.AtKink)
        {
            yield return "The optimum lies at a kink of the model, as when a break falls on a row. The standard errors "
                + "use the slopes on one side of it; prefer a profile or a bootstrap.";
        }

        if (
            optimum.Collapsed.Where(j => !estimate.Uncertainty.Information.AtBound[j]).ToList() is
            { Count: > 0 } collapsed
        )
        {
            yield return $"The direction of {Names(collapsed)} has collapsed at the optimum: the model's slope along "
                + "it is 0 there, as that of s² is at s = 0. It is degenerate and has no standard error, and the "
                + "other errors hold with it fixed. A profile gives its interval.";
        }

        if (optimum.Merged.Count > 0)
        {
            yield return $"A direction of {Names(optimum.Merged)} has collapsed at the optimum, as when two terms "
                + "become one or a term vanishes. It is degenerate only there: a model with fewer terms fits as well "
                + "as this minimum, though a lower one may need them all.";
        }
    }

    private static IEnumerable<string> OfParameters(FitResult result, string[] merged)
    {
        string? Those(Func<ParameterEstimate, bool> test) =>
            result.Parameters.Any(test) ? string.Join(", ", result.Parameters.Where(test).Select(p => p.Name)) : null;

        if (Those(p => !p.Identifiable && !merged.Contains(p.Name)) is { } loose)
        {
            yield return $"The data cannot determine {loose}: other values fit as well. "
                + $"{Determined(result.Combinations)}Fix parameters, give them priors, or add rows at other "
                + "conditions.";
        }

        if (Those(p => p.AtBound) is { } bounded)
        {
            yield return $"On a bound, and so without a standard error: {bounded}. The other errors hold with these "
                + "fixed.";
        }

        if (
            Those(p => p.Intervals.TryGetValue("covariance", out var ends) && (ends[0] < p.Min || ends[1] > p.Max)) is
            { } cut
        )
        {
            yield return $"The 95 % interval from the covariance reaches past a bound for {cut}, so it is only a rough "
                + "guide there.";
        }
    }

    private static string Determined(IReadOnlyList<Combination> combinations)
    {
        string values = string.Join("; ", combinations.Select(c => Invariant($"{c.Expression} = {c.Value:G6}")));
        return combinations switch
        {
            [] => "",
            [{ IsLocal: false }, ..] => $"They determine only {values}. ",
            _ => $"They determine a curved relation among them, whose tangent, {values}, holds near the optimum only. ",
        };
    }

    private static IEnumerable<string> OfFixed(PreparedFit fit)
    {
        bool HasNoValue(Parameter p) =>
            p.Info is { Published: null, Fixed: false }
            && p.Min < p.Max
            && fit.Problem.Basis is null
            && fit.Problem.Parameters.GetValueOrDefault(p.Name)?.Start is null;

        Parameter[] held = Array.FindAll(fit.Parameters, p => !p.IsFree);
        if (Array.FindAll(held, HasNoValue) is { Length: > 0 } guessed)
        {
            yield return "Held at a mere starting guess, on which every other number here rests: "
                + RowWarnings.List(guessed.Select(p => Invariant($"{p.Name} = {p.Start:G6}")))
                + ". Nothing published or stated gives a value. Free each, or give it one under \"parameters\".";
        }

        if (fit.Free.Length > 0 && Array.FindAll(held, p => p.Prior is not null) is { Length: > 0 } idle)
        {
            yield return $"No use was made of the prior of {RowWarnings.List(idle.Select(p => p.Name))}: a fixed "
                + "parameter is taken as exact. To fit it within its prior, name it in \"free\".";
        }
    }

    private static IEnumerable<string> OfBasis(PreparedFit fit, FitResult result)
    {
        if (fit.Problem.Basis is not { } basis || fit.Free.Length == 0)
        {
            yield break;
        }

        if (
            result.Inherited is not null
            && result.Rows.Count(row => row is { Seen: true, Role: Data.Role.Calibration }) is > 0 and int shared
        )
        {
            yield return $"The fit '{basis.Name}' has already seen {shared} of these rows. The errors take the two "
                + "fits as independent, and so are only rough; fitting all the parameters at once gives exact ones.";
        }

        var kept = fit.KeptFromBasis.Select(k => basis[fit.Parameters[k].Name]);
        if (kept.Where(p => p is { Fixed: false, StandardError: null }).ToList() is { Count: > 0 } unknown)
        {
            yield return $"The fit '{basis.Name}' gives no error for {RowWarnings.List(unknown.Select(p => p.Name))}, "
                + "so the errors and bands here take those values as exact.";
        }
    }

    private static IEnumerable<string> OfElimination(EliminationTrail? trail)
    {
        var dropped = trail
            ?.Steps.Where(step => step.Outcome == EliminationStep.Dropped)
            .Select(step => step.Parameter)
            .ToList();
        if (dropped is { Count: > 0 })
        {
            yield return $"Backward elimination set {string.Join(", ", dropped)} to 0. The errors and p values of the "
                + "rest do not allow for that choice, and are optimistic.";
        }
    }
}

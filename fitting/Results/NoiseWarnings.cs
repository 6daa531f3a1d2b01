using Fitting.Data;
using Fitting.Estimation;
using Fitting.Modelling;
using Fitting.Noise;
using MathNet.Numerics.Statistics;

namespace Fitting.Results;

/// <summary>What a reader must know about the noise on which a fit's weights and errors rest.</summary>
internal static class NoiseWarnings
{
    public static string Describe(ErrorObstacle obstacle) =>
        obstacle switch
        {
            ErrorObstacle.NotConverged => "the fit did not converge",
            ErrorObstacle.AgainstJump => "the optimum lies against a jump in the model",
            ErrorObstacle.AllOutliers => "the robust loss treats nearly every row as an outlier; check the sigmas",
            _ => "no degrees of freedom are left to estimate the noise from; add rows, state sigmas or free fewer "
                + "parameters",
        };

    /// <summary>About how the rows' sigmas and weights were read.</summary>
    public static IEnumerable<string> OfInput(Estimate estimate)
    {
        NoiseModel noise = estimate.Noise;
        int bare = estimate.Sample.Rows.Count(i =>
            estimate.Fit.Calibration[i].Sigma is null && !noise.GroupOf(i).HasStudyScatter
        );
        if (bare > 0 && noise.Groups.Any(group => group.StatesSigmas))
        {
            yield return bare == estimate.Fit.Calibration.Length
                ? "No row states a sigma and the covariance is not scaled, so the uncertainties assume a sigma of 1 in "
                    + "residual units."
                : $"Some rows state a sigma and {bare} do not. The stated sigmas were taken as absolute; the noise of "
                    + "the others was estimated from their scatter.";
        }

        foreach (NoiseGroup group in noise.Groups.Where(group => group.Emphasis < 1))
        {
            string which = group.HasStudyScatter ? "" : " without a sigma";
            string rows = group.StatesSigmas ? "with a sigma" : $"of {group.Observable}{which}";
            yield return Invariant(
                $"By their weights, the rows {rows} count {group.Emphasis:G3} times as much as their noise "
            ) + "alone would give them. The errors are those of the fit so weighted.";
        }
    }

    /// <summary>About what the fit could and could not learn of it.</summary>
    public static IEnumerable<string> OfEstimate(Estimate estimate)
    {
        NoiseModel noise = estimate.Noise;
        foreach (
            string warning in noise
                .Groups.Select(group => OfAssumption(group, estimate.Fit.Model.Info))
                .OfType<string>()
        )
        {
            yield return warning;
        }

        if (estimate.IsConverged && noise.Conditions?.Rough is { Count: > 0 } rough)
        {
            string states = RowWarnings.List(
                rough.Order().Select(i => estimate.Fit.Calibration[i].Conditions.ToString()),
                "; "
            );
            yield return "The model jumps or bends sharply within the errors of the conditions of "
                + $"{Screening.Rows(rough.Count)} ({states}). There the model's change over ± one sigma was added to "
                + "the row's own sigma.";
        }

        if (LooksExchanged(estimate.Fit) is { } exchanged)
        {
            yield return exchanged;
        }

        if (estimate.IsConverged && BracketBias(estimate) > 0.5)
        {
            yield return "Half-brackets whose conditions have errors this large can bias the fit by a standard error "
                + "or more: a bound does not say where its run truly was. Compare with \"brackets\": \"midpoint\".";
        }

        if (estimate.Uncertainty.Rows.Obstacle is { } obstacle)
        {
            yield return $"There are no standard errors: {Describe(obstacle)}.";
        }
        else if (noise.HasNoScatter && estimate.Fit.Free.Length > 0)
        {
            yield return "There is no scatter to estimate from: the rows lie on the model to within rounding, and the "
                + "standard errors are those of rounding. For real ones, state sigmas and set \"scaleCovariance\": "
                + "false.";
        }
    }

    // Noise crosses a narrow bracket now and then, but at most every other one.
    private static string? LooksExchanged(Problems.PreparedFit fit)
    {
        const int LeastBrackets = 4;
        IReadOnlyList<Bracket> brackets = Brackets.Find(fit.Rows);
        var crossed = brackets.Where(b => fit.Rows[b.Lower].Value > fit.Rows[b.Upper].Value).ToList();
        return crossed.Count >= LeastBrackets && crossed.Count > 0.6 * brackets.Count
            ? $"{crossed.Count} of the {brackets.Count} brackets are crossed. Check that the lower and upper "
                + "bounds are not exchanged: a lower bound says that the true value is larger."
            : null;
    }

    // In standard errors, to an order of magnitude. An error e in a condition of spread s attenuates a slope by (e/s)²,
    // the slope's relative error is e/(s√n), and orthogonal distance corrects only the points.
    private static double BracketBias(Estimate estimate)
    {
        NoiseModel noise = estimate.Noise;
        Observation[] rows = estimate.Fit.Calibration;
        int[] bounds =
        [
            .. estimate.Sample.Rows.Where(i => estimate.Sample.Sides[i] != 0 && noise.ConditionSigma(i) > 0),
        ];
        var spreads = bounds
            .SelectMany(i => ConditionAxis.Of(rows[i]))
            .Select(axis => axis.Name)
            .Distinct()
            .ToDictionary(name => name, name => rows.Select(row => row.Conditions.Find(name)).StandardDeviation());
        double RelativeError(int i) =>
            ConditionAxis
                .Of(rows[i])
                .Max(axis => spreads[axis.Name] > 0 ? noise.ConditionFactor(i) * axis.Sigma / spreads[axis.Name] : 0);

        return bounds.Sum(i => RelativeError(i) * noise.ConditionSigma(i) / noise.Sigma(i)) / Math.Sqrt(rows.Length);
    }

    private static string? OfAssumption(NoiseGroup group, ModelInfo model)
    {
        string TakenAs(string what) =>
            $"The rows of {group.Observable} are too few to show their own noise. It was taken as {what}, and the "
            + "uncertainties rest on that.";

        return group.Source switch
        {
            NoiseSource.StatedForLackOfRows =>
                "No degrees of freedom are left among the measured values to scale the covariance by, so the sigmas "
                    + "were taken as absolute.",
            NoiseSource.AssumedFromSigmas => TakenAs("the typical sigma of the other rows"),
            NoiseSource.AssumedFromBrackets when model.Observables.Any(o => o.IsReversed) =>
                $"The rows of {group.Observable} show no noise beyond the widths of their brackets. It was taken "
                    + "as the spread of a value anywhere within them, and the uncertainties rest on that.",
            NoiseSource.AssumedFromBrackets => TakenAs("the spread of a value anywhere within the brackets"),
            NoiseSource.Estimated when group.IsFromBounds =>
                $"The rows of {group.Observable} are all half-brackets without a sigma. Their noise was estimated from "
                    + Invariant($"how they lie about the model: {group.Level:G2} in residual units."),
            _ => null,
        };
    }
}

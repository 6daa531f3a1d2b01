using Fitting.Analyses;
using Fitting.Estimation;
using Fitting.Numerics;
using Fitting.Problems;
using MathNet.Numerics.Statistics;

namespace Fitting.Results;

/// <summary>The derived quantities of a result, with an interval from each method that the parameters have.</summary>
internal sealed class DerivedTable(Estimate estimate, AnalysisOutcomes analyses)
{
    // An interval is given only if the quantity has a value in at least this share of the draws.
    private const double LeastShare = 0.5;

    private readonly PreparedFit fit = estimate.Fit;

    /// <summary>Null if the problem has none.</summary>
    public IReadOnlyList<DerivedEstimate>? Estimates() =>
        fit.Derived.Length > 0
            ? [.. fit.Derived.Select(function => Of(new LinearisedQuantity(estimate, function)))]
            : null;

    private DerivedEstimate Of(LinearisedQuantity quantity)
    {
        string name = quantity.Function.Quantity.Name;
        var entry = new DerivedEstimate(name, Finite.OrNull(quantity.Value))
        {
            Expression = quantity.Function.Quantity.Expression,
        };
        if (entry.Value is not { } value)
        {
            return entry with { Note = "it has no value at the fitted parameters" };
        }

        List<string> notes = [];
        Dictionary<string, IReadOnlyList<double?>> intervals = [];
        if (WhyNoError(quantity) is { } why)
        {
            notes.Add(why);
        }
        else
        {
            double half = Student.Critical(quantity.Freedom) * quantity.StandardError;
            intervals["covariance"] = [value - half, value + half];
            entry = entry with
            {
                StandardError = quantity.StandardError,
                DegreesOfFreedom = Finite.OrNull(quantity.Freedom),
            };
            notes.AddRange(
                quantity.HeldParameters.Select(held => $"its error holds with {held} fixed, which has none")
            );
        }

        if (analyses.Profiles?.FirstOrDefault(profile => profile.Parameter == name) is { } walked)
        {
            intervals["profile"] = walked.Interval;
        }
        else if (analyses.Profiles is not null)
        {
            notes.Add("it has no profile, since it has no slope by any free parameter");
        }

        void AddPercentiles(
            string method,
            IReadOnlyList<IReadOnlyList<double>> draws,
            double widening,
            QuantileDefinition definition
        )
        {
            double[] values =
            [
                .. draws
                    .Select((draw, d) => quantity.Function.Value(Parameters(draw, d, widening)))
                    .Where(double.IsFinite),
            ];
            if (values.Length < draws.Count)
            {
                notes.Add(
                    $"{draws.Count - values.Length} of {draws.Count} {method} draws give it no value, and are left out"
                );
            }

            if (values.Length > LeastShare * draws.Count)
            {
                intervals[method] =
                [
                    values.QuantileCustom(0.025, definition),
                    values.QuantileCustom(0.975, definition),
                ];
            }
        }

        if (quantity.IsDetermined && analyses.Bootstrap?.Summary is { } bootstrap)
        {
            AddPercentiles(Bootstrap.Stage, bootstrap.Draws, bootstrap.Widening, QuantileDefinition.R6);
        }

        if (analyses.Posterior?.Summary is { } posterior)
        {
            AddPercentiles(Posterior.Stage, posterior.Draws, 1, QuantileDefinition.Default);
        }

        return entry with
        {
            Intervals = intervals,
            Note = notes.Count > 0 ? string.Join("; ", notes) : null,
        };
    }

    private string? WhyNoError(LinearisedQuantity quantity) =>
        quantity switch
        {
            _ when estimate.Uncertainty.Obstacle is { } obstacle => NoiseWarnings.Describe(obstacle),
            { IsDetermined: false } => "not identifiable: other values fit as well",
            _ when !double.IsFinite(quantity.StandardError) => "its slope by a parameter is infinite",
            { StandardError: 0 } => "to first order, no parameter that has an error changes it",
            _ => null,
        };

    // A draw is widened in the parameters, so that the limits of a function of one are that function of its limits.
    private double[] Parameters(IReadOnlyList<double> draw, int number, double widening)
    {
        double[] centre = fit.Expand(estimate.Optimum.X);
        double[] moves = estimate.Uncertainty.Inherited.ErrorOfDraw(fit.Context.Seed, number, centre.Length, widening);
        foreach (var (j, k) in fit.Free.Index())
        {
            moves[k] = draw[j] - centre[k];
        }

        return [.. fit.Parameters.Select((p, k) => Math.Clamp(centre[k] + widening * moves[k], p.Min, p.Max))];
    }
}

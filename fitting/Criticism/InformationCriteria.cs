using Fitting.Objectives;
using Fitting.Results;

namespace Fitting.Criticism;

/// <summary>
/// AICc and BIC, from the likelihood of the residuals at its maximum over the noise levels. They compare fits of the
/// same rows with the same kind of residual.
/// </summary>
internal static class InformationCriteria
{
    /// <summary>Null under a robust loss, which is no likelihood.</summary>
    public static (double? Aicc, double? Bic) Of(Estimate estimate)
    {
        if (estimate.Objective.Loss.Kind != LossKind.Squared || estimate.Uncertainty.Obstacle is not null)
        {
            return default;
        }

        Objective objective = estimate.Objective.Copy();
        double[] z = objective.Standardised(estimate.Optimum.X);
        int[] unknown = Uncertainty.Chain.UnknownLevels(estimate);
        foreach (int g in unknown)
        {
            int[] rows = objective.Groups[g].Rows;
            double level = objective.Levels[g],
                scatter = Math.Sqrt(rows.Average(i => z[i] * z[i]));
            double Deviance(double log)
            {
                objective.SetLevel(g, level * Math.Exp(log));
                return objective.Deviance();
            }

            Deviance(
                Array.TrueForAll(rows, i => objective.Side(i) == 0 && objective.Spreads[i] == 0)
                    ? Math.Log(scatter)
                    : Lowest(Deviance)
            );
        }

        double n = objective.Rows.Count,
            k = estimate.Uncertainty.Information.Leverages.Sum() + unknown.Length,
            deviance = objective.Deviance();
        return (
            n - k - 1 > 1e-6 ? Finite.OrNull(deviance + 2 * k + 2 * k * (k + 1) / (n - k - 1)) : null,
            Finite.OrNull(deviance + k * Math.Log(n))
        );
    }

    // Ternary search, which needs no bracket: the minimum may lie at the end, where the level vanishes.
    private static double Lowest(Func<double, double> function)
    {
        double low = -8,
            high = 8;
        while (high - low > 1e-6)
        {
            double third = (high - low) / 3;
            (low, high) = function(low + third) < function(high - third) ? (low, high - third) : (low + third, high);
        }

        return low;
    }
}

using Fitting.Noise;
using Fitting.Numerics;
using Fitting.Objectives;
using Fitting.Results;

namespace Fitting.Estimation;

/// <summary>
/// AICc = D + 2k + 2k(k + 1)/(n − k − 1) and BIC = D + k ln n, where D is −2 ln(likelihood) at its maximum over the
/// noise levels, and k counts those levels and the parameters that the rows determine. They compare fits of the same
/// rows with the same kind of residual.
/// </summary>
internal static class InformationCriteria
{
    /// <summary>Null under a robust loss, an emphasis or study effects, whose fits do not maximise it.</summary>
    public static (double? Aicc, double? Bic) Of(Estimate estimate)
    {
        NoiseModel noise = estimate.Noise;
        if (
            estimate.Fit.Problem.Loss.Kind != LossKind.Squared
            || noise.HasEmphasis
            || noise.Studies is not null
            || estimate.Uncertainty.Rows.Obstacle is not null
        )
        {
            return default;
        }

        Objective objective = estimate.NewObjective();
        double[] z = objective.Standardise(estimate.Optimum.X);
        foreach (int g in noise.FreeLevels)
        {
            NoiseGroup group = noise.Groups[g];
            double DevianceAt(double logFactor)
            {
                objective.SetLevel(g, group.Level * Math.Exp(logFactor));
                return objective.Deviance();
            }

            bool plain = Array.TrueForAll(group.Rows, i => estimate.Sample.Sides[i] == 0 && noise.LevelShare(i) == 1);
            double factor = plain
                ? Math.Sqrt(group.Rows.Average(i => z[i] * z[i]))
                : Math.Exp(GoldenSection.Minimize(DevianceAt, -8, 8, 1e-6));
            objective.SetLevel(g, group.Level * factor);
        }

        double deviance = objective.Deviance();
        double n = estimate.Sample.Counts.Sum();
        double k = estimate.Uncertainty.Information.Leverages.Sum() + noise.FreeLevels.Length;
        double? aicc = n - k - 1 > 1e-6 ? Finite.OrNull(deviance + 2 * k + 2 * k * (k + 1) / (n - k - 1)) : null;
        return (aicc, Finite.OrNull(deviance + k * Math.Log(n)));
    }
}

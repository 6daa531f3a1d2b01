using Fitting.LinearAlgebra;
using Fitting.Objectives;
using MathNet.Numerics.Statistics;

namespace Fitting.Uncertainty;

/// <summary>The covariance at an optimum, with the right scale and degrees of freedom for each kind of noise.</summary>
internal sealed class LinearUncertainty
{
    private readonly Objective objective;
    private readonly double[] freedoms;
    private readonly Dictionary<string, double> curvatures = [];
    private readonly List<string> warnings = [];

    public LinearUncertainty(Objective objective, IReadOnlyList<double> x, IReadOnlyDictionary<int, string> assumed)
    {
        this.objective = objective;
        Information = new Information(objective, x);
        freedoms = new double[objective.Groups.Count];
        var precisions = new double[objective.Rows.Count];
        for (int g = 0; g < freedoms.Length; g++)
        {
            (double precision, freedoms[g]) = Calibrate(objective.Groups[g], assumed.GetValueOrDefault(g));
            Array.ForEach(objective.Groups[g].Rows, i => precisions[i] = precision);
        }

        CostFactors =
        [
            .. precisions.Select(
                (precision, i) =>
                    precision
                    / curvatures.GetValueOrDefault(
                        objective.Rows[i].Sigma is null ? objective.Rows[i].Observable : "",
                        1
                    )
            ),
        ];
        if (precisions.Any(precision => precision != 1))
        {
            Information = new Information(objective, x, precisions);
        }
    }

    public Information Information { get; }

    /// <summary>The factor on each row's cost under which a rise of 1 in the cost marks one standard error.</summary>
    public IReadOnlyList<double> CostFactors { get; }

    /// <summary>Why there are no standard errors at all, or null.</summary>
    public string? Obstacle { get; private set; }

    /// <summary>The reduced chi-square of the rows with stated sigmas, if they leave any freedom.</summary>
    public double? ReducedChiSquare { get; private set; }

    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>
    /// The degrees of freedom of an estimate, by Satterthwaite's rule over the groups whose noise was estimated.
    /// It is n − p in plain least squares and infinite where all noise is stated.
    /// </summary>
    public double Freedom(double[] root)
    {
        if (freedoms.Length == 1 && objective.ResidualCount == objective.Rows.Count)
        {
            return freedoms[0];
        }

        double[] sensitivity = Information.Sensitivity(root);
        double variance = Vectors.Dot(sensitivity, sensitivity);
        return 1
            / objective
                .Groups.Select(
                    (group, g) =>
                        Math.Pow(group.Rows.Sum(i => sensitivity[i] * sensitivity[i]) / variance, 2) / freedoms[g]
                )
                .Sum();
    }

    private (double Precision, double Freedom) Calibrate(NoiseGroup group, string? assumption)
    {
        if (assumption is not null)
        {
            warnings.Add(
                $"The rows of {group.Observable} are too few to show their own noise. It was taken as {assumption}, and the uncertainties rest on that."
            );
            return (1, double.PositiveInfinity);
        }

        double used = group.Rows.Sum(i => Information.Leverages[i]);
        double freedom = group.Rows.Sum(i => Information.Worth[i]) - used;
        freedom = Math.Abs(freedom - Math.Round(freedom)) < 1e-4 ? Math.Round(freedom) : freedom;
        bool scaled = objective.Fit.ScalesStatedSigmas;
        if (freedom < NoiseEstimator.LeastFreedom)
        {
            if (group.IsEstimated)
            {
                Obstacle =
                    "no degrees of freedom are left to estimate the noise from; add rows, state sigmas or free fewer parameters";
            }
            else if (scaled)
            {
                warnings.Add(
                    "No degrees of freedom are left to scale the covariance by, so the sigmas were taken as absolute."
                );
            }

            return (1, double.PositiveInfinity);
        }

        double chiSquare = group.Rows.Sum(i =>
            objective.Side(i) == 0
                ? Information.Residuals[i] * Information.Residuals[i]
                : -2 * Censoring.LogProbability(objective.Side(i) * Information.Residuals[i])
        );
        ReducedChiSquare = group.IsEstimated ? ReducedChiSquare : chiSquare / freedom;
        if (!group.IsEstimated && !scaled)
        {
            return (1, double.PositiveInfinity);
        }

        double[] points = [.. group.Rows.Where(i => objective.Side(i) == 0).Select(i => Information.Residuals[i])];
        double variance =
            objective.Loss.Kind != LossKind.Squared && points.Length > used + NoiseEstimator.LeastFreedom
                ? RobustVariance(group, points, used)
            : group.IsEstimated ? 1
            : chiSquare / freedom;
        return (1 / Math.Max(variance, 1e-32), freedom);
    }

    // Huber's variance of an M-estimate: K² Σψ²/(n − p) / (mean ψ′)², with his correction K for small samples.
    private double RobustVariance(NoiseGroup group, double[] z, double used)
    {
        double[] each = [.. z.Select(objective.Loss.Curvature)];
        double mean = each.Average();
        if (!(mean > 0))
        {
            Obstacle = "the robust loss treats nearly every row as an outlier; check the sigmas";
            return 1;
        }

        curvatures[group.Observable ?? ""] = mean;
        double k = 1 + used / z.Length * each.PopulationVariance() / (mean * mean);
        return k * k * z.Sum(r => Math.Pow(r * objective.Loss.Weight(r), 2)) / (z.Length - used) / (mean * mean);
    }
}

using Fitting.Numerics;
using Fitting.Objectives;
using Fitting.Problems;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Fitting.Noise;

/// <summary>Why an estimate has no standard errors at all.</summary>
internal enum ErrorObstacle
{
    NotConverged,
    AgainstJump,
    NoFreedom,
    AllOutliers,
}

/// <summary>
/// How much information each row's standard deviation is worth at an optimum, and how well each level is known. In
/// least squares every row is worth 1. Under a robust loss, Huber's variance of an M-estimate applies,
/// <code>
///   K² · Σψ²/(n − p) / (mean ψ′)² · (JᵀJ)⁻¹,    K = 1 + (p/n) var ψ′/(mean ψ′)²
/// </code>
/// but a row that the loss has set aside is taken out of JᵀJ, or a blunder far out in x would seem to fix the slope.
/// </summary>
internal sealed class RowPrecisions
{
    // A row counts in full up to this many standard deviations, and beyond with the square of its weight.
    private const double OutlierLimit = 2.5;

    private readonly Loss loss;
    private readonly Sample sample;
    private readonly double[] z;

    /// <param name="z">The residuals in standard deviations.</param>
    /// <param name="worth">
    /// 1 for a point; for a half-bracket, the share of a point's information that it carries.
    /// </param>
    public RowPrecisions(NoiseModel noise, Sample sample, Loss loss, double[] z, double[] worth, double[] leverages)
    {
        this.loss = loss;
        this.sample = sample;
        this.z = z;
        Precisions = [.. worth.Select(_ => 1.0)];
        CostFactors = [.. Precisions];
        Freedoms = new double[noise.Groups.Count];
        foreach (var (g, group) in noise.Groups.Index())
        {
            double used = group.Rows.Sum(i => leverages[i]);
            double freedom = group.Rows.Sum(i => worth[i]) - used;
            freedom = Math.Abs(freedom - Math.Round(freedom)) < 1e-4 ? Math.Round(freedom) : freedom;
            bool hasFreedom = freedom >= NoiseEstimator.LeastFreedom;
            Freedoms[g] = group.HasFreeLevel && hasFreedom ? freedom : double.PositiveInfinity;
            if (group.HasFreeLevel && !hasFreedom)
            {
                Obstacle = ErrorObstacle.NoFreedom;
                continue;
            }

            if (group.StatesSigmas && hasFreedom)
            {
                ReducedChiSquare = group.Rows.Sum(i => ChiSquare(i, z[i] * group.Level)) / freedom;
            }

            if (loss.Kind != LossKind.Squared)
            {
                AllowForLoss(group, used);
            }
        }
    }

    /// <summary>The factor on each row's information.</summary>
    public double[] Precisions { get; }

    /// <summary>The factor on each row's cost under which a rise of 1 in the cost marks one standard error.</summary>
    public double[] CostFactors { get; }

    /// <summary>The degrees of freedom of each group's level; infinite where it is taken as known.</summary>
    public double[] Freedoms { get; }

    /// <summary>Of the rows with stated sigmas, against those sigmas, if they leave any freedom.</summary>
    public double? ReducedChiSquare { get; }

    public ErrorObstacle? Obstacle { get; private set; }

    private double ChiSquare(int row, double residual) =>
        sample.Sides[row] == 0 ? residual * residual : -2 * Censoring.LogProbability(sample.Sides[row] * residual);

    private void AllowForLoss(NoiseGroup group, double used)
    {
        int[] points = [.. group.Rows.Where(i => sample.Sides[i] == 0)];
        if (points.Length == 0)
        {
            return;
        }

        double[] kept =
        [
            .. points.Select(i => Math.Min(1, Math.Pow(loss.Weight(z[i]) / loss.Weight(OutlierLimit), 2))),
        ];
        bool fromRows =
            group is { HasFreeLevel: true, IsOutweighed: false } && points.Length > used + NoiseEstimator.LeastFreedom;
        var (variance, curvature) = fromRows ? HuberVariance([.. points.Select(i => z[i])], used) : GaussianVariance();
        if (!(curvature > 0))
        {
            Obstacle = ErrorObstacle.AllOutliers;
            return;
        }

        // Huber's variance is that of a typical row, with the outliers already paid for.
        double typical = fromRows ? kept.Average() : 1;
        foreach (var (i, share) in points.Zip(kept))
        {
            Precisions[i] = share / typical / variance;
            CostFactors[i] = 1 / (variance * curvature);
        }
    }

    private (double Variance, double Curvature) HuberVariance(double[] residuals, double used)
    {
        double[] curvatures = [.. residuals.Select(loss.Curvature)];
        double mean = curvatures.Average();
        double k = 1 + used / residuals.Length * curvatures.PopulationVariance() / (mean * mean);
        double pulls = residuals.Sum(residual => Math.Pow(loss.Influence(residual), 2)) / (residuals.Length - used);
        return (Math.Max(k * k * pulls / (mean * mean), 1e-32), mean);
    }

    // With known noise the same moments are those of a standard normal z. By parts, E ψ′ = E zψ.
    private (double Variance, double Curvature) GaussianVariance()
    {
        const double Step = 0.01;
        static double Mean(Func<double, double> function) =>
            Enumerable.Range(-800, 1601).Sum(k => function(k * Step) * Normal.PDF(0, 1, k * Step)) * Step;

        double curvature = Mean(residual => residual * loss.Influence(residual));
        return (Mean(residual => Math.Pow(loss.Influence(residual), 2)) / (curvature * curvature), curvature);
    }
}

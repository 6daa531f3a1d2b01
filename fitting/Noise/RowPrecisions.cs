using Fitting.Numerics;
using Fitting.Objectives;
using Fitting.Problems;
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
/// Weights that rest on a study's own scatter of ν degrees of freedom are worth ν/(ν + 2) of known ones.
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
        Curvatures = [.. Precisions];
        ScatterFreedoms = new double[noise.Studies?.Units.Length ?? 0];
        Freedoms = new double[noise.Groups.Count];
        foreach (var (g, group) in noise.Groups.Index())
        {
            double used = group.Rows.Sum(i => leverages[i]);
            double freedom = group.MidpointFreedom ?? group.Rows.Sum(i => worth[i]) - used;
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
                AllowForLoss(noise, group, used);
            }

            if (group is { HasStudyScatter: true, HasFreeLevel: true })
            {
                AllowForScatters(noise, group, worth, leverages);
            }
        }
    }

    /// <summary>The factor on each row's information.</summary>
    public double[] Precisions { get; }

    /// <summary>
    /// The factor on each row's cost under which a rise of 1 in the cost marks one standard error. A cost that was
    /// calibrated from the start keeps its scale, since any other would move its optimum.
    /// </summary>
    public double[] CostFactors { get; }

    /// <summary>The curvature of each row's cost so scaled, beside that in least squares.</summary>
    public double[] Curvatures { get; }

    /// <summary>The degrees of freedom of each study's own scatter, with those lent to it; 0 if it has none.</summary>
    public double[] ScatterFreedoms { get; }

    /// <summary>The mean factor by which the errors of those scatters raise the variance of a row.</summary>
    public double ScatterInflation { get; private set; } = 1;

    /// <summary>The degrees of freedom of each group's level; infinite where it is taken as known.</summary>
    public double[] Freedoms { get; }

    /// <summary>Of the rows with stated sigmas, against those sigmas, if they leave any freedom.</summary>
    public double? ReducedChiSquare { get; }

    public ErrorObstacle? Obstacle { get; private set; }

    private double ChiSquare(int row, double residual) =>
        sample.Sides[row] == 0 ? residual * residual : -2 * Censoring.LogProbability(sample.Sides[row] * residual);

    private void AllowForScatters(NoiseModel noise, NoiseGroup group, double[] worth, double[] leverages)
    {
        int[] units = noise.Studies!.Find(group.Observable)!.Units;
        foreach (int s in units)
        {
            int[] rows = noise.Studies.Units[s].Rows;
            ScatterFreedoms[s] =
                StudyEffects.PriorRows + rows.Sum(i => noise.LevelShare(i) * (worth[i] - leverages[i]));

            // Only the weights of the studies beside each other matter, so a study that has all rows loses nothing.
            double others = 1 - (double)rows.Length / group.Rows.Length;
            foreach (int i in rows)
            {
                double inflation = 2 * others * Math.Pow(noise.LevelShare(i), 2) / ScatterFreedoms[s];
                Precisions[i] /= 1 + inflation;
                ScatterInflation += inflation / sample.Counts.Length;
            }
        }
    }

    private void AllowForLoss(NoiseModel noise, NoiseGroup group, double used)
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
        var (variance, curvature) = fromRows ? HuberVariance([.. points.Select(i => z[i])], used) : loss.Moments();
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
            CostFactors[i] = noise.HasCalibratedCost ? 1 : 1 / (variance * curvature);
            Curvatures[i] = noise.HasCalibratedCost ? share / typical * curvature * noise.PointCost : Precisions[i];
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
}

using Fitting.Noise;
using Fitting.Numerics;
using Fitting.Optimizers;
using Fitting.Problems;
using Fitting.Results;

namespace Fitting.Estimation;

/// <summary>
/// What a sample says: the optimum and the noise that agree with each other. Every analysis starts from one.
/// </summary>
/// <param name="Fit">The problem, without the parameters that elimination dropped.</param>
internal sealed record Estimate(PreparedFit Fit, Sample Sample, NoiseModel Noise, Optimum Optimum)
{
    /// <summary>The course of the elimination that led here, if there was one.</summary>
    public EliminationTrail? Elimination { get; init; }

    /// <summary>The estimate before that elimination, whose search the result describes.</summary>
    public Estimate? Full { get; init; }

    public bool IsConverged => Optimum.Status == FitStatus.Converged;

    public LinearUncertainty Uncertainty => field ??= new(NewObjective(), Optimum);

    public Objective NewObjective() => new(Fit, Sample, Noise);

    /// <summary>The objective on the scale on which a rise of 1 in the cost marks one standard error.</summary>
    public Objective NewCalibratedObjective() => new(Fit, Sample, Noise, Uncertainty.Rows.CostFactors);

    /// <summary>
    /// A row's pull on the fit, over the square root of its worth: z itself for a point in least squares.
    /// </summary>
    public double Pull(int row)
    {
        Information information = Uncertainty.Information;
        double z = information.Residuals[row];
        int side = Sample.Sides[row];
        if (side == 0)
        {
            return Noise.PointCost * Fit.Problem.Loss.Influence(z) / Math.Sqrt(Noise.PointPrecision);
        }

        return information.Worth[row] > 0 ? -side * Censoring.Hazard(side * z) / Math.Sqrt(information.Worth[row]) : 0;
    }

    /// <summary>Whether a refit near this estimate determines as much as it does.</summary>
    public bool IsAsDetermined(Optimum refit) =>
        refit.Rank
        >= Math.Min(Optimum.Rank, Uncertainty.Information.Rank + Uncertainty.Information.AtBound.Count(at => at));
}

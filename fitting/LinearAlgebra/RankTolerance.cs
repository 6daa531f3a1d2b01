namespace Fitting.LinearAlgebra;

/// <summary>The one rule for when a direction counts as lost, shared by the optimiser and the covariance.</summary>
internal static class RankTolerance
{
    /// <summary>
    /// The ratio to the largest singular value, of a matrix with unit columns, below which a singular value is noise.
    /// </summary>
    public static double Of(double derivativeError) => Math.Max(1e-13, 100 * derivativeError);
}

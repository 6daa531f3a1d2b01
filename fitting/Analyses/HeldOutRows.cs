using Fitting.Estimation;
using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Problems;

namespace Fitting.Analyses;

/// <summary>What a fit says of a row that it lacked. Any of the three is NaN where it cannot say.</summary>
/// <param name="HalfWidth50">Of the band that should hold the row half of the time, in residual units.</param>
internal readonly record struct HeldOut(double Value, double HalfWidth50, double HalfWidth95)
{
    public static HeldOut None { get; } = new(double.NaN, double.NaN, double.NaN);

    /// <summary>Some rows as numbers, for a checkpoint.</summary>
    public static double[] Pack(HeldOut[] rows) =>
        [.. rows.SelectMany(row => (double[])[row.Value, row.HalfWidth50, row.HalfWidth95])];

    public static IEnumerable<HeldOut> Unpack(double[] packed) =>
        packed.Chunk(3).Select(row => new HeldOut(row[0], row[1], row[2]));
}

/// <summary>Predicts calibration rows from an estimate that lacked them, with bands from its covariance.</summary>
internal static class HeldOutRows
{
    public static HeldOut[] Predict(Estimate estimate, int[] rows)
    {
        PreparedFit fit = estimate.Fit;
        LinearUncertainty uncertainty = estimate.Uncertainty;
        int[] moving = [.. fit.Free.Union(uncertainty.Inherited.Moving)];
        var values = new double[fit.Calibration.Length];
        var jacobian = new ColumnMatrix(values.Length, moving.Length);
        fit.CalibrationModel.Differentiate(fit.Expand(estimate.Optimum.X), moving, values, jacobian);

        var noise = uncertainty.Obstacle is null ? new NewRowNoise(estimate, rows) : null;
        double[] KeptRoot(int k) => [.. new double[uncertainty.Information.Rank], .. uncertainty.Inherited.Row(k)];
        double[][] root = [.. moving.Select((k, j) => j < fit.Free.Length ? uncertainty.Root(j) : KeptRoot(k))];
        double freedom = Enumerable
            .Range(0, fit.Free.Length)
            .Where(uncertainty.HasError)
            .Select(uncertainty.OwnFreedom)
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();

        HeldOut Row(int i)
        {
            if (!uncertainty.Information.Determines([.. fit.Free.Select((_, j) => jacobian[i, j])]))
            {
                return HeldOut.None;
            }

            double slope = Misfit.Of(fit.Kinds[i], values[i], fit.Measured[i]).Slope;
            var moves = new double[root.FirstOrDefault()?.Length ?? 0];
            for (int j = 0; j < moving.Length; j++)
            {
                Vectors.AddScaled(moves, slope * jacobian[i, j], root[j]);
            }

            double variance = Vectors.SumOfSquares(moves);
            return double.IsFinite(variance) && noise?.Of(i) is { } run
                ? new(values[i], run.HalfWidth(0.5, variance, freedom), run.HalfWidth(0.95, variance, freedom))
                : HeldOut.None with
                {
                    Value = values[i],
                };
        }

        return Array.ConvertAll(rows, Row);
    }
}

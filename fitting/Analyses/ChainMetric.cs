using Fitting.Estimation;
using Fitting.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra;

namespace Fitting.Analyses;

/// <summary>The sampler's guess of the posterior's covariance, as L, by parameter, such that it is L Lᵀ.</summary>
internal static class ChainMetric
{
    /// <summary>
    /// The Gauss-Newton covariance, with bounded parameters no wider than their ranges; null if that leaves a direction
    /// without limit.
    /// </summary>
    public static double[][]? First(Estimate estimate)
    {
        Objective objective = estimate.NewCalibratedObjective();
        int n = estimate.Optimum.X.Count;
        int m = objective.ResidualCount;
        var jacobian = new ColumnMatrix(m, n);
        var qr = new HouseholderQr(m + n, n);
        objective.Differentiate([.. estimate.Optimum.X], new double[m], jacobian);
        for (int j = 0; j < n; j++)
        {
            jacobian.Column(j).CopyTo(qr.Matrix.Column(j));
            qr.Matrix[m + j, j] = Math.Sqrt(12) / (objective.Upper[j] - objective.Lower[j]);
        }

        qr.Factor();
        var svd = new JacobiSvd(n);
        svd.Factor(qr.R, qr.ColumnNorms);
        var axes = svd.PrincipalAxes(svd.Largest * RankTolerance.Of(objective.DerivativeError));
        double[] Row(double norm, int j) => Array.ConvertAll(axes, axis => axis.Vector[j] / axis.Value / norm);

        return axes.Length < n ? null : [.. qr.ColumnNorms.Select(Row)];
    }

    /// <summary>
    /// The covariance of some draws; null if it is singular. A few hundred fix it only roughly, so it is taken in the
    /// coordinates of the first metric and shrunk towards the diagonal there.
    /// </summary>
    public static double[][]? Learnt(double[][] first, IReadOnlyList<double[]> draws)
    {
        int n = first.Length;
        double[] lengths = Array.ConvertAll(first, row => Vectors.Norm(row));
        double[] means = [.. Enumerable.Range(0, n).Select(j => draws.Average(draw => draw[j]))];
        var solver = Matrix<double>.Build.Dense(n, n, (j, k) => first[j][k] / lengths[j]).LU();
        double[] Whitened(double[] draw) =>
            solver.Solve(Vector<double>.Build.Dense(n, j => (draw[j] - means[j]) / lengths[j])).ToArray();

        double[][] white = [.. draws.Select(Whitened)];
        double Covariance(int a, int b)
        {
            double shrinkage = a == b ? n * Math.Min(1, white.Average(z => z[a] * z[a])) : 0;
            return (white.Sum(z => z[a] * z[b]) + shrinkage) / (white.Length + n);
        }

        if (Cholesky.Of(n, Covariance) is not { } factor)
        {
            return null;
        }

        double[] TimesFactor(double[] row) =>
            [.. row.Select((_, k) => Enumerable.Range(k, n - k).Sum(a => row[a] * factor.Rows[a][k]))];
        return Array.ConvertAll(first, TimesFactor);
    }
}

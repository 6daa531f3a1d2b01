using Fitting.LinearAlgebra;
using Fitting.Running;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Fitting.Estimation;

/// <summary>
/// A start for the Cauchy loss that blunders have not chosen. That loss has several minima, and the way down from least
/// squares ends at the wrong one if a blunder has much leverage, as with a small sigma or a distant x. So this passes
/// the linearised model through many random sets of p rows, and takes the one with the least median residual
/// (Rousseeuw's least median of squares), or the user's own start if that is better.
/// </summary>
/// <remarks>With many parameters few such sets are free of blunders, and it may find nothing.</remarks>
internal static class ResistantStart
{
    private const int Subsets = 200;
    private const int MostParameters = 30;
    private const int MostRows = 1000;

    // Any search finds a somewhat smaller median by chance. A captured fit's is several times too large.
    private const double ClearlySmaller = 0.4;

    /// <summary>A point whose median residual is clearly smaller than the estimate's, or null.</summary>
    public static double[]? Find(Estimate estimate)
    {
        int[] points = [.. estimate.Sample.Rows.Where(i => estimate.Sample.Sides[i] == 0)];
        int rank = estimate.Uncertainty.Information.Rank;
        if (rank is 0 or > MostParameters || points.Length <= 2 * rank)
        {
            return null;
        }

        int[] rows = [.. points.Where((_, k) => k % (points.Length / MostRows + 1) == 0)];
        Objective objective = estimate.NewObjective();
        double Spread(IReadOnlyList<double> x)
        {
            double[] z = objective.Standardise(x);
            return Median(rows.Select(i => z[i]), rank);
        }

        double[] best = ((double[][])[LeastMedian(estimate, objective, rows), estimate.Fit.Start]).MinBy(x =>
            Spread(x)
        )!;
        return Spread(best) < ClearlySmaller * Spread(estimate.Optimum.X) ? best : null;
    }

    // Of the residuals that are left when as many as there are parameters have been made 0.
    private static double Median(IEnumerable<double> residuals, int parameters) =>
        residuals
            .Select(z => double.IsNaN(z) ? double.PositiveInfinity : Math.Abs(z))
            .Order()
            .Skip(parameters)
            .Median();

    private static double[] LeastMedian(Estimate estimate, Objective objective, int[] rows)
    {
        IReadOnlyList<double> x = estimate.Optimum.X;
        double[][] root = estimate.Uncertainty.Information.Root;
        int rank = estimate.Uncertainty.Information.Rank;
        var jacobian = new ColumnMatrix(objective.ResidualCount, x.Count);
        double[] z = objective.Standardise(x, jacobian);
        double[][] slopes =
        [
            .. rows.Select(i =>
                Enumerable.Range(0, rank).Select(k => root.Select((row, j) => jacobian[i, j] * row[k]).Sum()).ToArray()
            ),
        ];
        var random = new RandomSequence(0, "subsets");
        double[] ExactStep()
        {
            int[] chosen = random.Permutation(rows.Length)[..rank];
            var matrix = Matrix<double>.Build.DenseOfRowArrays(chosen.Select(k => slopes[k]));
            return matrix.LU().Solve(Vector<double>.Build.DenseOfEnumerable(chosen.Select(k => -z[rows[k]]))).ToArray();
        }

        double[] step = Enumerable
            .Range(0, Subsets)
            .Select(_ => ExactStep())
            .MinBy(trial => Median(rows.Select((i, k) => z[i] + Vectors.Dot(slopes[k], trial)), rank))!;
        return
        [
            .. x.Select(
                (value, j) => Math.Clamp(value + Vectors.Dot(root[j], step), objective.Lower[j], objective.Upper[j])
            ),
        ];
    }
}

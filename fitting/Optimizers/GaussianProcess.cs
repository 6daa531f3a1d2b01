using Fitting.LinearAlgebra;
using MathNet.Numerics.Distributions;

namespace Fitting.Optimizers;

/// <summary>
/// A Gaussian process with a Matérn 5/2 kernel, one length per axis and unit variance, through values that have been
/// standardised.
/// </summary>
internal sealed class GaussianProcess
{
    private readonly double[][] scaled;
    private readonly double[] lengths;
    private readonly double[] weights;
    private readonly double[] work;
    private readonly Cholesky factor;

    public GaussianProcess(IReadOnlyList<double[]> points, double[] values, double[] lengths)
    {
        this.lengths = lengths;
        scaled = [.. points.Select(Scale)];
        Cholesky? found = null;

        // The nugget lets points crowd near the optimum, and absorbs a jump in the cost.
        for (double nugget = 1e-5; found is null; nugget *= 10)
        {
            found = Cholesky.Of(scaled.Length, (i, j) => i == j ? 1 + nugget : Kernel(Distance(scaled[i], scaled[j])));
        }

        factor = found;
        weights = factor.Solve(values);
        work = new double[scaled.Length];
    }

    /// <summary>
    /// Lengths that make the values likelier: gradient ascent on the log marginal likelihood, by the signs of the
    /// gradient (Rprop).
    /// </summary>
    public static double[] FitLengths(IReadOnlyList<double[]> points, double[] values, double[] lengths)
    {
        double[] steps = [.. lengths.Select(_ => 0.2)];
        double[] last = new double[lengths.Length];
        for (int iteration = 0; iteration < 8; iteration++)
        {
            double[] gradient = new GaussianProcess(points, values, lengths).LikelihoodGradient();
            steps = [.. steps.Select((step, j) => step * (gradient[j] * last[j] < 0 ? 0.5 : 1.1))];
            lengths =
            [
                .. lengths.Select(
                    (length, j) => Math.Clamp(length * Math.Exp(Math.Sign(gradient[j]) * steps[j]), 0.01, 4)
                ),
            ];
            last = gradient;
        }

        return lengths;
    }

    /// <summary>
    /// How far below <paramref name="best"/> the value at a point is expected to be, counting no gain as 0.
    /// </summary>
    public double ExpectedImprovement(double[] point, double best)
    {
        double[] at = Scale(point);
        for (int i = 0; i < scaled.Length; i++)
        {
            work[i] = Kernel(Distance(at, scaled[i]));
        }

        double gain = best - Vectors.Dot(work, weights);
        factor.SolveLower(work);
        double spread = Math.Sqrt(Math.Max(1 - Vectors.Dot(work, work), 1e-12));
        return gain * Normal.CDF(0, 1, gain / spread) + spread * Normal.PDF(0, 1, gain / spread);
    }

    private static double Kernel(double r) => (1 + r + r * r / 3) * Math.Exp(-r);

    private static double Distance(double[] a, double[] b)
    {
        double squares = 0;
        for (int j = 0; j < a.Length; j++)
        {
            squares += (a[j] - b[j]) * (a[j] - b[j]);
        }

        return Math.Sqrt(squares);
    }

    private double[] Scale(double[] point) => [.. point.Select((u, j) => Math.Sqrt(5) * u / lengths[j])];

    // By the log of each length: ½ tr((w wᵀ − K⁻¹) ∂K).
    private double[] LikelihoodGradient()
    {
        var gradient = new double[lengths.Length];
        for (int i = 0; i < scaled.Length; i++)
        {
            double[] inverse = factor.Solve(scaled.Select((_, k) => k == i ? 1.0 : 0));
            for (int k = 0; k < i; k++)
            {
                double r = Distance(scaled[i], scaled[k]);
                double common = (weights[i] * weights[k] - inverse[k]) * (1 + r) * Math.Exp(-r) / 3;
                for (int j = 0; j < gradient.Length; j++)
                {
                    gradient[j] += common * (scaled[i][j] - scaled[k][j]) * (scaled[i][j] - scaled[k][j]);
                }
            }
        }

        return gradient;
    }
}

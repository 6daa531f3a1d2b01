using Fitting.LinearAlgebra;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Fitting.Analyses;

/// <summary>
/// Split R-hat and effective sample size, on ranks turned into normal scores, so that heavy tails do not hide a
/// failure.
/// </summary>
internal static class Mixing
{
    /// <summary>R-hat is the worse of that of the values and that of their distances from the median.</summary>
    public static (double RHat, double EffectiveSize) Of(double[][] chains)
    {
        int half = chains[0].Length / 2;
        double[] all = [.. chains.SelectMany(chain => chain.Take(2 * half))];
        double median = all.Median();
        double[][] bulk = Scores(all, half);
        return (
            Math.Max(RHat(bulk), RHat(Scores([.. all.Select(value => Math.Abs(value - median))], half))),
            EffectiveSize(bulk)
        );
    }

    private static double[][] Scores(double[] all, int half) =>
        [.. all.Ranks().Select(rank => Normal.InvCDF(0, 1, (rank - 0.375) / (all.Length + 0.25))).Chunk(half)];

    private static (double Within, double Total) Variances(double[][] halves)
    {
        double within = halves.Average(half => half.Variance());
        return (
            within,
            within * (halves[0].Length - 1) / halves[0].Length + halves.Select(half => half.Mean()).Variance()
        );
    }

    private static double RHat(double[][] halves)
    {
        var (within, total) = Variances(halves);
        return Math.Sqrt(total / within);
    }

    // Autocorrelations are summed in pairs for as long as the pairs are positive, and not allowed to rise (Geyer).
    private static double EffectiveSize(double[][] halves)
    {
        var (within, total) = Variances(halves);
        int n = halves[0].Length;
        double[][] centred =
        [
            .. halves.Zip(halves.Select(half => half.Mean()), (half, mean) =>
                Array.ConvertAll(half, value => value - mean)
            ),
        ];
        double Correlation(int lag) =>
            1
            - (within - centred.Average(half => Vectors.Dot(half.AsSpan(0, n - lag), half.AsSpan(lag))) / (n - 1))
                / total;

        double time = -1;
        double pair = double.PositiveInfinity;
        for (int lag = 0; lag + 1 < n && (pair = Math.Min(pair, Correlation(lag) + Correlation(lag + 1))) > 0; lag += 2)
        {
            time += 2 * pair;
        }

        return double.IsNaN(pair) ? double.NaN : halves.Length * n / Math.Max(time, 1 / Math.Log10(halves.Length * n));
    }
}

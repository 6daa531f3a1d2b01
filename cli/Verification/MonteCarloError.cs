using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Fitting.Cli.Verification;

/// <summary>
/// How far the figures of two runs of one sampler may differ. The same seed gives the same draws, until rounding turns
/// a decision: a replicate converges or not, a trajectory turns or not. From then on the runs are independent, and
/// their difference has √2 times the Monte Carlo error of one.
/// </summary>
internal sealed class MonteCarloError
{
    private const double Tail = 0.025;
    private const double NormalLimit = 1.96;

    private static readonly double Errors = SamplingErrors.Coverage * Math.Sqrt(2);

    private readonly double[][] columns;
    private readonly IReadOnlyList<Mixing> mixing;
    private readonly double share;
    private readonly int storedCount;

    /// <param name="stored">The stored draws; null if there are none.</param>
    /// <param name="mixing">Of each column of a chain; none for independent draws.</param>
    /// <param name="share">Of a standard deviation, within which two draws are the same.</param>
    public MonteCarloError(
        double[][]? stored,
        IReadOnlyList<IReadOnlyList<double>> rerun,
        IReadOnlyList<Mixing> mixing,
        double share
    )
    {
        this.mixing = mixing;
        this.share = share;
        columns = DrawSummaries.Columns(rerun);
        Count = rerun.Count;
        storedCount = stored?.Length ?? 0;
        HasParted = stored is not null && Count > 0 && !AreSame(DrawSummaries.Columns(stored));
    }

    /// <summary>Whether the runs have different draws.</summary>
    public bool HasParted { get; }

    /// <summary>Whether the sampler doubles its draws until the chains have mixed.</summary>
    public bool SetsItsOwnLength { get; init; }

    /// <summary>What the draws are worth in independent ones, in the column where that is least.</summary>
    public double LeastEffective => Enumerable.Range(0, columns.Length).Select(Effective).DefaultIfEmpty(1).Min();

    private int Count { get; }

    // Chains on the verge of having mixed may pass in one run, and be doubled in the other.
    private double LengthRatio =>
        SetsItsOwnLength && (storedCount == 2 * Count || 2 * storedCount == Count) ? (double)storedCount / Count : 1;

    /// <summary>For a 2.5 or 97.5 % point of a normal distribution: √(p (1 − p)/n) over the density there.</summary>
    public static double OfNormalLimit(double deviation, double count) => OfNormalQuantile(Tail, deviation, count);

    /// <param name="figure">One of <see cref="DrawSummaries.Figures"/>.</param>
    public double Of(string figure, int column)
    {
        double[] values = columns[column];
        double deviation = values.StandardDeviation();
        double count = Effective(column);
        if (!HasParted || deviation == 0)
        {
            return 2 * share * deviation;
        }

        return figure switch
        {
            "mean" => Errors * deviation / Math.Sqrt(count),
            "sd" => Errors * deviation * Math.Sqrt((Kurtosis(values) - 1) / (4 * count)),
            "low" => OfQuantile(values, Tail, count),
            "high" => OfQuantile(values, 1 - Tail, count),
            _ => OfQuantile(values, 0.5, count),
        };
    }

    /// <summary>For the number of draws.</summary>
    public double OfLength() => Math.Abs(LengthRatio - 1) * Count;

    public double OfCorrelation() => HasParted ? Errors / Math.Sqrt(LeastEffective) : 2 * share;

    /// <summary>For a count of rare events, which is Poisson's.</summary>
    public double OfCount(double count) => HasParted ? Errors * Math.Sqrt(count + 1) : 0;

    /// <summary>
    /// R-hat exceeds 1 by sampling noise alone, of the order of 1 over the effective size. It rests on ranks, so even
    /// between the same draws one tie can move it.
    /// </summary>
    public double OfRHat(int column) =>
        HasParted ? Errors * Math.Max(mixing[column].RHat - 1, 1 / Effective(column)) : 1.0 / Count;

    /// <summary>An effective size comes from summed autocorrelations, and is known only to a factor of about 2.</summary>
    public double OfEffectiveSize(double size) =>
        HasParted ? size * (2 * Math.Max(1, LengthRatio) - 1) : 1 + share * size;

    private static double OfNormalQuantile(double p, double deviation, double count) =>
        Errors * deviation * Math.Sqrt(p * (1 - p) / count) / Normal.PDF(0, 1, Normal.InvCDF(0, 1, p));

    // The draws between the ranks p ± error hold for any distribution, but few draws do not reach that far into a
    // tail. So the normal formula is a floor, with the spread of that side.
    private static double OfQuantile(double[] values, double p, double count)
    {
        double rankError = Errors * Math.Sqrt(p * (1 - p) / count);
        double quantile = values.Quantile(p);
        double below = quantile - values.Quantile(Math.Max(0, p - rankError));
        double above = values.Quantile(Math.Min(1, p + rankError)) - quantile;
        double spread = Math.Max(values.StandardDeviation(), Math.Abs(quantile - values.Median()) / NormalLimit);
        return Math.Max(Math.Max(below, above), OfNormalQuantile(p, spread, count));
    }

    // Few draws understate it, so it is taken as at least the normal distribution's.
    private static double Kurtosis(double[] values) => 3 + Math.Max(0, values.PopulationKurtosis());

    private double Effective(int column) =>
        Math.Clamp(mixing.ElementAtOrDefault(column)?.EffectiveSize ?? Count, 1, Count);

    private bool AreSame(double[][] stored)
    {
        bool IsSame(double[] other, double[] values)
        {
            double tolerance = share * values.StandardDeviation();
            return other.Length == values.Length
                && other.Zip(values).All(pair => Math.Abs(pair.First - pair.Second) <= tolerance);
        }

        return stored.Length == columns.Length && stored.Zip(columns, IsSame).All(same => same);
    }

    /// <summary>How well the chains have mixed in one quantity.</summary>
    internal sealed record Mixing(double RHat, double EffectiveSize);
}

using Fitting.Results;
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
    private readonly double[] effectiveSizes;
    private readonly PosteriorSummary? chains;
    private readonly double share;
    private readonly int storedCount;

    /// <param name="stored">The stored draws; null if there are none.</param>
    /// <param name="chains">Those that the rerun's draws come from; null for independent draws.</param>
    /// <param name="share">Of a standard deviation, within which two draws are the same.</param>
    public MonteCarloError(
        double[][]? stored,
        IReadOnlyList<IReadOnlyList<double>> rerun,
        PosteriorSummary? chains,
        double share
    )
    {
        this.chains = chains;
        this.share = share;
        columns = DrawSummaries.Columns(rerun);
        Count = rerun.Count;
        effectiveSizes = [.. columns.Select(EffectiveSize)];
        storedCount = stored?.Length ?? 0;
        HasParted = stored is not null && Count > 0 && !AreSame(DrawSummaries.Columns(stored));
    }

    /// <summary>Whether the runs have different draws.</summary>
    public bool HasParted { get; }

    /// <summary>Whether the sampler doubles its draws until the chains have mixed.</summary>
    public bool SetsItsOwnLength { get; init; }

    /// <summary>What the draws are worth in independent ones, in the column where that is least.</summary>
    public double LeastEffective => effectiveSizes.DefaultIfEmpty(1).Min();

    private int Count { get; }

    // Chains on the verge of having mixed may pass in one run, and be doubled in the other.
    private double LengthRatio =>
        SetsItsOwnLength && (storedCount == 2 * Count || 2 * storedCount == Count) ? (double)storedCount / Count : 1;

    /// <summary>
    /// For a 2.5 or 97.5 % point: √(p (1 − p)/n) over the density there. A nonlinear fit has heavier tails than the
    /// normal distribution, and the few draws in them do not show how heavy; so they are taken as exponential from the
    /// median on, which is 1.5 times the normal error.
    /// </summary>
    /// <param name="deviation">That of a normal distribution whose limit lies as far out.</param>
    public static double OfLimit(double deviation, double count)
    {
        double decayLength = NormalLimit * deviation / Math.Log(0.5 / Tail);
        return RankError(Tail, count) * decayLength / Tail;
    }

    /// <param name="figure">One of <see cref="DrawSummaries.Figures"/>.</param>
    public double Of(string figure, int column)
    {
        double[] values = columns[column];
        double deviation = values.StandardDeviation();
        double count = effectiveSizes[column];
        if (!HasParted || deviation == 0)
        {
            return 2 * share * deviation;
        }

        return figure switch
        {
            "mean" => Errors * deviation / Math.Sqrt(count),
            "sd" => Errors * deviation * Math.Sqrt((Kurtosis(values) - 1) / (4 * count)),
            "low" => OfPercentile(values, Tail, count),
            "high" => OfPercentile(values, 1 - Tail, count),
            _ => OfRanks(values, 0.5, count),
        };
    }

    /// <summary>For the number of draws.</summary>
    public double OfLength() => Math.Abs(LengthRatio - 1) * Count;

    public double OfCorrelation() => HasParted ? Errors / Math.Sqrt(LeastEffective) : 2 * share;

    /// <summary>For a count of rare events, which is Poisson's.</summary>
    public double OfCount(double count) => HasParted ? Errors * Math.Sqrt(count + 1) : 0;

    /// <summary>
    /// R-hat holds the variance between the half chains, a χ² that gives it an error of √chains over the effective
    /// size, or of its excess over 1 if they have not mixed. It rests on ranks, so even between the same draws one tie
    /// can move it.
    /// </summary>
    public double OfRHat(int column, double rHat) =>
        HasParted ? Errors * Math.Max(rHat - 1, Math.Sqrt(chains!.Chains) / effectiveSizes[column]) : 1.0 / Count;

    /// <summary>
    /// An effective size comes from autocorrelations summed over about two of their times, which gives its logarithm
    /// a variance of about 8 over that size.
    /// </summary>
    public double OfEffectiveSize(int column, double size)
    {
        double factor = Math.Max(1, LengthRatio) * Math.Exp(Errors * Math.Sqrt(8 / effectiveSizes[column]));
        return HasParted ? size * (factor - 1) : 1 + share * size;
    }

    private static double RankError(double p, double count) => Errors * Math.Sqrt(p * (1 - p) / count);

    // This holds for any distribution, as far as the draws reach.
    private static double OfRanks(double[] values, double p, double count)
    {
        double quantile = values.Quantile(p);
        double below = quantile - values.Quantile(Math.Max(0, p - RankError(p, count)));
        double above = values.Quantile(Math.Min(1, p + RankError(p, count))) - quantile;
        return Math.Max(below, above);
    }

    private static double OfPercentile(double[] values, double p, double count)
    {
        double reach = Math.Abs(values.Quantile(p) - values.Median());
        double deviation = Math.Max(values.StandardDeviation(), reach / NormalLimit);
        return Math.Max(OfRanks(values, p, count), OfLimit(deviation, count));
    }

    // Few draws understate it, so it is taken as at least the normal distribution's.
    private static double Kurtosis(double[] values) => 3 + Math.Max(0, values.PopulationKurtosis());

    // A chain that swings from side to side finds the centre sooner than the spread and the tails. Those go by the
    // autocorrelation of the distances from the median.
    private double EffectiveSize(double[] values, int column)
    {
        if (chains is null)
        {
            return Count;
        }

        double median = values.Median();
        double[] distances = Array.ConvertAll(values, value => Math.Abs(value - median));
        double time = 1 + 2 * Correlation.Auto(distances).Skip(1).TakeWhile(correlation => correlation > 0).Sum();
        return Math.Max(1, Math.Min(chains.Marginals[column].EffectiveSize ?? 1, Count / time));
    }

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
}

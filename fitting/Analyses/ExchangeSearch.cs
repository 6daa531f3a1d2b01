using Fitting.LinearAlgebra;
using Fitting.Running;

namespace Fitting.Analyses;

/// <summary>
/// Finds the runs that leave the least summed variance of some targets. A run a lowers the variance of a target t by
/// cov(t, a)²/(1 + var a). Runs are first chosen greedily; then each in turn is exchanged for the best candidate given
/// the others, until none changes (the modified Fedorov algorithm). That ends in a local optimum where runs are useful
/// only together, as a pair is for a slope. So the search starts again from the states of the best design that may
/// split its runs at will, and a small design also from a few random ones, whose seed is fixed.
/// </summary>
/// <param name="candidates">What a run at each candidate measures, as in <see cref="DesignInformation"/>.</param>
internal sealed class ExchangeSearch(double[][] candidates, double[][] targets, CancellationToken cancellation)
{
    private const int RandomStarts = 6;
    private const int MostRunsOfRandomStarts = 12;
    private const int MostPasses = 20;
    private const int SharingRounds = 100;

    // Of an even share, and of the largest one.
    private const double NegligibleShare = 1e-4;
    private const double FairShare = 0.02;

    // A smaller relative gain is rounding, which must not decide between designs.
    private const double LeastGain = 1e-9;

    /// <summary>Indices of candidates, each the most useful of the design after those before it.</summary>
    public int[] Design(int runs)
    {
        int[] all = [.. Enumerable.Range(0, candidates.Length)];
        int[] support = Support(runs);
        int[] RandomStart(int start)
        {
            var random = new RandomSequence(0, "design", start);
            return [.. Enumerable.Range(0, runs).Select(_ => random.Below(candidates.Length))];
        }

        int[][] starts =
        [
            Exchanged(Greedy(runs, support), support),
            .. Enumerable.Range(0, runs <= MostRunsOfRandomStarts ? RandomStarts : 0).Select(RandomStart),
        ];
        int[] best = Exchanged(Greedy(runs, all), all);
        foreach (int[] start in starts)
        {
            int[] rival = Exchanged(start, all);
            best = IsBetter(rival, best) ? rival : best;
        }

        return Ranked(best);
    }

    public DesignInformation After(IEnumerable<int> design) =>
        new(candidates[0].Length, design.Select(run => candidates[run]));

    /// <summary>How far one more run at each of some candidates would lower the summed variance.</summary>
    public double[] Gains(IEnumerable<int> design, IReadOnlyList<int> offered) =>
        Array.ConvertAll(Covariances(After(design), offered), run => run.SquaredWithTargets / (1 + run.Own));

    // Of a run at each of some candidates: Σ cov(t, a)², and var a.
    private (double SquaredWithTargets, double Own)[] Covariances(
        DesignInformation information,
        IReadOnlyList<int> offered
    )
    {
        cancellation.ThrowIfCancellationRequested();
        double[][] wanted = Array.ConvertAll(targets, information.Whitened);
        (double, double) Of(int candidate)
        {
            double[] run = information.Whitened(candidates[candidate]);
            double squares = 0;
            foreach (double[] target in wanted)
            {
                double covariance = Vectors.Dot(target, run);
                squares += covariance * covariance;
            }

            return (squares, Vectors.SumOfSquares(run));
        }

        return [.. offered.Select(Of)];
    }

    // The candidates that keep a fair share when the runs may be split at will. By the multiplicative algorithm, each
    // share grows with the root of the gain that a little more of it would bring.
    private int[] Support(int runs)
    {
        int[] kept = [.. Enumerable.Range(0, candidates.Length)];
        double[] shares = Array.ConvertAll(candidates, _ => (double)runs / candidates.Length);
        for (int round = 0; round < SharingRounds; round++)
        {
            var measured = kept.Select(i => Array.ConvertAll(candidates[i], entry => entry * Math.Sqrt(shares[i])));
            var covariances = Covariances(new(candidates[0].Length, measured), kept);
            double[] grown = [.. kept.Select((i, k) => shares[i] * Math.Sqrt(covariances[k].SquaredWithTargets))];
            double total = grown.Sum();
            if (!(total > 0 && double.IsFinite(total)))
            {
                break;
            }

            foreach (var (i, share) in kept.Zip(grown))
            {
                shares[i] = runs * share / total;
            }

            kept = Array.FindAll(kept, i => shares[i] > NegligibleShare * runs / candidates.Length);
        }

        double largest = kept.Max(i => shares[i]);
        return Array.FindAll(kept, i => shares[i] >= FairShare * largest);
    }

    private int[] Greedy(int runs, int[] offered)
    {
        List<int> design = [];
        while (design.Count < runs)
        {
            design.Add(BestAddition(design, offered));
        }

        return [.. design];
    }

    private int BestAddition(IEnumerable<int> design, IReadOnlyList<int> offered)
    {
        double[] gains = Gains(design, offered);
        return offered[Array.IndexOf(gains, gains.Max())];
    }

    private bool IsBetter(int[] design, int[] than) => Variance(design) < (1 - LeastGain) * Variance(than);

    private double Variance(int[] design) => targets.Sum(After(design).Variance);

    private int[] Exchanged(int[] design, int[] offered)
    {
        int unchanged = 0;
        for (int turn = 0; turn < MostPasses * design.Length && unchanged < design.Length; turn++)
        {
            int position = turn % design.Length;
            int[] trial = [.. design];
            trial[position] = BestAddition(design.Where((_, i) => i != position), offered);
            if (IsBetter(trial, design))
            {
                design = trial;
                unchanged = 0;
            }

            unchanged++;
        }

        return design;
    }

    private int[] Ranked(int[] design)
    {
        List<int> left = [.. design.Order()];
        List<int> ranked = [];
        while (left.Count > 0)
        {
            ranked.Add(BestAddition(ranked, left));
            left.Remove(ranked[^1]);
        }

        return [.. ranked];
    }
}

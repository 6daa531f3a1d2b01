using Fitting.Running;

namespace Fitting.Optimizers;

/// <summary>Why the Jacobian has lost rank, or nearly so, at the end of a descent.</summary>
internal enum RankLoss
{
    /// <summary>It has not; or it has everywhere, because the parameters are redundant, as in (a + b)x.</summary>
    NoneOrEverywhere,

    /// <summary>It is lost here but not beside this point, as when two rates meet.</summary>
    Merged,

    /// <summary>It is lost all around, but not everywhere.</summary>
    Plateau,

    /// <summary>It returns when the conditions are pulled apart, as in a polynomial of a large, narrow x.</summary>
    Rounding,

    /// <summary>It is nearly lost all around: a narrow valley, whose walls were taken for a kink.</summary>
    Valley,
}

/// <summary>Tells the causes of a lost rank apart, by the rank at other points.</summary>
/// <remarks>"Everywhere" is a sample of points, so a plateau that covers them all passes for redundancy.</remarks>
/// <param name="columns">The parameters to look at.</param>
internal sealed class RankDiagnosis(SearchState state, IReadOnlyList<double> start, int[] columns)
{
    private const int DistantPoints = 24;
    private const int MostSweeps = 4;

    // Redundancy leaves a gap below sound singular values. An offset makes them fall step by step into rounding.
    private const double Graded = 1e-5;

    private readonly RankProbe probe = new(state.Problem, columns, state.Budget);

    public Spectrum Here => field ??= probe.Of(state.Here);

    /// <param name="enclosed">Whether the descent ended because the gradients about the point cancel.</param>
    /// <param name="smallMove">For each parameter, a move that stays beside the point.</param>
    public RankLoss Run(bool enclosed, Func<int, double> smallMove)
    {
        bool lost = Here.Rank < columns.Length;
        int usualRank = lost ? UsualRank() : Here.Rank;
        if (usualRank > Here.Rank)
        {
            return Beside(smallMove).Rank < usualRank ? RankLoss.Plateau : RankLoss.Merged;
        }

        if (lost && Here.SmallestKept < Graded && RankWithConditionsSpread() > Here.Rank)
        {
            return RankLoss.Rounding;
        }

        if (enclosed && Here.SmallestKept < Spectrum.Narrow)
        {
            return Beside(smallMove).SmallestKept < 100 * Here.SmallestKept ? RankLoss.Valley : RankLoss.Merged;
        }

        return RankLoss.NoneOrEverywhere;
    }

    // The highest rank at the start, at points far and wide, and with an idle parameter at every power of ten.
    private int UsualRank()
    {
        var sampler = new StartSampler(state.Problem, start, new RandomSequence(0, "rank"));
        double[] first = [.. start.Select((value, j) => state.Clamp(j, value))];
        int highest = Math.Max(Here.Rank, probe.FirmRankAt(first));
        for (int k = 0; k < DistantPoints && highest < columns.Length; k++)
        {
            highest = Math.Max(highest, probe.FirmRankAt(sampler.DrawPoint()));
        }

        var idle = columns.Where(j => state.Here.IsNegligible(j)).Take(MostSweeps);
        foreach (
            double[] point in idle.SelectMany(j => sampler.Sweep(state.Here.X, j)).TakeWhile(_ => highest == Here.Rank)
        )
        {
            highest = Math.Max(highest, probe.FirmRankAt(point));
        }

        return highest;
    }

    // The better of two nearby points. Each parameter moves by another amount, so that equal ones part.
    private Spectrum Beside(Func<int, double> smallMove)
    {
        var random = new RandomSequence(0, "beside");
        Spectrum Measure(int parity)
        {
            double[] x = [.. state.Here.X];
            foreach (int j in columns)
            {
                double move = smallMove(j) * (0.2 + random.Uniform()) * ((j & parity) == 0 ? 1 : -1);
                bool inside = state.Clamp(j, x[j] + move) == x[j] + move;
                x[j] = state.Clamp(j, inside ? x[j] + move : x[j] - move);
            }

            return probe.Beside(x);
        }

        Spectrum[] both = [Measure(1), Measure(2)];
        return both.MaxBy(spectrum => (spectrum.Rank, spectrum.SmallestKept))!;
    }

    private int RankWithConditionsSpread() =>
        (state.Problem as IFitObjective)?.WithConditionsSpread() is { } spread
            ? new RankProbe(spread, columns, state.Budget).Beside([.. state.Here.X]).Rank
            : 0;
}

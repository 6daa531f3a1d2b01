using Fitting.Modelling;
using Fitting.Running;

namespace Fitting.Optimizers;

/// <summary>What an optimiser is given.</summary>
public sealed class SearchProblem
{
    internal SearchProblem(IFitObjective objective, IReadOnlyList<double> start, FitContext context)
    {
        Objective = objective;
        Start = start;
        Context = context;
    }

    /// <summary>The starting values of the free parameters.</summary>
    public IReadOnlyList<double> Start { get; }

    /// <summary>Where a global method looks: finite, and within the bounds. The polish may leave it.</summary>
    public IReadOnlyList<Interval> Box => Objective.Box;

    /// <summary>Seed, threads, cancellation and checkpoint.</summary>
    public FitContext Context { get; }

    internal IFitObjective Objective { get; }

    /// <summary>The sum of squares, for the use of one thread.</summary>
    public ILeastSquares NewObjective() => Objective.Copy();

    /// <summary>Levenberg-Marquardt from a point.</summary>
    public Optimum Polish(IReadOnlyList<double> from, int evaluations) =>
        LocalSearch.Run(Objective, from, new(evaluations, Context.Cancellation), SearchSettings.Thorough);

    /// <summary>The point of the box at coordinates between 0 and 1.</summary>
    public double[] FromUnit(IReadOnlyList<double> unit) =>
        [.. Box.Select((side, j) => Math.Clamp(side.Min + unit[j] * (side.Max - side.Min), side.Min, side.Max))];

    /// <summary>The coordinates of a point in the box; outside 0 to 1 if it lies beyond.</summary>
    public double[] ToUnit(IReadOnlyList<double> x) =>
        [.. Box.Select((side, j) => (x[j] - side.Min) / (side.Max - side.Min))];

    /// <summary>The coordinates of the nearest point of the box.</summary>
    internal double[] NearestUnit(IReadOnlyList<double> x) => [.. ToUnit(x).Select(u => u > 0 ? Math.Min(u, 1) : 0)];

    /// <summary>Points in unit coordinates that fill the box evenly along every axis: a Latin hypercube.</summary>
    public double[][] Design(int count, RandomSequence random)
    {
        int[][] strata = [.. Box.Select(_ => random.Permutation(count))];
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => Array.ConvertAll(strata, order => (order[i] + random.Uniform()) / count)),
        ];
    }
}

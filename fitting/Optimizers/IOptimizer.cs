using Fitting.Modelling;
using Fitting.Objectives;
using Fitting.Running;

namespace Fitting.Optimizers;

/// <summary>
/// A way to minimise. It keeps the bounds and its budget, survives points where the model fails, and returns nothing
/// worse than the start.
/// </summary>
public interface IOptimizer
{
    /// <summary>The name in configurations and results.</summary>
    string Name { get; }

    /// <summary>The budget, in passes over the rows.</summary>
    int Evaluations { get; }

    /// <summary>
    /// Finds a minimum. A global method ends with <see cref="SearchProblem.Polish"/>, which gives the verdict on
    /// convergence.
    /// </summary>
    Optimum Minimize(SearchProblem problem);
}

/// <summary>What an optimiser is given.</summary>
public sealed class SearchProblem
{
    private readonly Objective objective;

    internal SearchProblem(Objective objective)
    {
        this.objective = objective;
        Start = objective.Fit.Start;
        Box = [.. objective.Fit.Free.Select(k => objective.Fit.Parameters[k].Box)];
    }

    /// <summary>The starting values of the free parameters.</summary>
    public IReadOnlyList<double> Start { get; }

    /// <summary>Where a global method looks: finite, and within the bounds. The polish may leave it.</summary>
    public IReadOnlyList<Interval> Box { get; }

    /// <summary>Seed, threads, cancellation and checkpoint.</summary>
    public FitContext Context => objective.Fit.Context;

    internal bool HasJumps => objective.Fit.Model.JumpMargin is not null;

    /// <summary>The sum of squares, for the use of one thread.</summary>
    public ILeastSquares NewObjective() => objective.Copy();

    /// <summary>Levenberg-Marquardt from a point.</summary>
    public Optimum Polish(IReadOnlyList<double> from, int evaluations) =>
        JumpGuard.Minimize(new() { Evaluations = evaluations }, objective, from, Context.Cancellation);

    /// <summary>The point of the box at coordinates between 0 and 1.</summary>
    public double[] FromUnit(IReadOnlyList<double> unit) =>
        [.. Box.Select((side, j) => Math.Clamp(side.Min + unit[j] * (side.Max - side.Min), side.Min, side.Max))];

    /// <summary>The coordinates of a point in the box; outside 0 to 1 if it lies beyond.</summary>
    public double[] ToUnit(IReadOnlyList<double> x) =>
        [.. Box.Select((side, j) => (x[j] - side.Min) / (side.Max - side.Min))];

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

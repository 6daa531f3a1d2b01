using Fitting.Running;

namespace Fitting.Optimizers;

/// <summary>
/// Levenberg-Marquardt from starts that fill the box. It reports the distinct minima and how often each was reached.
/// </summary>
public sealed record Multistart : GlobalOptimizer
{
    internal const string Stage = "starts";

    /// <inheritdoc/>
    public override string Name => "multistart";

    /// <summary>
    /// The number of starts, which share the budget equally; by default as many as get 600 evaluations each, from 8 to
    /// 64.
    /// </summary>
    public int? Starts { get; init; }

    /// <inheritdoc/>
    protected override void Search(SearchProblem problem, SearchRecord record, int budget)
    {
        int left = budget - record.Evaluations,
            count = Math.Min(Starts ?? Math.Clamp(left / 600, 8, 64), left);
        double[][] design = problem.Design(count, new RandomSequence(problem.Context.Seed, Stage));
        var method = new LevenbergMarquardt
        {
            Evaluations = left / count,
            Polishes = false,
            ExpectsJumps = problem.HasJumps,
        };
        var ends = problem
            .Context.Map(Stage, count, () =>
            {
                ILeastSquares objective = problem.NewObjective();
                return i =>
                    method
                        .Minimize(
                            objective,
                            i == 0 && UseStart ? problem.Start : problem.FromUnit(design[i]),
                            problem.Context.Cancellation
                        )
                        .Pack();
            })
            .OfType<double[]>()
            .Select(Optimum.Unpack)
            .ToList();

        ends.ForEach(end => record.Add([.. end.X], end.Cost, end.Evaluations));
        List<LocalMinimum> minima = [];
        double floor = 1e-16 * ends.Select(end => end.Cost).Where(double.IsFinite).DefaultIfEmpty(0).Max();
        foreach (Optimum end in ends.Where(end => end.Status == FitStatus.Converged).OrderBy(end => end.Cost))
        {
            int same = minima.FindIndex(known =>
                end.Cost - known.Cost <= 1e-6 * end.Cost + floor + 1e-20
                && known
                    .Values.Select(
                        (value, j) =>
                            Math.Abs(value - end.X[j]) / (problem.Box[j].Max - problem.Box[j].Min + Math.Abs(value))
                    )
                    .Max() < 1e-3
            );
            if (same < 0)
            {
                minima.Add(new(end.Cost, 1, end.X));
            }
            else
            {
                minima[same] = minima[same] with { Hits = minima[same].Hits + 1 };
            }
        }

        (record.Minima, record.Starts) = (minima, ends.Count);
    }
}

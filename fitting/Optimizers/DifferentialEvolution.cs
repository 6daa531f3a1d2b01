using Fitting.Running;

namespace Fitting.Optimizers;

/// <summary>
/// Differential evolution that steers each member towards one of the best (current-to-pbest) and learns its step size
/// and crossover rate from its successes, as in JADE. It needs no derivatives and steps over jumps, but spends many
/// evaluations in a narrow valley.
/// </summary>
public sealed record DifferentialEvolution : GlobalOptimizer
{
    /// <inheritdoc/>
    public override string Name => "differential-evolution";

    /// <summary>The number of members; by default six per parameter, at least 20.</summary>
    public int? Population { get; init; }

    /// <inheritdoc/>
    protected override void Search(SearchProblem problem, SearchRecord record, int budget)
    {
        FitContext context = problem.Context;
        int left = budget - record.Evaluations,
            size = Math.Min(Math.Max(Population ?? Math.Max(20, 6 * problem.Start.Count), 4), left);
        double[][] members = problem.Design(size, new RandomSequence(context.Seed, Name));
        members[0] = UseStart ? [.. problem.ToUnit(problem.Start).Select(u => Math.Clamp(u, 0, 1))] : members[0];
        context.Begin(Name, left / size);
        double[]? costs = Costs(problem, record, members, 0);
        (double Step, double Crossover) mean = (0.6, 0.9);
        for (
            int generation = 1;
            costs is not null && generation < left / size && !(costs.Max() - costs.Min() <= 1e-9 * costs.Min());
            generation++
        )
        {
            int[] ranks = [.. Enumerable.Range(0, size).OrderBy(i => costs[i])];
            var trials = Enumerable
                .Range(0, size)
                .Select(i => Breed(members, i, ranks, mean, new RandomSequence(context.Seed, Name, generation, i)))
                .ToList();
            if (Costs(problem, record, [.. trials.Select(trial => trial.Point)], generation) is not { } tried)
            {
                return;
            }

            var winners = trials.Index().Where(trial => tried[trial.Index] < costs[trial.Index]).ToList();
            foreach (int i in Enumerable.Range(0, size).Where(i => tried[i] <= costs[i]))
            {
                (members[i], costs[i]) = (trials[i].Point, tried[i]);
            }

            mean =
                winners.Count == 0
                    ? mean
                    : (
                        0.9 * mean.Step
                            + 0.1 * winners.Sum(w => w.Item.Step * w.Item.Step) / winners.Sum(w => w.Item.Step),
                        0.9 * mean.Crossover + 0.1 * winners.Average(w => w.Item.Crossover)
                    );
        }
    }

    private static (double[] Point, double Step, double Crossover) Breed(
        double[][] members,
        int i,
        int[] ranks,
        (double Step, double Crossover) mean,
        RandomSequence random
    )
    {
        double step = 0,
            crossover = Math.Clamp(mean.Crossover + 0.1 * random.Normal(), 0, 1);
        while (step <= 0)
        {
            step = Math.Min(1, mean.Step + 0.1 * Math.Tan(Math.PI * (random.Uniform() - 0.5)));
        }

        int first = (i + 1 + random.Below(members.Length - 1)) % members.Length,
            second = (first + 1 + random.Below(members.Length - 1)) % members.Length;
        double[] own = members[i],
            leader = members[ranks[random.Below(Math.Max(2, members.Length / 5))]];
        int forced = random.Below(own.Length);
        double Mutant(int j) =>
            (own[j] + step * (leader[j] - own[j] + members[first][j] - members[second][j])) switch
            {
                < 0 => own[j] / 2,
                > 1 => (own[j] + 1) / 2,
                var inside => inside,
            };

        return (
            [.. own.Select((value, j) => random.Uniform() < crossover || j == forced ? Mutant(j) : value)],
            step,
            crossover
        );
    }

    // Null if the generation was interrupted. The points follow from the seed and the earlier costs, so the costs are
    // checkpoint enough.
    private double[]? Costs(SearchProblem problem, SearchRecord record, double[][] points, int generation)
    {
        string key = Invariant($"{Name} {generation}");
        if (!problem.Context.Finished.TryGetValue(key, out double[]? costs))
        {
            costs = [.. points.Select(_ => double.NaN)];
            problem.Context.ForEach(points.Length, () =>
            {
                ILeastSquares objective = problem.NewObjective();
                var residuals = new double[objective.ResidualCount];
                return i => costs[i] = objective.Evaluate(problem.FromUnit(points[i]), residuals);
            });
        }

        foreach (var (point, cost) in points.Zip(costs).Where(pair => !double.IsNaN(pair.Second)))
        {
            record.Add(problem.FromUnit(point), cost);
        }

        problem.Context.Advance();
        return costs.Any(double.IsNaN) ? null : [.. problem.Context.Finished[key] = costs];
    }
}

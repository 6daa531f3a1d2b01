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
        int left = budget - record.Evaluations;
        int size = Math.Min(Math.Max(Population ?? Math.Max(20, 6 * problem.Start.Count), 4), left);
        double[][] members = problem.Design(size, new RandomSequence(context.Seed, Name));
        if (UseStart)
        {
            members[0] = [.. problem.ToUnit(problem.Start).Select(u => Math.Clamp(u, 0, 1))];
        }

        context.Begin(Name, left / size);
        if (Costs(problem, record, members, 0) is not { } costs)
        {
            return;
        }

        var mean = new Rates(Step: 0.6, Crossover: 0.9);
        for (int generation = 1; generation < left / size && !HasCollapsed(costs); generation++)
        {
            int[] ranks = [.. Enumerable.Range(0, size).OrderBy(i => costs[i])];
            Child[] children =
            [
                .. members.Select(
                    (_, i) => Breed(members, i, ranks, mean, new RandomSequence(context.Seed, Name, generation, i))
                ),
            ];
            if (Costs(problem, record, Array.ConvertAll(children, child => child.Point), generation) is not { } tried)
            {
                return;
            }

            mean = Adapted(mean, [.. children.Where((_, i) => tried[i] < costs[i]).Select(child => child.Rates)]);
            foreach (int i in Enumerable.Range(0, size).Where(i => tried[i] <= costs[i]))
            {
                members[i] = children[i].Point;
                costs[i] = tried[i];
            }
        }
    }

    private static bool HasCollapsed(double[] costs) => costs.Max() - costs.Min() <= 1e-9 * costs.Min();

    // A tenth of the way to the winners' Lehmer mean of F, and to their mean of CR.
    private static Rates Adapted(Rates mean, Rates[] winners)
    {
        if (winners.Length == 0)
        {
            return mean;
        }

        double step =
            0.9 * mean.Step + 0.1 * winners.Sum(rates => rates.Step * rates.Step) / winners.Sum(rates => rates.Step);
        return new(step, 0.9 * mean.Crossover + 0.1 * winners.Average(rates => rates.Crossover));
    }

    // The mutant is x + F (leader − x + a − b), for two other members a and b. Beyond the box it goes halfway to the
    // side.
    private static Child Breed(double[][] members, int i, int[] ranks, Rates mean, RandomSequence random)
    {
        double crossover = Math.Clamp(mean.Crossover + 0.1 * random.Normal(), 0, 1);
        double step = 0;
        while (step <= 0)
        {
            step = Math.Min(1, mean.Step + 0.1 * Math.Tan(Math.PI * (random.Uniform() - 0.5)));
        }

        int first = (i + 1 + random.Below(members.Length - 1)) % members.Length;
        int second = (first + 1 + random.Below(members.Length - 1)) % members.Length;
        double[] own = members[i];
        double[] leader = members[ranks[random.Below(Math.Max(2, members.Length / 5))]];
        int forced = random.Below(own.Length);
        double Mutant(int j) =>
            (own[j] + step * (leader[j] - own[j] + members[first][j] - members[second][j])) switch
            {
                < 0 => own[j] / 2,
                > 1 => (own[j] + 1) / 2,
                var inside => inside,
            };

        double[] point = [.. own.Select((value, j) => random.Uniform() < crossover || j == forced ? Mutant(j) : value)];
        return new(point, new(step, crossover));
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
        if (costs.Any(double.IsNaN))
        {
            return null;
        }

        problem.Context.Finished[key] = costs;
        return [.. costs];
    }

    // The step size F, and the crossover rate CR.
    private readonly record struct Rates(double Step, double Crossover);

    private sealed record Child(double[] Point, Rates Rates);
}

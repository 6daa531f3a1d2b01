using Fitting.Running;
using MathNet.Numerics.Statistics;

namespace Fitting.Optimizers;

/// <summary>
/// Bayesian optimisation: a Gaussian process through the logarithm of the cost, and the next point where its expected
/// improvement is largest. The candidates lie in a trust region about the best point, which grows on success and
/// shrinks on failure, as in TuRBO; over the whole box the surrogate would be all uncertainty in more than a few
/// dimensions. It pays only when one evaluation costs more than the surrogate does.
/// </summary>
public sealed record BayesianOptimizer : GlobalOptimizer
{
    private const int MostPoints = 120,
        Candidates = 300,
        RefitEvery = 10;
    private const double FirstWidth = 0.8,
        LeastWidth = 0.004;

    /// <summary>The method with its own, smaller, default budget.</summary>
    public BayesianOptimizer() => Evaluations = 1500;

    /// <inheritdoc/>
    public override string Name => "bayesian";

    /// <summary>
    /// The most points that the surrogate chooses; by default 25 per parameter and at least 60. The polish has the rest
    /// of the budget.
    /// </summary>
    public int? Trials { get; init; }

    /// <inheritdoc/>
    protected override void Search(SearchProblem problem, SearchRecord record, int budget)
    {
        FitContext context = problem.Context;
        int n = problem.Start.Count,
            trials = Math.Min(Trials ?? Math.Max(60, 25 * n), budget - record.Evaluations);
        ILeastSquares objective = problem.NewObjective();
        var residuals = new double[objective.ResidualCount];
        List<(double[] Point, double Cost)> seen = record.Best is { } start
            ? [(problem.ToUnit(start), record.Cost)]
            : [];
        var design = new Queue<double[]>(
            problem.Design(Math.Min(Math.Max(2 * n, 8), (trials + 1) / 2), new RandomSequence(context.Seed, Name))
        );
        double[] lengths = [.. problem.Start.Select(_ => 0.5)];
        double width = FirstWidth;
        int streak = 0;
        context.Begin(Name, trials);
        for (int trial = 0; trial < trials && !context.Cancellation.IsCancellationRequested; trial++, context.Advance())
        {
            bool guided = design.Count == 0;
            double[] point = guided
                ? Propose(seen, ref lengths, width, trial, new RandomSequence(context.Seed, Name, trial))
                : design.Dequeue();
            double cost = context.Finished.GetOrAdd(Invariant($"{Name} {trial}"), _ =>
                [objective.Evaluate(problem.FromUnit(point), residuals)]
            )[0];
            streak =
                !guided ? 0
                : cost < record.Cost * (1 - 1e-3) ? Math.Max(streak, 0) + 1
                : Math.Min(streak, 0) - 1;
            record.Add(problem.FromUnit(point), cost);
            seen.Add((point, cost));
            if (streak >= 3 || streak <= -Math.Max(4, n))
            {
                // A region that has shrunk to nothing opens again, to look elsewhere.
                (width, streak) = (
                    streak > 0 ? Math.Min(2 * width, 2)
                    : width > LeastWidth ? width / 2
                    : 2,
                    0
                );
            }
        }
    }

    private static double[] Propose(
        List<(double[] Point, double Cost)> seen,
        ref double[] lengths,
        double width,
        int trial,
        RandomSequence random
    )
    {
        double[] centre = seen.MinBy(s => s.Cost).Point;
        var near = seen.OrderBy(s => s.Point.Zip(centre, (a, b) => (a - b) * (a - b)).Sum()).Take(MostPoints).ToList();

        // A point where the model fails counts as a little worse than the worst.
        double[] logs = [.. near.Select(s => Math.Log(Math.Max(s.Cost, 1e-300)))];
        double worst = logs.Where(double.IsFinite).DefaultIfEmpty(0).Max() + 1;
        logs = Array.ConvertAll(logs, value => Math.Min(value, worst));
        double mean = logs.Mean(),
            spread = Math.Max(logs.PopulationStandardDeviation(), 1e-12);
        double[] values = Array.ConvertAll(logs, value => (value - mean) / spread);
        double[][] points = [.. near.Select(s => s.Point)];
        double[] fitted = lengths =
            trial % RefitEvery == 0 ? GaussianProcess.FitLengths(points, values, lengths) : lengths;
        var surrogate = new GaussianProcess(points, values, fitted);

        double typical = fitted.GeometricMean(),
            best = values.Min();
        double[] Draw(double[] about, double size) =>
            [
                .. about.Select(
                    (u, j) =>
                    {
                        double reach = size * fitted[j] / typical / 2,
                            middle = Math.Clamp(u, 0, 1),
                            low = Math.Max(0, middle - reach),
                            high = Math.Min(1, middle + reach);
                        return low + (high - low) * random.Uniform();
                    }
                ),
            ];

        // Half of the candidates fill the region; the others close in on the most promising one so far.
        (double[] Point, double Gain) choice = (Draw(centre, 2), -1);
        for (int k = 0; k < Candidates; k++)
        {
            double[] candidate = k < Candidates / 2 ? Draw(centre, width) : Draw(choice.Point, width / 6);
            double gain = surrogate.ExpectedImprovement(candidate, best);
            choice =
                gain > choice.Gain
                && !Array.Exists(points, point =>
                    point.Zip(candidate).All(pair => Math.Abs(pair.First - pair.Second) < 1e-9)
                )
                    ? (candidate, gain)
                    : choice;
        }

        return choice.Point;
    }
}

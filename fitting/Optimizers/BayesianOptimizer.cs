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
    private const int MostPoints = 120;
    private const int Candidates = 300;
    private const int RefitEvery = 10;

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
        int n = problem.Start.Count;
        int trials = Math.Min(Trials ?? Math.Max(60, 25 * n), budget - record.Evaluations);
        ILeastSquares objective = problem.NewObjective();
        var residuals = new double[objective.ResidualCount];
        List<Trial> seen = record.Best is { } start ? [new(problem.ToUnit(start), record.Cost)] : [];
        int designSize = Math.Min(Math.Max(2 * n, 8), (trials + 1) / 2);
        double[][] design = problem.Design(designSize, new RandomSequence(context.Seed, Name));
        var region = new Region(n);
        context.Begin(Name, trials);
        for (int trial = 0; trial < trials && !context.Cancellation.IsCancellationRequested; trial++)
        {
            bool guided = trial >= design.Length;
            double[] point = guided
                ? Propose(seen, region, trial, new RandomSequence(context.Seed, Name, trial))
                : design[trial];
            double[] x = problem.FromUnit(point);
            double cost = context.Finished.GetOrAdd(Invariant($"{Name} {trial}"), _ =>
                [objective.Evaluate(x, residuals)]
            )[0];
            if (guided)
            {
                region.Record(success: cost < record.Cost * (1 - 1e-3));
            }

            record.Add(x, cost);
            seen.Add(new(point, cost));
            context.Advance();
        }
    }

    private static double[] Propose(List<Trial> seen, Region region, int trial, RandomSequence random)
    {
        double[] centre = seen.MinBy(past => past.Cost)!.Point;
        var near = seen.OrderBy(past => past.Point.Zip(centre, (a, b) => (a - b) * (a - b)).Sum())
            .Take(MostPoints)
            .ToList();
        double[][] points = [.. near.Select(past => past.Point)];
        double[] values = StandardisedLogarithms(near);
        if (trial % RefitEvery == 0)
        {
            region.Lengths = GaussianProcess.FitLengths(points, values, region.Lengths);
        }

        var surrogate = new GaussianProcess(points, values, region.Lengths);
        bool IsNew(double[] candidate) =>
            !Array.Exists(points, point => point.Zip(candidate).All(pair => Math.Abs(pair.First - pair.Second) < 1e-9));

        // Half of the candidates fill the region; the others close in on the most promising one so far.
        double best = values.Min();
        double[] choice = region.Draw(centre, Region.WholeBox, random);
        double largestGain = -1;
        for (int k = 0; k < Candidates; k++)
        {
            double[] candidate =
                k < Candidates / 2
                    ? region.Draw(centre, region.Width, random)
                    : region.Draw(choice, region.Width / 6, random);
            double gain = surrogate.ExpectedImprovement(candidate, best);
            if (gain > largestGain && IsNew(candidate))
            {
                choice = candidate;
                largestGain = gain;
            }
        }

        return choice;
    }

    // A point where the model fails counts as a little worse than the worst.
    private static double[] StandardisedLogarithms(List<Trial> trials)
    {
        double[] logs = [.. trials.Select(trial => Math.Log(Math.Max(trial.Cost, 1e-300)))];
        double worst = logs.Where(double.IsFinite).DefaultIfEmpty(0).Max() + 1;
        logs = Array.ConvertAll(logs, value => Math.Min(value, worst));
        double mean = logs.Mean();
        double spread = Math.Max(logs.PopulationStandardDeviation(), 1e-12);
        return Array.ConvertAll(logs, value => (value - mean) / spread);
    }

    // A point in the unit coordinates of the box, and its cost.
    private sealed record Trial(double[] Point, double Cost);

    // The trust region. Its sides are in the ratio of the surrogate's lengths.
    private sealed class Region(int dimensions)
    {
        public const double WholeBox = 2;

        private const double LeastWidth = 0.004;
        private const int SuccessesToGrow = 3;

        private int successes;
        private int failures;

        public double Width { get; private set; } = 0.8;

        public double[] Lengths { get; set; } = [.. Enumerable.Repeat(0.5, dimensions)];

        public void Record(bool success)
        {
            successes = success ? successes + 1 : 0;
            failures = success ? 0 : failures + 1;
            if (successes >= SuccessesToGrow)
            {
                Width = Math.Min(2 * Width, WholeBox);
                successes = 0;
            }
            else if (failures >= Math.Max(4, dimensions))
            {
                // A region that has shrunk to nothing opens again, to look elsewhere.
                Width = Width > LeastWidth ? Width / 2 : WholeBox;
                failures = 0;
            }
        }

        public double[] Draw(double[] about, double width, RandomSequence random)
        {
            double typical = Lengths.GeometricMean();
            double Coordinate(double u, int j)
            {
                double reach = width * Lengths[j] / typical / 2;
                double middle = Math.Clamp(u, 0, 1);
                double low = Math.Max(0, middle - reach);
                double high = Math.Min(1, middle + reach);
                return low + (high - low) * random.Uniform();
            }

            return [.. about.Select(Coordinate)];
        }
    }
}

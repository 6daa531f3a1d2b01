using Fitting.Running;

namespace Fitting.Optimizers;

/// <summary>
/// Levenberg-Marquardt from starts that fill the box. It reports the distinct minima and how often each was reached.
/// If few reached the lowest, what is left of the budget goes to evolving the best of them.
/// </summary>
public sealed record Multistart : GlobalOptimizer
{
    internal const string Stage = "starts";

    // A lowest minimum that one start in so many has reached, and several in all, is taken as the global one.
    private const int FewestHits = 3;
    private const int SettledShare = 8;
    private const int Survivors = 8;

    /// <inheritdoc/>
    public override string Name => "multistart";

    /// <summary>
    /// The number of starts, which share the budget equally; by default as many as get 600 evaluations each, from 8 to
    /// 64. If it is given, nothing follows the starts.
    /// </summary>
    public int? Starts { get; init; }

    /// <inheritdoc/>
    protected override void Search(SearchProblem problem, SearchRecord record, int budget)
    {
        int left = budget - record.Evaluations;
        int count = Math.Min(Starts ?? Math.Clamp(left / 600, 8, 64), left);
        double[][] design = problem.Design(count, new RandomSequence(problem.Context.Seed, Stage));
        var settings = new SearchSettings(Polishes: false, Diagnoses: true, problem.Objective.HasJumps);
        Func<int, double[]> NewWorker()
        {
            ILeastSquares objective = problem.NewObjective();
            return i =>
            {
                IReadOnlyList<double> start = i == 0 && UseStart ? problem.Start : problem.FromUnit(design[i]);
                return Descent.Run(objective, start, new(left / count, problem.Context.Cancellation), settings).Pack();
            };
        }

        List<Optimum> ends =
        [
            .. problem.Context.Map(Stage, count, NewWorker).OfType<double[]>().Select(Optimum.Unpack),
        ];
        foreach (Optimum end in ends)
        {
            record.Add([.. end.X], end.Cost, end.Evaluations);
        }

        record.Minima = DistinctMinima(problem, ends);
        record.Starts = ends.Count;
        bool isSettled =
            record.Minima is [var lowest, ..] && lowest.Hits >= Math.Max(FewestHits, (double)ends.Count / SettledShare);
        if (Starts is null && !isSettled)
        {
            Improve(problem, record, budget, ends);
        }
    }

    private void Improve(SearchProblem problem, SearchRecord record, int budget, List<Optimum> ends)
    {
        List<Site> members = [];
        foreach (Optimum end in ends.Where(end => double.IsFinite(end.Cost)).OrderBy(end => end.Cost))
        {
            if (members.Count < Survivors && !members.Exists(member => Site.AreLevel(member.Cost, end.Cost)))
            {
                members.Add(new(problem.NearestUnit(end.X), end.Cost));
            }
        }

        double before = record.Cost;
        new Evolution(problem, record, budget, Name).RunUntilAgreed(members, Survivors);
        if (record.Cost < before && !Site.AreLevel(record.Cost, before))
        {
            record.Minima = [new(record.Cost, Hits: 0, record.Best!), .. record.Minima];
        }
    }

    private static List<LocalMinimum> DistinctMinima(SearchProblem problem, List<Optimum> ends)
    {
        double rounding = 1e-16 * ends.Select(end => end.Cost).Where(double.IsFinite).DefaultIfEmpty(0).Max() + 1e-20;
        bool IsSame(LocalMinimum known, Optimum end)
        {
            double Distance(double value, int j) =>
                Math.Abs(value - end.X[j]) / (problem.Box[j].Max - problem.Box[j].Min + Math.Abs(value));

            return end.Cost - known.Cost <= 1e-6 * end.Cost + rounding && known.Values.Select(Distance).Max() < 1e-3;
        }

        List<LocalMinimum> minima = [];
        foreach (Optimum end in ends.Where(end => end.Status == FitStatus.Converged).OrderBy(end => end.Cost))
        {
            int same = minima.FindIndex(known => IsSame(known, end));
            if (same < 0)
            {
                minima.Add(new(end.Cost, 1, end.X));
            }
            else
            {
                minima[same] = minima[same] with { Hits = minima[same].Hits + 1 };
            }
        }

        return minima;
    }
}

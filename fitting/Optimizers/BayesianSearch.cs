using Fitting.Running;

namespace Fitting.Optimizers;

/// <summary>
/// One run of a <see cref="BayesianOptimizer"/>. One round in three looks over the whole box, and the others for a
/// better place for one part of the best model.
/// </summary>
/// <remarks>Each evaluation and descent is kept in the checkpoint by its number. All else follows from the seed.</remarks>
internal sealed class BayesianSearch(SearchProblem problem, SearchRecord record, int budget, string name)
{
    private const int RoundLength = 12;
    private const int WholeBoxEvery = 3;
    private const int LongestDescent = 80;

    private readonly Scout scout = new(problem);
    private readonly Surrogate surrogate = new(problem.Box.Count);
    private readonly List<Site> minima = [];
    private readonly List<double> promisesOfWholeBox = [];
    private int tasks;

    private int Left => budget - record.Evaluations;

    private bool IsInterrupted => problem.Context.Cancellation.IsCancellationRequested;

    public void Run(int trials, bool usesStart)
    {
        problem.Context.Begin(name, trials);
        if (usesStart)
        {
            Sighting start = Try(problem.NearestUnit(problem.Start));
            scout.Keep();
            Descend(start, budget / 3);
        }

        for (int round = 0; Left > 0 && trials > 0 && !IsInterrupted; round++)
        {
            int count = Math.Min(Math.Min(RoundLength, trials), (Left + 1) / 2);
            if (BestOfRound(round, count) is { } best && Left > 0)
            {
                Descend(best, Left);
            }

            trials -= count;
        }

        var reached = minima.Select(minimum => minimum.Cost).Concat(promisesOfWholeBox);
        record.IsUnconfirmed = reached.Count(cost => Site.AreLevel(cost, record.Cost)) < 2;
    }

    // Null if no trial promises a new minimum.
    private Sighting? BestOfRound(int round, int count)
    {
        var random = new RandomSequence(problem.Context.Seed, name, round);
        double[][] design = round == 0 ? problem.Design(count, random) : [];
        bool redraws = round % WholeBoxEvery != 0 && minima.Count > 0 && problem.Box.Count > 1 && Left > 4 * count;
        Func<double[]> draw = redraws
            ? new Redraw(Look, minima.MinBy(minimum => minimum.Cost)!.Point, random, count).Next
            : () => [.. problem.Box.Select(_ => random.Uniform())];
        surrogate.Refit();
        Sighting? best = null;
        for (int trial = 0; trial < count && !IsInterrupted; trial++)
        {
            Sighting sighting = Try(round == 0 ? design[trial] : surrogate.Choose(draw));
            promisesOfWholeBox.AddRange(redraws ? [] : [sighting.Promise]);
            bool isKnown = minima.Exists(known => Site.AreLevel(known.Cost, sighting.Promise));
            if (!isKnown && sighting.Promise < (best?.Promise ?? double.PositiveInfinity))
            {
                best = sighting;
                scout.Keep();
            }
        }

        return best;
    }

    private Sighting Try(double[] point)
    {
        Sighting sighting = Look(point);
        surrogate.Add(point, sighting.Promise);
        problem.Context.Advance();
        return sighting;
    }

    private Sighting Look(double[] point)
    {
        var sighting = Sighting.Unpack(point, Once(() => scout.Look(point).Pack()));
        record.Add(problem.FromUnit(point), sighting.Cost);
        return sighting;
    }

    // Its first evaluation is the one that the scout has kept.
    private void Descend(Sighting from, int allowance)
    {
        double toBeat = minima.Select(minimum => minimum.Cost).DefaultIfEmpty(double.PositiveInfinity).Min();
        int evaluations = 1 + Math.Min(LongestDescent, allowance);
        var end = Site.Unpack(Once(() => scout.Descend(from.Point, evaluations, toBeat).Pack()));
        record.Add(problem.FromUnit(end.Point), end.Cost, end.Evaluations - 1);
        if (double.IsFinite(end.Cost))
        {
            minima.Add(end);
        }
    }

    private double[] Once(Func<double[]> task)
    {
        string key = Invariant($"{name} {tasks++}");
        double[] outcome = problem.Context.Finished.GetValueOrDefault(key) ?? task();
        if (!IsInterrupted)
        {
            problem.Context.Finished.TryAdd(key, outcome);
        }

        return outcome;
    }
}

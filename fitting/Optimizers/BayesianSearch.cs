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

    // For each look over the whole box, the cost that it led to.
    private readonly List<double> endsOfWholeBox = [];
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
            endsOfWholeBox.Add(Descend(start, budget / 3));
        }

        for (int round = 0; Left > 0 && trials > 0 && !IsInterrupted; round++)
        {
            int count = Math.Min(Math.Min(RoundLength, trials), (Left + 1) / 2);
            RunRound(round, count);
            trials -= count;
        }

        // So few descents vouch for a minimum only if it drains most of the box.
        int hits = endsOfWholeBox.Count(cost => Site.AreLevel(cost, record.Cost));
        record.IsUnconfirmed = hits < 2 || 2 * hits <= endsOfWholeBox.Count;
    }

    // Tries some points, and descends from the best that promises a new minimum.
    private void RunRound(int round, int count)
    {
        var random = new RandomSequence(problem.Context.Seed, name, round);
        double[][] design = round == 0 ? problem.Design(count, random) : [];
        bool redraws = round % WholeBoxEvery != 0 && minima.Count > 0 && problem.Box.Count > 1 && Left > 4 * count;
        Func<double[]> draw = redraws
            ? new Redraw(Look, minima.MinBy(minimum => minimum.Cost)!.Point, random, count).Next
            : () => [.. problem.Box.Select(_ => random.Uniform())];
        surrogate.Refit();
        Sighting? best = null;
        double leastPromise = double.PositiveInfinity;
        for (int trial = 0; trial < count && !IsInterrupted; trial++)
        {
            Sighting sighting = Try(round == 0 ? design[trial] : surrogate.Choose(draw));
            leastPromise = Math.Min(leastPromise, sighting.Promise);
            bool isKnown = minima.Exists(known => Site.AreLevel(known.Cost, sighting.Promise));
            if (!isKnown && sighting.Promise < (best?.Promise ?? double.PositiveInfinity))
            {
                best = sighting;
                scout.Keep();
            }
        }

        double? end =
            best is null ? leastPromise
            : Left > 0 ? Descend(best, Left)
            : null;
        if (!redraws && end is { } cost)
        {
            endsOfWholeBox.Add(cost);
        }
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

    // Returns the cost that it reaches. Its first evaluation is the one that the scout has kept.
    private double Descend(Sighting from, int allowance)
    {
        double toBeat = minima.Select(minimum => minimum.Cost).DefaultIfEmpty(double.PositiveInfinity).Min();
        int evaluations = 1 + Math.Min(LongestDescent, allowance);
        var end = Site.Unpack(Once(() => scout.Descend(from.Point, evaluations, toBeat).Pack()));
        record.Add(problem.FromUnit(end.Point), end.Cost, end.Evaluations - 1);
        if (double.IsFinite(end.Cost))
        {
            minima.Add(end);
        }

        return end.Cost;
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

using Fitting.Running;

namespace Fitting.Optimizers;

/// <summary>
/// Evolves a population of local minima. For each member it makes some candidates, descends from the most promising,
/// and keeps the end if that is lower and new. The candidates come in turn from the differences between members, which
/// lie along the valleys of collinear parameters, and from a <see cref="Redraw"/> of one part of the model.
/// </summary>
/// <param name="name">Names its tasks, and their random streams.</param>
internal sealed class Evolution(SearchProblem problem, SearchRecord record, int budget, string name)
{
    private const int Candidates = 20;
    private const int LongestDescent = 150;
    private const int Patience = 6;
    private const int Agreements = 3;
    private const int ShortestTask = 40;
    private const double ShareOfMutants = 0.4;
    private const double ShareFromLeader = 0.3;
    private const double LeastGain = 1e-3;

    private int generation;

    private bool CanGoOn => record.Evaluations < budget && !problem.Context.Cancellation.IsCancellationRequested;

    /// <summary>A new population, from the most promising of many points at random.</summary>
    /// <param name="first">A point that one member descends from; or null.</param>
    public List<Site> Seed(int size, double[]? first) =>
        Generation(size, (scout, i, random, allowance) =>
            i == 0 && first is not null
                ? scout.Descend(first, allowance)
                : FromBestOf(
                    scout,
                    () => [.. problem.Box.Select(_ => random.Uniform())],
                    allowance,
                    double.PositiveInfinity
                )
        );

    /// <summary>Evolves these members, and then new populations, until several have ended at the lowest cost.</summary>
    public void RunUntilAgreed(List<Site> members, int size)
    {
        List<double> ends = members.Count > 0 ? [Run(members)] : [];
        int Agreeing() => ends.Count(end => end <= (1 + LeastGain) * record.Cost);
        while (CanGoOn && Agreeing() < Agreements)
        {
            if (Seed(size, null) is { Count: > 0 } fresh)
            {
                ends.Add(Run(fresh));
            }
        }

        record.IsUnconfirmed = Agreeing() < Agreements;
    }

    // Goes on until the best has stood for some generations, and returns its cost.
    private double Run(List<Site> members)
    {
        members.Sort((one, other) => one.Cost.CompareTo(other.Cost));
        for (int idle = 0; idle < Patience && CanGoOn; )
        {
            Site[] parents = [.. members];
            List<Site> children = Generation(parents.Length, (scout, i, random, allowance) =>
                Child(scout, parents, i, random, allowance)
            );
            foreach (var (i, child) in children.Index())
            {
                if (
                    child.Cost < members[i].Cost
                    && !members.Exists(member => member != members[i] && Site.AreLevel(member.Cost, child.Cost))
                )
                {
                    members[i] = child;
                }
            }

            members = [.. members.OrderBy(member => member.Cost)];
            idle = members[0].Cost < (1 - LeastGain) * parents[0].Cost ? 0 : idle + 1;
        }

        return members[0].Cost;
    }

    // The mutant is x + F (leader − x + a − b), for two other members a and b. Beyond the box it goes halfway to the
    // side.
    private static double[] Mutant(Site[] members, int i, RandomSequence random)
    {
        double step = 0.3 + 0.7 * random.Uniform();
        double crossover = random.Uniform();
        double[] own = members[i].Point;
        double[] leader = members[random.Below((members.Length + 1) / 2)].Point;
        int[] others = random.Permutation(members.Length);
        double[] first = members[others[0]].Point;
        double[] second = members[others[^1]].Point;
        int forced = random.Below(own.Length);
        double Coordinate(double value, int j) =>
            (value + step * (leader[j] - value + first[j] - second[j])) switch
            {
                < 0 => value / 2,
                > 1 => (value + 1) / 2,
                var inside => inside,
            };

        return
        [
            .. own.Select((value, j) => random.Uniform() < crossover || j == forced ? Coordinate(value, j) : value),
        ];
    }

    private static Site Child(Scout scout, Site[] members, int i, RandomSequence random, int allowance)
    {
        Site parent = members[i];
        if (allowance < ShortestTask / 2 || random.Uniform() < ShareOfMutants)
        {
            return FromBestOf(scout, () => Mutant(members, i, random), allowance, parent.Cost);
        }

        var redraw = new Redraw(
            scout.Look,
            random.Uniform() < ShareFromLeader ? members[0].Point : parent.Point,
            random,
            allowance / 4
        );
        Site end = FromBestOf(scout, redraw.Next, allowance - redraw.Evaluations, parent.Cost);
        return end with { Evaluations = end.Evaluations + redraw.Evaluations };
    }

    // A candidate that promises the very cost to beat would lead back to where it came from.
    private static Site FromBestOf(Scout scout, Func<double[]> draw, int allowance, double toBeat)
    {
        int count = Math.Min(Candidates, allowance / 3);
        double[] best = draw();
        double lowest = double.PositiveInfinity;
        int looked = 0;
        for (; looked < count && !scout.IsInterrupted; looked++)
        {
            double[] candidate = draw();
            double promise = scout.Look(candidate).Promise;
            if (promise < lowest && !Site.AreLevel(promise, toBeat))
            {
                (best, lowest) = (candidate, promise);
            }
        }

        Site end = scout.Descend(best, allowance - count, toBeat);
        return end with { Evaluations = end.Evaluations + looked };
    }

    // Near the end of the budget only the first members get a task. Each task's allowance is fixed beforehand, so the
    // outcome does not depend on the threads.
    private List<Site> Generation(int size, Func<Scout, int, RandomSequence, int, Site> task)
    {
        int left = budget - record.Evaluations;
        int count = Math.Clamp(left / (2 * ShortestTask), 1, size);
        int allowance = Math.Min(LongestDescent + Candidates, left / count);
        int number = generation++;
        Func<int, double[]> NewWorker()
        {
            var scout = new Scout(problem);
            return i => task(scout, i, new(problem.Context.Seed, name, number, i), allowance).Pack();
        }

        double[]?[] outcomes = problem.Context.Map(Invariant($"{name} generation {number}"), count, NewWorker);
        List<Site> ends =
        [
            .. outcomes.TakeWhile(outcome => outcome is not null).Select(outcome => Site.Unpack(outcome!)),
        ];
        ends.ForEach(end => record.Add(problem.FromUnit(end.Point), end.Cost, end.Evaluations));
        return ends;
    }
}

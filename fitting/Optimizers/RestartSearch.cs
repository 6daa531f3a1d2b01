using Fitting.Running;

namespace Fitting.Optimizers;

/// <summary>
/// Gets a local search off a plateau, or out of a valley that leads to infinity. Each round guesses the nonlinear
/// parameters some hundred times, solves for the linear ones, and descends from the best guesses that differ in cost.
/// Half of the guesses are new; the others change one parameter of a good earlier guess.
/// </summary>
/// <remarks>
/// It stops at the first sound minimum that is the lowest point seen, which need not be the global one. The guesses do
/// not depend on the fit's seed.
/// </remarks>
internal sealed class RestartSearch
{
    /// <summary>A descent that has not arrived after this many evaluations is usually on its way to infinity.</summary>
    public const int Patience = 2000;

    private const int Rounds = 3;
    private const int Guesses = 400;
    private const int DescentsPerRound = 10;
    private const int DescentLength = 200;

    // Costs that differ by less are the same minimum, and the earlier point stays.
    private const double SameCost = 1e-7;

    private readonly IFitObjective objective;
    private readonly IReadOnlyList<double> start;
    private readonly Budget budget;
    private readonly RandomSequence random = new(0, "restarts");
    private readonly StartSampler sampler;
    private readonly LinearParameters linear;
    private readonly double[] residuals;

    public RestartSearch(IFitObjective objective, IReadOnlyList<double> start, Budget budget)
    {
        this.objective = objective;
        this.start = start;
        this.budget = budget;
        residuals = new double[objective.ResidualCount];
        sampler = new(objective, start, random);
        linear = new(objective.PlainDifferences(), sampler, budget);
    }

    /// <summary>How many descents have been run.</summary>
    public int Descents { get; private set; }

    /// <summary>The parameters that have to be guessed.</summary>
    public int[] Nonlinear => linear.Others;

    public static bool IsLower(Optimum candidate, Optimum best)
    {
        bool soundForUnsound = candidate.Status == FitStatus.Converged && best.Status != FitStatus.Converged;
        return candidate.Cost < best.Cost * (soundForUnsound ? 1 + SameCost : 1 - SameCost);
    }

    /// <summary>The best point found, or the very one given if none is lower.</summary>
    public Optimum Improve(Optimum first)
    {
        Optimum best = first;
        for (int round = 0; round < (linear.Others.Length > 0 ? Rounds : 1) && !budget.IsSpent; round++)
        {
            Optimum? lowest = DescendFromGuesses([.. best.X], budget.Left * 3 / 16);
            bool improved = false;
            if (lowest is not null && IsLower(lowest, best) && !budget.IsSpent)
            {
                double[] from = WithSignsOfStart(lowest);
                Optimum polished = LocalSearch.Run(objective, from, budget.Portion(Patience), SearchSettings.Thorough);
                improved = IsLower(polished, best);
                best = improved ? polished : best;
            }

            if (best.Status == FitStatus.Converged && !(best.MayBeArbitrary && improved))
            {
                break;
            }
        }

        return best;
    }

    // On a small budget there are no more guesses than the share, and no descent takes more evaluations.
    private Optimum? DescendFromGuesses(double[] best, int share)
    {
        Optimum? lowest = null;
        SearchSettings settings = SearchSettings.Quick with { ExpectsJumps = objective.HasJumps };
        foreach (double[] guess in BestGuesses(best, share).TakeWhile(_ => !budget.IsSpent))
        {
            Descents++;
            Budget length = budget.Portion(Math.Min(DescentLength, share + 1));
            Optimum end = Descent.Run(objective, guess, length, settings);
            lowest = lowest is null || end.Cost < lowest.Cost ? end : lowest;
        }

        return lowest;
    }

    private List<double[]> BestGuesses(double[] best, int most)
    {
        List<(double[] X, double Cost)> leaders = [];
        int count = linear.Others.Length == 0 ? 1 : Math.Min(Guesses, most);
        for (int k = 0; k < count && budget.Left > 2 && !budget.IsSpent; k++)
        {
            double[] x = linear.Solve(Guess(k, best, leaders));
            budget.Spend();
            double cost = objective.Evaluate(x, residuals);

            // Guesses of nearly one cost lie on one plateau, or in one basin.
            int twin = leaders.FindIndex(leader => Math.Abs(leader.Cost - cost) < 0.01 * cost);
            if (!double.IsFinite(cost) || (twin >= 0 && leaders[twin].Cost <= cost))
            {
                continue;
            }

            leaders =
            [
                .. leaders
                    .Where((_, i) => i != twin)
                    .Append((X: x, Cost: cost))
                    .OrderBy(leader => leader.Cost)
                    .Take(DescentsPerRound),
            ];
        }

        return leaders.ConvertAll(leader => leader.X);
    }

    private double[] Guess(int number, double[] best, List<(double[] X, double Cost)> leaders)
    {
        if (number == 0)
        {
            return [.. start];
        }

        if (number % 2 == 1)
        {
            return sampler.DrawPoint();
        }

        int parent = random.Below(leaders.Count + 2);
        double[] x = [.. parent < leaders.Count ? leaders[parent].X : best];
        int changed = linear.Others[random.Below(linear.Others.Length)];
        x[changed] = sampler.Draw(changed);
        return x;
    }

    // A width that enters squared fits as well with either sign, and the start says which one is meant.
    private double[] WithSignsOfStart(Optimum end)
    {
        double[] x = [.. end.X];
        foreach (int j in linear.Others.Where(j => x[j] * start[j] < 0 && budget.Left > 2))
        {
            double[] mirrored = [.. x];
            mirrored[j] = Math.Clamp(-x[j], objective.Lower[j], objective.Upper[j]);
            budget.Spend();
            x = objective.Evaluate(mirrored, residuals) <= end.Cost * (1 + 1e-12) ? mirrored : x;
        }

        return x;
    }
}

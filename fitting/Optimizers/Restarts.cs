using Fitting.Running;

namespace Fitting.Optimizers;

/// <summary>
/// Gets a local search off a plateau, or out of a valley that leads to infinity. Each round guesses the nonlinear
/// parameters some hundred times, solves for the linear ones, and descends from the best guesses that differ in cost.
/// Half of the guesses are new; the others change one parameter of a good earlier guess.
/// </summary>
/// <remarks>
/// It runs only if the first descent ends badly, at an arbitrary point, or at a poor fit far from its start. It stops
/// at the first sound minimum that is the lowest point seen, which need not be the global one. The guesses do not
/// depend on the fit's seed.
/// </remarks>
internal sealed class Restarts
{
    // A descent that has not arrived after this many evaluations is usually following a valley to infinity.
    private const int Patience = 2000;

    private const int Rounds = 3;
    private const int Guesses = 400;
    private const int Descents = 10;
    private const int DescentLength = 200;

    // Costs that differ by less are the same minimum, and the earlier point stays.
    private const double SameCost = 1e-7;

    // A minimum is doubted if it leaves this share of the variance unexplained, and a nonlinear parameter has changed
    // sign or changed by this factor on the way to it.
    private const double PoorFit = 0.1;
    private const double FarFactor = 5;

    // The user may have meant a sound minimum, so only a fit this much better replaces it.
    private const double MuchBetter = 0.25;

    private readonly IFitObjective objective;
    private readonly IReadOnlyList<double> start;
    private readonly Budget budget;
    private readonly RandomSequence random = new(0, "restarts");
    private readonly StartSampler sampler;
    private readonly LinearParameters linear;
    private readonly double[] residuals;
    private int descents;

    private Restarts(IFitObjective objective, IReadOnlyList<double> start, Budget budget)
    {
        this.objective = objective;
        this.start = start;
        this.budget = budget;
        residuals = new double[objective.ResidualCount];
        sampler = new(objective, start, random);
        linear = new(objective.PlainDifferences(), sampler, budget);
    }

    /// <summary>A local search from the start and, if that does not give a sound minimum, from other points.</summary>
    public static Optimum Minimize(IFitObjective objective, IReadOnlyList<double> start, Budget budget)
    {
        // Following the edge of a jump is slow, but it arrives.
        int patience = objective.HasJumps ? budget.Left : Math.Max(Patience, budget.Left / 10);
        Optimum first = LocalSearch.Run(objective, start, budget.Portion(patience), SearchSettings.Thorough);
        if (budget.IsSpent)
        {
            return first;
        }

        if (!CallsForRestarts(objective, first, budget))
        {
            return IsDoubtful(objective, start, first, budget) ? SecondOpinion(objective, start, first, budget) : first;
        }

        var restarts = new Restarts(objective, start, budget.Portion(budget.Left * 3 / 4));
        Optimum best = restarts.Improve(first);
        bool improved = !ReferenceEquals(best, first);
        if (first.Trouble == Trouble.BudgetSpent)
        {
            Optimum resumed = Resume(objective, first, improved ? budget.Portion(Patience) : budget);
            improved &= !IsLower(resumed, best);
            best = improved ? best : resumed;
        }

        if (improved)
        {
            best = After(first, best);
            best = best.Trouble == Trouble.BudgetSpent ? Resume(objective, best, budget) : best;
        }

        return best with
        {
            Evaluations = budget.TotalUsed,
            Restarts = restarts.descents,
            FromRestart = improved,
        };
    }

    /// <summary>The best minimum that restarts find, or the given one if they find none lower.</summary>
    public static Optimum Challenge(
        IFitObjective objective,
        IReadOnlyList<double> start,
        Optimum minimum,
        Budget budget
    )
    {
        var restarts = new Restarts(objective, start, budget);
        return restarts.Improve(minimum) with { Restarts = restarts.descents };
    }

    private static bool CallsForRestarts(IFitObjective objective, Optimum first, Budget budget) =>
        first.Status switch
        {
            FitStatus.Converged => first.MayBeArbitrary && !objective.StartIsTrusted,
            FitStatus.NotConverged => first.Trouble == Trouble.Plateau || !objective.HasJumps,
            _ => IsMerelyPoor(objective, first.X, budget),
        };

    private static bool IsDoubtful(IFitObjective objective, IReadOnlyList<double> start, Optimum first, Budget budget)
    {
        if (
            first.Status != FitStatus.Converged
            || objective.StartIsTrusted
            || !start.Where((from, j) => IsFar(from, first.X[j])).Any()
        )
        {
            return false;
        }

        budget.Spend();
        if (!(objective.UnexplainedShare(first.X) > PoorFit) || budget.Left < 3)
        {
            return false;
        }

        // Amplitudes and baselines may come from anywhere without changing the basin.
        double[] farAtStart = [.. start.Select((from, j) => IsFar(from, first.X[j]) ? from : first.X[j])];
        return !LinearParameters.IsLinearBetween(objective.PlainDifferences(), farAtStart, [.. first.X], budget);
    }

    private static bool IsFar(double from, double to) => !(to / from is > 1 / FarFactor and < FarFactor) && to != from;

    // Such minima are an inverted peak on the flank of the true one, or a pole between two rows.
    private static Optimum SecondOpinion(
        IFitObjective objective,
        IReadOnlyList<double> start,
        Optimum first,
        Budget budget
    )
    {
        var restarts = new Restarts(objective, start, budget.Portion(budget.Left / 2));
        Optimum other = restarts.linear.Others.Any(j => IsFar(start[j], first.X[j])) ? restarts.Improve(first) : first;
        bool replaces = other.Status == FitStatus.Converged && other.Cost < MuchBetter * first.Cost;
        return (replaces ? After(first, other) : first) with
        {
            Evaluations = budget.TotalUsed,
            Restarts = restarts.descents,
            FromRestart = replaces,
            LowerElsewhere = !replaces && other.Cost < 0.999 * first.Cost ? other.X : null,
        };
    }

    private static Optimum After(Optimum first, Optimum later) =>
        later with
        {
            Trace = [.. first.Trace, .. later.Trace.Where(point => point.Cost < first.Cost)],
        };

    // A start that overflows, or has no logarithm, is merely poor. One at which the model itself is undefined may be a
    // mistake in the rows.
    private static bool IsMerelyPoor(IFitObjective objective, IReadOnlyList<double> x, Budget budget)
    {
        var residuals = new double[objective.ResidualCount];
        budget.Spend();
        bool hasCost = double.IsFinite(objective.Evaluate([.. x], residuals));
        objective.PlainDifferences().Evaluate([.. x], residuals);
        return !hasCost && !residuals.Any(double.IsNaN);
    }

    private static Optimum Resume(IFitObjective objective, Optimum unfinished, Budget budget)
    {
        if (budget.IsSpent)
        {
            return unfinished;
        }

        Optimum resumed = LocalSearch.Run(objective, unfinished.X, budget, SearchSettings.Thorough);
        return resumed with { Trace = [.. unfinished.Trace, .. resumed.Trace] };
    }

    private static bool IsLower(Optimum candidate, Optimum best)
    {
        bool soundForUnsound = candidate.Status == FitStatus.Converged && best.Status != FitStatus.Converged;
        return candidate.Cost < best.Cost * (soundForUnsound ? 1 + SameCost : 1 - SameCost);
    }

    private Optimum Improve(Optimum first)
    {
        Optimum best = first;
        for (int round = 0; round < (linear.Others.Length > 0 ? Rounds : 1) && !budget.IsSpent; round++)
        {
            Optimum? lowest = DescendFromGuesses([.. best.X], budget.Portion(budget.Left * 3 / 4));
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

    private Optimum? DescendFromGuesses(double[] best, Budget portion)
    {
        Optimum? lowest = null;
        foreach (
            double[] guess in BestGuesses(best, portion.Left / 4).TakeWhile(_ => !portion.IsSpent && !budget.IsSpent)
        )
        {
            descents++;
            Budget length = budget.Portion(Math.Min(DescentLength, portion.Left / 4 + 1));
            Optimum end = Descent.Run(
                objective,
                guess,
                length,
                SearchSettings.Quick with
                {
                    ExpectsJumps = objective.HasJumps,
                }
            );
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
                    .Take(Descents),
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

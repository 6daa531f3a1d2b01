namespace Fitting.Optimizers;

/// <summary>
/// A search of the box, followed by a Levenberg-Marquardt polish of its best point. Both come out of one budget.
/// </summary>
public abstract record GlobalOptimizer : IOptimizer
{
    /// <inheritdoc/>
    public abstract string Name { get; }

    /// <inheritdoc/>
    public int Evaluations { get; init; } = 40_000;

    /// <summary>
    /// Whether the starting values take part. Without them the search shows what it finds unaided, and may end worse
    /// than they are.
    /// </summary>
    public bool UseStart { get; init; } = true;

    /// <inheritdoc/>
    public Optimum Minimize(SearchProblem problem)
    {
        int budget = Evaluations - Math.Min((Evaluations + 2) / 3, 2000);
        if (problem.Start.Count == 0 || budget < 4)
        {
            return problem.Polish(problem.Start, Evaluations);
        }

        var record = new SearchRecord();
        if (UseStart && !TriesTheStart(problem))
        {
            ILeastSquares objective = problem.NewObjective();
            record.Add([.. problem.Start], objective.Evaluate([.. problem.Start], new double[objective.ResidualCount]));
        }

        Search(problem, record, budget);
        bool wasCutShort = problem.Context.Cancellation.IsCancellationRequested;
        problem.Context.Begin("polish", 0);
        Optimum polished = problem.Polish(record.Best ?? problem.Start, Evaluations - record.Evaluations);

        // A best point without finite derivatives cannot be polished, but it is still the best point.
        Optimum outcome =
            polished.Status != FitStatus.Failed || record.Best is null
                ? polished
                : polished with
                {
                    Cost = record.Cost,
                    Status = FitStatus.NotConverged,
                    Reason = "the model has no finite derivative at the best point found",
                };

        // The best point so far may well be a minimum, but the search for a lower one has not ended.
        if (wasCutShort && outcome.Status == FitStatus.Converged)
        {
            outcome = outcome with
            {
                Status = FitStatus.NotConverged,
                Trouble = Trouble.Interrupted,
                Reason = "interrupted",
            };
        }

        return outcome with
        {
            Evaluations = record.Evaluations + polished.Evaluations,
            Trace =
            [
                .. record.Trace,
                .. polished.Trace.Select(point => point with { Evaluations = point.Evaluations + record.Evaluations }),
            ],
            Minima = record.Minima,
            Starts = record.Starts,
            IsUnconfirmed = record.IsUnconfirmed,
            Reason = outcome.Trouble == Trouble.BudgetSpent ? Optimum.BudgetSpent(Evaluations) : outcome.Reason,
        };
    }

    /// <summary>Whether the search itself begins by evaluating the start.</summary>
    private protected virtual bool TriesTheStart(SearchProblem problem) => false;

    /// <summary>Searches until the record shows <paramref name="budget"/> evaluations, or sooner.</summary>
    protected abstract void Search(SearchProblem problem, SearchRecord record, int budget);
}

/// <summary>The course of a search: its best point, its spending and its trace.</summary>
public sealed class SearchRecord
{
    private readonly List<TracePoint> trace = [];

    /// <summary>The best point; null until the model has had a value.</summary>
    public double[]? Best { get; private set; }

    /// <summary>The cost there.</summary>
    public double Cost { get; private set; } = double.PositiveInfinity;

    /// <summary>The evaluations spent.</summary>
    public int Evaluations { get; private set; }

    /// <summary>The cost after each improvement.</summary>
    public IReadOnlyList<TracePoint> Trace => trace;

    /// <summary>The distinct minima, for a method that finds several.</summary>
    public IReadOnlyList<LocalMinimum> Minima { get; set; } = [];

    /// <summary>The local searches that were run.</summary>
    public int Starts { get; set; }

    /// <summary>Whether the search reached its lowest cost too seldom to be trusted.</summary>
    internal bool IsUnconfirmed { get; set; }

    /// <summary>Enters a point, and the evaluations that it took.</summary>
    public void Add(double[] x, double cost, int evaluations = 1)
    {
        Evaluations += evaluations;
        if (cost < Cost)
        {
            Best = x;
            Cost = cost;
            trace.Add(new(Evaluations, cost));
        }
    }
}

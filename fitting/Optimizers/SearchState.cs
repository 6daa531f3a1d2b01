namespace Fitting.Optimizers;

/// <summary>
/// Where a local search stands, and the point that it is trying. It only ever stands on a point within the bounds at
/// which the residuals and their derivatives are finite.
/// </summary>
internal sealed class SearchState(ILeastSquares problem, Budget budget, bool defersSvd = false)
{
    /// <summary>
    /// The optimality check: the parameters can remove at most this share of the length of the residuals, so that the
    /// next step is a like share of a standard error.
    /// </summary>
    public const double OptimalOffset = 1e-5;

    private readonly List<TracePoint> trace = [];

    public ILeastSquares Problem => problem;

    public Budget Budget => budget;

    public int Count { get; } = problem.Lower.Count;

    /// <summary>The linear model about the present point.</summary>
    public LocalModel Here { get; private set; } = new(problem, defersSvd);

    /// <summary>The linear model about the trial point, after <see cref="LineariseTrial"/>.</summary>
    public LocalModel There { get; private set; } = new(problem, defersSvd);

    public double[] Trial { get; } = new double[problem.Lower.Count];

    /// <summary>The residuals at the trial point, after <see cref="EvaluateTrial"/>.</summary>
    public double[] TrialResiduals { get; } = new double[problem.ResidualCount];

    public IReadOnlyList<TracePoint> Trace => trace;

    /// <summary>The longest removable part of the residuals that passes the optimality check.</summary>
    public double OffsetTolerance => OptimalOffset * Here.Length + 10 * Here.Rounding;

    public bool IsStationary => Here.Offset <= OffsetTolerance;

    public double Clamp(int j, double value) => Math.Clamp(value, problem.Lower[j], problem.Upper[j]);

    /// <summary>Sets the trial point to x + share × step, within the bounds.</summary>
    /// <returns>Whether that is another point than x.</returns>
    public bool Propose(ReadOnlySpan<double> step, double share = 1)
    {
        for (int j = 0; j < Count; j++)
        {
            Trial[j] = Clamp(j, Here.X[j] + share * step[j]);
        }

        return !Trial.AsSpan().SequenceEqual(Here.X);
    }

    /// <summary>The cost at the trial point; +∞ where the model fails, or once the budget is spent.</summary>
    public double EvaluateTrial()
    {
        if (budget.IsSpent)
        {
            return double.PositiveInfinity;
        }

        budget.Spend();
        return problem.Evaluate(Trial, TrialResiduals);
    }

    /// <summary>False if the budget is spent, the model fails, or the cost is not below the ceiling.</summary>
    public bool LineariseTrial(double ceiling = double.PositiveInfinity)
    {
        if (budget.IsSpent)
        {
            return false;
        }

        budget.Spend();
        return There.MoveTo(Trial, ceiling);
    }

    /// <summary>Stands on the start, whatever the budget, so that even an interrupted search has a point.</summary>
    public bool TryStartAt(IReadOnlyList<double> start)
    {
        for (int j = 0; j < Count; j++)
        {
            Trial[j] = Clamp(j, start[j]);
        }

        budget.Spend();
        if (!There.MoveTo(Trial, double.PositiveInfinity))
        {
            return false;
        }

        AcceptTrial();
        return true;
    }

    public void AcceptTrial()
    {
        (Here, There) = (There, Here);
        trace.Add(new(budget.TotalUsed, Here.Cost));
    }
}

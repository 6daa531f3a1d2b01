namespace Fitting.Optimizers;

/// <summary>
/// Bayesian optimisation of where to start a descent. A Gaussian process learns what each point promises, by the linear
/// model of the residuals there, and the next point is where its expected improvement is largest. After each round of
/// trials, a short descent follows the best. It is for models whose evaluation costs more than the process does, which
/// is about a millisecond.
/// </summary>
public sealed record BayesianOptimizer : GlobalOptimizer
{
    private const int UsualBudget = 1500;
    private const int UsualSearch = 400;

    /// <summary>The method with its own, smaller, default budget.</summary>
    public BayesianOptimizer() => Evaluations = UsualBudget;

    /// <inheritdoc/>
    public override string Name => "bayesian";

    /// <summary>
    /// The most points that are tried, besides those of the descents. Without it the search ends after 400 evaluations
    /// of both kinds, unless the budget has been raised above the default. The polish has the rest of the budget.
    /// </summary>
    public int? Trials { get; init; }

    /// <inheritdoc/>
    protected override void Search(SearchProblem problem, SearchRecord record, int budget)
    {
        int limit = Trials is null && Evaluations <= UsualBudget ? Math.Min(budget, UsualSearch) : budget;
        new BayesianSearch(problem, record, limit, Name).Run(Trials ?? limit, UseStart);
    }

    private protected override bool TriesTheStart(SearchProblem problem) =>
        problem.Start.Zip(problem.Box).All(pair => pair.First >= pair.Second.Min && pair.First <= pair.Second.Max);
}

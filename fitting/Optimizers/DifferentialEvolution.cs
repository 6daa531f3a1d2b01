namespace Fitting.Optimizers;

/// <summary>
/// Differential evolution among local minima: every child is refined by a short descent before it meets its parent.
/// When a population stops gaining, a new one begins, until several have ended at the same lowest cost.
/// </summary>
public sealed record DifferentialEvolution : GlobalOptimizer
{
    private const int LargestPopulation = 12;

    /// <inheritdoc/>
    public override string Name => "differential-evolution";

    /// <summary>The number of members; by default one for each 1,000 evaluations of the budget, from 4 to 12.</summary>
    public int? Population { get; init; }

    /// <inheritdoc/>
    protected override void Search(SearchProblem problem, SearchRecord record, int budget)
    {
        var evolution = new Evolution(problem, record, budget, Name);
        int size = Math.Max(Population ?? Math.Min(Evaluations / 1000, LargestPopulation), 4);
        double[]? start = UseStart ? problem.NearestUnit(problem.Start) : null;
        evolution.RunUntilAgreed(evolution.Seed(size, start), size);
    }
}

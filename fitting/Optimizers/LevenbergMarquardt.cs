namespace Fitting.Optimizers;

/// <summary>
/// Levenberg-Marquardt as a trust-region method on scaled columns (Moré), with bounds by an active set,
/// geodesic acceleration (Transtrum and Sethna) and a final Gauss-Newton polish. It finds the minimum downhill of its
/// start, not the lowest one.
/// </summary>
public sealed record LevenbergMarquardt : IOptimizer
{
    /// <inheritdoc/>
    public string Name => "levenberg-marquardt";

    /// <inheritdoc/>
    public int Evaluations { get; init; } = 20_000;

    /// <summary>
    /// False stops as soon as the optimality check passes, which is ample for one of many starts or replicates.
    /// </summary>
    internal bool Polishes { get; init; } = true;

    /// <summary>
    /// Whether to give up early when only ever shorter steps succeed, as they do before a jump in the model.
    /// </summary>
    internal bool ExpectsJumps { get; init; }

    /// <inheritdoc/>
    public Optimum Minimize(SearchProblem problem) => problem.Polish(problem.Start, Evaluations);

    /// <summary>
    /// Minimises any sum of squares from <paramref name="start"/>. When cancelled it returns its best point as not
    /// converged.
    /// </summary>
    public Optimum Minimize(
        ILeastSquares problem,
        IReadOnlyList<double> start,
        CancellationToken cancellation = default
    ) => new Descent(problem, Evaluations, Polishes, ExpectsJumps, cancellation).Run(start);
}

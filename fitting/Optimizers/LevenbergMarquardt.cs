namespace Fitting.Optimizers;

/// <summary>
/// Levenberg-Marquardt as a trust-region method on scaled columns (Moré), with bounds by an active set, geodesic
/// acceleration (Transtrum and Sethna) and a final Gauss-Newton polish. It finds the minimum downhill of its start, not
/// the lowest one. In a fit, if that way ends on a plateau or leads to infinity, it restarts from other points.
/// </summary>
public sealed record LevenbergMarquardt : IOptimizer
{
    /// <inheritdoc/>
    public string Name => "levenberg-marquardt";

    /// <inheritdoc/>
    public int Evaluations { get; init; } = 20_000;

    /// <inheritdoc/>
    public Optimum Minimize(SearchProblem problem) =>
        Restarts.Minimize(problem.Objective, problem.Start, new(Evaluations, problem.Context.Cancellation));

    /// <summary>
    /// Minimises any sum of squares from <paramref name="start"/>, without restarts. When cancelled it returns its best
    /// point as not converged.
    /// </summary>
    public Optimum Minimize(
        ILeastSquares problem,
        IReadOnlyList<double> start,
        CancellationToken cancellation = default
    ) => Descent.Run(problem, start, new(Evaluations, cancellation), SearchSettings.Thorough);
}

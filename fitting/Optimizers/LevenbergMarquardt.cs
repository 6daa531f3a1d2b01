namespace Fitting.Optimizers;

/// <summary>
/// Levenberg-Marquardt as a trust-region method on scaled columns (Moré), with bounds by an active set,
/// geodesic acceleration (Transtrum and Sethna) and a final Gauss-Newton polish. It finds the minimum downhill of its start, not the lowest one.
/// </summary>
public sealed record LevenbergMarquardt
{
    /// <summary>The budget, in passes over the rows.</summary>
    public int Evaluations { get; init; } = 20_000;

    /// <summary>Minimises from <paramref name="start"/>. When cancelled it returns its best point as not converged.</summary>
    public Optimum Minimize(ILeastSquares problem, IReadOnlyList<double> start, CancellationToken cancellation = default) =>
        new Descent(problem, Evaluations, cancellation).Run(start);
}

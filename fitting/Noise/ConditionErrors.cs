namespace Fitting.Noise;

/// <summary>Where the calibration rows meet the model once the errors of their conditions are allowed for.</summary>
/// <param name="Stencil">Of all calibration rows. A row that is exact or rough has no axes there.</param>
/// <param name="Spreads">For each row, the change of its residual for one stated error of its conditions.</param>
/// <param name="Rough">
/// The rows that have no smooth nearest point. Each stays at its measured conditions, and its spread is half the
/// model's change from minus to plus one standard deviation, which is finite even across a jump.
/// </param>
/// <param name="LargestMove">How far a foot moved when these were last found, in standard deviations.</param>
internal sealed record ConditionErrors(Stencil Stencil, double[] Spreads, IReadOnlySet<int> Rough, double LargestMove);

namespace Fitting.Objectives;

/// <summary>
/// How the studies of a fit may differ. In residual units, row i of study s errs by u_s + e_i, where u_s is normal
/// with the standard deviation τ, and e_i has the scale √(stated sigma² + σ_s²).
/// </summary>
/// <param name="Offset">Whether each study has an offset u_s.</param>
/// <param name="Scatter">Whether each study has a scatter σ_s of its own.</param>
public sealed record StudyEffects(bool Offset, bool Scatter)
{
    /// <summary>A study's variance is shrunk towards the common one with the weight of this many rows.</summary>
    internal const int PriorRows = 4;

    /// <summary>Offsets and scatters.</summary>
    public static StudyEffects Both { get; } = new(true, true);

    /// <summary>
    /// τ of the observable with the most rows, in residual units; null estimates it by restricted maximum likelihood.
    /// </summary>
    public double? OffsetSd { get; init; }
}

namespace Fitting.Results;

/// <summary>What one calibration row does to a fit, to first order.</summary>
/// <param name="EffectiveSigma">
/// Its whole standard deviation in residual units: noise, weight and the errors of its conditions.
/// </param>
/// <param name="FromConditions">The share of that variance that comes from the errors of its conditions.</param>
/// <param name="Leverage">The diagonal of the hat matrix: 1 if the row alone fixes the model where it lies.</param>
/// <param name="Studentised">Its residual in standard deviations, allowing for its leverage.</param>
/// <param name="Influence">
/// Cook's distance: how far the parameters would move without it, in units of their joint uncertainty.
/// </param>
public sealed record RowDiagnostics(
    double EffectiveSigma,
    double FromConditions,
    double Leverage,
    double? Studentised,
    double? Influence
);

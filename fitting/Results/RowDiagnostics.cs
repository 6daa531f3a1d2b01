using Fitting.Objectives;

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
)
{
    internal static RowDiagnostics Of(Estimate estimate, int row)
    {
        var (objective, information) = (estimate.Objective, estimate.Uncertainty.Information);
        double z = information.Residuals[row],
            h = Math.Min(information.Leverages[row], 1),
            room = h < 1 - 1e-9 ? 1 - h : double.NaN;
        double scale = Math.Sqrt(estimate.Uncertainty.CostFactors[row]);

        // The row's pull on the fit, over the square root of its worth: z itself for a point in least squares.
        int side = objective.Side(row);
        double pull =
            scale
            * (
                side == 0 ? z * objective.Loss.Weight(z)
                : information.Worth[row] > 0 ? -side * Censoring.Hazard(side * z) / Math.Sqrt(information.Worth[row])
                : 0
            );
        return new(
            objective.Sigma(row),
            1 - objective.OwnShare(row),
            h,
            Finite.OrNull((side == 0 ? scale * z : pull) / Math.Sqrt(room)),
            Finite.OrNull(pull * pull * h / (information.Rank * room * room))
        );
    }
}

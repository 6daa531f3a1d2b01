using Fitting.Data;
using Fitting.Estimation;
using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Problems;

namespace Fitting.Results;

/// <summary>Names the rows, and the parameter, that kept a fit from starting.</summary>
internal static class FailureReason
{
    public static string Of(Estimate estimate)
    {
        PreparedFit fit = estimate.Fit;
        Objective objective = estimate.NewObjective();
        var jacobian = new ColumnMatrix(objective.ResidualCount, fit.Free.Length);
        double[] residuals = objective.Standardise(fit.Start, jacobian);
        string Where(Func<int, bool> fails)
        {
            var rows = fit.Positions.OfType<int>().Distinct().Where(fails).Select(i => fit.Calibration[i]).ToList();
            if (rows is not [Observation first, ..])
            {
                return "";
            }

            string[] remarks =
            [
                first.Conditions.ToString(),
                .. fit.Model.Notes(first.Conditions, fit.Expand(fit.Start)),
            ];
            return $" on {Screening.Rows(rows.Count)}, first at {first.Where} ({string.Join("; ", remarks)})";
        }

        double[] values = fit.PredictCalibration(fit.Start);
        if (Where(i => fit.Kinds[i] == ResidualKind.Log && values[i] <= 0) is { Length: > 0 } negative)
        {
            return $"the model is not positive at the starting parameters{negative}, so it has no log residual; "
                + "change the starts, or set \"residual\": \"absolute\"";
        }

        string where = Where(i => !double.IsFinite(residuals[i]));
        for (int j = 0; j < fit.Free.Length && where.Length == 0; j++)
        {
            string rows = Where(i => !double.IsFinite(jacobian[i, j]));
            where = rows.Length > 0 ? $", by {fit.FreeNames[j]},{rows}" : "";
        }

        return $"{estimate.Optimum.Reason}{where}; change the starts or leave such rows out";
    }
}

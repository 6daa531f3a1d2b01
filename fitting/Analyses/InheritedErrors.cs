using Fitting.Estimation;
using Fitting.Problems;

namespace Fitting.Analyses;

/// <summary>
/// Replicates and chains hold the parameters kept from an earlier fit at their values. Each draw then gets the shift
/// that one random error of those would cause, to first order. The later rows do not feed back on the earlier fit.
/// </summary>
internal static class InheritedErrors
{
    /// <param name="draws">Each begins with the free parameters.</param>
    public static IReadOnlyList<double[]> AddTo(
        IEnumerable<IReadOnlyList<double>> draws,
        Estimate estimate,
        double widening = 1
    )
    {
        PreparedFit fit = estimate.Fit;
        double[] Shifted(IReadOnlyList<double> draw, int number)
        {
            double[] shifted = [.. draw];
            double[] error = estimate.Uncertainty.Inherited.ErrorOfDraw(
                fit.Context.Seed,
                number,
                fit.Parameters.Length,
                widening
            );
            foreach (var (j, k) in fit.Free.Index())
            {
                shifted[j] = Math.Clamp(draw[j] + error[k], fit.Parameters[k].Min, fit.Parameters[k].Max);
            }

            return shifted;
        }

        return [.. draws.Select(Shifted)];
    }
}

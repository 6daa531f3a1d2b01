using Fitting.LinearAlgebra;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Fitting.Estimation;

/// <summary>
/// Finds out whether an anchor holds a fit away from its rows, so that their distance from the set passes for noise.
/// The linearised problem is solved again with the anchor nearly switched off, and an F test judges the gain.
/// </summary>
internal static class AnchorConflict
{
    private const double RemainingWeight = 1e-4;
    private const double Level = 1e-3;
    private const double NoticeableFactor = 2;

    /// <summary>
    /// How many times smaller the rows' scatter would be without the anchor; null unless it clearly would.
    /// </summary>
    public static double? Inflation(Estimate estimate)
    {
        if (estimate is not { Fit.Anchor: not null, IsConverged: true, Uncertainty.Information.Rank: > 0 })
        {
            return null;
        }

        Information information = estimate.Uncertainty.Information;
        Range anchor = estimate.NewObjective().PseudoRows;
        double[][] u = [.. Enumerable.Range(0, information.Rank).Select(k => information.LeftVector(k)[anchor])];
        var axes = Matrix<double>
            .Build.Dense(u.Length, u.Length, (k, l) => Vectors.Dot(u[k], u[l]))
            .Evd(Symmetricity.Symmetric);

        // At the optimum the rows pull exactly as hard as the anchor does.
        Vector<double> pulls = axes.EigenVectors.TransposeThisAndMultiply(
            Vector<double>.Build.Dense(u.Length, k => Vectors.Dot(u[k], information.Residuals[anchor]))
        );
        double gain = 0;
        double freed = 0;
        for (int k = 0; k < u.Length; k++)
        {
            double ofAnchor = Math.Clamp(axes.EigenValues[k].Real, 0, 1);
            double left = 1 - ofAnchor + RemainingWeight * ofAnchor;
            gain += pulls[k] * pulls[k] / left * (2 - (1 - ofAnchor) / left);
            freed += (1 - ofAnchor) / left - (1 - ofAnchor);
        }

        int[] rows = estimate.Sample.Rows;
        double squares = rows.Sum(i => estimate.Noise.Emphasis(i) * Math.Pow(estimate.Pull(i), 2));
        double freedom = rows.Sum(i => information.Worth[i] - information.Leverages[i]);
        double share = Math.Clamp(1 - gain / squares, 1e-6, 1);
        if (!(freedom - freed >= 1 && freed > 1e-6 && share < 1))
        {
            return null;
        }

        double factor = Math.Sqrt((freedom - freed) / freedom / share);
        bool isClear = SpecialFunctions.BetaRegularized((freedom - freed) / 2, freed / 2, share) < Level;
        return isClear && factor > NoticeableFactor ? factor : null;
    }
}

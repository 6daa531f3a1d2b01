using Fitting.Estimation;
using Fitting.LinearAlgebra;
using Fitting.Noise;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Fitting.Analyses;

/// <summary>
/// The errors that leaving out one study at a time gives, on the linearised model. Without study s the optimum moves by
/// L (I − UₛᵀUₛ)⁻¹ Uₛᵀ eₛ, where Uₛ and eₛ are its rows of the orthonormal Jacobian and of the residuals. Unlike a
/// model of offsets, this sees what it means that one study alone holds a corner of the model.
/// </summary>
internal static class StudyJackknife
{
    private const int LeastStudies = 5;

    // The other studies must hold at least this share of the information in every direction.
    private const double LeastRest = 1e-12;

    /// <summary>
    /// By parameter, that error over its standard error. Null with few studies, or if one of them is indispensable.
    /// </summary>
    public static Dictionary<string, double>? Factors(Estimate estimate)
    {
        int[][] studies = ErrorUnits.Studies(estimate.Fit.Calibration);
        if (studies.Length < LeastStudies)
        {
            return null;
        }

        LinearUncertainty uncertainty = estimate.Uncertainty;
        double[][] u =
        [
            .. Enumerable.Range(0, uncertainty.Information.Rank).Select(uncertainty.Information.LeftVector),
        ];
        double[]? Move(int[] rows)
        {
            var own = Matrix<double>.Build.Dense(rows.Length, u.Length, (i, k) => u[k][rows[i]]);
            var pulls = Vector<double>.Build.Dense(rows.Length, i =>
                Math.Sqrt(estimate.Noise.Emphasis(rows[i])) * estimate.Pull(rows[i])
            );
            var rest = (Matrix<double>.Build.DenseIdentity(u.Length) - own.TransposeThisAndMultiply(own)).Evd(
                Symmetricity.Symmetric
            );
            return rest.EigenValues.All(value => value.Real > LeastRest)
                ? rest.Solve(own.TransposeThisAndMultiply(pulls)).ToArray()
                : null;
        }

        double[]?[] moves = Array.ConvertAll(studies, Move);
        double Factor(int j)
        {
            double spread = moves
                .Select(move => Vectors.Dot(uncertainty.Information.Root[j], move))
                .PopulationVariance();
            double error = double.Hypot(Math.Sqrt((studies.Length - 1) * spread), uncertainty.InheritedError(j));
            return error / uncertainty.StandardError(j);
        }

        return moves.Contains(null)
            ? null
            : Enumerable
                .Range(0, estimate.Fit.Free.Length)
                .Where(uncertainty.HasError)
                .ToDictionary(j => estimate.Fit.FreeNames[j], Factor);
    }
}

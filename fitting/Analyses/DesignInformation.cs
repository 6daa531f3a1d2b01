using Fitting.LinearAlgebra;

namespace Fitting.Analyses;

/// <summary>
/// What is known of independent errors z, at first of unit variance, after measuring some combinations aᵀz with unit
/// noise. The information I + Σ aaᵀ is kept as its triangular root RᵀR and updated by Givens rotations (Golub and Van
/// Loan, section 6.5). The variance of tᵀz is then |R⁻ᵀt|², a sum of squares. Updating the covariance instead takes a
/// difference, and loses all digits where a run is 10⁸ times as precise as the prediction, as it is far from the rows.
/// </summary>
internal sealed class DesignInformation
{
    private readonly double[][] root;

    /// <param name="prior">The root of the information that each error has at first.</param>
    public DesignInformation(int size, IEnumerable<double[]> measured, double prior = 1)
    {
        root = new double[size][];
        for (int j = 0; j < size; j++)
        {
            root[j] = new double[size];
            root[j][j] = prior;
        }

        foreach (double[] combination in measured)
        {
            Absorb([.. combination]);
        }
    }

    /// <summary>At most <paramref name="size"/> combinations with the same summed variance as the given ones.</summary>
    public static double[][] Condensed(int size, IEnumerable<double[]> combinations) =>
        Array.FindAll(new DesignInformation(size, combinations, prior: 0).root, row => row.Any(entry => entry != 0));

    public double Variance(double[] combination) => Vectors.SumOfSquares(Whitened(combination));

    /// <summary>R⁻ᵀt. The dot product of two of these is the covariance of their combinations.</summary>
    public double[] Whitened(double[] combination)
    {
        double[] solution = [.. combination];
        for (int j = 0; j < solution.Length; j++)
        {
            solution[j] /= root[j][j];
            Vectors.AddScaled(solution.AsSpan(j + 1), -solution[j], root[j].AsSpan(j + 1));
        }

        return solution;
    }

    private void Absorb(double[] row)
    {
        for (int j = 0; j < row.Length; j++)
        {
            if (row[j] == 0)
            {
                continue;
            }

            double length = double.Hypot(root[j][j], row[j]);
            var (cos, sin) = (root[j][j] / length, row[j] / length);
            for (int k = j; k < row.Length; k++)
            {
                (root[j][k], row[k]) = (cos * root[j][k] + sin * row[k], cos * row[k] - sin * root[j][k]);
            }
        }
    }
}

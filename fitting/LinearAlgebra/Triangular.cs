using System.Runtime.CompilerServices;

namespace Fitting.LinearAlgebra;

/// <summary>Substitution in an upper triangular matrix U, in place. A zero on the diagonal gives ±∞ or NaN.</summary>
internal static class Triangular
{
    /// <summary>
    /// ‖A‖ ‖A⁻¹‖ in the Frobenius norm for A = U D⁻¹, which is at least the condition number. It is +∞ or NaN if U is
    /// singular or a scale is 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double ConditionBound(ColumnMatrix upper, ReadOnlySpan<double> scales, Span<double> work)
    {
        double squares = 0;
        double inverseSquares = 0;
        for (int j = 0; j < scales.Length; j++)
        {
            squares += Vectors.SumOfSquares(upper.Column(j)) / (scales[j] * scales[j]);
            Span<double> column = work[..(j + 1)];
            column.Clear();
            column[j] = 1;
            Solve(upper, column);
            Vectors.Multiply(column, scales);
            inverseSquares += Vectors.SumOfSquares(column);
        }

        return Math.Sqrt(squares * inverseSquares);
    }

    /// <summary>Replaces b by U⁻¹b. A b that is shorter than U takes its leading rows and columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(ColumnMatrix upper, Span<double> b)
    {
        for (int j = b.Length - 1; j >= 0; j--)
        {
            ReadOnlySpan<double> column = upper.Column(j);
            double solved = b[j] / column[j];
            b[j] = solved;
            for (int i = 0; i < j; i++)
            {
                b[i] -= solved * column[i];
            }
        }
    }
}

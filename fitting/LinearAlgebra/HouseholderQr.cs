using System.Runtime.CompilerServices;

namespace Fitting.LinearAlgebra;

/// <summary>
/// A = QR by Householder reflections, in place, for a matrix with at least as many rows as columns.
/// Its rounding error is small column by column, so the columns' units do not matter.
/// Unlike a library's factorisation it allocates nothing per call and never forms Q.
/// </summary>
internal sealed class HouseholderQr(int rows, int columns)
{
    private readonly double[] weights = new double[columns];

    /// <summary>Filled by the caller; overwritten with the reflections by <see cref="Factor"/>.</summary>
    public ColumnMatrix Matrix { get; } = new(rows, columns);

    /// <summary>The upper triangular factor.</summary>
    public ColumnMatrix R { get; } = new(columns, columns);

    /// <summary>The length of each column of A.</summary>
    public double[] ColumnNorms { get; } = new double[columns];

    /// <summary>Returns false if A holds a value that is not finite.</summary>
    public bool Factor()
    {
        for (int j = 0; j < columns; j++)
        {
            Span<double> column = Matrix.Column(j);
            for (int k = 0; k < j; k++)
            {
                Reflect(k, column);
            }

            // The reflection is I − w v vᵀ with v = x/‖x‖ ± e₁ and w = 1/|v₁|.
            Span<double> v = column[j..];
            double diagonal = Math.CopySign(Vectors.Norm(v), v[0]);
            bool isEmpty = Math.Abs(diagonal) < 1e-300;
            column[..j].CopyTo(R.Column(j));
            R[j, j] = isEmpty ? 0 : -diagonal;
            Vectors.Scale(v, isEmpty ? 0 : 1 / diagonal);
            v[0] += 1;
            weights[j] = isEmpty ? 0 : 1 / v[0];
            ColumnNorms[j] = Vectors.Norm(R.Column(j));
            if (!double.IsFinite(ColumnNorms[j]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Replaces b by Qᵀb.</summary>
    public void ApplyTranspose(Span<double> b)
    {
        for (int k = 0; k < columns; k++)
        {
            Reflect(k, b);
        }
    }

    /// <summary>Replaces b by Q b.</summary>
    public void Apply(Span<double> b)
    {
        for (int k = columns - 1; k >= 0; k--)
        {
            Reflect(k, b);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reflect(int k, Span<double> b)
    {
        ReadOnlySpan<double> v = Matrix.Column(k)[k..];
        Vectors.AddScaled(b[k..], -weights[k] * Vectors.Dot(v, b[k..]), v);
    }
}

namespace Fitting.LinearAlgebra;

/// <summary>
/// A = L Lᵀ for a symmetric positive definite matrix, on one thread and with the rows of L contiguous.
/// </summary>
internal sealed class Cholesky
{
    private Cholesky(double[][] rows) => Rows = rows;

    /// <summary>Row i of L, up to the diagonal.</summary>
    public double[][] Rows { get; }

    /// <summary>Null if the matrix is not positive definite.</summary>
    public static Cholesky? Of(int size, Func<int, int, double> entry)
    {
        var rows = new double[size][];
        for (int i = 0; i < size; i++)
        {
            double[] row = rows[i] = new double[i + 1];
            for (int j = 0; j <= i; j++)
            {
                double rest = entry(i, j) - Vectors.Dot(row.AsSpan(0, j), rows[j].AsSpan(0, j));
                row[j] = j < i ? rest / rows[j][j] : Math.Sqrt(rest);
            }

            if (!(row[i] > 0))
            {
                return null;
            }
        }

        return new(rows);
    }

    /// <summary>Replaces b by L⁻¹b.</summary>
    public void SolveLower(Span<double> b)
    {
        for (int i = 0; i < Rows.Length; i++)
        {
            b[i] = (b[i] - Vectors.Dot(Rows[i].AsSpan(0, i), b[..i])) / Rows[i][i];
        }
    }

    /// <summary>Replaces b by L⁻ᵀb.</summary>
    public void SolveUpper(Span<double> b)
    {
        for (int i = Rows.Length - 1; i >= 0; i--)
        {
            b[i] /= Rows[i][i];
            Vectors.AddScaled(b[..i], -b[i], Rows[i].AsSpan(0, i));
        }
    }

    /// <summary>Lᵀb.</summary>
    public double[] TimesUpper(ReadOnlySpan<double> b)
    {
        var product = new double[Rows.Length];
        for (int i = 0; i < Rows.Length; i++)
        {
            Vectors.AddScaled(product.AsSpan(0, i + 1), b[i], Rows[i]);
        }

        return product;
    }

    /// <summary>A⁻¹b.</summary>
    public double[] Solve(IEnumerable<double> b)
    {
        double[] x = [.. b];
        SolveLower(x);
        SolveUpper(x);
        return x;
    }
}

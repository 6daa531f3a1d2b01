namespace Fitting.LinearAlgebra;

/// <summary>Substitution in an upper triangular matrix U, in place. A zero on the diagonal gives ±∞ or NaN.</summary>
internal static class Triangular
{
    /// <summary>Replaces b by U⁻¹b. A b that is shorter than U takes its leading rows and columns.</summary>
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

namespace Fitting.LinearAlgebra;

/// <summary>
/// A = U Σ Vᵀ of a small square matrix by one-sided Jacobi rotations (Hestenes), which turn pairs of columns until all are
/// orthogonal. Small singular values keep their relative accuracy, and rank decisions rest on those. They come in no order.
/// </summary>
internal sealed class JacobiSvd(int size)
{
    private const int MostSweeps = 60;

    private readonly double[] squares = new double[size];

    /// <summary>Column k is σₖ uₖ.</summary>
    public ColumnMatrix ScaledU { get; } = new(size, size);

    /// <summary>Column k is vₖ.</summary>
    public ColumnMatrix V { get; } = new(size, size);

    /// <summary>σₖ.</summary>
    public double[] Values { get; } = new double[size];

    /// <summary>The largest σₖ.</summary>
    public double Largest { get; private set; }

    /// <summary>Factors A D⁻¹ with D = diag(<paramref name="scales"/>). A scale of 0 leaves its column out.</summary>
    public void Factor(ColumnMatrix a, ReadOnlySpan<double> scales)
    {
        for (int j = 0; j < size; j++)
        {
            a.Column(j).CopyTo(ScaledU.Column(j));
            Vectors.Scale(ScaledU.Column(j), scales[j] > 1e-300 ? 1 / scales[j] : 0);
            V.Column(j).Clear();
            V[j, j] = 1;
        }

        for (int sweep = 0; sweep < MostSweeps && Sweep(); sweep++)
        {
        }

        Largest = 0;
        for (int k = 0; k < size; k++)
        {
            Values[k] = Vectors.Norm(ScaledU.Column(k));
            Largest = Math.Max(Largest, Values[k]);
        }
    }

    private bool Sweep()
    {
        for (int j = 0; j < size; j++)
        {
            squares[j] = Vectors.Dot(ScaledU.Column(j), ScaledU.Column(j));
        }

        bool rotated = false;
        for (int p = 0; p < size - 1; p++)
        {
            for (int q = p + 1; q < size; q++)
            {
                double product = Vectors.Dot(ScaledU.Column(p), ScaledU.Column(q));
                if (product * product <= 1e-30 * squares[p] * squares[q] || Math.Abs(product) < 1e-150)
                {
                    continue;
                }

                double zeta = (squares[q] - squares[p]) / (2 * product);
                double tan = Math.CopySign(1, zeta) / (Math.Abs(zeta) + Math.Sqrt(1 + zeta * zeta));
                double cos = 1 / Math.Sqrt(1 + tan * tan);
                Vectors.Rotate(ScaledU.Column(p), ScaledU.Column(q), cos, cos * tan);
                Vectors.Rotate(V.Column(p), V.Column(q), cos, cos * tan);
                squares[p] = Math.Abs(squares[p] - tan * product);
                squares[q] = Math.Abs(squares[q] + tan * product);
                rotated = true;
            }
        }

        return rotated;
    }
}

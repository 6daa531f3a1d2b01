using System.Runtime.CompilerServices;

namespace Fitting.LinearAlgebra;

/// <summary>
/// A = U Σ Vᵀ of a small square matrix by one-sided Jacobi rotations (Hestenes), which turn pairs of columns until all
/// are orthogonal. Small singular values keep their relative accuracy, and rank decisions rest on those. They come in
/// no order.
/// </summary>
internal sealed class JacobiSvd(int size)
{
    private const int MostSweeps = 60;

    private readonly double[] squares = new double[size];
    private bool lastWasWhole;

    /// <summary>Column k is σₖ uₖ.</summary>
    public ColumnMatrix ScaledU { get; } = new(size, size);

    /// <summary>Column k is vₖ.</summary>
    public ColumnMatrix V { get; } = new(size, size);

    /// <summary>σₖ.</summary>
    public double[] Values { get; } = new double[size];

    /// <summary>The largest σₖ.</summary>
    public double Largest { get; private set; }

    /// <summary>Factors A D⁻¹ with D = diag(<paramref name="scales"/>). A scale of 0 leaves its column out.</summary>
    /// <param name="similar">
    /// Whether A is like the last one, so that turning it by the last V does most of the work. That costs a little
    /// accuracy.
    /// </param>
    public void Factor(ColumnMatrix a, ReadOnlySpan<double> scales, bool similar = false)
    {
        bool whole = true;
        foreach (double scale in scales)
        {
            whole &= scale > 1e-300;
        }

        similar = similar && whole && lastWasWhole;
        lastWasWhole = whole;
        for (int j = 0; j < size; j++)
        {
            Span<double> column = ScaledU.Column(j);
            column.Clear();
            if (!similar)
            {
                V.Column(j).Clear();
                V[j, j] = 1;
            }

            for (int k = similar ? 0 : j; k < (similar ? size : j + 1); k++)
            {
                Vectors.AddScaled(column, scales[k] > 1e-300 ? V[k, j] * (1 / scales[k]) : 0, a.Column(k));
            }
        }

        for (int sweep = 0; sweep < MostSweeps && Sweep(); sweep++) { }

        Largest = 0;
        for (int k = 0; k < size; k++)
        {
            Values[k] = Vectors.Norm(ScaledU.Column(k));
            Largest = Math.Max(Largest, Values[k]);
        }
    }

    /// <summary>
    /// The singular values above a threshold with their vₖ, the largest first and each with a positive leading entry.
    /// Random draws that go through these do not hang on the order and signs in which rounding left them.
    /// </summary>
    public (double Value, double[] Vector)[] PrincipalAxes(double threshold)
    {
        double[] Oriented(double[] v) =>
            Array.Find(v, entry => Math.Abs(entry) > 1e-3) < 0 ? Array.ConvertAll(v, entry => -entry) : v;

        var kept = Enumerable.Range(0, size).Where(k => Values[k] > threshold).OrderByDescending(k => Values[k]);
        return [.. kept.Select(k => (Values[k], Oriented(V.Column(k).ToArray())))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Sweep()
    {
        for (int j = 0; j < size; j++)
        {
            squares[j] = Vectors.Dot(ScaledU.Column(j), ScaledU.Column(j));
        }

        // Pairs come by their sum, so that one rotation seldom waits for the one before it.
        bool again = false;
        for (int sum = 1; sum <= 2 * size - 3; sum++)
        {
            for (int p = Math.Max(0, sum - size + 1), q = sum - p; p < q; p++, q--)
            {
                Span<double> first = ScaledU.Column(p);
                Span<double> second = ScaledU.Column(q);
                double product = Vectors.Dot(first, second);
                double sizes = squares[p] * squares[q];
                if (product * product <= 1e-30 * sizes || Math.Abs(product) < 1e-150)
                {
                    continue;
                }

                double half = (squares[q] - squares[p]) / 2;
                double tan = product / (half + Math.CopySign(Math.Sqrt(half * half + product * product), half));
                double cos = 1 / Math.Sqrt(1 + tan * tan);
                Vectors.Rotate(first, second, cos, cos * tan);
                Vectors.Rotate(V.Column(p), V.Column(q), cos, cos * tan);
                squares[p] = Math.Abs(squares[p] - tan * product);
                squares[q] = Math.Abs(squares[q] + tan * product);

                // Convergence is quadratic: after a sweep of slight turns, nothing is left to turn.
                again |= product * product > 1e-18 * sizes || Math.Abs(tan) > 1e-6;
            }
        }

        return again;
    }
}

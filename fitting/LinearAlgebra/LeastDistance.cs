namespace Fitting.LinearAlgebra;

/// <summary>The points y with normal · y ≥ level. The normal has unit length.</summary>
internal readonly record struct HalfSpace(double[] Normal, double Level);

/// <summary>
/// The point of an intersection of half-spaces that is nearest to a given one, by the dual method of Goldfarb and
/// Idnani. The answer is y = y₀ + Σ μᵢ nᵢ with every μᵢ ≥ 0, and μᵢ = 0 unless y lies on boundary i. The half-space
/// that is missed furthest is approached along the boundaries already reached; one whose μ falls to 0 is let go.
/// </summary>
/// <remarks>It fails if the intersection is empty, or if nearly dependent normals make it cycle.</remarks>
internal sealed class LeastDistance
{
    // A normal depends on others if the square of its part outside their span is less than this.
    private const double DependentSquare = 1e-20;

    private readonly IReadOnlyList<HalfSpace> spaces;
    private readonly List<int> active = [];
    private readonly double[] multipliers;

    private LeastDistance(ReadOnlySpan<double> from, IReadOnlyList<HalfSpace> spaces)
    {
        this.spaces = spaces;
        multipliers = new double[spaces.Count];
        Point = [.. from];
    }

    public double[] Point { get; }

    /// <summary>The half-spaces that hold the point back.</summary>
    public IReadOnlyList<int> Active => active;

    /// <param name="tolerance">By how much a half-space may be missed.</param>
    public static LeastDistance? Solve(ReadOnlySpan<double> from, IReadOnlyList<HalfSpace> spaces, double tolerance)
    {
        var nearest = new LeastDistance(from, spaces);
        for (int round = 0; round <= 3 * (from.Length + spaces.Count); round++)
        {
            if (nearest.MissedFurthest(tolerance) is not { } missed)
            {
                return nearest;
            }

            if (!nearest.TryReach(missed))
            {
                return null;
            }
        }

        return null;
    }

    private double Miss(int space) => spaces[space].Level - Vectors.Dot(spaces[space].Normal, Point);

    private int? MissedFurthest(double tolerance)
    {
        int? furthest = null;
        double longest = tolerance;
        for (int i = 0; i < spaces.Count; i++)
        {
            double miss = Miss(i);
            if (miss > longest && !active.Contains(i))
            {
                (furthest, longest) = (i, miss);
            }
        }

        return furthest;
    }

    private bool TryReach(int space)
    {
        while (true)
        {
            var (shares, free) = Split(spaces[space].Normal);
            double square = Vectors.SumOfSquares(free);
            double length = square > DependentSquare ? Miss(space) / square : double.PositiveInfinity;
            int? released = null;
            for (int k = 0; k < active.Count; k++)
            {
                if (shares[k] > 0 && multipliers[active[k]] / shares[k] < length)
                {
                    (released, length) = (k, multipliers[active[k]] / shares[k]);
                }
            }

            if (!double.IsFinite(length))
            {
                return false;
            }

            Vectors.AddScaled(Point, length, free);
            multipliers[space] += length;
            for (int k = 0; k < active.Count; k++)
            {
                multipliers[active[k]] -= length * shares[k];
            }

            if (released is not { } position)
            {
                active.Add(space);
                return true;
            }

            active.RemoveAt(position);
        }
    }

    // normal = Σ shareₖ × (active normal k) + free, where free is orthogonal to all of those.
    private (double[] Shares, double[] Free) Split(double[] normal)
    {
        if (active.Count == 0)
        {
            return ([], normal);
        }

        var qr = new HouseholderQr(normal.Length, active.Count);
        for (int k = 0; k < active.Count; k++)
        {
            spaces[active[k]].Normal.CopyTo(qr.Matrix.Column(k));
        }

        qr.Factor();
        double[] rotated = [.. normal];
        qr.ApplyTranspose(rotated);
        double[] shares = rotated[..active.Count];
        Triangular.Solve(qr.R, shares);
        double[] free = [.. normal];
        for (int k = 0; k < active.Count; k++)
        {
            Vectors.AddScaled(free, -shares[k], spaces[active[k]].Normal);
        }

        return (shares, free);
    }
}

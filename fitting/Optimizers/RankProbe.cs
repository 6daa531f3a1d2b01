using Fitting.LinearAlgebra;

namespace Fitting.Optimizers;

/// <summary>The singular values of the Jacobian with unit columns at one point.</summary>
/// <param name="Rank">How many lie above the threshold that was asked for.</param>
/// <param name="SmallestKept">The least of those that count, over the largest.</param>
/// <param name="Degenerate">The parameters that take part in a direction that is lost or narrow.</param>
internal sealed record Spectrum(int Rank, double SmallestKept, int[] Degenerate)
{
    /// <summary>The singular value, over the largest, below which a valley is too narrow to tell from a kink.</summary>
    public const double Narrow = 1e-6;

    public static Spectrum None { get; } = new(0, 0, []);
}

/// <summary>Measures the rank of the Jacobian in some of the parameters, at any point.</summary>
internal sealed class RankProbe(ILeastSquares problem, int[] columns, Budget budget)
{
    private readonly LocalModel model = new(problem);
    private readonly JacobiSvd svd = new(problem.Lower.Count);

    private double Tolerance => RankTolerance.Of(problem.DerivativeError);

    /// <summary>At a point that is linearised already, by the rule that the covariance uses.</summary>
    public Spectrum Of(LocalModel point) => Measure(point, Tolerance, j => !point.IsNegligible(j));

    /// <summary>Beside such a point, by a rule strict enough that a borderline rank does not seem to change.</summary>
    public Spectrum Beside(double[] x) =>
        TryMoveTo(x) ? Measure(model, 100 * Tolerance, j => !model.IsNegligible(j, margin: 100)) : Spectrum.None;

    /// <summary>
    /// Anywhere else. Far from a fit, terms differ hugely in size and the derivatives of the small ones are mostly
    /// rounding, so only columns that move the model by a millionth of its size count.
    /// </summary>
    public int FirmRankAt(double[] x)
    {
        if (!TryMoveTo(x))
        {
            return 0;
        }

        double leastEffect = 1e-6 * model.Rounding / Vectors.Epsilon;
        return Measure(model, 1e4 * Tolerance, j => model.Effect(j) > leastEffect).Rank;
    }

    private bool TryMoveTo(double[] x)
    {
        if (budget.IsSpent)
        {
            return false;
        }

        budget.Spend();
        return model.MoveTo(x, double.PositiveInfinity);
    }

    private Spectrum Measure(LocalModel point, double threshold, Func<int, bool> counts)
    {
        var scales = new double[point.X.Length];
        foreach (int j in columns.Where(counts))
        {
            scales[j] = point.ColumnNorms[j];
        }

        svd.Factor(point.R, scales);
        double[] ratios = Array.ConvertAll(svd.Values, value => svd.Largest > 0 ? value / svd.Largest : 0);
        int[] kept = [.. columns.Where(k => ratios[k] > threshold)];
        int[] weak = [.. columns.Where(k => ratios[k] <= Math.Max(threshold, Spectrum.Narrow))];
        return new(
            kept.Length,
            kept.Select(k => ratios[k]).DefaultIfEmpty(1).Min(),
            [.. columns.Where(j => weak.Any(k => Math.Abs(svd.V[j, k]) > 1e-3))]
        );
    }
}

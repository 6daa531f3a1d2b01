using Fitting.LinearAlgebra;
using Fitting.Modelling;

namespace Fitting.Optimizers;

/// <summary>
/// A sum of squares with the sides of the box as its bounds. It can keep one linearisation, so that a descent from a
/// point that was just looked at does not pay for that point again.
/// </summary>
internal sealed class BoxedProblem(ILeastSquares problem, IReadOnlyList<Interval> box) : ILeastSquares
{
    private Linearisation last = new(problem);
    private Linearisation kept = new(problem);

    public int ResidualCount => problem.ResidualCount;

    public IReadOnlyList<double> Lower { get; } = [.. box.Select(side => side.Min)];

    public IReadOnlyList<double> Upper { get; } = [.. box.Select(side => side.Max)];

    public double DerivativeError => problem.DerivativeError;

    public double RoundingError => last.RoundingError;

    public double Evaluate(ReadOnlySpan<double> x, Span<double> residuals) => problem.Evaluate(x, residuals);

    public double Differentiate(ReadOnlySpan<double> x, Span<double> residuals, ColumnMatrix jacobian)
    {
        if (x.SequenceEqual(kept.X))
        {
            (last, kept) = (kept, last);
            kept.X = [];
        }
        else
        {
            last.X = [.. x];
            last.Cost = problem.Differentiate(x, last.Residuals, last.Jacobian);
            last.RoundingError = problem.RoundingError;
        }

        last.Residuals.CopyTo(residuals);
        for (int j = 0; j < x.Length; j++)
        {
            last.Jacobian.Column(j).CopyTo(jacobian.Column(j));
        }

        return last.Cost;
    }

    /// <summary>Keeps the last linearisation, until it is asked for again or another is kept.</summary>
    public void Keep() => (last, kept) = (kept, last);

    private sealed class Linearisation(ILeastSquares problem)
    {
        public double[] X { get; set; } = [];

        public double Cost { get; set; }

        public double RoundingError { get; set; }

        public double[] Residuals { get; } = new double[problem.ResidualCount];

        public ColumnMatrix Jacobian { get; } = new(problem.ResidualCount, problem.Lower.Count);
    }
}

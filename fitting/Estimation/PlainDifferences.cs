using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Optimizers;
using Fitting.Problems;

namespace Fitting.Estimation;

/// <summary>
/// An objective's rows as weighted differences, with bounds taken as points and logarithms as relative differences.
/// It is linear in every parameter that the model is linear in.
/// </summary>
internal sealed class PlainDifferences(Objective objective, IPreparedModel model) : ILeastSquares
{
    private readonly PreparedFit fit = objective.Fit;
    private readonly double[] factors = [.. objective.Sample.Counts.Select((count, i) => Factor(objective, i, count))];

    public int ResidualCount => objective.ResidualCount;

    public IReadOnlyList<double> Lower => objective.Lower;

    public IReadOnlyList<double> Upper => objective.Upper;

    public double DerivativeError => model.DerivativeError;

    public double RoundingError => 0;

    public double Evaluate(ReadOnlySpan<double> x, Span<double> residuals)
    {
        model.Evaluate(fit.Expand([.. x]), residuals[..factors.Length]);
        return Subtract(residuals);
    }

    public double Differentiate(ReadOnlySpan<double> x, Span<double> residuals, ColumnMatrix jacobian)
    {
        fit.Context.CountEvaluation();
        model.Differentiate(fit.Expand([.. x]), fit.Free, residuals[..factors.Length], jacobian);
        for (int j = 0; j < x.Length; j++)
        {
            Weigh(jacobian.Column(j));
        }

        return Subtract(residuals);
    }

    /// <summary>The cost at a point, over that of the best constant.</summary>
    public double UnexplainedShare(double[] x)
    {
        double[] deviations = [.. fit.Measured];
        Vectors.Multiply(deviations, factors);
        Vectors.AddScaled(deviations, -Vectors.Dot(deviations, factors) / Vectors.SumOfSquares(factors), factors);
        return Evaluate(x, new double[ResidualCount]) / Vectors.SumOfSquares(deviations);
    }

    private static double Factor(Objective objective, int i, int count)
    {
        double perUnit = Misfit.InResidualUnits(objective.Fit.Kinds[i], 1, objective.Fit.Measured[i]);
        return Math.Sqrt(count * objective.Noise.Emphasis(i)) * perUnit / objective.Noise.Sigma(i);
    }

    private double Subtract(Span<double> values)
    {
        Vectors.AddScaled(values[..factors.Length], -1, fit.Measured);
        Weigh(values);
        return Vectors.SumOfSquares(values) is var cost && double.IsNaN(cost) ? double.PositiveInfinity : cost;
    }

    // The places of the priors and the offsets stay empty.
    private void Weigh(Span<double> column)
    {
        for (int i = 0; i < column.Length; i++)
        {
            column[i] = i < factors.Length && factors[i] > 0 ? column[i] * factors[i] : 0;
        }
    }
}

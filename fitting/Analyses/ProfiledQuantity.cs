using Fitting.Estimation;
using Fitting.LinearAlgebra;
using Fitting.Optimizers;

namespace Fitting.Analyses;

/// <summary>
/// A derived quantity, which one more residual holds: its distance from the wanted value, over a small share of its
/// standard error. That changes an interval by half the square of the share. Where the quantity cannot reach a value,
/// as a square cannot go below 0, the residual is a wall that ends the interval there.
/// </summary>
internal sealed class ProfiledQuantity(Estimate estimate, LinearisedQuantity quantity) : IProfiled, ILeastSquares
{
    private const double Slack = 3e-3;
    private const int Evaluations = 3000;

    private double target;
    private double tolerance;

    public double Centre => quantity.Value;

    public double? OwnError =>
        quantity is { IsDetermined: true, OwnError: > 0 and < double.PositiveInfinity } ? quantity.OwnError : null;

    public double InheritedError => quantity.InheritedError;

    public double TauScale => quantity.CostError / OwnError ?? 1;

    public double Freedom => quantity.Freedom;

    public Objective Objective => field ??= estimate.NewCalibratedObjective();

    public int ResidualCount => Objective.ResidualCount + 1;

    public IReadOnlyList<double> Lower => Objective.Lower;

    public IReadOnlyList<double> Upper => Objective.Upper;

    public double DerivativeError => Objective.DerivativeError;

    public double RoundingError => Objective.RoundingError + Vectors.Epsilon * Math.Abs(target) / tolerance;

    private ColumnMatrix Slopes => field ??= new(Objective.ResidualCount, Lower.Count);

    public double Bound(int direction) => direction * double.PositiveInfinity;

    public Optimum RefitAt(double value, IReadOnlyList<double> from)
    {
        target = value;

        // The error may be far smaller here than at the estimate, as that of 1/d is away from d = 0.
        double error = Math.Min(
            OwnError ?? 0,
            quantity.OwnErrorAt(from) is >= 0 and double here ? here : double.MaxValue
        );
        tolerance = Slack * Math.Max(error, Math.Abs(value - Centre) / 4);
        var budget = new Budget(Evaluations, estimate.Fit.Context.Cancellation);
        return Descent.Run(this, from, budget, SearchSettings.Quick);
    }

    public double Attained(double end, IReadOnlyList<double> near)
    {
        Optimum refit = RefitAt(end, near);
        return quantity.Function.Value(estimate.Fit.Expand(refit.Status == FitStatus.Failed ? near : refit.X));
    }

    public double Evaluate(ReadOnlySpan<double> x, Span<double> residuals) =>
        Objective.Evaluate(x, residuals[..^1]) + Hold(estimate.Fit.Expand([.. x]), residuals);

    public double Differentiate(ReadOnlySpan<double> x, Span<double> residuals, ColumnMatrix jacobian)
    {
        double[] parameters = estimate.Fit.Expand([.. x]);
        double cost = Objective.Differentiate(x, residuals[..^1], Slopes);
        double[] gradient = quantity.Function.Gradient(parameters);
        for (int j = 0; j < x.Length; j++)
        {
            Slopes.Column(j).CopyTo(jacobian.Column(j));
            jacobian[ResidualCount - 1, j] = gradient[estimate.Fit.Free[j]] / tolerance;
        }

        return cost + Hold(parameters, residuals);
    }

    private double Hold(double[] parameters, Span<double> residuals)
    {
        residuals[^1] = (quantity.Function.Value(parameters) - target) / tolerance;
        return double.IsNaN(residuals[^1]) ? double.PositiveInfinity : residuals[^1] * residuals[^1];
    }
}

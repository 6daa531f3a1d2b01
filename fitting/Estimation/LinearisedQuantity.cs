using Fitting.LinearAlgebra;
using Fitting.Numerics;
using Fitting.Problems;

namespace Fitting.Estimation;

/// <summary>A derived quantity near an estimate, with the errors that its gradient gives it.</summary>
internal sealed class LinearisedQuantity
{
    private readonly Estimate estimate;

    public LinearisedQuantity(Estimate estimate, DerivedFunction function)
    {
        this.estimate = estimate;
        Function = function;
        LinearUncertainty uncertainty = estimate.Uncertainty;
        double[] parameters = estimate.Fit.Expand(estimate.Optimum.X);
        double[] gradient = function.Gradient(parameters);
        double[] byFree = Array.ConvertAll(estimate.Fit.Free, k => gradient[k]);
        Value = function.Value(parameters);
        IsFlat = !byFree.Any(slope => slope != 0);
        IsDetermined = uncertainty.Information.Determines(byFree);
        HeldParameters = [.. estimate.Fit.FreeNames.Where((_, j) => byFree[j] != 0 && uncertainty.Information.Held[j])];

        // A fixed parameter may have an infinite slope, which must not spoil the sums.
        double Along(double[] column) => column.Select((move, k) => move == 0 ? 0 : move * gradient[k]).Sum();
        double[] moving = [.. byFree.Select((slope, j) => uncertainty.Information.Held[j] ? 0 : slope)];
        OwnError = Vectors.Norm(Combine(uncertainty.OwnRoot, moving));
        CostError = Vectors.Norm(Combine(uncertainty.CostRoot, moving));
        InheritedError = Vectors.Norm(Array.ConvertAll(uncertainty.Inherited.Columns, Along));
        double ownFreedom =
            OwnError > 0
                ? uncertainty.OwnFreedom(Combine(uncertainty.Information.Root, moving))
                : double.PositiveInfinity;
        Freedom = Student.Freedom(
            (OwnError * OwnError, ownFreedom),
            (InheritedError * InheritedError, uncertainty.Inherited.Freedom)
        );
    }

    public DerivedFunction Function { get; }

    public double Value { get; }

    /// <summary>Whether the rows fix it, as they may a product whose factors they do not.</summary>
    public bool IsDetermined { get; }

    /// <summary>Whether no free parameter changes it, to first order.</summary>
    public bool IsFlat { get; }

    /// <summary>The parameters that it depends on and that are on a bound or have collapsed.</summary>
    public string[] HeldParameters { get; }

    public double OwnError { get; }

    /// <summary>As <see cref="LinearUncertainty.CostError"/>.</summary>
    public double CostError { get; }

    public double InheritedError { get; }

    public double StandardError => double.Hypot(OwnError, InheritedError);

    public double Freedom { get; }

    /// <summary>The error that the same covariance would give it at other values of the free parameters.</summary>
    public double OwnErrorAt(IReadOnlyList<double> x)
    {
        double[] gradient = Function.Gradient(estimate.Fit.Expand(x));
        return Vectors.Norm(
            Combine(estimate.Uncertainty.OwnRoot, Array.ConvertAll(estimate.Fit.Free, k => gradient[k]))
        );
    }

    private static double[] Combine(double[][] rows, double[] factors)
    {
        var sum = new double[rows.FirstOrDefault()?.Length ?? 0];
        foreach (var (row, factor) in rows.Zip(factors))
        {
            Vectors.AddScaled(sum, factor, row);
        }

        return sum;
    }
}

using Fitting.LinearAlgebra;

namespace Fitting.Optimizers;

/// <summary>A sum of squares to minimise within bounds. One instance serves one thread.</summary>
public interface ILeastSquares
{
    /// <summary>The number of residuals; at least the number of unknowns.</summary>
    int ResidualCount { get; }

    /// <summary>The least value of each unknown; may be −∞.</summary>
    IReadOnlyList<double> Lower { get; }

    /// <summary>The greatest value of each unknown; may be +∞.</summary>
    IReadOnlyList<double> Upper { get; }

    /// <summary>The relative error of the derivatives, which sets the level at which rank is lost.</summary>
    double DerivativeError { get; }

    /// <summary>The length of the residual vector that rounding alone would cause.</summary>
    double RoundingError { get; }

    /// <summary>Writes the residuals and returns the sum of their squares; +∞ where the model fails.</summary>
    double Evaluate(ReadOnlySpan<double> x, Span<double> residuals);

    /// <summary>As <see cref="Evaluate"/>, and writes the residuals' derivatives.</summary>
    double Differentiate(ReadOnlySpan<double> x, Span<double> residuals, ColumnMatrix jacobian);
}

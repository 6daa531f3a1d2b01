using Fitting.Objectives;

namespace Fitting.Results;

/// <summary>One parameter after a fit.</summary>
public sealed record ParameterEstimate(string Name, double Value)
{
    /// <summary>
    /// Null when the parameter is fixed, on a bound or not identifiable; <see cref="Note"/> then says why.
    /// </summary>
    public double? StandardError { get; init; }

    /// <summary>Whether it was held at its value.</summary>
    public bool Fixed { get; init; }

    /// <summary>Whether the optimum lies on one of its bounds.</summary>
    public bool AtBound { get; init; }

    /// <summary>False when other values, with the other parameters adjusted, fit just as well.</summary>
    public bool Identifiable { get; init; } = true;

    /// <summary>The ends of the 95 % interval, by method. An open end is null.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double?>> Intervals { get; init; } =
        new Dictionary<string, IReadOnlyList<double?>>();

    /// <summary>The value over its standard error.</summary>
    public double? TValue { get; init; }

    /// <summary>The two-sided probability of such a t value if the parameter were 0.</summary>
    public double? PValue { get; init; }

    /// <summary>
    /// The degrees of freedom behind the interval and the p value; null when the noise is taken as known.
    /// </summary>
    public double? DegreesOfFreedom { get; init; }

    /// <summary>The unit.</summary>
    public string Unit { get; init; } = "";

    /// <summary>The value in the model's source, if it has one.</summary>
    public double? Published { get; init; }

    /// <summary>Where the fit started.</summary>
    public double Start { get; init; }

    /// <summary>The lower bound, if any.</summary>
    public double? Min { get; init; }

    /// <summary>The upper bound, if any.</summary>
    public double? Max { get; init; }

    /// <summary>The prior, if any.</summary>
    public Prior? Prior { get; init; }

    /// <summary>Why there is no standard error.</summary>
    public string? Note { get; init; }
}

/// <summary>The covariance of the named parameters.</summary>
/// <param name="Root">
/// L such that the matrix is L Lᵀ. With strong correlations, propagate through this and not the matrix.
/// </param>
public sealed record Covariance(
    IReadOnlyList<string> Parameters,
    IReadOnlyList<IReadOnlyList<double>> Matrix,
    IReadOnlyList<IReadOnlyList<double>> Correlation,
    IReadOnlyList<IReadOnlyList<double>> Root
);

/// <summary>
/// A linear combination of parameters that is determined, near the optimum, though its terms are not.
/// </summary>
public sealed record Combination(string Expression, double Value, double? StandardError)
{
    /// <summary>Whether it is only the tangent of a curved relation, and so fails away from the optimum.</summary>
    public bool IsLocal { get; init; }
}

/// <summary>
/// How the errors of an earlier fit move the parameters that were kept from it, and those refitted on top.
/// </summary>
/// <param name="Root">
/// For each of these parameters, its move by each independent error. For the free ones, the same numbers are the last
/// columns of <see cref="Covariance.Root"/>.
/// </param>
/// <param name="DegreesOfFreedom">Of these errors; null when their noise is taken as known.</param>
/// <param name="OwnDegreesOfFreedom">Likewise, of the errors that come from this fit's own rows.</param>
public sealed record InheritedUncertainty(
    IReadOnlyList<string> Parameters,
    IReadOnlyList<IReadOnlyList<double>> Root,
    double? DegreesOfFreedom,
    double? OwnDegreesOfFreedom
);

namespace Fitting.Results;

/// <summary>A function of the parameters, after a fit.</summary>
/// <param name="Value">Null if it has none at the fitted parameters.</param>
public sealed record DerivedEstimate(string Name, double? Value)
{
    /// <summary>To first order in the parameters' errors. If it is null, <see cref="Note"/> says why.</summary>
    public double? StandardError { get; init; }

    /// <summary>The ends of the 95 % interval, by method. An open end is null.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double?>> Intervals { get; init; } =
        new Dictionary<string, IReadOnlyList<double?>>();

    /// <summary>The degrees of freedom behind the interval; null when the noise is taken as known.</summary>
    public double? DegreesOfFreedom { get; init; }

    /// <summary>Its definition.</summary>
    public string Expression { get; init; } = "";

    /// <summary>What is amiss with its value, error or intervals.</summary>
    public string? Note { get; init; }
}

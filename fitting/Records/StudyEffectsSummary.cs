using System.Text.Json.Serialization;

namespace Fitting.Results;

/// <summary>How the studies of one observable differ. Offsets and scatters are in its residual units.</summary>
/// <param name="OffsetSd">
/// τ, the standard deviation of the offsets. Null if none were asked for, or if the studies cannot tell it.
/// </param>
/// <param name="Studies">In the order of their names.</param>
public sealed record StudyEffectsSummary(string Observable, double? OffsetSd, IReadOnlyList<StudyEffect> Studies)
{
    /// <summary>The degrees of freedom of τ; null if it was stated, or if there is none.</summary>
    public double? OffsetDegreesOfFreedom { get; init; }

    /// <summary>The level towards which the scatters were shrunk; null if the studies have none of their own.</summary>
    public double? CommonScatter { get; init; }

    /// <summary>The degrees of freedom of the noise within the studies; null if it is known.</summary>
    public double? ScatterDegreesOfFreedom { get; init; }

    /// <summary>The same for each further observable that has study effects; null if there is none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<StudyEffectsSummary>? OtherObservables { get; init; }

    /// <summary>This observable, and then the others.</summary>
    [JsonIgnore]
    public IReadOnlyList<StudyEffectsSummary> All => [this, .. OtherObservables ?? []];
}

/// <summary>What a fit found about one study.</summary>
/// <param name="Count">Its calibration rows.</param>
/// <param name="Offset">
/// How far its measurements lie above the model, shrunk towards 0 as far as its rows leave that in doubt. This is the
/// opposite sign to a residual's. Null in a fit without offsets.
/// </param>
/// <param name="Scatter">
/// σ_s, which adds in squares to any stated sigma. In a fit without scatters, the same as <see cref="TypicalSigma"/>.
/// </param>
/// <param name="WeightShare">Its share of the weight of all studies, from 0 to 1.</param>
public sealed record StudyEffect(
    string Study,
    int Count,
    double? Offset,
    double? OffsetStandardError,
    double Scatter,
    double WeightShare
)
{
    /// <summary>The median scale of its rows about its offset, with their stated sigmas and weights.</summary>
    public double TypicalSigma { get; init; }

    /// <summary>The degrees of freedom of its own scatter, with those lent by the common level; or null.</summary>
    public double? ScatterDegreesOfFreedom { get; init; }
}

/// <summary>
/// What the residuals of a fit without offsets say about its studies, if they cluster by study beyond chance.
/// </summary>
/// <param name="PValue">Of the F test that the studies have no offsets.</param>
/// <param name="OffsetSd">The standard deviation of those offsets, in residual units.</param>
/// <param name="Factors">By parameter, how many times too small such offsets make its standard error.</param>
public sealed record Clustering(
    string Observable,
    int Studies,
    double PValue,
    double OffsetSd,
    IReadOnlyDictionary<string, double> Factors
)
{
    /// <summary>The largest such factor for any combination of the parameters, and so for any prediction.</summary>
    public double LargestFactor { get; init; }

    /// <summary>
    /// The factors by a jackknife over the studies, which also counts that one of them may hold a corner of the model
    /// alone. Null with fewer than five studies, or if the fit cannot do without one of them.
    /// </summary>
    public IReadOnlyDictionary<string, double>? JackknifeFactors { get; init; }
}

using Fitting.Data;

namespace Fitting.Results;

/// <summary>How a model stands to some half-brackets. Each counts by itself, with a partner or without.</summary>
/// <param name="Met">Those whose permitted side the model is on.</param>
/// <param name="WithinSigma">Those that it meets, or misses by no more than the row's standard deviation.</param>
/// <param name="WorstMisses">Up to five, by their size in standard deviations.</param>
public sealed record BoundsSummary(int Count, int Met, int WithinSigma, IReadOnlyList<BoundMiss> WorstMisses)
{
    /// <summary>Those of <see cref="Count"/> at which the model has no value.</summary>
    public int Unpredicted { get; init; }
}

/// <summary>A half-bracket that the model is on the wrong side of.</summary>
/// <param name="Miss">By how much, in the observable's unit.</param>
public sealed record BoundMiss(
    string Study,
    string Run,
    Conditions Conditions,
    string Observable,
    ObservationKind Kind,
    double Bound,
    double Miss
);

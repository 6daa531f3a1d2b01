using Fitting.Data;

namespace Fitting.Uncertainty;

/// <summary>The question of which runs to do next. They are all to be done in one new laboratory.</summary>
/// <param name="Fitted">What is known so far: a result with a covariance.</param>
/// <param name="Candidates">Where a run can be done, and where predictions are wanted.</param>
public sealed record ExperimentRequest(FittedModel Fitted, IReadOnlyList<CandidateState> Candidates, int Runs)
{
    /// <summary>The most runs that are planned at once.</summary>
    public const int MostRuns = 100;

    /// <summary>What a run measures; by default the fit's main observable.</summary>
    public string? Observable { get; init; }

    /// <summary>
    /// The parameters and observables to be known better; by default the observable that is measured. Of several, each
    /// counts by the share of its present variance that is left.
    /// </summary>
    public IReadOnlyList<string> Targets { get; init; } = [];

    /// <summary>The standard deviation of one run, in residual units; by default the fit's typical one.</summary>
    public double? Scatter { get; init; }

    /// <summary>
    /// That of the offset which the runs share, in residual units; by default that of the fit's studies, or else 0.
    /// </summary>
    public double? OffsetSd { get; init; }
}

/// <summary>A state at which a run could be done.</summary>
/// <param name="Weight">Its share in a mean over the candidates, on any scale.</param>
public sealed record CandidateState(Conditions Conditions, double Weight = 1)
{
    /// <summary>Why it is to be left out whatever the model says, or null.</summary>
    public string? Exclusion { get; init; }
}

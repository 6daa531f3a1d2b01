using Fitting.Data;
using Fitting.Running;

namespace Fitting.Bench.Coverage;

/// <summary>A kind of synthetic data set, for a model with the parameters a and b.</summary>
internal sealed record Scenario(string Name, Func<RandomSequence, SyntheticSet> Simulate)
{
    /// <summary>Whether the bootstrap of studies is measured too.</summary>
    public bool ResamplesStudies { get; init; }
}

/// <summary>One synthetic data set, with the true values behind it.</summary>
internal sealed record SyntheticSet(FitProblem Problem, double TrueA, double TrueB)
{
    /// <summary>An earlier fit that determines a, and whose result is the basis of <see cref="Problem"/>.</summary>
    public FitProblem? FirstStage { get; init; }

    /// <summary>A point of the true curve that the confidence band should hold, if the band is measured.</summary>
    public Observation? TruePoint { get; init; }
}

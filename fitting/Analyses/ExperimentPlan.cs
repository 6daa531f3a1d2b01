namespace Fitting.Uncertainty;

/// <summary>The runs to do next, and what they are expected to bring.</summary>
/// <param name="Runs">
/// Indices of candidates, where one may occur several times. Each run is the most useful after those before it.
/// </param>
/// <param name="Candidates">One for each candidate of the request.</param>
public sealed record ExperimentPlan(
    NewLaboratory Laboratory,
    IReadOnlyList<int> Runs,
    IReadOnlyList<TargetUncertainty> Targets,
    IReadOnlyList<CandidateUncertainty> Candidates
)
{
    /// <summary>What a reader must know before trusting the gain.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>
    /// The share of the present standard deviation that the first runs remove, from 0 to 1. Of several targets, what is
    /// left is taken as a root mean square.
    /// </summary>
    public double Reduction(int runs) =>
        1 - Math.Sqrt(Targets.Average(target => Math.Pow(target.Sd[runs] / target.Sd[0], 2)));
}

/// <summary>What the new runs measure, and how well.</summary>
/// <param name="IsRelative">Whether its residuals, and so its standard deviations, are shares of the value.</param>
/// <param name="Scatter">The standard deviation of the first run. Each candidate tells its own.</param>
/// <param name="OffsetSd">That of the one offset which all the runs share, likewise.</param>
public sealed record NewLaboratory(string Observable, bool IsRelative, double Scatter, double OffsetSd);

/// <summary>How well one quantity is known.</summary>
/// <param name="IsRelative">Whether its standard deviations are shares of its value, and not in its unit.</param>
/// <param name="IsMean">Whether they are root mean squares over the candidates.</param>
/// <param name="Sd">Its standard deviation now, and after each run.</param>
public sealed record TargetUncertainty(
    string Name,
    string Unit,
    bool IsRelative,
    bool IsMean,
    IReadOnlyList<double> Sd
);

/// <summary>The measured observable at one candidate. The numbers are NaN if it is left out.</summary>
/// <param name="Sd">The present standard deviation of <paramref name="Value"/>, in residual units.</param>
/// <param name="SdAfter">The same after all the runs.</param>
/// <param name="Reduction">What <see cref="ExperimentPlan.Reduction"/> would be for a single run here.</param>
public sealed record CandidateUncertainty(double Value, double Sd, double SdAfter, double Reduction)
{
    /// <summary>Why it is neither offered for a run nor counted in a mean; or null.</summary>
    public string? Exclusion { get; init; }

    /// <summary>Whether the value is far from linear in the parameters, within their uncertainty.</summary>
    public bool IsCurved { get; init; }

    /// <summary>The standard deviation of one run here, in residual units.</summary>
    public double Scatter { get; init; } = double.NaN;

    /// <summary>Likewise that of the offset which the runs share.</summary>
    public double OffsetSd { get; init; } = double.NaN;
}

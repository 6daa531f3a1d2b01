using Fitting.Estimation;
using Fitting.Problems;
using Fitting.Results;

namespace Fitting.Analyses;

/// <summary>
/// What the analyses of one estimate found. One that was not asked for, could not run or was interrupted is null.
/// </summary>
internal sealed record AnalysisOutcomes
{
    public IReadOnlyList<Profile>? Profiles { get; init; }

    public BootstrapOutcome? Bootstrap { get; init; }

    public PosteriorOutcome? Posterior { get; init; }

    public IReadOnlyList<CrossValidationOutcome> CrossValidations { get; init; } = [];

    public Clustering? Clustering { get; init; }

    /// <summary>Runs all that the problem asks for.</summary>
    /// <param name="fit">The problem before any elimination.</param>
    public static AnalysisOutcomes Of(PreparedFit fit, Estimate estimate)
    {
        if (!estimate.IsConverged)
        {
            return new();
        }

        FitProblem problem = fit.Problem;
        bool hasIntervals =
            fit.Free.Length > 0 && estimate.Uncertainty.Rows.Obstacle is null && !estimate.Noise.HasNoScatter;
        return new()
        {
            Clustering = ClusterTest.Run(estimate),
            Profiles = hasIntervals && problem.Profile ? Profiler.Run(estimate) : null,
            Bootstrap =
                hasIntervals && problem.Bootstrap is { } bootstrap ? new Bootstrap(estimate, bootstrap).Run() : null,
            Posterior =
                hasIntervals && problem.Posterior is { } posterior ? new Posterior(estimate, posterior).Run() : null,
            CrossValidations =
            [
                .. problem
                    .CrossValidations.Select(options => new CrossValidator(fit, options).Run())
                    .OfType<CrossValidationOutcome>(),
            ],
        };
    }
}

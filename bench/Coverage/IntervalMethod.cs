using Fitting.Results;
using Fitting.Uncertainty;

namespace Fitting.Bench.Coverage;

/// <summary>One way to get a 95 % interval.</summary>
/// <param name="Key">The key of its intervals in a result.</param>
/// <param name="Bands">The source of its confidence bands; null if it gives none.</param>
/// <param name="Request">Makes a problem ask for it.</param>
internal sealed record IntervalMethod(string Name, string Key, BandSource? Bands, Func<FitProblem, FitProblem> Request)
{
    private static readonly PosteriorOptions Sampling = new(Samples: 1000, Chains: 1, Warmup: 100);

    public static IReadOnlyList<IntervalMethod> All { get; } =
    [
        new("covariance", "covariance", BandSource.Covariance, problem => problem),
        new("profile", "profile", null, problem => problem with { Profile = true }),
        new("posterior", "posterior", BandSource.Posterior, problem => problem with { Posterior = Sampling }),
        Bootstrap(Resampling.Rows),
        Bootstrap(Resampling.Residuals),
        Bootstrap(Resampling.Studies) with
        {
            NeedsStudies = true,
        },
    ];

    public bool NeedsStudies { get; init; }

    private static IntervalMethod Bootstrap(Resampling resampling)
    {
        var options = new BootstrapOptions(Samples: 199, resampling);
        string name = $"bootstrap of {resampling.Word()}";
        return new(name, "bootstrap", BandSource.Bootstrap, problem => problem with { Bootstrap = options });
    }
}

using System.Text.Json.Serialization;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Optimizers;
using Fitting.Uncertainty;

namespace Fitting.Results;

/// <summary>The course of the optimiser.</summary>
/// <param name="CostIsRss">
/// Whether the costs are sums of weighted squared residuals. If not, they are the objective at the first guess of the
/// noise.
/// </param>
/// <param name="Parameters">The parameters of the minima and of the box.</param>
/// <param name="Box">Where a global method looked; empty for a local one.</param>
/// <param name="Starts">The local searches of a multistart.</param>
/// <param name="Minima">The distinct minima at which they converged, lowest first.</param>
public sealed record SearchSummary(
    bool CostIsRss,
    IReadOnlyList<TracePoint> Trace,
    IReadOnlyList<string> Parameters,
    IReadOnlyList<Interval> Box,
    int Starts,
    IReadOnlyList<LocalMinimum> Minima
)
{
    /// <summary>The further local searches that were tried because the one from the start did not end well.</summary>
    public int Restarts { get; init; }
}

/// <summary>The profile of one parameter.</summary>
/// <param name="Critical">The τ at which the 95 % interval ends.</param>
/// <param name="Tau">At each value, the square root of the rise in cost with the other parameters refitted.</param>
public sealed record ParameterProfile(
    string Parameter,
    double Critical,
    IReadOnlyList<double> Values,
    IReadOnlyList<double> Tau
);

/// <summary>The outcome of a bootstrap.</summary>
/// <param name="Failed">The replicates that did not converge or left a parameter undetermined.</param>
/// <param name="Widening">
/// The factor by which percentiles are moved away from the estimate to allow for the sample's size.
/// </param>
/// <param name="Draws">The free parameters of each other replicate.</param>
public sealed record BootstrapSummary(
    Resampling Resample,
    int Replicates,
    int Failed,
    double Widening,
    IReadOnlyList<IReadOnlyList<double>> Draws
);

/// <summary>The outcome of sampling the posterior.</summary>
/// <param name="Mixed">Whether every quantity has a split R-hat of at most 1.01 and 400 effective draws.</param>
/// <param name="Divergent">The trajectories that broke off.</param>
/// <param name="Marginals">Of the free parameters and then of the noise levels.</param>
/// <param name="Draws">Those quantities, chain after chain.</param>
public sealed record PosteriorSummary(
    int Chains,
    int Warmup,
    bool Mixed,
    int Divergent,
    IReadOnlyList<Marginal> Marginals,
    IReadOnlyList<IReadOnlyList<double>> Draws
)
{
    /// <summary>
    /// The range that each free parameter was sampled in: its bounds, or the walls that stood in for them. An open end
    /// is null.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double?>> Support { get; init; } = [];
}

/// <summary>One quantity's posterior. Low and High hold its central 95 %.</summary>
public sealed record Marginal(
    string Name,
    double Mean,
    double Sd,
    double Low,
    double Median,
    double High,
    double? RHat,
    double? EffectiveSize
);

/// <summary>A cross-validation on the fit's main observable.</summary>
/// <param name="Pooled">Over all rows that have a prediction, in all repeats.</param>
/// <param name="Folds">Those of the first repeat.</param>
/// <param name="Predictions">For each of the result's rows, by the fit that lacked it in the first repeat.</param>
public sealed record CrossValidation(
    string Method,
    Fold Pooled,
    IReadOnlyList<Fold> Folds,
    IReadOnlyList<double?> Predictions
)
{
    /// <summary>Each dealing of the states into folds; empty if there was only one.</summary>
    public IReadOnlyList<CrossValidationRepeat> Repeats { get; init; } = [];

    /// <summary>
    /// The standard deviation of the AARD between the repeats: how much it owes to the luck of the folds.
    /// </summary>
    public double? AardPercentSd { get; init; }

    /// <summary>The rows that lack a prediction in at least one repeat.</summary>
    public int Unpredicted { get; init; }

    /// <summary>The predictions of every repeat.</summary>
    [JsonIgnore]
    public IReadOnlyList<IReadOnlyList<double?>> AllPredictions =>
        Repeats.Count > 0 ? [.. Repeats.Select(repeat => repeat.Predictions)] : [Predictions];
}

/// <summary>One dealing of the states into folds.</summary>
/// <param name="Predictions">For each of the result's rows, by the fit that lacked it.</param>
public sealed record CrossValidationRepeat(double? AardPercent, IReadOnlyList<double?> Predictions);

/// <summary>The rows that were left out together. The deviations are null if the refit failed.</summary>
/// <param name="WorstFactor">The largest factor between a prediction and its measurement.</param>
public sealed record Fold(
    string Label,
    int Count,
    double? AardPercentInSample,
    double? AardPercent,
    double? Aad,
    double? WorstFactor,
    Conditions? WorstAt
)
{
    /// <summary>The share of the rows, from 0 to 1, that lay within their 50 % prediction band.</summary>
    public double? Coverage50 { get; init; }

    /// <summary>Likewise for the 95 % band.</summary>
    public double? Coverage95 { get; init; }

    /// <summary>The median half-width of the 50 % band, in residual units.</summary>
    public double? HalfWidth50 { get; init; }

    /// <summary>Likewise of the 95 % band.</summary>
    public double? HalfWidth95 { get; init; }

    /// <summary>Its half-brackets against the fit that lacked them, in the first repeat; null if it has none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public BoundsSummary? Bounds { get; init; }
}

/// <summary>One step of a backward elimination, with the fit after it.</summary>
/// <param name="Parameter">Null for the full model.</param>
/// <param name="PValue">Null for a parameter that was not identifiable.</param>
public sealed record EliminationStep(
    string? Parameter,
    double? PValue,
    string Outcome,
    int FreeParameters,
    double? Rss,
    double? Aicc,
    double? Bic
)
{
    /// <summary>The outcome of a step that set its parameter to 0.</summary>
    public const string Dropped = "set to 0";
}

/// <summary>The course of a backward elimination at a significance level.</summary>
public sealed record EliminationTrail(double Level, IReadOnlyList<EliminationStep> Steps);

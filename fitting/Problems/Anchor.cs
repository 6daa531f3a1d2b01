using Fitting.Modelling;

namespace Fitting.Objectives;

/// <summary>
/// Keeps a fit near the predictions of a published or earlier set wherever its rows are silent. The set's predictions,
/// spread evenly over the model's range, weigh together as much as one row of this sigma for each free parameter.
/// </summary>
/// <param name="Sigma">A share of each prediction, such as 0.1; or an amount, if not <see cref="IsRelative"/>.</param>
public sealed record Anchor(double Sigma)
{
    /// <summary>The set, which may be of another model; null for the published values of the fit's own.</summary>
    public FittedModel? Set { get; init; }

    /// <summary>What reports call the set.</summary>
    public string Name
    {
        get => field ?? Set?.Result?.Name ?? "published";
        init;
    }

    /// <summary>False makes <see cref="Sigma"/> an amount in the observable's unit.</summary>
    public bool IsRelative { get; init; } = true;

    /// <summary>
    /// Where the set is trusted, by condition. Any other spans the range that the model declares or, if it declares
    /// none, that of the fit's rows and the set's.
    /// </summary>
    public IReadOnlyDictionary<string, Interval> Range { get; init; } = new Dictionary<string, Interval>();

    /// <summary>Where the anchor was written, for messages.</summary>
    public string? Where { get; init; }
}

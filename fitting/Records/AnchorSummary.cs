using Fitting.Modelling;

namespace Fitting.Results;

/// <summary>The parameter set that a fit was held near, and what that did.</summary>
/// <param name="Set">The set's name.</param>
/// <param name="Sigma">A share of each prediction or, if not relative, an amount of the observable.</param>
/// <param name="PseudoRows">The number of the set's predictions that stand for it.</param>
/// <param name="Range">The span of each condition over them.</param>
public sealed record AnchorSummary(
    string Set,
    double Sigma,
    bool IsRelative,
    int PseudoRows,
    IReadOnlyDictionary<string, Interval> Range
)
{
    /// <summary>The AARD of the fitted model from the set, over the pseudo-rows.</summary>
    public double? AardPercent { get; init; }

    /// <summary>
    /// How many of the free parameters the anchor determines in effect: the sum of its leverages. The rows and any
    /// priors determine the rest.
    /// </summary>
    public double? ParametersHeld { get; init; }
}

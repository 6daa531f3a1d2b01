using Fitting.Modelling;

namespace Fitting.Objectives;

/// <summary>A named function of a fit's parameters, such as a half-life, which gets an error and intervals.</summary>
/// <param name="Function">
/// A model without conditions, whose parameters are named as the fit's are. Its first observable is the quantity.
/// </param>
public sealed record DerivedQuantity(string Name, Model Function)
{
    /// <summary>How reports write it.</summary>
    public string Expression { get; init; } = Function.Info.Title;

    /// <summary>Where it was written, for messages.</summary>
    public string? Where { get; init; }
}

namespace Fitting.Criticism;

/// <summary>Backward elimination.</summary>
/// <param name="Level">A parameter whose p value is above this is set to 0.</param>
public sealed record EliminationOptions(double Level = 0.05)
{
    /// <summary>Names or patterns of parameters that stay whatever their p values.</summary>
    public IReadOnlyList<string> Keep { get; init; } = [];
}

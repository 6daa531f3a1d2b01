namespace Fitting.Criticism;

/// <summary>
/// A cross-validation: in this many random folds of states, or, if null, leaving out one study at a time. Rows at one
/// state always share a fold.
/// </summary>
public sealed record CrossValidationOptions(int? Folds = null)
{
    /// <summary>
    /// How often the states are dealt into folds. Where there is only one way to do that, it is done once.
    /// </summary>
    public int Repeats { get; init; } = 5;
}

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

    /// <summary>
    /// A condition or a label. If it is given, the rows that share a value of it are left out in turn, as the isobars
    /// are for "P", and <see cref="Folds"/> is not used.
    /// </summary>
    public string? By { get; init; }
}

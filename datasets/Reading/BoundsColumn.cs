namespace Fitting.Datasets.Reading;

/// <summary>
/// A column, such as "Phase grown", whose text makes the measured value of each row a bound. A row with any other text
/// is left out. Case does not matter.
/// </summary>
/// <param name="Column">Its header, or "column 5".</param>
/// <param name="Lower">The texts of the rows whose value is a lower bound: the true value is larger.</param>
/// <param name="Upper">Likewise for an upper bound.</param>
public sealed record BoundsColumn(string Column, IReadOnlyList<string> Lower, IReadOnlyList<string> Upper);

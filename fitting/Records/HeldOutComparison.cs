using Fitting.Data;

namespace Fitting.Results;

/// <summary>The figure by which two sets of predictions are compared.</summary>
public enum HeldOutMeasure
{
    /// <summary>The mean relative deviation, in percent.</summary>
    AardPercent,

    /// <summary>The mean absolute deviation, in the observable's unit: for rows of which one measures 0.</summary>
    Aad,

    /// <summary>The number of half-brackets without a partner that the model is on the wrong side of.</summary>
    BoundsMissed,
}

/// <summary>
/// How well two sets of parameters predict the same held-out rows of one observable. Lower figures are better.
/// </summary>
/// <param name="Count">The rows compared, at which both sets have a value. A bracket counts once.</param>
/// <param name="Before">Null, like <paramref name="After"/>, if there is no such row.</param>
public sealed record HeldOutComparison(
    string Observable,
    HeldOutMeasure Measure,
    int Count,
    double? Before,
    double? After
)
{
    /// <summary>The method that held the rows out; null for validation rows.</summary>
    public string? CrossValidation { get; init; }

    /// <summary>The studies of the rows compared.</summary>
    public IReadOnlyList<string> Studies { get; init; } = [];

    /// <summary>The states at which the later set is closer. Replicates make one state.</summary>
    public int Closer { get; init; }

    /// <summary>The states at which it is further off.</summary>
    public int Further { get; init; }

    /// <summary>Of the two-sided sign test on those two counts.</summary>
    public double PValue { get; init; } = 1;

    /// <summary>The further rows that are left out because the later set has no value there.</summary>
    public int LackingAfter { get; init; }

    /// <summary>The further rows that are left out because only the earlier set has no value there.</summary>
    public int LackingBefore { get; init; }

    /// <summary>The further rows that are left out because one of the sets was fitted to them.</summary>
    public int Seen { get; init; }

    /// <summary>False if that holds for every row. They are then all compared, but test nothing.</summary>
    public bool IsIndependent { get; init; } = true;

    /// <summary>
    /// A fit against its baseline: on its validation rows or, if it has none, in each cross-validation. The main
    /// observable comes first. Empty if nothing was held out, or if the result has no rows.
    /// </summary>
    public static IReadOnlyList<HeldOutComparison> Of(FitResult result)
    {
        double?[] baseline = [.. result.Rows.Select(row => row.CalculatedBefore)];
        return result.Rows.Any(row => row.Role == Role.Validation)
            ? HeldOutScores.OfValidation(result, baseline, result.Rows)
            : [.. result.CrossValidations.SelectMany(method => HeldOutScores.OfFolds(result, baseline, method))];
    }
}

using Fitting.Modelling;

namespace Fitting.Optimizers;

/// <summary>
/// The sum of squares of a model on rows, which can tell a search more than a bare sum of squares can.
/// </summary>
internal interface IFitObjective : ILeastSquares
{
    IReadOnlyList<string> ParameterNames { get; }

    /// <summary>Where a global method looks.</summary>
    IReadOnlyList<Interval> Box { get; }

    /// <summary>Whether the start is a published or fitted set, and so in the basin that the user means.</summary>
    bool StartIsTrusted { get; }

    bool HasJumps { get; }

    /// <summary>The values of each condition, and last the measured values, each in rising order.</summary>
    IReadOnlyList<double[]> DataColumns();

    /// <summary>The condition whose values lie closest together for their size, if any lie close.</summary>
    string? NarrowestCondition();

    /// <summary>The share of the measured values' weighted variance that the model leaves in its residuals.</summary>
    double UnexplainedShare(IReadOnlyList<double> x);

    /// <summary>The same sum for another thread.</summary>
    IFitObjective Copy();

    /// <summary>Weighted differences without logarithm, loss or censoring: linear in all that the model is.</summary>
    ILeastSquares PlainDifferences();

    /// <summary>
    /// As <see cref="PlainDifferences"/>, with the narrow conditions pulled apart; null if none is narrow.
    /// </summary>
    ILeastSquares? WithConditionsSpread();

    /// <summary>One "residual" per row: its margin to a jump, or +∞ if it cannot jump.</summary>
    ILeastSquares JumpMargins();
}

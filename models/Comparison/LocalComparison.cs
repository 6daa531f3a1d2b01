using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Uncertainty;

namespace Fitting.Models.Comparison;

/// <summary>What the candidates predict at one state, and how they do on the measurements nearest to it.</summary>
/// <param name="Rows">The nearest rows, the nearest first. Every record is on all of them.</param>
/// <param name="Assessments">
/// The candidates that apply: those within their range and then the others, each by their AARD.
/// </param>
/// <param name="Inapplicable">The candidates that do not.</param>
/// <param name="Warnings">What limits the worth of the records.</param>
public sealed record LocalComparison(
    Conditions State,
    IReadOnlyList<NearRow> Rows,
    IReadOnlyList<Assessment> Assessments,
    IReadOnlyList<Inapplicable> Inapplicable,
    IReadOnlyList<string> Warnings
);

/// <summary>A measurement on the scale of the comparison. A bracket is one row, at its midpoint.</summary>
/// <param name="Distance">From the state, in steps such as 50 K.</param>
public sealed record NearRow(Observation Row, double Distance)
{
    /// <summary>The conditions that the distance rests on: T, P and the solutes that are present.</summary>
    public Conditions State =>
        Row.Conditions.Only(name => name is "T" or "P" || (Solutes.IsCondition(name) && Row.Conditions[name] > 0));
}

/// <summary>A candidate that has no prediction at the state, and why.</summary>
public sealed record Inapplicable(Candidate Candidate, string Reason);

/// <summary>One candidate at the state.</summary>
/// <param name="Value">Its prediction, on the scale of the comparison.</param>
/// <param name="Band">Null for a set that has no uncertainty, as a published one has not.</param>
/// <param name="IsInRange">Whether the state is within the model's range, and among the rows of its fit.</param>
/// <param name="Record">Null if there is no row, or if it has no value on one of them.</param>
/// <param name="Notes">Extrapolation, substitutes, and all else to say beside the prediction.</param>
public sealed record Assessment(
    Candidate Candidate,
    double Value,
    Band? Band,
    bool IsInRange,
    TrackRecord? Record,
    IReadOnlyList<string> Notes
);

/// <summary>How a candidate does on the nearest rows.</summary>
/// <param name="AardPercent">The mean of |calculated/measured − 1|.</param>
/// <param name="BiasPercent">The mean of calculated/measured − 1: above 0, the candidate is too high.</param>
/// <param name="RowsFitted">
/// How many of the rows it was fitted to. Null for a published set, whose rows are not known.
/// </param>
/// <param name="HeldOut">Null unless it was fitted to some of them, and stores a cross-validation.</param>
public sealed record TrackRecord(double AardPercent, double BiasPercent, int? RowsFitted, HeldOutRecord? HeldOut);

using Fitting.Data;

namespace Fitting.Modelling;

/// <summary>A converged fit, as its model sees it.</summary>
/// <param name="Rows">The rows used, in the model's own terms.</param>
/// <param name="Fitted">All parameters after the fit.</param>
/// <param name="Baseline">The published parameters, or else the starting ones.</param>
public sealed record FitOutcome(
    IReadOnlyList<Observation> Rows,
    IReadOnlyList<double> Fitted,
    IReadOnlyList<double> Baseline
);

/// <summary>What a model has to add to the report of a fit.</summary>
public sealed record Findings(IReadOnlyList<FindingTable> Tables, IReadOnlyList<string> Warnings);

/// <summary>A table of numbers with a label on each row.</summary>
/// <param name="Columns">The heading of the labels, then of each column of numbers.</param>
public sealed record FindingTable(
    string Title,
    string Caption,
    IReadOnlyList<string> Columns,
    IReadOnlyList<FindingRow> Rows
);

/// <summary>One row of a <see cref="FindingTable"/>; a missing number is null.</summary>
public sealed record FindingRow(string Label, IReadOnlyList<double?> Values);

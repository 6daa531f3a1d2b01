using Fitting.Data;

namespace Fitting.Results;

/// <summary>Several models set against the same rows.</summary>
/// <param name="Observable">The scale on which all are compared.</param>
/// <param name="Unit">Its unit.</param>
/// <param name="Models">The models' labels, in the order of every list of cells and curves.</param>
/// <param name="Rows">The rows on that scale.</param>
public sealed record ComparisonResult(
    string Observable,
    string Unit,
    IReadOnlyList<string> Models,
    IReadOnlyList<ComparisonLine> Lines,
    IReadOnlyList<Observation> Rows,
    IReadOnlyList<ComparisonSeries> Series,
    IReadOnlyList<string> Warnings
);

/// <summary>One study in one fluid, or a summary of all studies in that fluid.</summary>
/// <param name="Study">Null for a summary.</param>
/// <param name="Averaging">Null for a study.</param>
public sealed record ComparisonLine(
    string Fluid,
    string? Study,
    Averaging? Averaging,
    int Count,
    IReadOnlyList<ComparisonCell> Cells
);

/// <summary>One model on the rows of a line that it can describe.</summary>
/// <param name="Noted">How many of them are extrapolated or carry another note of the model.</param>
public sealed record ComparisonCell(Deviation Deviation, int Noted);

/// <summary>Every model along one series of the data.</summary>
public sealed record ComparisonSeries(
    string Axis,
    DataSeries Data,
    IReadOnlyList<double> X,
    IReadOnlyList<IReadOnlyList<double?>> Curves
);

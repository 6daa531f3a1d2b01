using Fitting.Chemistry;

namespace Fitting.Datasets.Reading;

/// <summary>What to read from a table, and what the table cannot say for itself.</summary>
public sealed record ReadOptions
{
    private static readonly string[] UsualObservables =
    [
        QuartzSystem.Molality,
        QuartzSystem.MoleFraction,
        QuartzSystem.Ratio,
        Fields.WaterActivity,
        Fields.CarbonicActivity,
        .. QuartzSystem.Phases.Select(phase => $"{QuartzSystem.MoleFraction}_{phase}"),
        "T_end",
        "P_end",
    ];

    /// <summary>
    /// The columns that count as measurements. Solubility on one scale stands for all. Empty to read only conditions.
    /// By default, whatever solubility, activity or end point the table holds.
    /// </summary>
    public IReadOnlyList<string> Observables { get; init; } = UsualObservables;

    /// <summary>
    /// When only conditions are read: what will be predicted at them. If that is a solubility or an activity, the
    /// columns on the fluid and the solid matter as they do for measurements.
    /// </summary>
    public IReadOnlyList<string> Predicted { get; init; } = [];

    /// <summary>
    /// Columns that count as measurements only in a table with none of <see cref="Observables"/>: elsewhere a "V" or a
    /// "c" is more likely something else.
    /// </summary>
    public IReadOnlyList<string> FallbackObservables { get; init; } = [];

    /// <summary>The conditions that the table must have.</summary>
    public IReadOnlyList<string> Conditions { get; init; } = [Fields.Temperature, Fields.Pressure];

    /// <summary>Further conditions, which must be numbers where the table has them.</summary>
    public IReadOnlyList<string> OptionalConditions { get; init; } = [];

    /// <summary>Columns that are known to be labels, whatever their text mentions, as one of reactions is.</summary>
    public IReadOnlyList<string> Labels { get; init; } = [];

    /// <summary>Columns by which the rows will be grouped. A number in one is also kept as <see cref="AsWritten"/>.</summary>
    public IReadOnlyList<string> GroupedBy { get; init; } = [];

    /// <summary>The label that keeps a number's text. It is not the column's own, so that grouping changes no selection.</summary>
    public static string AsWritten(string column) => $"{column} as written";

    /// <summary>The study of rows that name none; by default the file's name.</summary>
    public string? Study { get; init; }

    /// <summary>The sheet of a workbook, by name or by number from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>For a table without a header: the header of each column, empty to skip one.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>Headers to read as other headers, such as "Temp" as "T (C)". An empty one skips the column.</summary>
    public IReadOnlyDictionary<string, string> Rename { get; init; } = new Dictionary<string, string>();

    /// <summary>
    /// Columns to pass over: by header, by the name without its unit, or as "column 5". "line 3" passes over a line.
    /// </summary>
    public IReadOnlyList<string> Ignore { get; init; } = [];

    /// <summary>The column that makes each measured value a lower or an upper bound, if there is one.</summary>
    public BoundsColumn? Bounds { get; init; }

    /// <summary>The standard deviation, in mg, of each weighing that has none of its own.</summary>
    public double? WeighingError { get; init; }

    /// <summary>The decimal mark, '.' or ','. It is needed only where a number such as 1,250 leaves it open.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>
    /// The text encoding, such as "windows-1250", for a file that is neither UTF-8, UTF-16 nor Windows-1252.
    /// </summary>
    public string? Encoding { get; init; }

    /// <summary>
    /// Whether the table is part of a database. One doubt must not then block all studies, so it leaves rows out.
    /// </summary>
    internal bool IsStored { get; init; }

    /// <summary>Whether the caller leaves it to the table what was measured.</summary>
    internal bool TakesAnySolubility => Observables.SequenceEqual(UsualObservables);

    /// <summary>The solubility that the caller has in mind, if any.</summary>
    internal string? OwnSolubility =>
        Observables.Concat(Predicted).FirstOrDefault(name => Solubility.Dissolved(name) is not null);

    /// <summary>Whether the rows are about a fluid, so that what it holds changes their meaning.</summary>
    internal bool IsAboutFluids =>
        OwnSolubility is not null
        || Observables
            .Concat(Predicted)
            .Any(name => QuartzSystem.Describes(name) || name is Fields.WaterActivity or Fields.CarbonicActivity);

    internal bool IsCondition(string name) => Conditions.Contains(name) || OptionalConditions.Contains(name);
}

using Fitting.Data;

namespace Fitting.Datasets.Reading;

/// <summary>What to read from a table, and what the table cannot say for itself.</summary>
public sealed record ReadOptions
{
    /// <summary>
    /// The columns that count as measurements. Solubility on one scale stands for all. Empty to read only conditions.
    /// </summary>
    public IReadOnlyList<string> Observables { get; init; } =
    [
        "m_SiO2",
        "x_SiO2",
        "solubility_ratio",
        "a_H2O",
        "a_CO2",
        "x_SiO2_melt",
        "x_SiO2_vapour",
        "T_end",
        "P_end",
        "x_SiO2_end",
    ];

    /// <summary>
    /// Columns that count as measurements only in a table with none of <see cref="Observables"/>: elsewhere a "V" or a
    /// "c" is more likely something else.
    /// </summary>
    public IReadOnlyList<string> FallbackObservables { get; init; } = [];

    /// <summary>The conditions that the table must have.</summary>
    public IReadOnlyList<string> Conditions { get; init; } = ["T", "P"];

    /// <summary>Further conditions, which must be numbers where the table has them.</summary>
    public IReadOnlyList<string> OptionalConditions { get; init; } = [];

    /// <summary>The study of rows that name none; by default the file's name.</summary>
    public string? Study { get; init; }

    /// <summary>The sheet of a workbook, by name or by number from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>For a table without a header: the header of each column, empty to skip one.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>Headers to read as other headers, such as "Temp" as "T (C)". An empty one skips the column.</summary>
    public IReadOnlyDictionary<string, string> Rename { get; init; } = new Dictionary<string, string>();

    /// <summary>The decimal mark, '.' or ','. It is needed only where a number such as 1,250 leaves it open.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>
    /// The text encoding, such as "windows-1250", for a file that is neither UTF-8, UTF-16 nor Windows-1252.
    /// </summary>
    public string? Encoding { get; init; }
}

/// <summary>A table as observations.</summary>
/// <param name="Rows">
/// One per measured cell. A row that lacks a needed value is here too, with its exclusion set.
/// </param>
/// <param name="Notices">What the reader skipped or assumed.</param>
public sealed record ReadResult(IReadOnlyList<Observation> Rows, IReadOnlyList<string> Notices)
{
    /// <summary>The headers as written, with any row of units joined to them.</summary>
    public IReadOnlyList<string> Header { get; init; } = [];

    /// <summary>
    /// The cells of each data row as written. They match <see cref="Rows"/> one for one when only conditions were read.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<string>> Cells { get; init; } = [];

    /// <summary>The SHA-256 of the file, in hexadecimal; empty for a table that came from no file.</summary>
    public string Sha256 { get; init; } = "";
}

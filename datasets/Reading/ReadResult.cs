using Fitting.Data;

namespace Fitting.Datasets.Reading;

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

    /// <summary>For each data row, why its conditions are not fully known; null where they are.</summary>
    public IReadOnlyList<string?> Gaps { get; init; } = [];

    /// <summary>What was made of each column, and why.</summary>
    public IReadOnlyList<ColumnAccount> Columns { get; init; } = [];

    /// <summary>
    /// The names in <see cref="ReadOptions.Rename"/> and <see cref="ReadOptions.Ignore"/> that match nothing.
    /// </summary>
    public IReadOnlyList<string> Unmatched { get; init; } = [];

    /// <summary>The SHA-256 of the file, in hexadecimal; empty for a table that came from no file.</summary>
    public string Sha256 { get; init; } = "";
}

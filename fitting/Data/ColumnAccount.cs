using System.Text.Json.Serialization;

namespace Fitting.Data;

/// <summary>What a column of a table is to the rows that are read from it.</summary>
public enum ColumnRole
{
    /// <summary>It has no effect on any number.</summary>
    Unused,

    /// <summary>A temperature, a pressure, or another input of the model.</summary>
    Condition,

    /// <summary>It says what the fluid holds.</summary>
    Solute,

    /// <summary>It names the solid.</summary>
    Solid,

    /// <summary>A measured value, or a weighing from which one follows.</summary>
    Measured,

    /// <summary>The error of another column.</summary>
    Error,

    /// <summary>It names, weighs, excludes or annotates the rows.</summary>
    Label,
}

/// <summary>What was made of one column of a table, and why.</summary>
/// <param name="Header">As written, with any row of units joined to it.</param>
/// <param name="Name">What it gives, such as T or x_NaCl. For an error, the header of the column it belongs to.</param>
/// <param name="Unit">The unit in which its cells were read; empty for none.</param>
/// <param name="Reason">Why it has this role, and what was assumed.</param>
public sealed record ColumnAccount(string Header, ColumnRole Role, string Name, string Unit, string Reason)
{
    /// <summary>Whether the model gets its numbers with no conversion of units, as a formula gets its own columns.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsAsWritten { get; init; }
}

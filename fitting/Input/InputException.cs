namespace Fitting;

/// <summary>Input that a person has to correct: it says where, why and what to do.</summary>
public class InputException(string? where, string cause, string remedy)
    : Exception(where is null ? $"{cause} {remedy}" : $"{where}: {cause} {remedy}")
{
    /// <summary>The file and line, or null when the code that found the fault does not know them.</summary>
    public string? Where { get; } = where;

    /// <summary>What is wrong, as a sentence.</summary>
    public string Cause { get; } = cause;

    /// <summary>What to do about it, as a sentence.</summary>
    public string Remedy { get; } = remedy;

    /// <summary>The same fault, placed at <paramref name="place"/> unless it has a place already.</summary>
    public InputException At(string place) => Where is null ? new(place, Cause, Remedy) : this;
}

/// <summary>A fit has fewer usable rows than it has parameters to find.</summary>
public sealed class TooFewRowsException(string cause)
    : InputException(null, cause, "Add rows, free fewer parameters, or give parameters a prior.");

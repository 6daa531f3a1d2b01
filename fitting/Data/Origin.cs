using System.Text.Json.Serialization;

namespace Fitting.Data;

/// <summary>How close a value is to the experiment.</summary>
public enum Standing
{
    /// <summary>A measurement, as the study or a transcription of it gives it.</summary>
    Measured,

    /// <summary>A measurement that another paper quotes.</summary>
    Quoted,

    /// <summary>Computed from measurements, such as a fitted coefficient.</summary>
    Derived,
}

/// <summary>Where an observation came from.</summary>
/// <param name="Source">The file or table.</param>
/// <param name="Line">The line in it, from 1.</param>
/// <param name="GivenValue">The cell as it was written.</param>
/// <param name="GivenUnit">The unit it was written in.</param>
public sealed record Origin(string Source, int Line, string GivenValue, string GivenUnit)
{
    /// <summary>The origin of a row made in code.</summary>
    public static Origin Unknown { get; } = new("", 0, "", "");

    /// <summary>Measured, quoted or derived.</summary>
    public Standing Standing { get; init; }

    /// <summary>What was corrected and on what evidence, or null.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Corrections { get; init; }
}

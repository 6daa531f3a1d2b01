using System.Text.Json.Serialization;

namespace Fitting.Data;

/// <summary>What an observation's value says about the true one.</summary>
public enum ObservationKind
{
    /// <summary>It measures it.</summary>
    Point,

    /// <summary>The true value is larger: a half-bracket written &gt;x.</summary>
    LowerBound,

    /// <summary>The true value is smaller: a half-bracket written &lt;x.</summary>
    UpperBound,
}

/// <summary>What a fit does with a row.</summary>
public enum Role
{
    /// <summary>It is fitted.</summary>
    Calibration,

    /// <summary>It is only predicted, to test the fit.</summary>
    Validation,
}

/// <summary>One measured value of one observable, with the conditions and the place it came from.</summary>
/// <param name="Value">
/// In the observable's unit; NaN on a row whose value is missing, which is then also excluded.
/// </param>
public sealed record Observation(Conditions Conditions, string Observable, double Value)
{
    /// <summary>Point or half-bracket.</summary>
    public ObservationKind Kind { get; init; }

    /// <summary>The standard uncertainty in the observable's unit, if stated.</summary>
    public double? Sigma { get; init; }

    /// <summary>The standard uncertainties of the conditions, by name, if stated.</summary>
    public Conditions? ConditionSigmas { get; init; }

    /// <summary>Multiplies the row's squared residual.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>The study's id.</summary>
    public string Study { get; init; } = "data";

    /// <summary>The run's label within the study.</summary>
    public string Run { get; init; } = "";

    /// <summary>
    /// The solid that saturates the fluid, in lower case, if the source names one. Dissolved silica without one is from
    /// quartz.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Solid { get; init; }

    /// <summary>Fitted or only predicted.</summary>
    public Role Role { get; init; }

    /// <summary>Why the row is not to be used, or null.</summary>
    public string? Exclusion { get; init; }

    /// <summary>A remark for the reader.</summary>
    public string? Note { get; init; }

    /// <summary>A doubt about the row that every result using it repeats as a warning.</summary>
    public string? Caution { get; init; }

    /// <summary>Text that classifies the row, by column name, such as the salt of a derived coefficient.</summary>
    public IReadOnlyDictionary<string, string>? Labels { get; init; }

    /// <summary>Where the value came from and what was done to it.</summary>
    public Origin Origin { get; init; } = Origin.Unknown;

    /// <summary>The row's place, for a message.</summary>
    public string Where =>
        Origin.Source.Length > 0 ? Invariant($"{Origin.Source}, line {Origin.Line}") : $"study {Study}, run {Run}";
}

using System.Text.Json.Serialization;
using Fitting.Data;

namespace Fitting.Results;

/// <summary>One row of a fit beside the model's value for it, both in the observable's unit.</summary>
/// <param name="Calculated">Null where the fitted model has no value.</param>
public sealed record RowResult(
    string Study,
    string Run,
    Role Role,
    Conditions Conditions,
    string Observable,
    ObservationKind Kind,
    double Measured,
    double? Calculated
)
{
    /// <summary>The model's value with the baseline parameters.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? CalculatedBefore { get; init; }

    /// <summary>The residual of the fit's kind, calculated against measured, before any weight.</summary>
    public double? Residual { get; init; }

    /// <summary>The stated standard uncertainty.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Sigma { get; init; }

    /// <summary>The stated weight.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>For one side of a bracket, the index of the row that is the other side.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Partner { get; init; }

    /// <summary>Leverage and influence, for a calibration row of a converged fit.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public RowDiagnostics? Diagnostics { get; init; }

    /// <summary>Whether the row helped to make the parameter set that the fit starts from.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Seen { get; init; }

    /// <summary>Where the value came from.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Origin? Origin { get; init; }

    /// <summary>The row's own note, and any extrapolation.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Note { get; init; }
}

/// <summary>A row that a fit was given and did not use.</summary>
public sealed record LeftOutRow(string Study, string Run, string Where, string Reason);

/// <summary>The model along one condition, once for each of the main series in the data.</summary>
public sealed record CurveSet(string Observable, string Axis, IReadOnlyList<Curve> Curves);

/// <summary>The model along one condition while the others are held.</summary>
/// <param name="Held">The other conditions.</param>
/// <param name="Rows">The indices of the rows that were measured at them.</param>
public sealed record Curve(
    Conditions Held,
    IReadOnlyList<int> Rows,
    IReadOnlyList<double> X,
    IReadOnlyList<double?> Fitted,
    IReadOnlyList<double?> Before
)
{
    /// <summary>
    /// Four lists along X, or none: the low and high ends of the 95 % confidence band, then of the prediction band.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double?>> Bands { get; init; } = [];
}

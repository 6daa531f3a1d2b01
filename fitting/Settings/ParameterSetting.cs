using Fitting.Modelling;

namespace Fitting.Objectives;

/// <summary>A Gaussian belief about a parameter, held before the data.</summary>
public sealed record Prior(double Mean, double Sd);

/// <summary>What a fit says about one parameter. Whatever is null is left to the model.</summary>
public sealed record ParameterSetting
{
    /// <summary>The starting value, or the value to keep if the parameter is fixed.</summary>
    public double? Start { get; init; }

    /// <summary>A lower bound.</summary>
    public double? Min { get; init; }

    /// <summary>An upper bound.</summary>
    public double? Max { get; init; }

    /// <summary>
    /// Where a global optimiser looks; by default between the bounds if both are set, or else where the model says.
    /// </summary>
    public Interval? Search { get; init; }

    /// <summary>Overrides both the model and <see cref="FitProblem.Free"/>.</summary>
    public bool? Fixed { get; init; }

    /// <summary>A prior.</summary>
    public Prior? Prior { get; init; }

    /// <summary>
    /// "study", or a column of the rows: the parameter a then becomes a[A], a[B], … with one value for each label.
    /// </summary>
    public string? Per { get; init; }

    /// <summary>Where the setting was written, for messages.</summary>
    public string? Where { get; init; }
}

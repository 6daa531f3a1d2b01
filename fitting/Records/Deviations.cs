using System.Text.Json.Serialization;
using Fitting.Data;

namespace Fitting.Results;

/// <summary>The calibration rows, pooled. A bracket counts once, at its midpoint.</summary>
/// <param name="Count">The points and brackets behind the AARD; in a fit that has none, its half-brackets.</param>
/// <param name="Rss">The sum of squared residuals, each times its weight and over its stated sigma squared.</param>
/// <param name="AardPercent">The mean of |calculated − measured|/|measured|, in percent.</param>
/// <param name="Aad">
/// The mean of |calculated − measured| over the rows of <see cref="Observable"/>, in its unit.
/// </param>
public sealed record FitStatistics(int Count, double? Rss, double? AardPercent, double? Aad)
{
    /// <summary>The observable that was fitted; of several, the one with the most rows.</summary>
    public string Observable { get; init; } = "";

    /// <summary>The half-brackets that were fitted and are no side of a bracket. They have no deviation.</summary>
    public int HalfBrackets { get; init; }

    /// <summary>How many of those the fitted model satisfies.</summary>
    public int HalfBracketsMet { get; init; }

    /// <summary>All half-brackets that were fitted, with a partner or without; null if there is none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public BoundsSummary? Bounds { get; init; }

    /// <summary><see cref="Rss"/> with the baseline parameters.</summary>
    public double? RssBefore { get; init; }

    /// <summary><see cref="AardPercent"/> with the baseline parameters.</summary>
    public double? AardPercentBefore { get; init; }

    /// <summary>The number of parameters fitted.</summary>
    public int FreeParameters { get; init; }

    /// <summary>Of the rows with stated sigmas.</summary>
    public double? ReducedChiSquare { get; init; }

    /// <summary>Whether the covariance was scaled by the scatter of the rows with stated sigmas.</summary>
    public bool CovarianceScaled { get; init; }

    /// <summary>The standard deviation of the rows without a sigma, by observable, in residual units.</summary>
    public IReadOnlyDictionary<string, double> NoiseLevels { get; init; } = new Dictionary<string, double>();

    /// <summary>
    /// The median standard deviation of a calibration row, by observable, in residual units: the scatter that
    /// prediction bands add.
    /// </summary>
    public IReadOnlyDictionary<string, double> TypicalScatter { get; init; } = new Dictionary<string, double>();

    /// <summary>
    /// Akaike's criterion, corrected for few rows. Lower is better, among fits of the same rows with the same kind of
    /// residual.
    /// </summary>
    public double? Aicc { get; init; }

    /// <summary>The Bayesian information criterion, likewise.</summary>
    public double? Bic { get; init; }

    /// <summary>Of the Jacobian with its columns scaled to unit length; null when rank is lost.</summary>
    public double? ConditionNumber { get; init; }

    /// <summary>The optimiser's passes over the rows.</summary>
    public int Evaluations { get; init; }
}

/// <summary>
/// Mean deviations from the measurements. They are null if the model has no value on one of the rows.
/// </summary>
public readonly record struct Deviation(int Count, double? AardPercent, double? Aad)
{
    /// <summary>
    /// The deviations of pairs of values. A measured 0 has no relative deviation and counts only in the AAD.
    /// </summary>
    public static Deviation Of(IEnumerable<(double Measured, double Calculated)> pairs)
    {
        int count = 0;
        int nonzero = 0;
        double absolute = 0;
        double relative = 0;
        foreach (var (measured, calculated) in pairs)
        {
            count++;
            absolute += Math.Abs(calculated - measured);
            nonzero += measured == 0 ? 0 : 1;
            relative += measured == 0 ? 0 : Math.Abs((calculated - measured) / measured);
        }

        return new(count, Finite.OrNull(100 * relative / nonzero), Finite.OrNull(absolute / count));
    }
}

/// <summary>
/// The deviations of one study's rows of one role and observable, after the fit and with the baseline parameters.
/// </summary>
public sealed record StudyDeviation(
    string Study,
    Role Role,
    string Observable,
    int Count,
    double? AardPercent,
    double? Aad,
    double? AardPercentBefore,
    double? AadBefore
);

/// <summary>The two ways to sum up studies.</summary>
public enum Averaging
{
    /// <summary>Every row counts the same, as in Gao et al.</summary>
    Pooled,

    /// <summary>Every study counts the same, as in Deng et al.</summary>
    MeanOfStudies,
}

/// <summary>The deviations over all studies of one role and observable.</summary>
public sealed record OverallDeviation(
    Averaging Averaging,
    Role Role,
    string Observable,
    int Count,
    double? AardPercent,
    double? Aad,
    double? AardPercentBefore,
    double? AadBefore
);

/// <summary>A result holds null where arithmetic gave NaN or infinity.</summary>
internal static class Finite
{
    public static double? OrNull(double value) => double.IsFinite(value) ? value : null;
}

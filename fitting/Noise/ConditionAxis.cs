using Fitting.Data;

namespace Fitting.Noise;

/// <summary>
/// One uncertain condition of a row, and three points along it through which the model is taken as a parabola.
/// Positions are counted from the measured value, in its stated errors.
/// </summary>
/// <param name="Sigma">The stated error.</param>
internal readonly record struct ConditionAxis(string Name, double Sigma)
{
    /// <summary>The middle point: the foot of the perpendicular, and best guess of the true condition.</summary>
    public double Foot { get; init; }

    /// <summary>How far the second point lies from the foot.</summary>
    public double FirstOffset { get; init; }

    /// <summary>Likewise the third.</summary>
    public double SecondOffset { get; init; }

    /// <summary>The share of the parabola's curvature that is used.</summary>
    public double CurvatureShare { get; init; }

    /// <summary>Whether the row would go beyond the end of the model, and so stays at its foot there.</summary>
    public bool IsHeld { get; init; }

    /// <summary>The conditions that the model reads and for which a row states an error.</summary>
    public static ConditionAxis[] Of(Observation row) => row.ConditionSigmas is { } sigmas ? Of(row, sigmas) : [];

    /// <summary>
    /// The slope at the foot and the curvature, given how far the other two residuals exceed the foot's.
    /// </summary>
    public (double Slope, double Curvature) Parabola(double firstRise, double secondRise)
    {
        if (IsHeld)
        {
            return (0, 0);
        }

        double firstSecant = firstRise / FirstOffset;
        double curvature = 2 * (secondRise / SecondOffset - firstSecant) / (SecondOffset - FirstOffset);
        return (firstSecant - curvature * FirstOffset / 2, CurvatureShare * curvature);
    }

    private static ConditionAxis[] Of(Observation row, Conditions sigmas)
    {
        bool IsRead(string name) =>
            row.Conditions.Find(name) is not null && !(name == "P" && row.Conditions.IsSaturated);

        var stated = sigmas
            .Where(sigma => sigma.Value > 0 && IsRead(sigma.Key))
            .OrderBy(sigma => sigma.Key, StringComparer.Ordinal);
        return [.. stated.Select(sigma => new ConditionAxis(sigma.Key, sigma.Value))];
    }
}

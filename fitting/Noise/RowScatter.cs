using Fitting.Numerics;
using Fitting.Objectives;

namespace Fitting.Noise;

/// <summary>
/// A row as the estimate of a scale sees it, and how it would change if the scale were multiplied by a factor.
/// </summary>
/// <param name="Leverage">Of all its counts together.</param>
/// <param name="Share">The share of its variance that grows with the square of the scale.</param>
internal readonly record struct RowScatter(int Side, int Count, double Z, double Leverage, double Share)
{
    /// <summary>What it adds to the degrees of freedom.</summary>
    public double Freedom => (Side == 0 ? Count : 0) - Leverage;

    public double Variance(double factor) => Share * factor * factor + (1 - Share);

    public double ZAt(double factor) => Z / Math.Sqrt(Variance(factor));

    /// <summary>
    /// Its term in the slope of the restricted likelihood by the scale: f (z² − 1 + h) for a point and
    /// f (h − u φ(u)/Φ(u)) for a bound, where f is the scale's share of its variance, h its leverage and u its margin.
    /// A robust loss limits z². With points alone and f = 1, the terms add up to 0 at s² = RSS/(n − p).
    /// </summary>
    /// <returns>The term over the square of the factor.</returns>
    public double Score(double factor, Loss loss)
    {
        double z = ZAt(factor);
        double margin = Side * z;
        double excess = Side == 0 ? loss.Spread(z, 1 - Leverage / Count) - 1 : -margin * Censoring.Hazard(margin);
        return Share / Variance(factor) * (Leverage + Count * excess);
    }
}

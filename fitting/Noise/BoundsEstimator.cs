using Fitting.Data;
using Fitting.Numerics;

namespace Fitting.Noise;

/// <summary>
/// The noise of rows that are all half-brackets, as a factor on the present level; null where they do not show it.
/// </summary>
internal static class BoundsEstimator
{
    private const double LeastFreedom = 2;

    // Two opposite bounds at one value carry this much of the information of a point.
    private const double WorthOfClosedBracket = 4 / Math.PI;

    /// <summary>
    /// From the scatter of the brackets' midpoints about the model, so that a closed bracket weighs as much as a point.
    /// </summary>
    /// <remarks>
    /// The likelihood of the bounds will not do here. The two runs of a reversal close in on the same value and share
    /// its error, which a probit fit takes for a noise several times too large.
    /// </remarks>
    /// <param name="brackets">As indices into <paramref name="bounds"/>.</param>
    public static (double Factor, double Freedom)? OfBrackets(RowScatter[] bounds, IReadOnlyList<Bracket> brackets)
    {
        double Midpoint(Bracket b, double factor) => (bounds[b.Lower].ZAt(factor) + bounds[b.Upper].ZAt(factor)) / 2;
        double SumOfSquares(double factor) =>
            brackets.Sum(b => bounds[b.Lower].Count * Math.Pow(Midpoint(b, factor), 2));

        double freedom = brackets.Sum(b => bounds[b.Lower].Count - bounds[b.Lower].Leverage - bounds[b.Upper].Leverage);
        return freedom >= LeastFreedom
            ? (FallingRoot.Of(factor => WorthOfClosedBracket * SumOfSquares(factor) - freedom), freedom)
            : null;
    }

    /// <summary>
    /// From how far bounds without partners overlap: the scale of a probit regression. With margins uᵢ in standard
    /// deviations, the likelihood Π Φ(uᵢ/c) is greatest at the factor c for which Σ uᵢ φ(uᵢ/c)/Φ(uᵢ/c) = 0.
    /// </summary>
    /// <remarks>
    /// A fit draws the curve towards its runs, so c² is multiplied by W/(W − p), as RSS/n is by n/(n − p). W is the
    /// number of points that the bounds are worth, and p the sum of their leverages. There is no estimate if the model
    /// meets every bound, since any smaller noise would then be likelier.
    /// </remarks>
    public static double? OfLoneBounds(RowScatter[] bounds)
    {
        bool overlap = Array.Exists(bounds, row => row.Side * row.Z < 0);
        bool areOnTheirSides = bounds.Sum(row => row.Count * row.Side * row.Z) > 0;
        if (!overlap || !areOnTheirSides)
        {
            return null;
        }

        double Score(RowScatter row, double factor)
        {
            double margin = row.Side * row.ZAt(factor);
            return -row.Count * row.Share / row.Variance(factor) * margin * Censoring.Hazard(margin);
        }

        double likeliest = FallingRoot.Of(factor => bounds.Sum(row => Score(row, factor)));
        if (!(likeliest > 0))
        {
            return null;
        }

        double worth = bounds.Sum(row => row.Count * Censoring.Information(row.Side * row.ZAt(likeliest)));
        double freedom = worth - bounds.Sum(row => row.Leverage);
        return freedom >= LeastFreedom ? likeliest * Math.Sqrt(worth / freedom) : null;
    }
}

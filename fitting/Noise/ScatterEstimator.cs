using Fitting.Numerics;
using Fitting.Objectives;
using MathNet.Numerics.Statistics;

namespace Fitting.Noise;

/// <summary>
/// Estimates the scatter σ_s of each study of one observable, and their common level σ₀. The variances are taken as
/// drawn from a scaled inverse χ² distribution of ν₀ = <see cref="StudyEffects.PriorRows"/> degrees of freedom, whose
/// scale σ₀ is found by maximum likelihood. Without stated sigmas, and in least squares, that gives
/// <code>
///   σ_s² = (ν₀ σ₀² + RSS_s)/(ν₀ + freedom_s),    1/σ₀² = mean(1/σ_s²)
/// </code>
/// In general a study's rows are replaced by the RSS and freedom that have the same score and curvature at the present
/// σ_s, and the two equations are solved again until nothing changes.
/// </summary>
internal static class ScatterEstimator
{
    private const int MostPasses = 60;
    private const double LeastShareOfMedian = 0.1;

    // The factor on σ₀² over which that replacement is trusted.
    private const double LongestStep = 4;

    // The rounds of the fit repeat this, so it is enough that the last pass was small beside the first.
    private const double Reduction = 0.03;

    /// <param name="studies">The rows of each study, whose shares are those of its present scatter.</param>
    /// <param name="ratios">The present σ_s/σ₀.</param>
    /// <returns>The factor on σ₀, and the new ratios.</returns>
    public static (double Factor, double[] Ratios) Of(RowScatter[][] studies, double[] ratios, Loss loss)
    {
        // All variances are in units of the present σ₀².
        double common = 1;
        double[] variances = Array.ConvertAll(ratios, ratio => ratio * ratio);
        double firstChange = 0;
        for (int pass = 0; pass < MostPasses && common > 1e-14; pass++)
        {
            Equivalent[] rows = [.. studies.Select((study, s) => Equivalent.Of(study, ratios[s], variances[s], loss))];
            double before = common;
            double Score(double factor) => rows.Sum(study => 1 - before * factor / study.Shrunk(before * factor));

            common *= Math.Clamp(FallingRoot.Of(Score), 1 / LongestStep, LongestStep);
            common = Math.Max(common, Math.Min(LeastCommon(rows), LongestStep * before));
            double[] shrunk = Array.ConvertAll(rows, study => study.Shrunk(common));
            double change = shrunk.Zip(variances, (now, then) => Math.Abs(Math.Log(now / then))).Max();
            variances = shrunk;
            firstChange = pass == 0 ? change : firstChange;
            if (!(change > Math.Max(1e-12, Reduction * Math.Min(firstChange, 1))))
            {
                break;
            }
        }

        return (Math.Sqrt(common), Array.ConvertAll(variances, variance => Math.Sqrt(variance / common)));
    }

    // One long study without scatter, such as values computed from an equation, would draw σ₀ to 0 by itself.
    private static double LeastCommon(Equivalent[] studies) =>
        studies.Where(study => study.Freedom >= 1).Select(study => study.Rss / study.Freedom).DefaultIfEmpty(0).Median()
        * LeastShareOfMedian
        * LeastShareOfMedian;

    private readonly record struct Equivalent(double Rss, double Freedom)
    {
        public static Equivalent Of(RowScatter[] rows, double ratio, double variance, Loss loss)
        {
            double factor = Math.Sqrt(variance) / ratio;
            double score = 0;
            double expected = 0;
            double curvature = 0;
            foreach (RowScatter row in rows)
            {
                double share = row.Share * factor * factor / row.Variance(factor);
                double term = row.Score(factor, loss) * factor * factor;
                double freedom = share * share * Math.Max(0, row.Count - row.Leverage);
                score += term;
                expected += freedom;
                curvature += loss.SpreadCurvature * (freedom + share * term) - (1 - share) * term;
            }

            // Far below its root the score flattens or even rises, and the expected curvature sets the step.
            curvature = Math.Max(curvature, Math.Max(0, score + loss.SpreadCurvature * expected));
            return new(variance * curvature, curvature - score);
        }

        public double Shrunk(double common) =>
            (StudyEffects.PriorRows * common + Rss) / (StudyEffects.PriorRows + Freedom);
    }
}

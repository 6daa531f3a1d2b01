using Fitting.Noise;

namespace Fitting.Estimation;

/// <summary>
/// Speeds up a noise level that creeps. Where most studies have one row, the level and τ trade off, and each round
/// covers the same small share of the way. Three steps that shrink in one ratio tell where they end (Aitken's rule).
/// </summary>
internal sealed class LevelExtrapolation
{
    private const double SlowRatio = 0.6;
    private const double LongestLeap = 0.7;

    // The steps of the logarithm of each level since the last leap.
    private readonly List<double[]> steps = [];

    /// <summary>The noise for the next round, given that before and after the last.</summary>
    public NoiseModel Next(NoiseModel earlier, NoiseModel noise)
    {
        steps.Add([.. noise.Groups.Zip(earlier.Groups, (now, then) => Math.Log(now.Level / then.Level))]);
        if (steps is not [.., var first, var second, var third])
        {
            return noise;
        }

        foreach (int g in noise.FreeLevels)
        {
            double ratio = third[g] / second[g];
            bool isSteady = Math.Abs(ratio - second[g] / first[g]) < 0.2 * (1 - ratio);
            if (ratio > SlowRatio && isSteady)
            {
                double leap = Math.Clamp(third[g] * ratio / (1 - ratio), -LongestLeap, LongestLeap);
                noise = noise.WithLevel(g, noise.Groups[g].Level * Math.Exp(leap));
                steps.Clear();
            }
        }

        return noise;
    }
}

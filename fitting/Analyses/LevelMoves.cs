using Fitting.Estimation;
using Fitting.Noise;
using Fitting.Running;

namespace Fitting.Analyses;

/// <summary>Samples the unknown noise levels of a fit without study effects. Each has the prior 1/s.</summary>
internal sealed class LevelMoves(Estimate estimate) : INoiseMoves
{
    private const int MovesPerLevel = 4;

    private readonly LevelLikelihood likelihood = new(estimate);
    private readonly int[] freeLevels = estimate.Noise.SampledLevels;

    public Objective Objective => likelihood.Objective;

    public IReadOnlyList<string> Names => [.. freeLevels.Select(g => NameOf(estimate.Noise.Groups[g]))];

    public double[] State
    {
        get => Array.ConvertAll(freeLevels, likelihood.Level);
        set
        {
            foreach (var (g, level) in freeLevels.Zip(value))
            {
                likelihood.SetLevel(g, level);
            }
        }
    }

    public static string NameOf(NoiseGroup group) =>
        group.Observable is { } name ? $"noise of {name}" : "factor on the sigmas";

    public void Move(double[] x, RandomSequence random)
    {
        likelihood.MoveTo(x);
        double deviance = likelihood.Deviance();
        for (int turn = 0; turn < MovesPerLevel; turn++)
        {
            foreach (int g in freeLevels)
            {
                deviance = MoveLevel(g, deviance, mayJumpFar: turn % 2 == 0, random);
            }
        }
    }

    // A random walk in the logarithm of a level. Returns the deviance where it ends.
    private double MoveLevel(int g, double deviance, bool mayJumpFar, RandomSequence random)
    {
        // Where errors in the conditions could explain all scatter, 1/s would pile up at 0; the prior is then flat in
        // s.
        NoiseGroup group = estimate.Noise.Groups[g];
        double level = likelihood.Level(g);
        bool flatPrior =
            !group.StatesSigmas && Array.TrueForAll(group.Rows, i => Objective.Noise.ConditionSigma(i) > 0);
        double jump = random.Normal() * (flatPrior && mayJumpFar ? 1 : 1.7 / Math.Sqrt(group.Rows.Length));
        likelihood.SetLevel(g, level * Math.Exp(jump));
        double proposed = likelihood.Deviance();
        if (Math.Log(random.Uniform()) < (deviance - proposed) / 2 + (flatPrior ? jump : 0))
        {
            return proposed;
        }

        likelihood.SetLevel(g, level);
        return deviance;
    }
}

using Fitting.Estimation;
using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Running;

namespace Fitting.Analyses;

/// <summary>One step of a chain.</summary>
/// <param name="Values">The free parameters, and then the unknown noise.</param>
internal sealed record Draw(double[] Values, double Acceptance, bool Diverged)
{
    public static Draw Unpack(double[] packed) => new(packed[2..], packed[0], packed[1] > 0);

    /// <summary>The draw as numbers, for a checkpoint.</summary>
    public double[] Pack() => [Acceptance, Diverged ? 1 : 0, .. Values];
}

/// <summary>
/// One Markov chain: a No-U-Turn move of the parameters, then Metropolis moves of the noise levels. Each step has its
/// own random stream, and all tuning follows from the earlier draws, so the draws are checkpoint enough and a resumed
/// chain is the same chain.
/// </summary>
internal sealed class Chain
{
    public const string Stage = "posterior";

    private readonly Estimate estimate;
    private readonly INoiseMoves noise;
    private readonly Objective objective;
    private readonly NoUTurn sampler;
    private readonly double[][] firstMetric;
    private readonly double[] residuals;
    private readonly int number;
    private readonly int warmup;
    private readonly List<Draw> draws = [];
    private DualAveraging tuning = DualAveraging.First;

    public Chain(Estimate estimate, Interval[] support, double[][] firstMetric, int number, int warmup)
    {
        this.estimate = estimate;
        this.firstMetric = firstMetric;
        this.number = number;
        this.warmup = warmup;
        noise = NoiseMoves(estimate);
        objective = noise.Objective;
        for (int j = 0; j < support.Length; j++)
        {
            objective.Confine(j, support[j]);
        }

        sampler = new(objective, firstMetric);
        residuals = new double[objective.ResidualCount];
    }

    private FitContext Context => estimate.Fit.Context;

    private int ParameterCount => firstMetric.Length;

    public static INoiseMoves NoiseMoves(Estimate estimate) =>
        estimate.Noise.Studies is null ? new LevelMoves(estimate) : new StudyMoves(estimate);

    /// <summary>The draws after the warm-up; none if the fit was interrupted.</summary>
    public List<Draw> Run(int length)
    {
        double[] state = [.. Start(new RandomSequence(Context.Seed, Stage, number)), .. noise.State];
        for (int step = 0; step < warmup + length; step++)
        {
            string key = Invariant($"{Stage} {number} {step}");
            if (!Context.Finished.TryGetValue(key, out double[]? packed))
            {
                double stepSize = DualAveraging.StepSize(step < warmup ? tuning.Current : tuning.Mean);
                packed = Step(state, stepSize, new RandomSequence(Context.Seed, Stage, number, step)).Pack();
                if (Context.Cancellation.IsCancellationRequested)
                {
                    return [];
                }

                Context.Finished[key] = packed;
            }

            draws.Add(Draw.Unpack(packed));
            state = draws[^1].Values;
            if (step < warmup)
            {
                Tune();
            }

            Context.Advance();
        }

        return draws[warmup..];
    }

    // Twice as wide as the covariance, drawn back towards the optimum where a curved valley makes that absurdly
    // unlikely.
    private double[] Start(RandomSequence random)
    {
        double[] z = [.. firstMetric.Select(_ => 2 * random.Normal())];
        double[] optimum = [.. estimate.Optimum.X];
        double limit = objective.Evaluate(optimum, residuals) + 8 * ParameterCount + 20;
        for (double share = 1; share > 1e-6; share /= 2)
        {
            double Moved(double value, int j) =>
                Math.Clamp(value + share * Vectors.Dot(firstMetric[j], z), objective.Lower[j], objective.Upper[j]);

            double[] trial = [.. optimum.Select(Moved)];
            if (objective.Evaluate(trial, residuals) < limit)
            {
                return trial;
            }
        }

        return optimum;
    }

    private Draw Step(double[] state, double stepSize, RandomSequence random)
    {
        noise.State = state[ParameterCount..];

        // A step that suits the bulk of a bent posterior cannot leave its narrow parts, so one move in six takes a much
        // shorter one.
        Draw move = sampler.Move(state[..ParameterCount], random.Below(6) == 0 ? stepSize / 5 : stepSize, random);
        noise.Move(move.Values, random);
        return move with { Values = [.. move.Values, .. noise.State] };
    }

    // The metric is learnt anew after one, two and four fifths of the warm-up.
    private void Tune()
    {
        int done = draws.Count;
        tuning = tuning.After(draws[^1].Acceptance);
        if (done >= 40 && (done == warmup / 5 || done == 2 * warmup / 5 || done == 4 * warmup / 5))
        {
            sampler.Root = ChainMetric.Learnt(firstMetric, draws[(done / 4)..].ConvertAll(draw => draw.Values))
                ?? sampler.Root;
            tuning = tuning.Restarted();
        }
    }
}

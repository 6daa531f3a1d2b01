using Fitting.Estimation;
using Fitting.LinearAlgebra;
using Fitting.Running;

namespace Fitting.Analyses;

/// <summary>
/// One transition of the No-U-Turn sampler (Hoffman and Gelman), in its multinomial form, for the density exp(−cost/2).
/// Momenta live in whitened coordinates: a unit of them moves the parameters by <see cref="Root"/>. A path bounces off
/// the bounds.
/// </summary>
internal sealed class NoUTurn(Objective objective, double[][] root)
{
    private const int MostDoublings = 10;
    private const double Divergence = 1000;

    private readonly double[] residuals = new double[objective.ResidualCount];
    private readonly ColumnMatrix jacobian = new(objective.ResidualCount, root.Length);
    private double firstEnergy;
    private double acceptance;
    private int steps;
    private bool diverged;

    /// <summary>L, by parameter, such that L Lᵀ is about the posterior's covariance.</summary>
    public double[][] Root { get; set; } = root;

    public Draw Move(double[] x, double stepSize, RandomSequence random)
    {
        State start = At(x, [.. x.Select(_ => random.Normal())]);
        firstEnergy = start.Energy;
        acceptance = 0;
        steps = 0;
        diverged = false;
        var path = new Path(start, start, start, 0, start.Momentum);
        for (int depth = 0; depth < MostDoublings; depth++)
        {
            bool forward = random.Uniform() < 0.5;
            if (Grow(forward ? path.Last : path.First, forward ? stepSize : -stepSize, depth, random) is not { } added)
            {
                break;
            }

            // Preferring the newer half carries the chain further.
            State chosen = Math.Log(random.Uniform()) < added.LogWeight - path.LogWeight ? added.Chosen : path.Chosen;
            (path, bool turned) = Join(forward ? path : added, forward ? added : path, chosen);
            if (turned)
            {
                break;
            }
        }

        return new(path.Chosen.X, acceptance / steps, diverged);
    }

    private static (Path Path, bool Turned) Join(Path early, Path late, State chosen)
    {
        static double[] Sum(double[] a, double[] b) => [.. a.Zip(b, (p, q) => p + q)];
        static bool Turns(State from, State to, double[] sum) =>
            Vectors.Dot(from.Momentum, sum) <= 0 || Vectors.Dot(to.Momentum, sum) <= 0;

        var path = new Path(
            early.First,
            late.Last,
            chosen,
            LogSum(early.LogWeight, late.LogWeight),
            Sum(early.MomentumSum, late.MomentumSum)
        );
        return (
            path,
            Turns(path.First, path.Last, path.MomentumSum)
                || Turns(early.First, late.First, Sum(early.MomentumSum, late.First.Momentum))
                || Turns(early.Last, late.Last, Sum(early.Last.Momentum, late.MomentumSum))
        );
    }

    private static double LogSum(double a, double b) => Math.Max(a, b) + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));

    // 2^depth steps on from a state; null if they turn back on themselves or break off.
    private Path? Grow(State from, double stepSize, int depth, RandomSequence random)
    {
        if (depth == 0)
        {
            return FirstStep(from, stepSize);
        }

        if (Grow(from, stepSize, depth - 1, random) is not { } near)
        {
            return null;
        }

        if (Grow(stepSize > 0 ? near.Last : near.First, stepSize, depth - 1, random) is not { } far)
        {
            return null;
        }

        State chosen =
            Math.Log(random.Uniform()) < far.LogWeight - LogSum(near.LogWeight, far.LogWeight)
                ? far.Chosen
                : near.Chosen;
        var (path, turned) = Join(stepSize > 0 ? near : far, stepSize > 0 ? far : near, chosen);
        return turned ? null : path;
    }

    private Path? FirstStep(State from, double stepSize)
    {
        State next = Leapfrog(from, stepSize);
        double logWeight = firstEnergy - next.Energy;
        steps++;
        diverged |= !(-logWeight < Divergence);
        if (diverged || objective.Fit.Context.Cancellation.IsCancellationRequested)
        {
            return null;
        }

        acceptance += Math.Min(1, Math.Exp(logWeight));
        return new(next, next, next, logWeight, next.Momentum);
    }

    private State Leapfrog(State from, double stepSize)
    {
        double[] x = [.. from.X];
        double[] momentum = [.. from.Momentum];
        Vectors.AddScaled(momentum, -stepSize / 2, from.Gradient);
        bool arrived = Drift(x, momentum, stepSize);
        State to = At(x, momentum);
        Vectors.AddScaled(momentum, -stepSize / 2, to.Gradient);
        return arrived ? to : to with { Potential = double.PositiveInfinity };
    }

    // Moves in a straight line for a time, with a mirror reflection at each bound on the way.
    private bool Drift(double[] x, double[] momentum, double time)
    {
        for (int bounce = 0; bounce < 100; bounce++)
        {
            double[] travel = [.. Root.Select(row => time * Vectors.Dot(row, momentum))];
            var (share, wall) = travel
                .Select(
                    (way, j) =>
                        (
                            Share: way == 0 ? 1 : ((way > 0 ? objective.Upper[j] : objective.Lower[j]) - x[j]) / way,
                            Wall: j
                        )
                )
                .Min();
            for (int j = 0; j < x.Length; j++)
            {
                x[j] = Math.Clamp(x[j] + Math.Min(share, 1) * travel[j], objective.Lower[j], objective.Upper[j]);
            }

            if (!(share < 1))
            {
                return true;
            }

            Vectors.AddScaled(
                momentum,
                -2 * Vectors.Dot(Root[wall], momentum) / Vectors.Dot(Root[wall], Root[wall]),
                Root[wall]
            );
            time *= 1 - share;
        }

        return false;
    }

    private State At(double[] x, double[] momentum)
    {
        double cost = objective.Differentiate(x, residuals, jacobian);
        var gradient = new double[x.Length];
        for (int j = 0; j < x.Length; j++)
        {
            Vectors.AddScaled(gradient, Vectors.Dot(jacobian.Column(j), residuals), Root[j]);
        }

        return new(x, momentum, gradient, cost / 2);
    }

    private sealed record State(double[] X, double[] Momentum, double[] Gradient, double Potential)
    {
        public double Energy => Potential + Vectors.Dot(Momentum, Momentum) / 2;
    }

    private sealed record Path(State First, State Last, State Chosen, double LogWeight, double[] MomentumSum);
}

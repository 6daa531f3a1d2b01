using Fitting.LinearAlgebra;

namespace Fitting.Optimizers;

/// <summary>
/// One run of <see cref="LevenbergMarquardt"/>. It only ever stands on a point where residuals and derivatives are
/// finite.
/// </summary>
internal sealed class Descent(
    ILeastSquares problem,
    int budget,
    bool polishes,
    bool expectsJumps,
    CancellationToken cancellation
)
{
    // The optimality check: the parameters can remove at most this share of the residual's length,
    // so that the next step is a like share of a standard error.
    private const double OptimalOffset = 1e-5;

    // Below this share a step changes the cost by less than rounding can show, and the polish takes over.
    private const double PolishOffset = 1e-6;

    private readonly int n = problem.Lower.Count;
    private readonly double[] residuals = new double[problem.ResidualCount];
    private readonly double[] scales = new double[problem.Lower.Count];
    private readonly double[] step = new double[problem.Lower.Count];
    private readonly double[] acceleration = new double[problem.Lower.Count];
    private readonly double[] trial = new double[problem.Lower.Count];
    private readonly List<TracePoint> trace = [];
    private LocalModel here = new(problem);
    private LocalModel there = new(problem);
    private int evaluations;
    private bool trusted;

    private bool Exhausted => evaluations >= budget || cancellation.IsCancellationRequested;

    private bool IsOptimal => here.Offset <= OptimalOffset * Math.Sqrt(here.Cost) + 10 * here.Noise;

    public Optimum Run(IReadOnlyList<double> start)
    {
        if (!Begin(start))
        {
            string what = double.IsFinite(there.Cost) ? "derivative" : "value";
            return new(
                start,
                double.PositiveInfinity,
                FitStatus.Failed,
                $"the model has no finite {what} at the starting parameters",
                evaluations
            );
        }

        do
        {
            Descend();
            Polish();
        } while (LeaveFlat());

        Refine();
        var (status, reason) = Verdict();
        return new([.. here.X], here.Cost, status, reason, evaluations)
        {
            Trace = trace,
            Rank = here.Rank + here.HeldCount,
            Stalled = status == FitStatus.NotConverged && !Exhausted,
        };
    }

    private bool Begin(IReadOnlyList<double> start)
    {
        for (int j = 0; j < n; j++)
        {
            trial[j] = Inside(j, start[j]);
        }

        if (Linearise())
        {
            return Accept();
        }

        // On a bound the slope may be infinite, as that of sqrt(b) at 0: start just inside.
        for (int j = 0; j < n; j++)
        {
            double nudge = 1e-8 * Math.Min(Math.Max(Math.Abs(trial[j]), 1), problem.Upper[j] - problem.Lower[j]);
            trial[j] +=
                trial[j] <= problem.Lower[j] ? nudge
                : trial[j] >= problem.Upper[j] ? -nudge
                : 0;
        }

        return !Exhausted && Linearise() && Accept();
    }

    private void Descend()
    {
        // The first step may move the parameters by their own size and no more: a longer one tends to land on a
        // plateau.
        here.ColumnNorms.CopyTo(scales);
        double radius = Math.Max(ScaledLength(here.X), 1e-3 * Math.Sqrt(here.Cost));
        while (!Exhausted)
        {
            for (int j = 0; j < n; j++)
            {
                // A scale remembers its column's past size, but not so well that the column would pass for rank loss.
                scales[j] = Math.Clamp(scales[j], here.ColumnNorms[j], 1e4 * here.ColumnNorms[j]);
            }

            here.Decompose(scales, quick: true);
            if (here.Offset <= (polishes ? PolishOffset : OptimalOffset / 2) * Math.Sqrt(here.Cost) + here.Noise)
            {
                return;
            }

            while (!TryStep(ref radius))
            {
                if (Exhausted || !(radius > here.Noise + (expectsJumps ? 1e-3 * here.Offset : 0)))
                {
                    return;
                }
            }
        }
    }

    private bool TryStep(ref double radius)
    {
        double damping;
        do
        {
            damping = here.Damping(radius);
            here.Step(damping, step);
        } while (here.HoldBlocked(step));

        double length = ScaledLength(step);
        bool clipped = Clip();
        double expected = here.ExpectedGain(step);

        // After a full Gauss-Newton step that did as expected, the next needs no probe for a bend.
        bool straight = clipped || (trusted && damping == 0);
        trusted = false;
        if (
            !(
                expected > 0
                && (straight || Accelerate(damping, length))
                && !Exhausted
                && Linearise(here.Cost - 1e-4 * expected)
            )
        )
        {
            radius = 0.4 * Math.Min(radius, length);
            return false;
        }

        double gain = (here.Cost - there.Cost) / expected;
        trusted = damping == 0 && Math.Abs(gain - 1) < 0.25;
        radius =
            gain < 0.25 ? 0.5 * length
            : gain > 0.75 ? Math.Max(radius, 2.5 * length)
            : radius;
        return Accept();
    }

    // Sets the trial point. A step that leaves the box is projected onto it, or stopped at the first bound if that
    // promises more.
    private bool Clip()
    {
        double share = 1;
        int first = -1;
        for (int j = 0; j < n; j++)
        {
            trial[j] = Inside(j, here.X[j] + step[j]);
            acceleration[j] = trial[j] - here.X[j];
            if (trial[j] != here.X[j] + step[j] && acceleration[j] / step[j] <= share)
            {
                (share, first) = (acceleration[j] / step[j], j);
            }
        }

        if (first < 0)
        {
            return false;
        }

        Vectors.Scale(step, share);
        if (here.ExpectedGain(acceleration) >= here.ExpectedGain(step))
        {
            acceleration.CopyTo(step, 0);
            return true;
        }

        double bound = trial[first];
        Offer(1);
        trial[first] = bound;
        return true;
    }

    // Bends the step along a curved valley. Returns false when the bend is so sharp that the step is too long to trust.
    private bool Accelerate(double damping, double length)
    {
        const double Probe = 0.1;
        if (length * Probe * Probe < 1e4 * here.Noise)
        {
            return true;
        }

        Offer(Probe);
        if (!double.IsFinite(Evaluate()))
        {
            return false;
        }

        here.Acceleration(step, Probe, residuals, damping, acceleration);
        for (int j = 0; j < n; j++)
        {
            trial[j] = Inside(j, here.X[j] + step[j] + 0.5 * acceleration[j]);
        }

        return ScaledLength(acceleration) <= 0.75 * length;
    }

    // Near the minimum the cost is flat to rounding while its gradient is not, so here a step is judged by the offset.
    private void Polish()
    {
        here.Decompose(here.ColumnNorms);
        for (int iteration = 0; iteration < 200 && !Exhausted && (polishes || !IsOptimal); iteration++)
        {
            here.Step(0, step);
            if (here.Offset <= 1e-13 * Math.Sqrt(here.Cost) || !Offer(1) || !Linearise())
            {
                return;
            }

            // With large residuals Gauss-Newton misjudges the length of its step; the slopes at both ends correct it.
            double share = here.Slope(step) / (here.Slope(step) - there.Slope(step));
            if (
                share is (> 0.01 and < 0.8) or (> 1.25 and < 100)
                && here.Offset > 10 * here.Noise
                && !Exhausted
                && !(Offer(share) && Linearise())
            )
            {
                return;
            }

            there.Decompose(there.ColumnNorms);
            if (
                !(there.Offset < here.Offset)
                || Math.Sqrt(there.Cost) > Math.Sqrt(here.Cost) * (1 + 1e-12) + 10 * here.Noise
            )
            {
                return;
            }

            Accept();
        }
    }

    // One last step, far too short to change the cost, for the digits that rounding hid from the polish.
    private void Refine()
    {
        double slight = 1e-10 * Math.Sqrt(here.Cost);
        if (!polishes || here.Rank < n || !(here.Offset < slight) || !here.IsIllConditioned || evaluations + 2 > budget)
        {
            return;
        }

        evaluations++;
        here.PreciseStep(there, step);
        if (Offer(1) && Linearise())
        {
            there.Decompose(there.ColumnNorms);
            _ = there.Offset < slight && Accept();
        }
    }

    // Where the Jacobian has lost rank, a zero gradient may mark a saddle or a plateau. Look along the flat directions
    // before believing it.
    private bool LeaveFlat()
    {
        if (here.Rank == n || Math.Sqrt(here.Cost) <= 10 * here.Noise)
        {
            return false;
        }

        var directions = here.FlatDirections().ToList();
        if (directions.Count > 1)
        {
            directions.Add([.. Enumerable.Range(0, n).Select(j => directions.Sum(d => d[j]))]);
            directions.Add([.. directions[^1].Select((sum, j) => sum - 2 * directions[0][j])]);
        }

        foreach (double[] direction in directions)
        {
            direction.CopyTo(step, 0);
            double unit = Enumerable
                .Range(0, n)
                .Min(j => (here.X[j] == 0 ? 1 : Math.Abs(here.X[j])) / Math.Abs(step[j]));
            foreach (double share in (double[])[0.01, -0.01, 0.5, -0.5, 0.9, -0.9, 0.99, -0.99, 0.999, -0.999])
            {
                if (
                    !Exhausted
                    && Offer(share * unit)
                    && Evaluate() < here.Cost * (1 - 1e-9)
                    && !Exhausted
                    && Linearise()
                )
                {
                    return Accept();
                }
            }
        }

        return false;
    }

    // The polish has left the point decomposed over its own column norms.
    private (FitStatus Status, string Reason) Verdict()
    {
        double length = Math.Sqrt(here.Cost);
        if (n > 0 && length > 10 * here.Noise && !here.ColumnNorms.ContainsAnyExcept(0))
        {
            return (
                FitStatus.NotConverged,
                "no free parameter changes any prediction here; start elsewhere, or free other parameters"
            );
        }

        // A flat direction that the budget left unexplored may still lead downhill.
        if (IsOptimal && !(Exhausted && here.FlatDirections().Any()))
        {
            return (FitStatus.Converged, "no step within the bounds lowers the cost");
        }

        return (
            FitStatus.NotConverged,
            cancellation.IsCancellationRequested ? "interrupted"
            : evaluations >= budget ? Invariant($"the budget of {budget} evaluations ran out")
            : "the search stalled where the cost still slopes: a parameter may be running off to infinity, or the model jumps or ends here"
        );
    }

    // trial = x + share × step, within the bounds. Returns whether that is another point.
    private bool Offer(double share)
    {
        for (int j = 0; j < n; j++)
        {
            trial[j] = Inside(j, here.X[j] + share * step[j]);
        }

        return !trial.AsSpan().SequenceEqual(here.X);
    }

    private double Evaluate()
    {
        evaluations++;
        return problem.Evaluate(trial, residuals);
    }

    private bool Linearise(double ceiling = double.PositiveInfinity)
    {
        evaluations++;
        return there.MoveTo(trial, ceiling);
    }

    private bool Accept()
    {
        (here, there) = (there, here);
        trace.Add(new(evaluations, here.Cost));
        return true;
    }

    private double Inside(int j, double value) => Math.Clamp(value, problem.Lower[j], problem.Upper[j]);

    private double ScaledLength(ReadOnlySpan<double> s)
    {
        double squares = 0;
        for (int j = 0; j < n; j++)
        {
            squares += scales[j] * s[j] * (scales[j] * s[j]);
        }

        return Math.Sqrt(squares);
    }
}

using Fitting.LinearAlgebra;

namespace Fitting.Optimizers;

/// <summary>
/// The Levenberg-Marquardt iteration in Moré's form. Each step minimises ‖r + J s‖² subject to ‖D s‖ ≤ Δ, where D
/// holds the lengths of J's columns. Δ grows or shrinks with the ratio of the actual to the expected gain. Half the
/// geodesic acceleration (Transtrum and Sethna) is added to a step, which bends it along a curved valley.
/// </summary>
/// <remarks>
/// It ends at a stationary point, or when Δ has shrunk to rounding. The latter is a stall: at a kink, a jump or an
/// edge of the model, or where a parameter runs off to infinity.
/// </remarks>
internal sealed class TrustRegion(SearchState state, SearchSettings settings)
{
    // Below this offset a step changes the cost by less than rounding can show, and the polish takes over.
    private const double PolishOffset = 1e-6;

    private const double LeastGainRatio = 1e-4;
    private const double PoorGainRatio = 0.25;
    private const double GoodGainRatio = 0.75;

    // A scale remembers its column's past length, but not so well that the column would pass for a lost one.
    private const double ScaleMemory = 1e4;

    // The share of a step at which the second directional derivative is taken, and the longest bend that is trusted.
    private const double ProbeShare = 0.1;
    private const double SharpestBend = 0.75;

    private readonly double[] scales = new double[state.Count];
    private readonly double[] step = new double[state.Count];
    private readonly double[] other = new double[state.Count];
    private double radius;
    private bool lastStepWasLinear;

    private LocalModel Here => state.Here;

    /// <param name="givesUp">Is asked before each step.</param>
    public void Descend(Func<bool>? givesUp = null)
    {
        // The first step may move the parameters by their own size and no more: a longer one tends to land on a
        // plateau.
        Here.ColumnNorms.CopyTo(scales);
        radius = Math.Max(ScaledLength(Here.X), 1e-3 * Here.Length);
        double goal = settings.Polishes ? PolishOffset : SearchState.OptimalOffset / 2;
        while (!state.Budget.IsSpent && givesUp?.Invoke() != true)
        {
            UpdateScales();
            Here.Decompose(scales, quick: true);
            if (Here.Offset <= goal * Here.Length + Here.Rounding)
            {
                return;
            }

            while (!TryStep())
            {
                // Before a jump only ever shorter steps succeed, so there the search gives up early.
                double leastRadius = Here.Rounding + (settings.ExpectsJumps ? 1e-3 * Here.Offset : 0);
                if (state.Budget.IsSpent || !(radius > leastRadius))
                {
                    return;
                }
            }
        }
    }

    private void UpdateScales()
    {
        for (int j = 0; j < scales.Length; j++)
        {
            scales[j] = Math.Clamp(scales[j], Here.ColumnNorms[j], ScaleMemory * Here.ColumnNorms[j]);
        }
    }

    private bool TryStep()
    {
        double damping = ComputeStep();
        double length = ScaledLength(step);
        bool clipped = ProposeWithinBounds();
        double expectedGain = Here.ExpectedGain(step);

        // After a full Gauss-Newton step that did as expected, the next needs no probe for a bend.
        bool straight = clipped || (lastStepWasLinear && damping == 0);
        lastStepWasLinear = false;
        if (!(expectedGain > 0))
        {
            return StepRejected(length);
        }

        if (!straight && !TryBend(damping, length))
        {
            return StepRejected(length);
        }

        if (!state.LineariseTrial(ceiling: Here.Cost - LeastGainRatio * expectedGain))
        {
            return StepRejected(length);
        }

        return StepAccepted(length, damping, gainRatio: (Here.Cost - state.There.Cost) / expectedGain);
    }

    private bool StepRejected(double length)
    {
        radius = 0.4 * Math.Min(radius, length);
        return false;
    }

    private bool StepAccepted(double length, double damping, double gainRatio)
    {
        lastStepWasLinear = damping == 0 && Math.Abs(gainRatio - 1) < 0.25;
        if (gainRatio < PoorGainRatio)
        {
            radius = 0.5 * length;
        }
        else if (gainRatio > GoodGainRatio)
        {
            radius = Math.Max(radius, 2.5 * length);
        }

        state.AcceptTrial();
        return true;
    }

    // Returns the damping. A parameter that the step would push through the bound it sits on is held.
    private double ComputeStep()
    {
        double damping;
        do
        {
            damping = Here.Damping(radius);
            Here.Step(damping, step);
        } while (Here.HoldBlocked(step));

        return damping;
    }

    // A step that leaves the box is projected onto it, or stopped at the first bound if that promises more.
    // Returns whether the step was changed.
    private bool ProposeWithinBounds()
    {
        state.Propose(step);
        double[] projected = other;
        double share = 1;
        int? firstBlocked = null;
        for (int j = 0; j < step.Length; j++)
        {
            projected[j] = state.Trial[j] - Here.X[j];
            if (state.Trial[j] != Here.X[j] + step[j] && projected[j] / step[j] <= share)
            {
                share = projected[j] / step[j];
                firstBlocked = j;
            }
        }

        if (firstBlocked is not { } blocked)
        {
            return false;
        }

        Vectors.Scale(step, share);
        if (Here.ExpectedGain(projected) >= Here.ExpectedGain(step))
        {
            projected.CopyTo(step, 0);
            return true;
        }

        double bound = state.Trial[blocked];
        state.Propose(step);
        state.Trial[blocked] = bound;
        return true;
    }

    // False when the bend is so sharp that the step is too long to trust.
    private bool TryBend(double damping, double length)
    {
        if (length * ProbeShare * ProbeShare < 1e4 * Here.Rounding)
        {
            return true;
        }

        state.Propose(step, ProbeShare);
        if (!double.IsFinite(state.EvaluateTrial()))
        {
            return false;
        }

        double[] acceleration = other;
        Here.Acceleration(step, ProbeShare, state.TrialResiduals, damping, acceleration);
        for (int j = 0; j < step.Length; j++)
        {
            state.Trial[j] = state.Clamp(j, Here.X[j] + step[j] + 0.5 * acceleration[j]);
        }

        return ScaledLength(acceleration) <= SharpestBend * length;
    }

    private double ScaledLength(ReadOnlySpan<double> vector)
    {
        double squares = 0;
        for (int j = 0; j < vector.Length; j++)
        {
            squares += scales[j] * vector[j] * (scales[j] * vector[j]);
        }

        return Math.Sqrt(squares);
    }
}

using Fitting.LinearAlgebra;

namespace Fitting.Optimizers;

/// <summary>
/// Finishes a refit that a plain descent is slow to, because it has met a jump in the model or zigzags in a valley.
/// This is sequential quadratic programming: each step minimises a damped quadratic model of the cost, subject to the
/// linearised edges of the jumps and to the bounds. A step that fails is corrected by what its end showed of the
/// edges and the residuals, and tried again.
/// </summary>
/// <remarks>
/// A point is a minimum if the Gauss-Newton step under those constraints passes the optimality check, which is the
/// condition of Karush, Kuhn and Tucker, and if the cost is higher just beyond each edge that holds it. Without such
/// an edge that is the check of any other descent. It stalls at a kink, or at a jump that no margin announces.
/// </remarks>
internal sealed class EdgeDescent
{
    private const int MostCorrections = 3;

    // The least ratios of the actual to the expected gain: to take a step at all, and without trying to correct it.
    private const double LeastGainRatio = 1e-4;
    private const double FairGainRatio = 0.5;

    // The ratios at which the damping rises or falls, and by what factor.
    private const double PoorGainRatio = 0.25;
    private const double GoodGainRatio = 0.7;
    private const double DampingFactor = 4;

    // The columns have unit length, so beyond this a step is lost in rounding.
    private const double MostDamping = 1e12;

    private readonly SearchState state;
    private readonly Edges edges;
    private readonly CurvatureMemory memory = new();
    private List<Edge> inSight = [];
    private double[] residuals = [];
    private double damping;

    // Of the point before: its residuals, what the allowed Gauss-Newton step would have added, and what held that.
    private (double[] Residuals, double[] Change, int[] Rows)? last;

    private EdgeDescent(IFitObjective objective, Budget budget)
    {
        state = new(objective, budget);
        edges = new(objective.JumpMargins());
    }

    private LocalModel Here => state.Here;

    // Less damping than this changes no step much.
    private double SlightDamping => Here.InverseCondition * Here.InverseCondition;

    /// <summary>Goes on from where an unfinished descent stopped.</summary>
    public static Optimum Run(IFitObjective objective, Optimum unfinished, Budget budget)
    {
        var descent = new EdgeDescent(objective, budget);
        if (!descent.TryStartAt(unfinished.X))
        {
            return unfinished;
        }

        int[]? edgeRows = descent.Descend();
        return new Verdict(descent.state, unfinished.X, SearchSettings.Quick).GiveAlongEdges(edgeRows);
    }

    private bool TryStartAt(IReadOnlyList<double> start)
    {
        if (!state.TryStartAt(start) || !double.IsFinite(state.EvaluateTrial()))
        {
            return false;
        }

        Settle(edges.At(Here.X));
        damping = Here.Damping(Here.Length);
        return true;
    }

    // Returns the rows whose edges hold the minimum, or null if it reached none.
    private int[]? Descend()
    {
        while (!state.Budget.IsSpent)
        {
            var plain = new StepMetric(Here);
            var allowed = new AllowedSteps(state, plain, inSight);
            if (allowed.Nearest(plain.Target) is not { } gaussNewton)
            {
                return null;
            }

            if (gaussNewton.Length > state.OffsetTolerance)
            {
                Learn(gaussNewton);
                if (!TryAdvance())
                {
                    return null;
                }
            }
            else if (!gaussNewton.Rows.Any(row => TryCross(allowed.Across(row))))
            {
                return state.Budget.IsSpent ? null : gaussNewton.Rows;
            }
        }

        return null;
    }

    // The curvature along one set of edges says nothing of that along another.
    private void Learn(AllowedStep gaussNewton)
    {
        double[] change = Here.ChangeOfResiduals(gaussNewton.Step);
        if (last is { } before && before.Rows.AsSpan().SequenceEqual(gaussNewton.Rows))
        {
            memory.Add(Difference(residuals, before.Residuals), Difference(before.Change, change));
        }
        else
        {
            memory.Clear();
        }

        last = (residuals, change, gaussNewton.Rows);
    }

    private bool TryCross(double[] step)
    {
        last = null;
        return state.Propose(step) && state.EvaluateTrial() < Here.Cost && TryAccept(edges.At(state.Trial));
    }

    private bool TryAdvance()
    {
        ColumnMatrix hessian = memory.Hessian(Here);
        for (double factor = DampingFactor; damping < MostDamping && !state.Budget.IsSpent; factor *= 2)
        {
            if (StepMetric.Of(Here, hessian, damping) is { } metric && TryStep(metric))
            {
                return true;
            }

            damping = Math.Max(factor * damping, SlightDamping);
        }

        return false;
    }

    private bool TryStep(StepMetric metric)
    {
        var allowed = new AllowedSteps(state, metric, inSight);
        double[] target = metric.Target;
        if (allowed.Nearest(target) is not { } first)
        {
            return false;
        }

        double expectedGain = metric.ExpectedGain(first.Point);
        double[] step = first.Step;
        bool isBent = false;
        for (int corrections = 0; expectedGain > 0 && state.Propose(step); corrections++)
        {
            double gainRatio = (Here.Cost - state.EvaluateTrial()) / expectedGain;
            bool isLast = corrections == MostCorrections;
            if (gainRatio > (isBent || isLast ? LeastGainRatio : FairGainRatio))
            {
                return StepAccepted(gainRatio);
            }

            if (isLast || !double.IsFinite(gainRatio))
            {
                return false;
            }

            // A corrected step gives up a part of its gain to stay clear. Across an edge the residuals tell nothing.
            bool crossed =
                inSight.Count > 0 && allowed.Correct(step, edges.At(state.Trial), 0.1 * expectedGain / Here.Length);
            if (!crossed)
            {
                if (isBent)
                {
                    return false;
                }

                isBent = true;
                double[] change = Difference(state.TrialResiduals, residuals);
                target = metric.TargetAgainst(Difference(change, Here.ChangeOfResiduals(step)));
            }

            if (allowed.Nearest(target) is not { } corrected || !IsNear(corrected.Step, first.Step))
            {
                return false;
            }

            step = corrected.Step;
        }

        return false;
    }

    private bool StepAccepted(double gainRatio)
    {
        if (gainRatio > GoodGainRatio)
        {
            damping /= DampingFactor;
        }
        else if (gainRatio < PoorGainRatio)
        {
            damping = Math.Max(DampingFactor * damping, SlightDamping);
        }

        return TryAccept(edges.At(state.Trial));
    }

    private bool TryAccept(List<Edge> found)
    {
        if (!state.LineariseTrial())
        {
            return false;
        }

        state.AcceptTrial();
        Settle(found);
        return true;
    }

    private void Settle(List<Edge> found)
    {
        inSight = found;
        residuals = [.. state.TrialResiduals];
        Here.DecomposeUnbounded();
    }

    // A correction that moves the parameters further than the step itself is beyond the reach of the model.
    private bool IsNear(double[] corrected, double[] step)
    {
        double[] correction = Difference(corrected, step);
        double[] scaled = [.. step];
        Vectors.Multiply(correction, Here.ColumnNorms);
        Vectors.Multiply(scaled, Here.ColumnNorms);
        return Vectors.Norm(correction) <= Vectors.Norm(scaled);
    }

    private static double[] Difference(double[] a, double[] b)
    {
        double[] difference = [.. a];
        Vectors.AddScaled(difference, -1, b);
        return difference;
    }
}

using Fitting.LinearAlgebra;

namespace Fitting.Optimizers;

/// <summary>
/// The curvature that Gauss-Newton leaves out, Σ rᵢ∇²rᵢ, learnt from the last few steps. Where the rows barely
/// determine a direction it can be hundreds of times JᵀJ, and a search without it zigzags for thousands of steps.
/// </summary>
/// <remarks>
/// A step is kept as the change d of the residuals and the change y of their removable part. Both are vectors of
/// residuals, so they stay valid along a curved valley, as vectors of parameters would not. In the coordinates that
/// make JᵀJ the identity, the Hessian B starts as that and takes a BFGS update for B d = y from each step. Powell's
/// damping keeps it positive definite. A wrong B costs steps, and has no say in the verdict.
/// </remarks>
internal sealed class CurvatureMemory
{
    private const int MostSteps = 6;

    // One step may lower the curvature along itself to this share.
    private const double LeastShare = 0.2;

    private readonly Queue<(double[] Step, double[] Change)> steps = new();

    public void Add(double[] step, double[] change)
    {
        if (steps.Count == MostSteps)
        {
            steps.Dequeue();
        }

        steps.Enqueue((step, change));
    }

    public void Clear() => steps.Clear();

    public ColumnMatrix Hessian(LocalModel here)
    {
        int n = here.X.Length;
        var hessian = new ColumnMatrix(n, n);
        for (int k = 0; k < n; k++)
        {
            hessian[k, k] = 1;
        }

        foreach (var (step, change) in steps)
        {
            Update(hessian, here.Tangent(step), here.Tangent(change));
        }

        return hessian;
    }

    // B += y yᵀ/(dᵀy) − B d dᵀB/(dᵀB d)
    private static void Update(ColumnMatrix hessian, double[] step, double[] change)
    {
        var expected = new double[step.Length];
        for (int k = 0; k < step.Length; k++)
        {
            Vectors.AddScaled(expected, step[k], hessian.Column(k));
        }

        double before = Vectors.Dot(step, expected);
        double found = Vectors.Dot(step, change);
        if (!(before > 0))
        {
            return;
        }

        if (found < LeastShare * before)
        {
            double share = (1 - LeastShare) * before / (before - found);
            Vectors.Scale(change, share);
            Vectors.AddScaled(change, 1 - share, expected);
            found = LeastShare * before;
        }

        for (int k = 0; k < step.Length; k++)
        {
            Vectors.AddScaled(hessian.Column(k), change[k] / found, change);
            Vectors.AddScaled(hessian.Column(k), -expected[k] / before, expected);
        }
    }
}

using Fitting.LinearAlgebra;

namespace Fitting.Optimizers;

/// <summary>
/// The coordinates y in which a quadratic model of the cost is ‖y − y₀‖², up to a constant. With z = ΣVᵀD s the
/// coordinates that make JᵀJ the identity, the model has the Hessian B + λΣ⁻² = L Lᵀ, and y = Lᵀz.
/// </summary>
internal sealed class StepMetric
{
    private readonly LocalModel here;
    private readonly double damping;

    // Null for the identity.
    private readonly Cholesky? root;

    /// <summary>Of Gauss-Newton without damping, where y = z.</summary>
    public StepMetric(LocalModel here)
        : this(here, damping: 0, root: null) { }

    private StepMetric(LocalModel here, double damping, Cholesky? root)
    {
        this.here = here;
        this.damping = damping;
        this.root = root;
        Target = here.RemovablePart();
        Vectors.Scale(Target, -1);
        root?.SolveLower(Target);
    }

    /// <summary>y₀, the best step if nothing is in its way.</summary>
    public double[] Target { get; }

    /// <summary>Null if rounding has left the Hessian indefinite.</summary>
    public static StepMetric? Of(LocalModel here, ColumnMatrix hessian, double damping)
    {
        double Entry(int i, int j) => hessian[j, i] + (i == j ? damping * here.InverseSquare(i) : 0);

        return Cholesky.Of(hessian.Rows, Entry) is { } root ? new(here, damping, root) : null;
    }

    /// <summary>A gradient by the parameters, as a gradient by y.</summary>
    public double[] Gradient(ReadOnlySpan<double> byParameter)
    {
        double[] gradient = here.Whiten(byParameter);
        root?.SolveLower(gradient);
        return gradient;
    }

    /// <summary>A step in the parameters' own units.</summary>
    public double[] Step(double[] y)
    {
        double[] z = [.. y];
        root?.SolveUpper(z);
        return here.Unwhiten(z);
    }

    /// <summary>The fall in cost that the model expects of a step.</summary>
    public double ExpectedGain(double[] y) => 2 * Vectors.Dot(y, Target) - Vectors.SumOfSquares(y);

    /// <summary>
    /// The target, moved by the damped Gauss-Newton step against what the residuals did beyond the linear model. That
    /// bends a step along a curved valley, as geodesic acceleration does.
    /// </summary>
    public double[] TargetAgainst(double[] unexpected)
    {
        double[] z = here.Tangent(unexpected);
        for (int k = 0; k < z.Length; k++)
        {
            z[k] /= -(1 + damping * here.InverseSquare(k));
        }

        double[] target = root?.TimesUpper(z) ?? z;
        Vectors.AddScaled(target, 1, Target);
        return target;
    }
}

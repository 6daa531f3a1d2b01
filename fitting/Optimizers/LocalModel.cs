using Fitting.LinearAlgebra;

namespace Fitting.Optimizers;

/// <summary>
/// The linear model r(x + s) ≈ r + J s about one point, held as J = QR and as the SVD of the scaled columns of R.
/// JᵀJ is never formed: it would square the condition number.
/// </summary>
internal sealed class LocalModel
{
    // The rank is beyond doubt if the condition number is this far below the one at which a direction is lost.
    private const double SafeRankMargin = 1e-5;

    private readonly ILeastSquares problem;
    private readonly HouseholderQr qr;
    private readonly JacobiSvd svd;
    private readonly double[] rotated;
    private readonly double[] scales;
    private readonly double[] components;
    private readonly double[] work;
    private readonly int n;
    private readonly bool defersSvd;
    private bool isSvdDue;

    // Is up to date once Svd has been read.
    private double threshold;

    /// <param name="defersSvd">Whether to put off the SVD until a step is damped or the rank is in doubt.</param>
    public LocalModel(ILeastSquares problem, bool defersSvd = false)
    {
        this.defersSvd = defersSvd;
        this.problem = problem;
        n = problem.Lower.Count;
        qr = new(problem.ResidualCount, n);
        svd = new(n);
        rotated = new double[problem.ResidualCount];
        scales = new double[n];
        components = new double[n];
        work = new double[n];
        X = new double[n];
    }

    public double[] X { get; }

    public double Cost { get; private set; }

    /// <summary>‖r‖.</summary>
    public double Length => Math.Sqrt(Cost);

    /// <summary>The length of residual vector that rounding the model's values can explain.</summary>
    public double ValueRounding { get; private set; }

    /// <summary>The length of residual vector that rounding in the model and in x can explain.</summary>
    public double Rounding { get; private set; }

    /// <summary>The length of the part of r that the moving parameters could remove. It is 0 at an optimum.</summary>
    public double Offset { get; private set; }

    /// <summary>How many independent directions the moving parameters span.</summary>
    public int Rank { get; private set; }

    /// <summary>How many parameters a bound holds.</summary>
    public int HeldCount => Enumerable.Range(0, n).Count(j => scales[j] == 0 && qr.ColumnNorms[j] > 0);

    /// <summary>The least singular value that counts, over the largest.</summary>
    public double InverseCondition =>
        Svd.Values.Where(value => value > threshold).DefaultIfEmpty(0).Min() / Svd.Largest;

    public bool HasNegligibleColumn => Enumerable.Range(0, n).Any(j => IsNegligible(j));

    public ReadOnlySpan<double> ColumnNorms => qr.ColumnNorms;

    public ColumnMatrix R => qr.R;

    private JacobiSvd Svd
    {
        get
        {
            if (isSvdDue)
            {
                FactorSvd(quick: true);
            }

            return svd;
        }
    }

    /// <summary>How far the residuals would move, to first order, if a parameter were doubled.</summary>
    public double Effect(int j) => Math.Abs(X[j]) * qr.ColumnNorms[j];

    /// <summary>
    /// Whether a parameter moves nothing to speak of, though its column would look sound once scaled.
    /// </summary>
    public bool IsNegligible(int j, double margin = 1) =>
        Math.Max(Effect(j), qr.ColumnNorms[j]) <= margin * Math.Max(ValueRounding, 1e-10 * Length);

    /// <summary>Half the derivative of the cost by one parameter.</summary>
    public double Gradient(int j) => Vectors.Dot(qr.R.Column(j), rotated.AsSpan(0, n));

    /// <summary>
    /// Linearises at x. Returns false where the residuals or their derivatives are not finite, or the cost is not below
    /// the ceiling.
    /// </summary>
    public bool MoveTo(ReadOnlySpan<double> x, double ceiling)
    {
        x.CopyTo(X);
        Cost = problem.Differentiate(x, rotated, qr.Matrix);
        if (!(Cost < ceiling) || !qr.Factor())
        {
            return false;
        }

        qr.ApplyTranspose(rotated);
        ValueRounding = problem.RoundingError;
        Rounding = ValueRounding;
        for (int j = 0; j < n; j++)
        {
            Rounding += Vectors.Epsilon * Effect(j);
        }

        return true;
    }

    /// <summary>
    /// Chooses the parameters that may move, those not pressed against a bound, and factors their columns over
    /// <paramref name="columnScales"/>.
    /// </summary>
    public void Decompose(ReadOnlySpan<double> columnScales, bool quick = false)
    {
        for (int j = 0; j < n; j++)
        {
            scales[j] = PointsOut(j, -Gradient(j)) ? 0 : columnScales[j];
        }

        Refactor(quick);
    }

    /// <summary>Factors all the columns over their own lengths, for a caller that sees to the bounds itself.</summary>
    public void DecomposeUnbounded()
    {
        qr.ColumnNorms.CopyTo(scales, 0);
        Refactor(quick: true);
    }

    /// <summary>
    /// Holds each parameter that <paramref name="step"/> would push through the bound it sits on. Returns whether there
    /// was one.
    /// </summary>
    public bool HoldBlocked(ReadOnlySpan<double> step)
    {
        bool any = false;
        for (int j = 0; j < n; j++)
        {
            if (PointsOut(j, step[j]))
            {
                scales[j] = 0;
                any = true;
            }
        }

        if (any)
        {
            Refactor();
        }

        return any;
    }

    /// <summary>
    /// The damping λ at which the scaled step has about the length <paramref name="radius"/>; 0 if the Gauss-Newton
    /// step is shorter.
    /// </summary>
    public double Damping(double radius)
    {
        if (isSvdDue && UndampedLength() <= radius)
        {
            return 0;
        }

        // Newton's method on 1/‖s(λ)‖ (Hebden), which is concave in λ and so is approached from the left.
        double damping = 0;
        for (int iteration = 0; iteration < 100; iteration++)
        {
            double squares = 0;
            double slope = 0;
            for (int k = 0; k < n; k++)
            {
                if (Svd.Values[k] > threshold)
                {
                    double denominator = Svd.Values[k] * Svd.Values[k] + damping;
                    double term = components[k] / denominator / radius;
                    squares += term * term;
                    slope += term * term / denominator;
                }
            }

            if (!(squares > 1.2))
            {
                break;
            }

            damping += (Math.Sqrt(squares) - 1) * (squares / slope);
        }

        return damping;
    }

    /// <summary>The step that minimises ‖r + J s‖² + λ‖D s‖².</summary>
    public void Step(double damping, Span<double> step) => Solve(rotated.AsSpan(0, n), damping, step);

    /// <summary>
    /// The geodesic acceleration along <paramref name="step"/>, from the residuals at x + h·step, which it overwrites.
    /// It is the step against the second directional derivative of r.
    /// </summary>
    public void Acceleration(
        ReadOnlySpan<double> step,
        double h,
        Span<double> probed,
        double damping,
        Span<double> acceleration
    )
    {
        qr.ApplyTranspose(probed);
        Image(step);
        for (int i = 0; i < n; i++)
        {
            work[i] = 2 / h * ((probed[i] - rotated[i]) / h - work[i]);
        }

        Solve(work, damping, acceleration);
    }

    /// <summary>
    /// The Gauss-Newton step from a gradient summed in extra precision. With large residuals and correlated columns,
    /// rounding in Q costs an ordinary step several digits. <paramref name="spare"/> lends its storage, and no longer
    /// describes a point.
    /// </summary>
    public void PreciseStep(LocalModel spare, Span<double> step)
    {
        problem.Differentiate(X, spare.rotated, spare.qr.Matrix);
        for (int j = 0; j < n; j++)
        {
            work[j] = scales[j] > 0 ? Vectors.PreciseDot(spare.qr.Matrix.Column(j), spare.rotated) / scales[j] : 0;
        }

        Combine(work, Svd.V, 0, step);
    }

    /// <summary>The fall in cost that the linear model expects of a step.</summary>
    public double ExpectedGain(ReadOnlySpan<double> step)
    {
        Image(step);
        return -2 * Vectors.Dot(work, rotated.AsSpan(0, n)) - Vectors.SumOfSquares(work);
    }

    /// <summary>The gradient at a point, in the coordinates that make JᵀJ the identity here.</summary>
    public double[] WhitenedGradient(LocalModel point) => Whiten([.. Enumerable.Range(0, n).Select(point.Gradient)]);

    /// <summary>The Gauss-Newton step for a gradient in those coordinates.</summary>
    public double[] StepAgainst(double[] whitened) => Unwhiten(Array.ConvertAll(whitened, entry => -entry));

    /// <summary>Any gradient g in those coordinates: Σ⁻¹VᵀD⁻¹ g.</summary>
    public double[] Whiten(ReadOnlySpan<double> gradient)
    {
        gradient.CopyTo(work);
        Unscale(work);
        return Whitened(work, Svd.V);
    }

    /// <summary>A step in those coordinates, in the parameters' own units.</summary>
    public double[] Unwhiten(ReadOnlySpan<double> whitened)
    {
        var step = new double[n];
        for (int k = 0; k < n; k++)
        {
            Vectors.AddScaled(step, Svd.Values[k] > threshold ? whitened[k] / Svd.Values[k] : 0, Svd.V.Column(k));
        }

        Unscale(step);
        return step;
    }

    /// <summary>The part of a vector of residuals that the parameters can reach, in those coordinates.</summary>
    public double[] Tangent(ReadOnlySpan<double> residuals)
    {
        double[] turned = [.. residuals];
        qr.ApplyTranspose(turned);
        return Whitened(turned.AsSpan(0, n), Svd.ScaledU);
    }

    /// <summary>That part of r itself. Its length is <see cref="Offset"/>.</summary>
    public double[] RemovablePart() => Whitened(rotated.AsSpan(0, n), Svd.ScaledU);

    /// <summary>1/σₖ², by which damping counts along one of those coordinates; 0 for one that is lost.</summary>
    public double InverseSquare(int k) => Svd.Values[k] > threshold ? 1 / (Svd.Values[k] * Svd.Values[k]) : 0;

    /// <summary>J s.</summary>
    public double[] ChangeOfResiduals(ReadOnlySpan<double> step)
    {
        Image(step);
        var change = new double[rotated.Length];
        work.CopyTo(change, 0);
        qr.Apply(change);
        return change;
    }

    /// <summary>Half the derivative of the cost along a step: rᵀJ s.</summary>
    public double Slope(ReadOnlySpan<double> step)
    {
        Image(step);
        return Vectors.Dot(work, rotated.AsSpan(0, n));
    }

    /// <summary>
    /// The directions, in the parameters' own units, in which the moving parameters change no residual to first order.
    /// </summary>
    public IEnumerable<double[]> FlatDirections()
    {
        for (int k = 0; k < n && Rank < n; k++)
        {
            if (Svd.Values[k] <= threshold && (scales[k] > 0 || qr.ColumnNorms[k] == 0))
            {
                yield return [.. Enumerable.Range(0, n).Select(j => Svd.V[j, k] / (scales[j] > 0 ? scales[j] : 1))];
            }
        }
    }

    private bool PointsOut(int j, double direction) =>
        direction < 0 ? X[j] <= problem.Lower[j] : direction > 0 && X[j] >= problem.Upper[j];

    // With the rank beyond doubt, the offset and an undamped step follow from R alone.
    private void Refactor(bool quick = false)
    {
        isSvdDue =
            defersSvd
            && Triangular.ConditionBound(qr.R, scales, work) * RankTolerance.Of(problem.DerivativeError)
                < SafeRankMargin;
        if (isSvdDue)
        {
            Rank = n;
            Offset = Vectors.Norm(rotated.AsSpan(0, n));
            return;
        }

        FactorSvd(quick);
    }

    private void FactorSvd(bool quick)
    {
        isSvdDue = false;
        svd.Factor(qr.R, scales, quick);
        threshold = Math.Max(svd.Largest * RankTolerance.Of(problem.DerivativeError), 1e-100);
        double squares = 0;
        Rank = 0;
        for (int k = 0; k < n; k++)
        {
            components[k] = Vectors.Dot(svd.ScaledU.Column(k), rotated.AsSpan(0, n));
            if (svd.Values[k] > threshold)
            {
                squares += components[k] / svd.Values[k] * (components[k] / svd.Values[k]);
                Rank++;
            }
        }

        Offset = Math.Sqrt(squares);
    }

    private void Solve(ReadOnlySpan<double> right, double damping, Span<double> step)
    {
        if (isSvdDue && damping == 0)
        {
            right.CopyTo(step);
            Vectors.Scale(step, -1);
            Triangular.Solve(qr.R, step);
            return;
        }

        Combine(right, Svd.ScaledU, damping, step);
    }

    private double UndampedLength()
    {
        Step(damping: 0, work);
        Vectors.Multiply(work, scales);
        return Vectors.Norm(work);
    }

    // step = −D⁻¹ Σ vₖ (basisₖ · right)/(σₖ² + λ)
    private void Combine(ReadOnlySpan<double> right, ColumnMatrix basis, double damping, Span<double> step)
    {
        step.Clear();
        for (int k = 0; k < n; k++)
        {
            if (Svd.Values[k] > threshold)
            {
                Vectors.AddScaled(
                    step,
                    -Vectors.Dot(basis.Column(k), right) / (Svd.Values[k] * Svd.Values[k] + damping),
                    Svd.V.Column(k)
                );
            }
        }

        Unscale(step);
    }

    // Entry k is (basisₖ · vector)/σₖ.
    private double[] Whitened(ReadOnlySpan<double> vector, ColumnMatrix basis)
    {
        var whitened = new double[n];
        for (int k = 0; k < n; k++)
        {
            whitened[k] = Svd.Values[k] > threshold ? Vectors.Dot(basis.Column(k), vector) / Svd.Values[k] : 0;
        }

        return whitened;
    }

    private void Unscale(Span<double> vector)
    {
        for (int j = 0; j < n; j++)
        {
            vector[j] = scales[j] > 0 ? vector[j] / scales[j] : 0;
        }
    }

    // work = R s
    private void Image(ReadOnlySpan<double> step)
    {
        Array.Clear(work);
        for (int j = 0; j < n; j++)
        {
            Vectors.AddScaled(work, step[j], qr.R.Column(j));
        }
    }
}

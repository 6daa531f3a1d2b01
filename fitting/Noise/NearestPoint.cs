namespace Fitting.Noise;

/// <summary>
/// Orthogonal distance for one row: the true conditions u that minimise z² = r(u)²/σ² + Σ uₖ²/c², where r is the
/// residual, taken as a parabola along each uncertain condition. With the multiplier λ = r/σ², the minimum has
/// <code>
///   uₖ = −λ c² gₖ,    gₖ = bₖ/(1 + λ c² qₖ),    z = λ σ_eff,    σ_eff² = σ² + c² Σ gₖ²
/// </code>
/// where bₖ is the parabola's slope at the measured value, qₖ its curvature and gₖ its slope at u. That leaves one
/// equation, r(u(λ)) = λσ², which is monotonic between 0 and the first pole. Since u is a minimum, its own shift adds
/// nothing to the derivative: ∂z/∂θ = (∂r/∂θ)/σ_eff at u. On a line this is Deming's regression, and on a curve it is
/// ODRPACK's once the feet lie at u.
/// </summary>
/// <param name="Z">The signed distance, in standard deviations.</param>
/// <param name="EffectiveSigma">σ_eff.</param>
/// <param name="Spread">√Σ gₖ²: the residual's change for one stated error of the conditions.</param>
internal readonly record struct NearestPoint(double Z, double EffectiveSigma, double Spread)
{
    /// <param name="residuals">At the foot, then at the two further points of each axis.</param>
    /// <param name="position">Receives u.</param>
    public static NearestPoint Find(
        ReadOnlySpan<ConditionAxis> axes,
        ReadOnlySpan<double> residuals,
        double sigma,
        double c,
        Span<double> position
    )
    {
        Span<double> b = stackalloc double[axes.Length];
        Span<double> q = stackalloc double[axes.Length];
        double measured = residuals[0];
        for (int k = 0; k < axes.Length; k++)
        {
            (double slope, q[k]) = axes[k]
                .Parabola(residuals[2 * k + 1] - residuals[0], residuals[2 * k + 2] - residuals[0]);
            double foot = axes[k].Foot;
            measured += foot * (q[k] * foot / 2 - slope);

            // A row on the parabola's axis has two nearest points. The least tilt chooses one.
            b[k] = slope - q[k] * foot;
            b[k] = Math.CopySign(Math.Max(Math.Abs(b[k]), 1e-7 * Math.Abs(q[k]) * c), b[k]);
        }

        double lambda = Multiplier(measured, b, q, sigma * sigma, c * c);
        double squares = 0;
        for (int k = 0; k < axes.Length; k++)
        {
            double g = b[k] / (1 + lambda * c * c * q[k]);
            position[k] = axes[k].IsHeld ? axes[k].Foot : -lambda * c * c * g;
            squares += g * g;
        }

        double effective = Math.Sqrt(sigma * sigma + c * c * squares);
        return new(lambda * effective, effective, Math.Sqrt(squares));
    }

    /// <summary>The weights with which the residuals at the foot and the further points add up to r(u).</summary>
    public static void Weights(ReadOnlySpan<ConditionAxis> axes, ReadOnlySpan<double> position, Span<double> weights)
    {
        static double Rise((double Slope, double Curvature) parabola, double d) =>
            d * (parabola.Slope + parabola.Curvature * d / 2);

        weights[0] = 1;
        for (int k = 0; k < axes.Length; k++)
        {
            double distance = position[k] - axes[k].Foot;
            weights[2 * k + 1] = Rise(axes[k].Parabola(1, 0), distance);
            weights[2 * k + 2] = Rise(axes[k].Parabola(0, 1), distance);
            weights[0] -= weights[2 * k + 1] + weights[2 * k + 2];
        }
    }

    // Newton's method from the answer for a plane, with bisection wherever a step would leave the bracket.
    private static double Multiplier(
        double measured,
        ReadOnlySpan<double> b,
        ReadOnlySpan<double> q,
        double variance,
        double c2
    )
    {
        if (measured == 0 || !double.IsFinite(measured))
        {
            return measured == 0 ? 0 : double.NaN;
        }

        // By symmetry the residual is taken as positive, and λ with it.
        int sign = Math.Sign(measured);
        double low = 0;
        double high = Math.Abs(measured) / variance;
        for (int k = 0; k < q.Length; k++)
        {
            high = sign * q[k] < 0 ? Math.Min(high, -1 / (c2 * sign * q[k])) : high;
        }

        double lambda = 0;
        for (int iteration = 0; iteration < 200; iteration++)
        {
            double excess = Math.Abs(measured) - lambda * variance;
            double fall = variance;
            for (int k = 0; k < q.Length; k++)
            {
                double bend = 1 + lambda * c2 * sign * q[k];
                excess -= lambda * c2 * b[k] * b[k] * (1 + bend) / (2 * bend * bend);
                fall += c2 * b[k] * b[k] / (bend * bend * bend);
            }

            double next = lambda + excess / fall;
            if (Math.Abs(next - lambda) <= 1e-15 * next || double.IsNaN(next))
            {
                return sign * next;
            }

            low = excess > 0 ? lambda : low;
            high = excess > 0 ? high : lambda;
            lambda = next > low && next < high ? next : (low + high) / 2;
            if (high - low <= 1e-15 * high)
            {
                break;
            }
        }

        return sign * lambda;
    }
}

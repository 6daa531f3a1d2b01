namespace Fitting.Models.Fluids;

/// <summary>
/// A reduced Helmholtz energy φ(δ, τ) with its derivatives, each times the matching powers of δ and τ: D = δφ_δ, DT =
/// δτφ_δτ.
/// </summary>
internal readonly record struct Helmholtz(double F, double D, double DD, double T, double TT, double DT)
{
    public static Helmholtz operator +(Helmholtz a, Helmholtz b) =>
        new(a.F + b.F, a.D + b.D, a.DD + b.DD, a.T + b.T, a.TT + b.TT, a.DT + b.DT);

    public static Helmholtz operator *(double k, Helmholtz a) =>
        new(k * a.F, k * a.D, k * a.DD, k * a.T, k * a.TT, k * a.DT);

    /// <summary>(∂P/∂ρ)/RT, for a residual energy.</summary>
    public double Stiffness => 1 + 2 * D + DD;

    /// <summary>
    /// A term v, from u = δ ∂ln v/∂δ, w = τ ∂ln v/∂τ and the second derivatives of ln v, scaled likewise.
    /// </summary>
    public static Helmholtz FromLogarithm(double v, double u, double uu, double w, double ww, double uw) =>
        new(v, v * u, v * (u * u + uu), v * w, v * (w * w + ww), v * (u * w + uw));
}

/// <summary>
/// The residual Helmholtz energy of a multiparameter equation of state: a sum of terms in reduced density δ and inverse
/// temperature τ.
/// </summary>
internal sealed class HelmholtzResidual(params HelmholtzResidual.Term[] terms)
{
    public Helmholtz At(double delta, double tau)
    {
        Helmholtz sum = default;
        double lnDelta = Math.Log(delta),
            lnTau = Math.Log(tau);
        foreach (Term term in terms)
        {
            sum += term.At(delta, tau, lnDelta, lnTau);
        }

        return sum;
    }

    /// <summary>The coefficients of the terms of one kind, each in the order of its constructor.</summary>
    public double[][] Coefficients<TKind>()
        where TKind : Term => [.. terms.OfType<TKind>().Select(term => term.Coefficients)];

    internal abstract class Term
    {
        public abstract double[] Coefficients { get; }

        public abstract Helmholtz At(double delta, double tau, double lnDelta, double lnTau);
    }

    /// <summary>n δ^d τ^t, times exp(−δ^c) unless c is 0.</summary>
    internal sealed class Power(double n, double d, double t, int c = 0) : Term
    {
        public override double[] Coefficients => [n, d, t, c];

        public override Helmholtz At(double delta, double tau, double lnDelta, double lnTau)
        {
            double power = c == 0 ? 0 : 1;
            for (int k = 0; k < c; k++)
            {
                power *= delta;
            }

            return Helmholtz.FromLogarithm(
                n * Math.Exp(d * lnDelta + t * lnTau - power),
                d - c * power,
                -d - c * (c - 1) * power,
                t,
                -t,
                0
            );
        }
    }

    /// <summary>n δ^d τ^t exp(−α(δ − ε)² − β(τ − γ)²).</summary>
    internal sealed class Gaussian(
        double n,
        double d,
        double t,
        double alpha,
        double beta,
        double gamma,
        double epsilon
    ) : Term
    {
        public override double[] Coefficients => [n, d, t, alpha, beta, gamma, epsilon];

        public override Helmholtz At(double delta, double tau, double lnDelta, double lnTau)
        {
            double e = delta - epsilon,
                g = tau - gamma;
            double v = n * Math.Exp(d * lnDelta + t * lnTau - alpha * e * e - beta * g * g);
            return Helmholtz.FromLogarithm(
                v,
                d - 2 * alpha * e * delta,
                -d - 2 * alpha * delta * delta,
                t - 2 * beta * g * tau,
                -t - 2 * beta * tau * tau,
                0
            );
        }
    }

    /// <summary>n Δ^b δ exp(−C s − D(τ − 1)²) with s = (δ − 1)², Δ = θ² + B s^a and θ = 1 − τ + A s^(1/2β).</summary>
    internal sealed class Critical(
        double n,
        double a,
        double b,
        double beta,
        double bigA,
        double bigB,
        double bigC,
        double bigD
    ) : Term
    {
        public override double[] Coefficients => [n, a, b, beta, bigA, bigB, bigC, bigD];

        public override Helmholtz At(double delta, double tau, double lnDelta, double lnTau)
        {
            double e = Math.CopySign(Math.Max(Math.Abs(delta - 1), 1e-10), delta - 1),
                s = e * e,
                m = 1 / (2 * beta);
            double decay = -bigC * s - bigD * (tau - 1) * (tau - 1);
            if (decay < -80)
            {
                return default;
            }

            double sm = bigA * Math.Pow(s, m - 1),
                sa = bigB * Math.Pow(s, a - 1);
            double theta = 1 - tau + sm * s,
                thetaD = 2 * m * e * sm,
                distance = theta * theta + sa * s;
            double d = (2 * theta * thetaD + 2 * a * e * sa) / distance,
                t = -2 * theta / distance;
            double dd = (2 * thetaD * thetaD + 4 * theta * m * (2 * m - 1) * sm + 2 * a * (2 * a - 1) * sa) / distance;
            return Helmholtz.FromLogarithm(
                n * Math.Pow(distance, b) * delta * Math.Exp(decay),
                1 + delta * (b * d - 2 * bigC * e),
                -1 + delta * delta * (b * (dd - d * d) - 2 * bigC),
                tau * (b * t - 2 * bigD * (tau - 1)),
                tau * tau * (b * (2 / distance - t * t) - 2 * bigD),
                delta * tau * b * (-2 * thetaD / distance - d * t)
            );
        }
    }
}

using Fitting.Numerics;
using MathNet.Numerics.Distributions;

namespace Fitting.Objectives;

/// <summary>The shape of the cost ρ(z) of a residual of z standard deviations, with tuning constant k.</summary>
public enum LossKind
{
    /// <summary>z².</summary>
    Squared,

    /// <summary>z² up to k, then 2k|z| − k².</summary>
    Huber,

    /// <summary>2k²(√(1 + z²/k²) − 1).</summary>
    SoftL1,

    /// <summary>k² ln(1 + z²/k²).</summary>
    Cauchy,

    /// <summary>(k + 1) ln(1 + z²/k): the likelihood of Student's t with k degrees of freedom.</summary>
    Student,
}

/// <summary>How much a large residual counts.</summary>
public sealed record Loss(LossKind Kind)
{
    // With this c, 3z²/(c + z²) has the mean 1 for normal z: a measure of spread that a third of the rows cannot upset.
    private const double SpreadConstant = 1.0734240;

    /// <summary>Plain least squares.</summary>
    public static Loss Squared { get; } = new(LossKind.Squared);

    /// <summary>
    /// k, in standard deviations. The defaults keep 95 % of the efficiency of least squares on Gaussian noise.
    /// For Student's t it is the degrees of freedom, by default 4.
    /// </summary>
    public double Tuning { get; init; } =
        Kind switch
        {
            LossKind.Huber => 1.345,
            LossKind.SoftL1 => 1.287,
            LossKind.Cauchy => 2.385,
            LossKind.Student => 4,
            _ => 1,
        };

    /// <summary>Whether ρ is −2 ln of a distribution that the noise is meant to have.</summary>
    internal bool IsLikelihood => Kind is LossKind.Squared or LossKind.Student;

    internal bool IsConvex => Kind is not (LossKind.Cauchy or LossKind.Student);

    /// <summary>The degrees of freedom of the noise's tails; infinite if it is taken as normal.</summary>
    internal double TailFreedom => Kind == LossKind.Student ? Tuning : double.PositiveInfinity;

    /// <summary>
    /// How fast the mean of <see cref="Spread"/> grows with the logarithm of the variance of z, roughly.
    /// </summary>
    internal double SpreadCurvature =>
        Kind switch
        {
            LossKind.Squared => 1,
            LossKind.Student => Tuning / (Tuning + 3),
            _ => 0.55,
        };

    /// <summary>
    /// The variance of an estimate beside that of least squares at the same scale, Eψ²/(Eψ′)², and the mean curvature
    /// Eψ′. The noise is Student's for that loss, and normal for any other.
    /// </summary>
    internal (double Variance, double Curvature) Moments()
    {
        const double Step = 0.01;
        static double Mean(Func<double, double> function) =>
            Enumerable.Range(-800, 1601).Sum(k => function(k * Step) * Normal.PDF(0, 1, k * Step)) * Step;

        if (IsLikelihood)
        {
            double information = Kind == LossKind.Student ? (Tuning + 1) / (Tuning + 3) : 1;
            return (1 / information, information);
        }

        // By parts, E ψ′ = E zψ.
        double curvature = Mean(z => z * Influence(z));
        return (Mean(z => Math.Pow(Influence(z), 2)) / (curvature * curvature), curvature);
    }

    /// <summary>
    /// What stands for z² in the estimate of a scale. At the right scale its mean is <paramref name="rest"/>.
    /// </summary>
    /// <param name="rest">One less the row's leverage.</param>
    internal double Spread(double z, double rest)
    {
        double full = z * z / Math.Max(rest, 1e-9);
        return Kind switch
        {
            LossKind.Squared => z * z,
            LossKind.Student => z * z * (Tuning + 1) / (Tuning + full),
            _ => z * z * 3 / (SpreadConstant + full),
        };
    }

    /// <summary>The residual whose square is the cost of a row, and its slope by z. No loss reshapes a bound.</summary>
    /// <param name="side">+1 for a lower bound, −1 for an upper one and 0 for a point.</param>
    internal (double Residual, double Slope) Root(double z, int side)
    {
        if (side == 0)
        {
            return Root(z);
        }

        var (residual, slope) = Censoring.Root(side * z);
        return (residual, side * slope);
    }

    /// <summary>The residual whose square is ρ(z), and its slope.</summary>
    internal (double Residual, double Slope) Root(double z)
    {
        static double LogRatio(double u) => u < 1e-4 ? 1 - u / 2 + u * u / 3 - u * u * u / 4 : Math.Log(1 + u) / u;

        double u = Scaled(z);
        double shrinkage = Math.Sqrt(
            Kind switch
            {
                LossKind.Huber when u > 1 => (2 * Math.Sqrt(u) - 1) / u,
                LossKind.SoftL1 => 2 / (Math.Sqrt(1 + u) + 1),
                LossKind.Cauchy => LogRatio(u),
                LossKind.Student => (1 + 1 / Tuning) * LogRatio(u),
                _ => 1,
            }
        );
        return (z * shrinkage, Weight(z) / shrinkage);
    }

    /// <summary>ψ(z) = ρ′(z)/2: a row's pull on the fit.</summary>
    internal double Influence(double z) => z * Weight(z);

    /// <summary>ψ(z)/z: the share of its full weight that a row keeps.</summary>
    internal double Weight(double z)
    {
        double u = Scaled(z);
        return Kind switch
        {
            LossKind.Huber when u > 1 => 1 / Math.Sqrt(u),
            LossKind.SoftL1 => 1 / Math.Sqrt(1 + u),
            LossKind.Cauchy => 1 / (1 + u),
            LossKind.Student => (1 + 1 / Tuning) / (1 + u),
            _ => 1,
        };
    }

    /// <summary>ψ′(z).</summary>
    internal double Curvature(double z)
    {
        double u = Scaled(z);
        return Kind switch
        {
            LossKind.Huber when u > 1 => 0,
            LossKind.SoftL1 => Math.Pow(1 + u, -1.5),
            LossKind.Cauchy => (1 - u) / ((1 + u) * (1 + u)),
            LossKind.Student => (1 + 1 / Tuning) * (1 - u) / ((1 + u) * (1 + u)),
            _ => 1,
        };
    }

    private double Scaled(double z) => z * z / (Kind == LossKind.Student ? Tuning : Tuning * Tuning);
}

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
    /// <summary>Plain least squares.</summary>
    public static Loss Squared { get; } = new(LossKind.Squared);

    /// <summary>
    /// k, in standard deviations. The defaults keep 95 % of the efficiency of least squares on Gaussian noise.
    /// </summary>
    public double Tuning { get; init; } =
        Kind switch
        {
            LossKind.Huber => 1.345,
            LossKind.SoftL1 => 1.287,
            LossKind.Cauchy => 2.385,
            _ => 1,
        };

    /// <summary>The residual whose square is ρ(z), and its slope.</summary>
    internal (double Residual, double Slope) Root(double z)
    {
        double u = z * z / (Tuning * Tuning);
        double shrinkage = Math.Sqrt(
            Kind switch
            {
                LossKind.Huber when u > 1 => (2 * Math.Sqrt(u) - 1) / u,
                LossKind.SoftL1 => 2 / (Math.Sqrt(1 + u) + 1),
                LossKind.Cauchy => u < 1e-4 ? 1 - u / 2 + u * u / 3 - u * u * u / 4 : Math.Log(1 + u) / u,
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
        double u = z * z / (Tuning * Tuning);
        return Kind switch
        {
            LossKind.Huber when u > 1 => 1 / Math.Sqrt(u),
            LossKind.SoftL1 => 1 / Math.Sqrt(1 + u),
            LossKind.Cauchy => 1 / (1 + u),
            _ => 1,
        };
    }

    /// <summary>ψ′(z).</summary>
    internal double Curvature(double z)
    {
        double u = z * z / (Tuning * Tuning);
        return Kind switch
        {
            LossKind.Huber when u > 1 => 0,
            LossKind.SoftL1 => Math.Pow(1 + u, -1.5),
            LossKind.Cauchy => (1 - u) / ((1 + u) * (1 + u)),
            _ => 1,
        };
    }
}

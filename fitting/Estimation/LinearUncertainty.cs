using Fitting.LinearAlgebra;
using Fitting.Noise;
using Fitting.Numerics;
using Fitting.Optimizers;
using Fitting.Prediction;
using Fitting.Problems;

namespace Fitting.Estimation;

/// <summary>
/// The covariance at an optimum. It has two independent parts:
/// <list type="bullet">
/// <item>
/// The rows' own, L Lᵀ. Where weights emphasise some groups over others, the estimate is not the most precise one, and
/// its covariance is the sandwich L (Uᵀ E U) Lᵀ, with E the emphasis of each row.
/// </item>
/// <item>
/// That of the parameters kept from an earlier fit. When they err by δ, the free ones make up for it by
/// −(JᵀJ)⁻¹Jᵀ J_kept δ, so the two err together, and a prediction among this fit's rows hardly feels δ at all.
/// </item>
/// </list>
/// </summary>
internal sealed class LinearUncertainty
{
    private readonly PreparedFit fit;
    private readonly NoiseModel noise;
    private readonly bool hasPriors;

    public LinearUncertainty(Objective objective, Optimum optimum)
    {
        fit = objective.Fit;
        noise = objective.Noise;
        hasPriors = objective.ResidualCount > objective.RowCount;
        Information = new(objective, optimum);
        Rows = new(
            noise,
            objective.Sample,
            fit.Problem.Loss,
            Information.Residuals,
            Information.Worth,
            Information.Leverages
        );
        if (Rows.Precisions.ContainsAnyExcept(1))
        {
            Information = new(objective, optimum, Rows.Precisions);
        }

        OwnRoot = noise.HasEmphasis ? Sandwich() : Information.Root;
        Inherited = Inherit(objective, optimum);
        Obstacle = optimum switch
        {
            { Status: not FitStatus.Converged } => ErrorObstacle.NotConverged,
            { EdgeRows.Count: > 0 } => ErrorObstacle.AgainstJump,
            _ => Rows.Obstacle,
        };
    }

    public Information Information { get; }

    public RowPrecisions Rows { get; }

    /// <summary>Why there are no standard errors at all, or null.</summary>
    public ErrorObstacle? Obstacle { get; }

    /// <summary>The root of the rows' own part, by free parameter.</summary>
    public double[][] OwnRoot { get; }

    /// <summary>The inherited part, over all the model's parameters.</summary>
    public RootColumns Inherited { get; }

    /// <summary>
    /// A free parameter's row of the root of the whole covariance: the own part, then the inherited one.
    /// </summary>
    public double[] Root(int j) => [.. OwnRoot[j], .. Inherited.Row(fit.Free[j])];

    public bool HasError(int j) => Obstacle is null && Information.Identifiable[j];

    public double StandardError(int j) => Vectors.Norm(Root(j));

    public double OwnError(int j) => Vectors.Norm(OwnRoot[j]);

    public double InheritedError(int j) => Vectors.Norm(Inherited.Row(fit.Free[j]));

    /// <summary>The two-sided probability of so large an estimate if the parameter were 0.</summary>
    public double PValue(int j, double estimate) => Student.TwoSidedP(estimate / StandardError(j), Freedom(j));

    /// <summary>
    /// The degrees of freedom of an estimate: n − p in plain least squares, and infinite where noise is stated.
    /// </summary>
    public double Freedom(int j) =>
        InheritedError(j) > 0
            ? Student.Freedom(
                (Math.Pow(OwnError(j), 2), OwnFreedom(j)),
                (Math.Pow(InheritedError(j), 2), Inherited.Freedom)
            )
            : OwnFreedom(j);

    /// <summary>Those of its own part, to which each group and the priors contribute a variance.</summary>
    public double OwnFreedom(int j)
    {
        if (noise.Groups.Count == 1 && !hasPriors)
        {
            return Rows.Freedoms[0];
        }

        double[] sensitivity = Information.Sensitivity(j);
        double ofPriors = Vectors.SumOfSquares(sensitivity.AsSpan(fit.Calibration.Length));
        double Variance(NoiseGroup group) => group.Emphasis * group.Rows.Sum(i => sensitivity[i] * sensitivity[i]);

        return Student.Freedom([
            .. noise.Groups.Select(Variance).Zip(Rows.Freedoms),
            (ofPriors, double.PositiveInfinity),
        ]);
    }

    // With E^½U = QR, the root is L Rᵀ.
    private double[][] Sandwich()
    {
        int rank = Information.Rank;
        var qr = new HouseholderQr(Information.Residuals.Length, rank);
        double[] emphasisRoots = [.. Information.Worth.Select((_, i) => Math.Sqrt(noise.GroupOf(i).Emphasis))];
        for (int k = 0; k < rank; k++)
        {
            Information.LeftVector(k).CopyTo(qr.Matrix.Column(k));
            Vectors.Multiply(qr.Matrix.Column(k)[..emphasisRoots.Length], emphasisRoots);
        }

        qr.Factor();
        double[] TimesTransposedR(double[] row) =>
            [.. row.Select((_, a) => row.Select((entry, k) => entry * qr.R[a, k]).Sum())];
        return Array.ConvertAll(Information.Root, TimesTransposedR);
    }

    private RootColumns Inherit(Objective objective, Optimum optimum)
    {
        RootColumns kept = fit.BasisRoot?.Whole.Only(fit.KeptFromBasis) ?? RootColumns.None;
        int[] uncertain = kept.Moving;
        if (uncertain.Length == 0)
        {
            return RootColumns.None;
        }

        ColumnMatrix slopes = objective.Sensitivities(optimum.X, uncertain);
        return kept.WithResponses(fit.Free, [.. uncertain.Select((_, m) => Information.Response(slopes.Column(m)))]);
    }
}

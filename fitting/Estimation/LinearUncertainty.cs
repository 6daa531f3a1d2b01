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
    private readonly Range priors;
    private readonly Lazy<Information> ofCost;

    public LinearUncertainty(Objective objective, Optimum optimum)
    {
        fit = objective.Fit;
        noise = objective.Noise;
        priors = objective.Priors;
        Information = new(objective, optimum);
        Rows = new(
            noise,
            objective.Sample,
            fit.Problem.Loss,
            Information.Residuals,
            Information.Worth,
            Information.Leverages
        );
        if (Rows.Precisions.ContainsAnyExcept(1) || noise.PointPrecision != 1)
        {
            Information = new(objective, optimum, Rows.Precisions);
        }

        Sample sample = objective.Sample;
        ofCost = new(() =>
            Rows.Curvatures.SequenceEqual(Rows.Precisions)
                ? Information
                : new(new(fit, sample, noise), optimum, Rows.Curvatures)
        );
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

    /// <summary>The root that the curvature of the calibrated cost gives.</summary>
    public double[][] CostRoot => ofCost.Value.Root;

    /// <summary>The inherited part, over all the model's parameters.</summary>
    public RootColumns Inherited { get; }

    /// <summary>
    /// A free parameter's row of the root of the whole covariance: the own part, then the inherited one.
    /// </summary>
    public double[] Root(int j) => [.. OwnRoot[j], .. Inherited.Row(fit.Free[j])];

    public bool HasError(int j) => Obstacle is null && Information.Identifiable[j];

    public double StandardError(int j) => Vectors.Norm(Root(j));

    public double OwnError(int j) => Vectors.Norm(OwnRoot[j]);

    /// <summary>
    /// The error that the curvature of the calibrated cost would give. It differs from the true one under an emphasis,
    /// and where the weights are themselves estimates.
    /// </summary>
    public double CostError(int j) => Vectors.Norm(CostRoot[j]);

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

    /// <summary>Those of its own part, to which each group, the offsets and the priors contribute a variance.</summary>
    public double OwnFreedom(int j) => OwnFreedom(Information.Root[j]);

    /// <summary>Likewise for any combination of the parameters, given its row of the information's root.</summary>
    public double OwnFreedom(double[] rootRow)
    {
        if (noise.Groups.Count == 1 && !fit.HasPriors && noise.Studies is null)
        {
            return Rows.Freedoms[0];
        }

        double[] sensitivity = Information.Sensitivity(rootRow);
        double ofPriors = Vectors.SumOfSquares(sensitivity.AsSpan(priors));
        double[] within = Information.Projection?.WithinStudies(sensitivity) ?? sensitivity;
        double freedom = Student.Freedom([
            .. noise.Groups.Select((group, g) => PartOf(group, Rows.Freedoms[g], within)),
            .. PartsBetweenStudies(sensitivity),
            (ofPriors, double.PositiveInfinity),
        ]);
        return Student.FreedomOfWider(freedom, Math.Sqrt(InflationByTau(rootRow)));
    }

    // The weights of the studies rest on τ, whose error makes an estimate vary more than its standard error says. With
    // ω a study's weight, B its components and w the combination, Kenward and Roger's factor on the variance is
    // 1 + 2 var(τ²) (Σ ω² (B·w)² − |Σ ω B (B·w)|²)/|w|². It is 1 for the mean of a balanced table.
    private double InflationByTau(double[] rootRow)
    {
        double excess = 0;
        foreach (int k in noise.Studies?.EstimatedOffsets ?? [])
        {
            ObservableStudies observable = noise.Studies!.Observables[k];
            StudyMean[] means = Information.StudyMeans;
            var weighted = new double[means.Length];
            double information = 0;
            foreach (int s in observable.Units)
            {
                double weight = means[s].WeightAt(observable.OffsetSd);
                weighted[s] = weight * rootRow.Select((w, a) => w * Information.StudyComponents[a][s]).Sum();
                information += (1 - means[s].Leverage) * weight * weight / 2;
            }

            double absorbed = Information.StudyComponents.Sum(along => Math.Pow(Vectors.Dot(along, weighted), 2));
            excess += 2 * (Vectors.SumOfSquares(weighted) - absorbed) / information;
        }

        return 1 + excess / Vectors.SumOfSquares(rootRow);
    }

    // A group whose variance rests on a few studies' own scatters is known only as well as those are.
    private (double Variance, double Freedom) PartOf(NoiseGroup group, double freedom, double[] sensitivity)
    {
        double Variance(int[] rows) => rows.Sum(i => noise.Emphasis(i) * sensitivity[i] * sensitivity[i]);

        double variance = Variance(group.Rows);
        if (group is { HasStudyScatter: true, HasFreeLevel: true } && variance > 0)
        {
            int[] units = noise.Studies!.Find(group.Observable)!.Units;
            var parts = units.Select(s => (Variance(noise.Studies.Units[s].Rows), Rows.ScatterFreedoms[s]));
            freedom = Math.Min(freedom, Student.Freedom(parts));
        }

        return (variance, freedom);
    }

    private IEnumerable<(double Variance, double Freedom)> PartsBetweenStudies(double[] sensitivity)
    {
        if (noise.Studies is not { HasOffsets: true } studies)
        {
            yield break;
        }

        double[] between = Information.Projection!.BetweenStudies(sensitivity);
        foreach (ObservableStudies observable in studies.Observables.Where(observable => observable.HasOffsets))
        {
            double variance = observable.Units.Sum(s =>
                between[s] * between[s] * noise.Emphasis(studies.Units[s].Rows[0])
            );

            // Beside a stated τ, only the rows' share of a mean's variance is an estimate.
            double estimated = observable.MeanVariance / Math.Pow(observable.MeanSd, 2);
            yield return observable.Source == OffsetSource.Estimated
                ? (variance, OffsetEstimator.Freedom(observable, Information.StudyMeans))
                : (variance, Rows.Freedoms.Min() / (estimated * estimated));
        }
    }

    // With E^½U = QR, the root is L Rᵀ.
    private double[][] Sandwich()
    {
        int rank = Information.Rank;
        var qr = new HouseholderQr(Information.Residuals.Length, rank);
        double[] emphases =
        [
            .. Information.Worth.Select((_, i) => noise.Emphasis(i)),
            .. Information.Residuals[priors].Select(_ => 1.0),
            .. noise.Studies?.Units.Select(unit => unit.Rows.Max(noise.Emphasis)) ?? [],
        ];
        double[] emphasisRoots = Array.ConvertAll(emphases, Math.Sqrt);
        for (int k = 0; k < rank; k++)
        {
            Information.LeftVector(k).CopyTo(qr.Matrix.Column(k));
            Vectors.Multiply(qr.Matrix.Column(k), emphasisRoots);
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

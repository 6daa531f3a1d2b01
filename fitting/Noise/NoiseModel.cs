using Fitting.Data;
using Fitting.Modelling;
using Fitting.Objectives;
using Fitting.Problems;

namespace Fitting.Noise;

/// <summary>
/// What the standard deviation of each calibration row is. The optimiser, the covariance, the profile, the bootstrap,
/// the sampler and the bands all ask this, and none decides for itself. In residual units, for row i of group g,
/// <code>
///   σᵢ² = (λ_g sᵢ)²/wᵢ + cᵢ² Σₖ (∂rᵢ/∂xₖ · sᵢₖ)²
/// </code>
/// where λ is the group's level, s the stated sigma or 1, w the weight over the group's scale of weights, and sᵢₖ the
/// stated error of condition k. The factor c is λ/√w beside a stated sigma and 1/√w without one: relative sigmas are
/// relative in the conditions too. Where studies have their own scatter, the first term is (sᵢ² + σ_s²)/wᵢ, with sᵢ
/// the stated sigma or 0. The rows of a study may also share an offset; see <see cref="StudyNoise"/>.
/// </summary>
/// <remarks>
/// Within a group, a weight says how precise a row is. Between groups it cannot, since a level that is estimated would
/// absorb it. There the mean weight is an emphasis: it multiplies the group's cost, and leaves its noise as found.
/// The same holds between studies that have their own scatter.
/// </remarks>
internal sealed record NoiseModel
{
    private readonly int[] groupOf;
    private readonly double[] unitSigmas;
    private readonly double[] weightRoots;
    private readonly double[] emphases;

    // The stated sigmas to which a study's scatter is added; null if no study has its own.
    private readonly double[]? addedSigmas;

    private NoiseModel(
        PreparedFit fit,
        Sample sample,
        NoiseGroup[] groups,
        StudyNoise? studies,
        bool hasUncertainConditions
    )
    {
        Groups = groups;
        Studies = studies;
        HasUncertainConditions = hasUncertainConditions;
        groupOf = new int[fit.Calibration.Length];
        unitSigmas = new double[groupOf.Length];
        weightRoots = new double[groupOf.Length];
        Array.Fill(unitSigmas, 1);
        Array.Fill(weightRoots, 1);
        emphases = [.. unitSigmas];
        addedSigmas = groups.Any(group => group.HasStudyScatter) ? new double[groupOf.Length] : null;
        for (int g = 0; g < groups.Length; g++)
        {
            foreach (int i in groups[g].Rows)
            {
                Observation row = fit.Calibration[i];
                NoiseGroup group = groups[g];
                double? stated = row.Sigma is { } sigma ? Misfit.InResidualUnits(fit.Kinds[i], sigma, row.Value) : null;
                double scale = group.HasStudyScatter
                    ? studies!.Units[studies.UnitOfRow[i]].MeanWeight
                    : group.WeightScale;
                groupOf[i] = g;
                weightRoots[i] = Math.Sqrt(row.Weight / scale);
                emphases[i] = RoundedEmphasis(group.Emphasis * (scale / group.WeightScale));
                unitSigmas[i] = (group.HasStudyScatter ? 1 : stated ?? 1) / weightRoots[i];
                addedSigmas?[i] = (group.HasStudyScatter ? stated ?? 0 : 0) / weightRoots[i];
            }
        }

        bool needsScale =
            groups.Length > 1
            || fit.Problem.Loss.Kind != LossKind.Squared
            || fit.HasPriors
            || Array.Exists(sample.Rows, i => sample.Sides[i] != 0);
        MovesOptimum =
            hasUncertainConditions || studies is not null || (needsScale && groups.Any(group => group.HasFreeLevel));
        HasEmphasis = emphases.ContainsAnyExcept(1);
        HasCalibratedCost = studies is not null || fit.Anchor is not null || fit.Problem.Loss.Kind == LossKind.Student;
        var (variance, curvature) = HasCalibratedCost ? fit.Problem.Loss.Moments() : (1, 1);
        PointPrecision = 1 / variance;
        PointCost = fit.Problem.Loss.IsLikelihood ? 1 : 1 / (variance * curvature);
    }

    public IReadOnlyList<NoiseGroup> Groups { get; private init; }

    /// <summary>
    /// Where each row with uncertain conditions meets the model; null before a first fit, or without any.
    /// </summary>
    public ConditionErrors? Conditions { get; init; }

    /// <summary>Null without study effects.</summary>
    public StudyNoise? Studies { get; init; }

    public bool HasUncertainConditions { get; }

    /// <summary>
    /// Whether the cost of a point is on the scale of a likelihood from the start, as it must be to be weighed against
    /// offsets or an anchor. Otherwise a robust loss is put on that scale after the fit.
    /// </summary>
    public bool HasCalibratedCost { get; }

    /// <summary>The factor on the cost of a point that does that.</summary>
    public double PointCost { get; }

    /// <summary>The information that a point is then expected to have, beside one in least squares.</summary>
    public double PointPrecision { get; }

    /// <summary>
    /// Whether the optimum depends on this model's estimates. In plain least squares they only scale the cost.
    /// </summary>
    public bool MovesOptimum { get; }

    public bool HasEmphasis { get; }

    public bool HasNoScatter => Groups.All(group => group.HasNoScatter);

    /// <summary>The indices of the groups whose level is estimated.</summary>
    public int[] FreeLevels => [.. Enumerable.Range(0, Groups.Count).Where(g => Groups[g].HasFreeLevel)];

    /// <summary>Those of them that the likelihood determines, and that a sampler may therefore move.</summary>
    public int[] SampledLevels => Array.FindAll(FreeLevels, g => Groups[g].MidpointFreedom is null);

    /// <summary>The noise of a sample as its rows state it, with every level at 1.</summary>
    public static NoiseModel Of(PreparedFit fit, Sample sample)
    {
        Observation[] rows = fit.Calibration;
        int[] counted = sample.Rows;
        bool unitSigmas = !fit.Problem.ScaleCovariance && Array.TrueForAll(counted, i => rows[i].Sigma is null);
        bool uncertain =
            fit.Problem.ErrorsInVariables && Array.Exists(counted, i => ConditionAxis.Of(rows[i]).Length > 0);
        var studies = StudyNoise.Of(fit, sample);
        bool HasScatter(string? observable) => studies?.Find(observable)?.HasScatter == true;
        bool IsEstimated(Observation row) => (row.Sigma is null && !unitSigmas) || HasScatter(row.Observable);
        double MeanWeight((string? Observable, int[] Rows) group) =>
            HasScatter(group.Observable)
                ? studies!.Find(group.Observable)!.Units.Max(s => studies.Units[s].MeanWeight)
                : Array.ConvertAll(group.Rows, i => rows[i].Weight).Average();

        var members = Members(counted, i => IsEstimated(rows[i]) ? rows[i].Observable : null);
        double[] meanWeights = [.. members.Select(MeanWeight)];
        bool alone = members.Count == 1;
        bool offsetsTakeAll = studies?.Observables[0] is { HasOffsets: true, HasReplicates: false };
        NoiseSource scaled = offsetsTakeAll ? NoiseSource.StatedForLackOfRows : NoiseSource.Scaled;
        NoiseGroup Group((string? Observable, int[] Rows) group, int g)
        {
            // Beside rows whose noise is estimated, stated sigmas are what fixes the balance, and are taken as they
            // are.
            NoiseSource stated = alone && fit.Problem.ScaleCovariance ? scaled : NoiseSource.Stated;
            NoiseSource source = group.Observable is null ? stated : NoiseSource.Estimated;
            bool hasScatter = HasScatter(group.Observable);
            bool weightsAreRelative = !alone || hasScatter || (uncertain && source == NoiseSource.Estimated);
            return new(
                group.Observable,
                group.Rows,
                source,
                weightsAreRelative ? meanWeights[g] : 1,
                RoundedEmphasis(meanWeights[g] / meanWeights.Max())
            )
            {
                HasStudyScatter = hasScatter,
            };
        }

        return new(fit, sample, [.. members.Select(Group)], studies, uncertain);
    }

    public NoiseGroup GroupOf(int row) => Groups[groupOf[row]];

    /// <summary>The factor on a row's cost, at most 1.</summary>
    public double Emphasis(int row) => emphases[row];

    /// <summary>The factor on the cost of a study's offset.</summary>
    public double StudyWeight(StudyUnit unit, Sample sample) =>
        unit.Rows.Max(Emphasis) * (sample.CountsStudies ? sample.Counts[unit.Rows[0]] : 1);

    /// <summary>A row's standard deviation at a level of 1, without its conditions.</summary>
    public double UnitSigma(int row) => unitSigmas[row];

    /// <summary>The standard deviation of a row's measured value, in residual units.</summary>
    public double OwnSigma(int row)
    {
        double ofLevel = LevelSigma(row);
        return addedSigmas?[row] is > 0 and double added ? Math.Sqrt(ofLevel * ofLevel + added * added) : ofLevel;
    }

    /// <summary>The part of a row's standard deviation that an estimated level is added to.</summary>
    public double FixedSigma(int row) => double.Hypot(addedSigmas?[row] ?? 0, ConditionSigma(row));

    /// <summary>c: the factor on the stated errors of a row's conditions.</summary>
    public double ConditionFactor(int row) => (GroupOf(row).StatesSigmas ? GroupOf(row).Level : 1) / weightRoots[row];

    /// <summary>The standard deviation that its conditions give a row, in residual units.</summary>
    public double ConditionSigma(int row) => Conditions is null ? 0 : ConditionFactor(row) * Conditions.Spreads[row];

    /// <summary>A row's whole standard deviation, in residual units.</summary>
    public double Sigma(int row) =>
        Conditions is null ? OwnSigma(row) : double.Hypot(OwnSigma(row), ConditionSigma(row));

    /// <summary>The share of a row's variance that grows with the square of its group's level.</summary>
    public double LevelShare(int row)
    {
        if ((Conditions is null && addedSigmas is null) || GroupOf(row).StatesSigmas)
        {
            return 1;
        }

        double share = LevelSigma(row) / Sigma(row);
        return Math.Max(1e-300, share * share);
    }

    public NoiseModel WithGroup(int g, NoiseGroup group) =>
        this with
        {
            Groups = [.. Groups.Select((old, k) => k == g ? group : old)],
        };

    public NoiseModel WithLevel(int g, double level) => WithGroup(g, Groups[g] with { Level = level });

    public NoiseModel WithOffsetSd(int observable, double tau) =>
        this with
        {
            Studies = Studies!.WithObservable(observable, Studies.Observables[observable] with { OffsetSd = tau }),
        };

    public NoiseModel WithScatterRatios(double[] ratios) =>
        this with
        {
            Studies = Studies! with { ScatterRatios = ratios },
        };

    /// <summary>
    /// The largest relative change of the standard deviation of a row or of a study's mean, or move of a row's
    /// conditions, since another.
    /// </summary>
    public double ChangeSince(NoiseModel earlier)
    {
        double change = Conditions?.LargestMove ?? 0;
        foreach (int i in Groups.SelectMany(group => group.Rows))
        {
            change = Math.Max(change, Math.Abs(Sigma(i) / earlier.Sigma(i) - 1));
        }

        foreach (var (now, then) in Studies?.Observables.Zip(earlier.Studies!.Observables) ?? [])
        {
            change = Math.Max(change, now.HasOffsets || then.HasOffsets ? Math.Abs(now.MeanSd / then.MeanSd - 1) : 0);
        }

        return change;
    }

    private static double RoundedEmphasis(double emphasis) => emphasis > 1 - 1e-12 ? 1 : emphasis;

    private double LevelSigma(int row)
    {
        NoiseGroup group = GroupOf(row);
        bool hasOwn = group.HasStudyScatter && Studies!.UnitOfRow[row] >= 0;
        return group.Level * unitSigmas[row] * (hasOwn ? Studies!.ScatterRatios[Studies.UnitOfRow[row]] : 1);
    }

    // Most fits have one group, and are spared the hashing.
    private static List<(string? Observable, int[] Rows)> Members(int[] rows, Func<int, string?> key)
    {
        string? first = key(rows[0]);
        return Array.TrueForAll(rows, i => key(i) == first)
            ? [(first, rows)]
            : [.. rows.GroupBy(key).Select(group => (group.Key, group.ToArray()))];
    }
}

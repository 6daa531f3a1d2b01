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
/// relative in the conditions too.
/// </summary>
/// <remarks>
/// Within a group, a weight says how precise a row is. Between groups it cannot, since a level that is estimated would
/// absorb it. There the mean weight is an emphasis: it multiplies the group's cost, and leaves its noise as found.
/// </remarks>
internal sealed record NoiseModel
{
    private readonly int[] groupOf;
    private readonly double[] unitSigmas;
    private readonly double[] weightRoots;

    private NoiseModel(PreparedFit fit, Sample sample, NoiseGroup[] groups, bool hasUncertainConditions)
    {
        Groups = groups;
        HasUncertainConditions = hasUncertainConditions;
        groupOf = new int[fit.Calibration.Length];
        unitSigmas = new double[groupOf.Length];
        weightRoots = new double[groupOf.Length];
        Array.Fill(unitSigmas, 1);
        Array.Fill(weightRoots, 1);
        for (int g = 0; g < groups.Length; g++)
        {
            foreach (int i in groups[g].Rows)
            {
                Observation row = fit.Calibration[i];
                double stated = row.Sigma is { } sigma ? Misfit.InResidualUnits(fit.Kinds[i], sigma, row.Value) : 1;
                groupOf[i] = g;
                weightRoots[i] = Math.Sqrt(row.Weight / groups[g].WeightScale);
                unitSigmas[i] = stated / weightRoots[i];
            }
        }

        bool needsScale =
            groups.Length > 1
            || fit.Problem.Loss.Kind != LossKind.Squared
            || fit.Free.Any(k => fit.Parameters[k].Prior is not null)
            || Array.Exists(sample.Rows, i => sample.Sides[i] != 0);
        MovesOptimum = hasUncertainConditions || (needsScale && groups.Any(group => group.HasFreeLevel));
    }

    public IReadOnlyList<NoiseGroup> Groups { get; private init; }

    /// <summary>
    /// Where each row with uncertain conditions meets the model; null before a first fit, or without any.
    /// </summary>
    public ConditionErrors? Conditions { get; init; }

    public bool HasUncertainConditions { get; }

    /// <summary>
    /// Whether the optimum depends on this model's estimates. In plain least squares they only scale the cost.
    /// </summary>
    public bool MovesOptimum { get; }

    public bool HasEmphasis => Groups.Any(group => group.Emphasis < 1);

    public bool HasNoScatter => Groups.All(group => group.HasNoScatter);

    /// <summary>The indices of the groups whose level is estimated.</summary>
    public int[] FreeLevels => [.. Enumerable.Range(0, Groups.Count).Where(g => Groups[g].HasFreeLevel)];

    /// <summary>The noise of a sample as its rows state it, with every level at 1.</summary>
    public static NoiseModel Of(PreparedFit fit, Sample sample)
    {
        Observation[] rows = fit.Calibration;
        int[] counted = sample.Rows;
        bool unitSigmas = !fit.Problem.ScaleCovariance && Array.TrueForAll(counted, i => rows[i].Sigma is null);
        bool uncertain =
            fit.Problem.ErrorsInVariables && Array.Exists(counted, i => ConditionAxis.Of(rows[i]).Length > 0);
        var members = Members(counted, i => rows[i].Sigma is null && !unitSigmas ? rows[i].Observable : null);
        double[] meanWeights =
        [
            .. members.Select(group => Array.ConvertAll(group.Rows, i => rows[i].Weight).Average()),
        ];
        bool alone = members.Count == 1;
        NoiseGroup Group((string? Observable, int[] Rows) group, int g)
        {
            // Beside rows whose noise is estimated, stated sigmas are what fixes the balance, and are taken as they
            // are.
            NoiseSource stated = alone && fit.Problem.ScaleCovariance ? NoiseSource.Scaled : NoiseSource.Stated;
            NoiseSource source = group.Observable is null ? stated : NoiseSource.Estimated;
            bool weightsAreRelative = !alone || (uncertain && source == NoiseSource.Estimated);
            double emphasis = meanWeights[g] / meanWeights.Max();
            return new(
                group.Observable,
                group.Rows,
                source,
                weightsAreRelative ? meanWeights[g] : 1,
                emphasis > 1 - 1e-12 ? 1 : emphasis
            );
        }

        return new(fit, sample, [.. members.Select(Group)], uncertain);
    }

    public NoiseGroup GroupOf(int row) => Groups[groupOf[row]];

    /// <summary>A row's standard deviation at a level of 1, without its conditions.</summary>
    public double UnitSigma(int row) => unitSigmas[row];

    /// <summary>The standard deviation of a row's measured value, in residual units.</summary>
    public double OwnSigma(int row) => GroupOf(row).Level * unitSigmas[row];

    /// <summary>c: the factor on the stated errors of a row's conditions.</summary>
    public double ConditionFactor(int row) => (GroupOf(row).StatesSigmas ? GroupOf(row).Level : 1) / weightRoots[row];

    /// <summary>The standard deviation that its conditions give a row, in residual units.</summary>
    public double ConditionSigma(int row) => Conditions is null ? 0 : ConditionFactor(row) * Conditions.Spreads[row];

    /// <summary>A row's whole standard deviation, in residual units.</summary>
    public double Sigma(int row) =>
        Conditions is null ? OwnSigma(row) : double.Hypot(OwnSigma(row), ConditionSigma(row));

    /// <summary>The share of a row's variance that grows with the square of its group's level.</summary>
    public double LevelShare(int row) =>
        Conditions is null || GroupOf(row).StatesSigmas ? 1 : Math.Max(1e-300, Math.Pow(OwnSigma(row) / Sigma(row), 2));

    public NoiseModel WithGroup(int g, NoiseGroup group) =>
        this with
        {
            Groups = [.. Groups.Select((old, k) => k == g ? group : old)],
        };

    public NoiseModel WithLevel(int g, double level) => WithGroup(g, Groups[g] with { Level = level });

    /// <summary>
    /// The largest relative change of a row's standard deviation, or move of its conditions, since another.
    /// </summary>
    public double ChangeSince(NoiseModel earlier)
    {
        double change = Conditions?.LargestMove ?? 0;
        foreach (int i in Groups.SelectMany(group => group.Rows))
        {
            change = Math.Max(change, Math.Abs(Sigma(i) / earlier.Sigma(i) - 1));
        }

        return change;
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

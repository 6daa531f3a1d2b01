using Fitting.Data;
using Fitting.Modelling;
using Fitting.Noise;
using Fitting.Numerics;
using Fitting.Prediction;
using Fitting.Problems;
using Fitting.Results;
using MathNet.Numerics.Statistics;

namespace Fitting.Estimation;

/// <summary>
/// What an estimate's noise model says about calibration rows that it has not seen. Each is taken as a run in a new
/// laboratory, with the sigma, the weight and the errors of conditions that it states.
/// </summary>
internal sealed class NewRowNoise
{
    private readonly Estimate estimate;
    private readonly PreparedFit fit;
    private readonly StudyEffectsSummary? effects;
    private readonly double[]? spreads;
    private readonly Dictionary<string, double> studyWeights;
    private readonly Dictionary<string, NormalMixture> scatters = [];
    private readonly Dictionary<(string Observable, double Factor, double Added), RunNoise> known = [];

    public NewRowNoise(Estimate estimate, int[] rows)
    {
        this.estimate = estimate;
        fit = estimate.Fit;
        effects = StudySummary.Of(estimate);
        studyWeights = fit
            .Calibration.GroupBy(row => row.Study, row => row.Weight)
            .ToDictionary(study => study.Key, study => study.Average());
        if (fit.Problem.ErrorsInVariables && rows.Any(i => ConditionAxis.Of(fit.Calibration[i]).Length > 0))
        {
            var all = Sample.All(fit);
            double[] parameters = fit.Expand(estimate.Optimum.X);
            spreads = new ConditionEstimator(fit, all, NoiseModel.Of(fit, all), parameters).Roughly().Spreads;
        }
    }

    /// <summary>Null if the estimate has no row of that observable.</summary>
    public RunNoise? Of(int index)
    {
        Observation row = fit.Calibration[index];
        double? stated = row.Sigma is { } sigma ? Misfit.InResidualUnits(fit.Kinds[index], sigma, row.Value) : null;
        double ofConditions = Math.Pow(spreads?[index] ?? 0, 2);
        var (g, group) = GroupFor(row);
        if (group is { HasStudyScatter: true })
        {
            double weight = row.Weight / studyWeights[row.Study];
            return Noise(row.Observable, g, 1 / weight, (Math.Pow(stated ?? 0, 2) + ofConditions) / weight);
        }

        if (group is null)
        {
            double own = stated ?? TypicalSigma(row.Observable);
            return double.IsFinite(own) ? Noise(row.Observable, -1, 0, own * own + ofConditions) : null;
        }

        double level = group.Level * group.Level;
        double variance = level * Math.Pow(stated ?? 1, 2) + (group.StatesSigmas ? level : 1) * ofConditions;
        return Noise(row.Observable, g, 0, variance * group.WeightScale / row.Weight);
    }

    // The group that the row would have joined, if the estimate has it.
    private (int Index, NoiseGroup? Group) GroupFor(Observation row)
    {
        bool Takes(NoiseGroup group) =>
            group.StatesSigmas
                ? (row.Sigma is null) == (fit.Calibration[group.Rows[0]].Sigma is null)
                : group.Observable == row.Observable && (group.HasStudyScatter || row.Sigma is null);

        return estimate
            .Noise.Groups.Index()
            .Where(entry => Takes(entry.Item))
            .OrderByDescending(entry => entry.Item.HasStudyScatter)
            .FirstOrDefault();
    }

    private double TypicalSigma(string observable) =>
        estimate
            .Sample.Rows.Where(i => fit.Calibration[i].Observable == observable)
            .Select(estimate.Noise.Sigma)
            .Median();

    // The variance is that of a new study's scatter times a factor, plus what is known.
    private RunNoise Noise(string observable, int group, double factor, double added)
    {
        if (!known.TryGetValue((observable, factor, added), out RunNoise? noise))
        {
            var own = effects?.All.FirstOrDefault(each => each.Observable == observable);
            NormalMixture scale =
                factor > 0
                    ? ScattersOf(own!).Map(variance => factor * variance + added)
                    : NormalMixture.Normal(Math.Sqrt(added));
            double freedom = group < 0 ? double.PositiveInfinity : estimate.Uncertainty.Rows.Freedoms[group];
            noise = known[(observable, factor, added)] = new(
                scale.WithTails(fit.Problem.Loss.TailFreedom),
                freedom,
                own
            );
        }

        return noise;
    }

    private NormalMixture ScattersOf(StudyEffectsSummary own) =>
        scatters.GetValueOrDefault(own.Observable) ?? (scatters[own.Observable] = RunNoise.Scatters(own));
}

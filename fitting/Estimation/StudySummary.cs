using Fitting.Noise;
using Fitting.Results;
using MathNet.Numerics.Statistics;

namespace Fitting.Estimation;

/// <summary>The study effects of an estimate, as a result stores them and as a band reads them.</summary>
internal static class StudySummary
{
    /// <summary>Null without study effects.</summary>
    public static StudyEffectsSummary? Of(Estimate estimate)
    {
        if (estimate.Noise.Studies is not { } studies)
        {
            return null;
        }

        StudyEffectsSummary[] each = Array.ConvertAll(studies.Observables, observable => Of(estimate, observable));
        return each[0] with { OtherObservables = each.Length > 1 ? each[1..] : null };
    }

    private static StudyEffectsSummary Of(Estimate estimate, ObservableStudies observable)
    {
        NoiseModel noise = estimate.Noise;
        StudyUnit[] units = noise.Studies!.Units;
        StudyMean[] means = estimate.Uncertainty.Information.StudyMeans;
        RowPrecisions precisions = estimate.Uncertainty.Rows;
        double tau = observable.OffsetSd;
        double Weight(int s) => means[s].WeightAt(tau) * noise.StudyWeight(units[s], estimate.Sample);
        double total = observable.Units.Sum(Weight);
        NoiseGroup first = noise.GroupOf(units[observable.Units[0]].Rows[0]);

        StudyEffect Effect(int s)
        {
            double typical = units[s].Rows.Select(noise.Sigma).Median();
            return new(
                units[s].Study,
                units[s].Rows.Length,
                Offset: observable.HasOffsets ? Finite.OrNull(0 - means[s].Offset) : null,
                OffsetStandardError: observable.HasOffsets ? Finite.OrNull(OffsetError(means[s], tau)) : null,
                Scatter: observable.HasScatter ? first.Level * noise.Studies.ScatterRatios[s] : typical,
                WeightShare: total > 0 ? Weight(s) / total : 0
            )
            {
                TypicalSigma = typical,
                ScatterDegreesOfFreedom = precisions.ScatterFreedoms[s] > 0 ? precisions.ScatterFreedoms[s] : null,
            };
        }

        bool Holds(NoiseGroup group) => group.Rows.Any(i => estimate.Fit.Calibration[i].Observable == observable.Name);

        return new(observable.Name, observable.HasOffsets ? tau : null, [.. observable.Units.Select(Effect)])
        {
            OffsetDegreesOfFreedom =
                observable.Source == OffsetSource.Estimated ? OffsetEstimator.Freedom(observable, means) : null,
            CommonScatter = observable.HasScatter ? first.Level : null,
            ScatterDegreesOfFreedom = Finite.OrNull(precisions.Freedoms.Where((_, g) => Holds(noise.Groups[g])).Min()),
        };
    }

    // The error of predicting the true offset, τ √(1 − b (1 − h)). Here b is the share of the study's mean residual
    // that the offset takes, and h the share that the parameters took before.
    private static double OffsetError(StudyMean mean, double tau) =>
        tau * Math.Sqrt(Math.Max(0, 1 - tau * tau * mean.WeightAt(tau) * (1 - mean.Leverage)));
}

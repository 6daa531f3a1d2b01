using Fitting.Estimation;
using Fitting.Noise;
using Fitting.Numerics;
using Fitting.Objectives;
using Fitting.Problems;
using Fitting.Running;
using Fitting.Uncertainty;

namespace Fitting.Analyses;

/// <summary>Draws the samples of a bootstrap.</summary>
/// <remarks>
/// Rows or residuals drawn one by one would miss what the rows of a study share. So in a fit with offsets the rows are
/// drawn within each study, and each study gets a new offset. Those follow a t distribution, which allows for the
/// error of τ in the parameters that rest on it, and in no others.
/// </remarks>
internal sealed class Resampler
{
    private readonly Estimate estimate;
    private readonly Resampling kind;
    private readonly Information information;
    private readonly StudyNoise? studies;

    // The sets of units within which each draw stays.
    private readonly int[][][] strata;
    private readonly double[] pool;

    public Resampler(Estimate estimate, Resampling kind)
    {
        this.estimate = estimate;
        this.kind = kind;
        information = estimate.Uncertainty.Information;
        var rows = estimate.Fit.Calibration;
        studies = kind != Resampling.Studies && estimate.Noise.Studies is { HasOffsets: true } own ? own : null;
        int[][] units = kind == Resampling.Studies ? ErrorUnits.Studies(rows) : ErrorUnits.Measurements(rows);
        strata = studies is null
            ? [units]
            : [.. units.GroupBy(unit => studies.UnitOfRow[unit[0]]).Select(stratum => stratum.ToArray())];
        pool = ResidualPool();
        Units = units.Length;
        double freedom = Units - (kind == Resampling.Studies ? 1 : information.Leverages.Sum());
        if (freedom >= 1 - 1e-6 && (kind != Resampling.Residuals || pool.Length >= 2))
        {
            // Replicates with offsets keep the studies' scatters, and so do not show their errors.
            double inflation = studies is null ? 1 : estimate.Uncertainty.Rows.ScatterInflation;
            Widening =
                Student.Widening(freedom) * Math.Sqrt(inflation * (kind == Resampling.Residuals ? 1 : Units / freedom));
        }
    }

    /// <summary>The number of rows or studies that are resampled.</summary>
    public int Units { get; }

    /// <summary>
    /// Percentile intervals are too narrow on few rows or studies, and are to be widened by this: the ratio of t to z,
    /// and the usual correction of a variance, √(n/(n − p)). Null if the units are too few to resample.
    /// </summary>
    public double? Widening { get; }

    public Sample Draw(RandomSequence random)
    {
        PreparedFit fit = estimate.Fit;
        double[]? offsets = studies is null ? null : NewOffsets(random);
        Sample sample =
            kind == Resampling.Residuals ? WithNewResiduals(offsets, random) : WithNewUnits(offsets, random);

        // A prior is an observation too; left alone, it would pin every replicate to the same value.
        return sample with
        {
            PriorShifts = Array.ConvertAll(fit.Parameters, p =>
                p is { IsFree: true, Prior: not null } ? random.Normal() : 0
            ),
            AnchorShifts = fit.Anchor?.Rows.Select(_ => random.Normal() / Widening!.Value).ToArray(),
        };
    }

    // The points' residuals, each restored to full size for its leverage, about their centre.
    private double[] ResidualPool()
    {
        double[] restored =
        [
            .. estimate
                .Sample.Rows.Where(i => estimate.Sample.Sides[i] == 0 && information.Leverages[i] < 1 - 1e-9)
                .Select(i => information.Residuals[i] / Math.Sqrt(1 - information.Leverages[i])),
        ];
        double centre = Centre(restored);
        return Array.ConvertAll(restored, residual => residual - centre);
    }

    // The value about which the residuals have no net pull under the fit's loss: in least squares, their mean.
    private double Centre(double[] residuals)
    {
        const int Reweightings = 30;
        Loss loss = estimate.Fit.Problem.Loss;
        double centre = 0;
        for (int k = 0; k < Reweightings && residuals.Length > 0; k++)
        {
            centre += residuals.Sum(z => loss.Influence(z - centre)) / residuals.Sum(z => loss.Weight(z - centre));
        }

        return centre;
    }

    // For each row. An offset makes up what the resampled rows leave of the variance of their study's mean.
    private double[] NewOffsets(RandomSequence random)
    {
        var offsets = new double[estimate.Sample.Counts.Length];
        foreach (ObservableStudies observable in studies!.Observables.Where(observable => observable.HasOffsets))
        {
            double stretch =
                observable.Source == OffsetSource.Estimated
                    ? Student.Stretch(OffsetEstimator.Freedom(observable, information.StudyMeans), random.Uniform())
                    : 1;
            foreach (int s in observable.Units)
            {
                int[] rows = studies.Units[s].Rows;
                double ofRows = 1 / information.StudyMeans[s].Precision;
                double wanted = Math.Pow(stretch / Widening!.Value, 2) * (Math.Pow(observable.OffsetSd, 2) + ofRows);
                double drawn = kind == Resampling.Residuals ? ofRows : ofRows * (rows.Length - 1) / rows.Length;
                double offset =
                    random.Normal() * (wanted > drawn && double.IsFinite(wanted) ? Math.Sqrt(wanted - drawn) : 0);
                Array.ForEach(rows, i => offsets[i] = offset);
            }
        }

        return offsets;
    }

    private Sample WithNewUnits(double[]? offsets, RandomSequence random)
    {
        var counts = new int[estimate.Sample.Counts.Length];
        foreach (int[][] units in strata)
        {
            for (int k = 0; k < units.Length; k++)
            {
                foreach (int row in units[random.Below(units.Length)])
                {
                    counts[row]++;
                }
            }
        }

        return estimate.Sample with
        {
            Counts = counts,
            Shifts = offsets,
            CountsStudies = kind == Resampling.Studies,
        };
    }

    // A point gets a new residual. A bound stays where it is, and the simulated run falls on one side of it.
    private Sample WithNewResiduals(double[]? offsets, RandomSequence random)
    {
        int[] sides = [.. estimate.Sample.Sides];
        var shifts = new double[sides.Length];
        for (int i = 0; i < sides.Length; i++)
        {
            double change = pool[random.Below(pool.Length)] - information.Residuals[i];
            if (studies?.UnitOfRow[i] is >= 0 and int s)
            {
                change += (offsets![i] - information.StudyMeans[s].Offset) / estimate.Noise.Sigma(i);
            }

            if (sides[i] == 0)
            {
                shifts[i] = change * estimate.Noise.Sigma(i);
            }
            else
            {
                sides[i] = change < 0 ? 1 : -1;
            }
        }

        return estimate.Sample with
        {
            Sides = sides,
            Shifts = shifts,
        };
    }
}

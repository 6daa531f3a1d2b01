using Fitting.Estimation;
using Fitting.Noise;
using Fitting.Numerics;
using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Problems;
using Fitting.Results;
using Fitting.Running;
using Fitting.Uncertainty;
using MathNet.Numerics.Statistics;

namespace Fitting.Analyses;

/// <summary>What a bootstrap found.</summary>
/// <param name="Summary">Null if the fit has too few units to resample. It has no draws if too few converged.</param>
/// <param name="Units">The number of rows or studies that were resampled.</param>
/// <param name="Intervals">By free parameter; null for one that has none.</param>
internal sealed record BootstrapOutcome(
    Resampling Resample,
    int Units,
    BootstrapSummary? Summary,
    IReadOnlyList<IReadOnlyList<double?>?> Intervals
);

/// <summary>
/// Refits resampled data from the optimum. Percentile intervals are too narrow on few rows or studies, so they are
/// widened about the estimate by the ratio of t to z and by the usual correction of a variance, √(n/(n − p)).
/// </summary>
/// <remarks>Replicates that fail are left out, which narrows the intervals if they were the extreme ones.</remarks>
internal sealed class Bootstrap(Estimate estimate, BootstrapOptions options)
{
    public const string Stage = "bootstrap";

    private const int LeastDraws = 10;

    private readonly Information information = estimate.Uncertainty.Information;
    private readonly int[][] units =
        options.Resample == Resampling.Studies
            ? ErrorUnits.Studies(estimate.Fit.Calibration)
            : ErrorUnits.Measurements(estimate.Fit.Calibration);

    private FitContext Context => estimate.Fit.Context;

    /// <summary>Null if the fit was interrupted.</summary>
    public BootstrapOutcome? Run()
    {
        bool ofResiduals = options.Resample == Resampling.Residuals;
        double freedom = units.Length - (options.Resample == Resampling.Studies ? 1 : information.Leverages.Sum());
        double[] pool = ResidualPool();
        if (freedom < 1 - 1e-6 || (ofResiduals && pool.Length < 2))
        {
            return new(options.Resample, units.Length, null, []);
        }

        double[] Replicate(int number)
        {
            var random = new RandomSequence(Context.Seed, Stage, number);
            Sample sample = ofResiduals ? WithNewResiduals(pool, random) : WithNewUnits(random);

            // A prior is an observation too; left alone, it would pin every replicate to the same value.
            double[] priorShifts = Array.ConvertAll(estimate.Fit.Parameters, p =>
                p is { IsFree: true, Prior: not null } ? random.Normal() : 0
            );
            return Estimator.Replicate(estimate, sample with { PriorShifts = priorShifts }).Pack();
        }

        double[]?[] replicates = Context.Map(Stage, options.Samples, () => Replicate);
        if (Context.Cancellation.IsCancellationRequested)
        {
            return null;
        }

        double widening = Student.Widening(freedom) * (ofResiduals ? 1 : Math.Sqrt(units.Length / freedom));
        return Summarise([.. replicates.Select(packed => Optimum.Unpack(packed!))], widening);
    }

    // The points' residuals, each restored to full size for its leverage, about their centre.
    private double[] ResidualPool()
    {
        double[] pool =
        [
            .. estimate
                .Sample.Rows.Where(i => estimate.Sample.Sides[i] == 0 && information.Leverages[i] < 1 - 1e-9)
                .Select(i => information.Residuals[i] / Math.Sqrt(1 - information.Leverages[i])),
        ];
        double centre = Centre(pool);
        return Array.ConvertAll(pool, residual => residual - centre);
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

    private Sample WithNewUnits(RandomSequence random)
    {
        var counts = new int[estimate.Sample.Counts.Length];
        for (int k = 0; k < units.Length; k++)
        {
            foreach (int row in units[random.Below(units.Length)])
            {
                counts[row]++;
            }
        }

        return estimate.Sample with
        {
            Counts = counts,
        };
    }

    // A point gets a new residual. A bound stays where it is, and the simulated run falls on one side of it.
    private Sample WithNewResiduals(double[] pool, RandomSequence random)
    {
        int[] sides = [.. estimate.Sample.Sides];
        var shifts = new double[sides.Length];
        for (int i = 0; i < sides.Length; i++)
        {
            double change = pool[random.Below(pool.Length)] - information.Residuals[i];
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

    private BootstrapOutcome Summarise(Optimum[] replicates, double widening)
    {
        var converged = replicates
            .Where(replicate => replicate.Status == FitStatus.Converged)
            .Select(replicate => replicate.X)
            .ToList();
        int failed = replicates.Length - converged.Count;
        IReadOnlyList<double[]> draws =
            converged.Count >= Math.Max(LeastDraws, failed) ? InheritedErrors.AddTo(converged, estimate, widening) : [];
        IReadOnlyList<double?>? Interval(int j)
        {
            if (draws.Count == 0 || !(information.Identifiable[j] || information.Held[j]))
            {
                return null;
            }

            Parameter parameter = estimate.Fit.Parameters[estimate.Fit.Free[j]];
            double centre = estimate.Optimum.X[j];
            double End(double share)
            {
                double percentile = draws.Select(draw => draw[j]).QuantileCustom(share, QuantileDefinition.R6);
                return Math.Clamp(centre + widening * (percentile - centre), parameter.Min, parameter.Max);
            }

            return [End(0.025), End(0.975)];
        }

        var summary = new BootstrapSummary(options.Resample, replicates.Length, failed, widening, draws);
        return new(options.Resample, units.Length, summary, [.. estimate.Fit.Free.Select((_, j) => Interval(j))]);
    }
}

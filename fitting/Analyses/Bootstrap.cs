using Fitting.Estimation;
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

/// <summary>Refits resampled data from the optimum, and widens the percentiles about the estimate.</summary>
/// <remarks>Replicates that fail are left out, which narrows the intervals if they were the extreme ones.</remarks>
internal sealed class Bootstrap(Estimate estimate, BootstrapOptions options)
{
    public const string Stage = "bootstrap";

    private const int LeastDraws = 10;

    private readonly Information information = estimate.Uncertainty.Information;
    private readonly Resampler resampler = new(estimate, options.Resample);

    private FitContext Context => estimate.Fit.Context;

    /// <summary>Null if the fit was interrupted.</summary>
    public BootstrapOutcome? Run()
    {
        if (resampler.Widening is not { } widening)
        {
            return new(options.Resample, resampler.Units, null, []);
        }

        double[] Replicate(int number) =>
            Estimator.Replicate(estimate, resampler.Draw(new RandomSequence(Context.Seed, Stage, number))).Pack();

        double[]?[] replicates = Context.Map(Stage, options.Samples, () => Replicate);
        if (Context.Cancellation.IsCancellationRequested)
        {
            return null;
        }

        return Summarise([.. replicates.Select(packed => Optimum.Unpack(packed!))], widening);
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
        return new(options.Resample, resampler.Units, summary, [.. estimate.Fit.Free.Select((_, j) => Interval(j))]);
    }
}

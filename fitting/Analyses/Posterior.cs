using Fitting.Estimation;
using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Numerics;
using Fitting.Problems;
using Fitting.Results;
using Fitting.Running;
using Fitting.Uncertainty;
using MathNet.Numerics.Statistics;

namespace Fitting.Analyses;

/// <summary>What sampling found.</summary>
/// <param name="Summary">Null if the posterior is improper.</param>
/// <param name="NearWall">The parameters whose interval rests on a wall that stands in for a missing bound.</param>
internal sealed record PosteriorOutcome(PosteriorSummary? Summary, IReadOnlyList<string> NearWall);

/// <summary>
/// Runs the chains and sums them up. A parameter without a prior is uniform within its bounds; the unknown noise is
/// sampled with the parameters.
/// </summary>
/// <remarks>
/// The chains start scattered about the optimum, so they may miss a distant mode. A nonlinear model may level off as
/// its parameters grow, and a chain would then wander off for ever; so a missing bound is replaced by a wall.
/// </remarks>
internal sealed class Posterior(Estimate estimate, PosteriorOptions options)
{
    public const string Stage = Chain.Stage;
    public const double WorstRHat = 1.01;
    public const double LeastEffective = 400;

    private const int FirstSamples = 4000;
    private const int MostSamples = 32_000;

    // How far out a wall stands, in half-widths of the 95 % interval from the covariance.
    private const double Reach = 5;

    private FitContext Context => estimate.Fit.Context;

    public static bool HasMixed(Marginal marginal) =>
        marginal is { RHat: <= WorstRHat, EffectiveSize: >= LeastEffective };

    /// <summary>Null if the fit was interrupted.</summary>
    public PosteriorOutcome? Run()
    {
        if (ChainMetric.First(estimate) is not { } metric)
        {
            return new(null, []);
        }

        // Longer chains take over the steps of the shorter ones.
        Interval[] support = [.. metric.Select(Support)];
        int samples = options.Samples ?? FirstSamples;
        PosteriorOutcome? outcome = Sample(metric, support, samples);
        while (options.Samples is null && samples < MostSamples && outcome is { Summary.Mixed: false })
        {
            samples *= 2;
            outcome = Sample(metric, support, samples);
        }

        return outcome;
    }

    private Interval Support(double[] metricRow, int j)
    {
        Parameter parameter = estimate.Fit.Parameters[estimate.Fit.Free[j]];
        if (parameter.Prior is not null)
        {
            return new(parameter.Min, parameter.Max);
        }

        LinearUncertainty uncertainty = estimate.Uncertainty;
        double halfWidth = uncertainty.HasError(j)
            ? Student.Critical(uncertainty.OwnFreedom(j)) * Vectors.Norm(uncertainty.Information.Root[j])
            : Student.Critical(double.PositiveInfinity) * Vectors.Norm(metricRow);
        double centre = estimate.Optimum.X[j];
        return new(
            Finite.OrNull(parameter.Min) ?? centre - Reach * halfWidth,
            Finite.OrNull(parameter.Max) ?? centre + Reach * halfWidth
        );
    }

    private PosteriorOutcome? Sample(double[][] metric, Interval[] support, int samples)
    {
        int length = Math.Max(8, (samples + options.Chains - 1) / options.Chains);
        var chains = new List<Draw>[options.Chains];
        Context.Begin(Stage, options.Chains * (options.Warmup + length));
        Context.ForEach(options.Chains, () =>
            number => chains[number] = new Chain(estimate, support, metric, number, options.Warmup).Run(length)
        );
        if (Context.Cancellation.IsCancellationRequested)
        {
            return null;
        }

        string[] names = [.. estimate.Fit.FreeNames, .. Chain.NoiseMoves(estimate).Names];
        Draw[] all = [.. chains.SelectMany(chain => chain)];
        IReadOnlyList<double[]> draws = InheritedErrors.AddTo(
            all.Select(draw => draw.Values[..names.Length]),
            estimate
        );
        Marginal[] marginals =
        [
            .. names.Select(
                (name, j) =>
                    MarginalOf(name, [.. draws.Select(draw => draw[j])], [.. chains.Select(chain => Series(chain, j))])
            ),
        ];
        var summary = new PosteriorSummary(
            options.Chains,
            options.Warmup,
            marginals.All(HasMixed),
            all.Count(draw => draw.Diverged),
            marginals,
            draws
        )
        {
            Support =
            [
                .. support.Select(range =>
                    (IReadOnlyList<double?>)[Finite.OrNull(range.Min), Finite.OrNull(range.Max)]
                ),
            ],
        };
        return new(summary, [.. estimate.Fit.FreeNames.Where((_, j) => IsNearWall(j, support[j], Series(all, j)))]);
    }

    private static double[] Series(IEnumerable<Draw> draws, int j) => [.. draws.Select(draw => draw.Values[j])];

    private static Marginal MarginalOf(string name, double[] values, double[][] chains)
    {
        var (rHat, effective) = Mixing.Of(chains);
        return new(
            name,
            values.Mean(),
            values.StandardDeviation(),
            values.Quantile(0.025),
            values.Median(),
            values.Quantile(0.975),
            Finite.OrNull(rHat),
            Finite.OrNull(effective)
        );
    }

    private bool IsNearWall(int j, Interval support, double[] values)
    {
        Parameter parameter = estimate.Fit.Parameters[estimate.Fit.Free[j]];
        bool IsNear(double wall, double end) => Math.Abs(wall - end) < 0.25 * Math.Abs(wall - estimate.Optimum.X[j]);

        return (support.Min != parameter.Min && IsNear(support.Min, values.Quantile(0.025)))
            || (support.Max != parameter.Max && IsNear(support.Max, values.Quantile(0.975)));
    }
}

using Fitting.Modelling;
using Fitting.Objectives;
using Fitting.Results;
using Fitting.Running;
using MathNet.Numerics.Statistics;

namespace Fitting.Uncertainty;

/// <summary>Sampling of a fit's posterior.</summary>
/// <param name="Samples">
/// The draws kept, over all chains. By default 4000, doubled until the chains have mixed, up to 32000.
/// </param>
/// <param name="Warmup">The steps of each chain that tune the sampler and are discarded.</param>
public sealed record PosteriorOptions(int? Samples = null, int Chains = 4, int Warmup = 500);

/// <summary>
/// Runs the chains and sums them up. A parameter without a prior is uniform within its bounds; each unknown noise level
/// is a parameter with the prior 1/s. The chains start scattered about the optimum, so they may miss a distant mode. A
/// nonlinear model may level off as its parameters grow, and a chain would then wander off for ever. So a missing bound
/// is replaced by a wall.
/// </summary>
internal static class Posterior
{
    public const string Stage = "posterior";

    private const int FirstSamples = 4000,
        MostSamples = 32_000;
    private const double WorstRHat = 1.01,
        LeastEffective = 400;

    // How far out a wall stands, in half-widths of the 95 % interval from the covariance.
    private const double Reach = 5;

    public static FitResult AddTo(FitResult result, Estimate estimate, PosteriorOptions options)
    {
        // Longer chains take over the steps of the shorter ones.
        FitResult sampled = Sample(result, estimate, options, options.Samples ?? FirstSamples);
        for (
            int samples = 2 * FirstSamples;
            options.Samples is null && samples <= MostSamples && sampled.Posterior is { Mixed: false };
            samples *= 2
        )
        {
            sampled = Sample(result, estimate, options, samples);
        }

        return sampled;
    }

    private static FitResult Sample(FitResult result, Estimate estimate, PosteriorOptions options, int samples)
    {
        FitContext context = estimate.Fit.Context;
        double[][]? root = estimate.Uncertainty.Obstacle is null ? Chain.FirstMetric(estimate) : null;
        if (root is null)
        {
            return result.Warn(
                $"The posterior was not sampled, because it is improper: {estimate.Uncertainty.Obstacle ?? "give each parameter that the data cannot determine a prior or both bounds"}."
            );
        }

        int length = Math.Max(8, (samples + options.Chains - 1) / options.Chains);
        var chains = new List<Draw>[options.Chains];
        context.Begin(Stage, options.Chains * (options.Warmup + length));
        Objective walled = Walled(estimate, result, root);
        context.ForEach(options.Chains, () =>
            c => chains[c] = new Chain(estimate, walled.Copy(), root, c, options.Warmup).Run(length)
        );
        if (context.Cancellation.IsCancellationRequested)
        {
            return result;
        }

        string[] names =
        [
            .. result.FreeParameters.Select(p => p.Name),
            .. Chain
                .UnknownLevels(estimate)
                .Select(g =>
                    estimate.Fit.Groups[g].Observable is { } name ? $"noise of {name}" : "factor on the sigmas"
                ),
        ];
        var marginals = names
            .Select(
                (name, j) =>
                {
                    double[][] series = [.. chains.Select(chain => chain.Select(draw => draw.Values[j]).ToArray())];
                    double[] all = [.. series.SelectMany(chain => chain)];
                    var (rHat, effective) = Mixing.Of(series);
                    return new Marginal(
                        name,
                        all.Mean(),
                        all.StandardDeviation(),
                        all.Quantile(0.025),
                        all.Median(),
                        all.Quantile(0.975),
                        Finite.OrNull(rHat),
                        Finite.OrNull(effective)
                    );
                }
            )
            .ToList();

        var unmixed = marginals.Where(m => !(m.RHat <= WorstRHat && m.EffectiveSize >= LeastEffective)).ToList();
        int divergent = chains.Sum(chain => chain.Count(draw => draw.Diverged));
        var summary = new PosteriorSummary(
            options.Chains,
            options.Warmup,
            unmixed.Count == 0,
            divergent,
            marginals,
            [.. chains.SelectMany(chain => chain.Select(draw => draw.Values))]
        )
        {
            Support =
            [
                .. walled.Lower.Zip(walled.Upper, (low, high) =>
                    (IReadOnlyList<double?>)[Finite.OrNull(low), Finite.OrNull(high)]
                ),
            ],
        };
        bool Presses(int j, double wall, double bound, double end) =>
            wall != bound && Math.Abs(wall - end) < 0.25 * Math.Abs(wall - estimate.Optimum.X[j]);
        string[] pressed =
        [
            .. Enumerable
                .Range(0, root.Length)
                .Where(j =>
                    Presses(j, walled.Lower[j], estimate.Objective.Lower[j], marginals[j].Low)
                    || Presses(j, walled.Upper[j], estimate.Objective.Upper[j], marginals[j].High)
                )
                .Select(j => names[j]),
        ];
        return (result with { Posterior = summary })
            .WithIntervals(Stage, j => [marginals[j].Low, marginals[j].High])
            .Warn(
                unmixed.Count == 0
                    ? []
                    :
                    [
                        Invariant(
                            $"THE CHAINS HAVE NOT MIXED, so do not quote the posterior. For {string.Join(", ", unmixed.Select(m => m.Name))}, split R-hat is up to {unmixed.Max(m => m.RHat ?? double.PositiveInfinity):F3} "
                        )
                            + Invariant(
                                $"(it should be at most {WorstRHat}) and the effective sample size down to {unmixed.Min(m => m.EffectiveSize ?? 0):F0} (at least {LeastEffective}). Draw more samples, or add priors."
                            ),
                    ]
            )
            .Warn(
                pressed.Length == 0
                    ? []
                    :
                    [
                        $"The posterior of {string.Join(", ", pressed)} comes near the wall that stands in for a missing bound, so its interval rests on that wall. Give a prior or bounds.",
                    ]
            )
            .Warn(
                divergent > 0.01 * summary.Draws.Count
                    ?
                    [
                        $"{divergent} of {summary.Draws.Count} trajectories of the sampler broke off, at a jump in the model or a sharp bend in the posterior. Its tails may be undersampled there.",
                    ]
                    : []
            );
    }

    private static Objective Walled(Estimate estimate, FitResult result, double[][] root)
    {
        Objective walled = estimate.Objective.Copy();
        foreach (var (j, parameter) in result.FreeParameters.Index().Where(p => p.Item.Prior is null))
        {
            double reach =
                Reach
                * Student.Critical(parameter.DegreesOfFreedom ?? double.PositiveInfinity)
                * (parameter.StandardError ?? LinearAlgebra.Vectors.Norm(root[j]));
            walled.Confine(
                j,
                new Interval(parameter.Min ?? parameter.Value - reach, parameter.Max ?? parameter.Value + reach)
            );
        }

        return walled;
    }
}

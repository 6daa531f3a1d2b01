using Fitting.Data;
using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Results;
using Fitting.Running;
using MathNet.Numerics.Statistics;

namespace Fitting.Uncertainty;

/// <summary>What a bootstrap draws anew.</summary>
public enum Resampling
{
    /// <summary>Rows, with a bracket as one. It allows for noise that differs from row to row.</summary>
    Rows,

    /// <summary>
    /// Residuals, added to the fitted values. It keeps the design, and assumes that the weights are right.
    /// </summary>
    Residuals,

    /// <summary>Whole studies. It allows for a bias of each laboratory, and needs many studies.</summary>
    Studies,
}

/// <summary>A bootstrap of a fit.</summary>
public sealed record BootstrapOptions(int Samples = 1000, Resampling Resample = Resampling.Rows);

/// <summary>
/// Refits resampled data from the optimum, at the fit's noise levels. Percentile intervals are too narrow on few rows
/// or studies, so they are widened about the estimate by the ratio of t to z and by the usual correction of a variance.
/// </summary>
internal static class Bootstrap
{
    public const string Stage = "bootstrap";

    public static FitResult AddTo(FitResult result, Estimate estimate, BootstrapOptions options)
    {
        FitContext context = estimate.Fit.Context;
        Information information = estimate.Uncertainty.Information;
        int[][] units = Units(estimate.Fit.Calibration, options.Resample == Resampling.Studies);
        double used = information.Leverages.Sum(),
            freedom = options.Resample == Resampling.Studies ? units.Length - 1 : units.Length - used;
        double[] pool =
        [
            .. Enumerable
                .Range(0, information.Leverages.Length)
                .Where(i => estimate.Objective.Side(i) == 0 && information.Leverages[i] < 1 - 1e-9)
                .Select(i => information.Residuals[i] / Math.Sqrt(1 - information.Leverages[i])),
        ];
        if (freedom < 1 - 1e-6 || (options.Resample == Resampling.Residuals && pool.Length < 2))
        {
            return result.Warn($"There is no bootstrap: it needs more {options.Resample.Word()} than this fit has.");
        }

        estimate.Objective.Standardised(estimate.Optimum.X);
        double centre = pool.DefaultIfEmpty(0).Average();
        double[] Replicate(int number)
        {
            var random = new RandomSequence(context.Seed, Stage, number);
            Objective data = estimate.Objective.Copy();
            var counts = new int[data.Rows.Count];
            for (int k = 0; k < units.Length && options.Resample != Resampling.Residuals; k++)
            {
                Array.ForEach(units[random.Below(units.Length)], i => counts[i]++);
            }

            for (int i = 0; i < counts.Length; i++)
            {
                if (options.Resample == Resampling.Residuals)
                {
                    data.Simulate(i, data.Values[i], pool[random.Below(pool.Length)] - centre);
                }
                else
                {
                    data.SetCount(i, counts[i]);
                }
            }

            // A prior is an observation too; left alone, it would pin every replicate to the same value.
            foreach (ref var prior in data.Priors.AsSpan())
            {
                prior.Prior = prior.Prior with { Mean = prior.Prior.Mean + prior.Prior.Sd * random.Normal() };
            }

            return estimate.Refit(data).Pack();
        }

        double[]?[] replicates = context.Map(Stage, options.Samples, () => Replicate);
        double widening =
            Student.Critical(freedom)
            / Student.Critical(double.PositiveInfinity)
            * (options.Resample == Resampling.Residuals ? 1 : Math.Sqrt(units.Length / freedom));
        return context.Cancellation.IsCancellationRequested
            ? result
            : Summarise(
                result,
                estimate,
                options,
                [.. replicates.Select(packed => Optimum.Unpack(packed!))],
                widening,
                units.Length
            );
    }

    /// <summary>The rows in groups that belong together: studies, or single rows and brackets.</summary>
    public static int[][] Units(IReadOnlyList<Observation> rows, bool byStudy)
    {
        var partners = Brackets.Partners(rows);
        return
        [
            .. Enumerable
                .Range(0, rows.Count)
                .GroupBy(i => byStudy ? (rows[i].Study, 0) : ("", Math.Min(i, partners.GetValueOrDefault(i) ?? i)))
                .Select(unit => unit.ToArray()),
        ];
    }

    private static FitResult Summarise(
        FitResult result,
        Estimate estimate,
        BootstrapOptions options,
        Optimum[] replicates,
        double widening,
        int units
    )
    {
        IReadOnlyList<double>[] draws =
        [
            .. replicates.Where(replicate => replicate.Status == FitStatus.Converged).Select(replicate => replicate.X),
        ];
        int failed = replicates.Length - draws.Length;
        bool usable = draws.Length >= Math.Max(10, failed);
        IReadOnlyList<double?>? Interval(int j)
        {
            double[] values = [.. draws.Select(draw => draw[j])];
            double End(double share) =>
                Math.Clamp(
                    estimate.Optimum.X[j]
                        + widening * (values.QuantileCustom(share, QuantileDefinition.R6) - estimate.Optimum.X[j]),
                    estimate.Objective.Lower[j],
                    estimate.Objective.Upper[j]
                );
            return usable && result.FreeParameters[j].Identifiable ? [End(0.025), End(0.975)] : null;
        }

        return (
            result with
            {
                Bootstrap = new(options.Resample, replicates.Length, failed, widening, usable ? draws : []),
            }
        )
            .WithIntervals(Stage, Interval)
            .Warn(
                !usable
                    ?
                    [
                        $"Only {draws.Length} of {replicates.Length} bootstrap replicates converged with every parameter determined, which is too few for intervals.",
                    ]
                : failed > 0
                    ?
                    [
                        $"{failed} of {replicates.Length} bootstrap replicates did not converge or left a parameter undetermined. The intervals rest on the others, and may be too narrow.",
                    ]
                : []
            )
            .Warn(
                options.Resample == Resampling.Studies && units < 10
                    ? [$"The bootstrap resampled only {units} studies, so its intervals are rough."]
                    : []
            );
    }
}

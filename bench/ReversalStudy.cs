using Fitting.Optimizers;
using Fitting.Results;
using Fitting.Tests.Support;
using MathNet.Numerics.Statistics;

namespace Fitting.Bench;

/// <summary>How well synthetic reversals of three reactions give back the van Laar parameters.</summary>
internal static class ReversalStudy
{
    public static void Run(int sets)
    {
        Console.WriteLine("Noise in x\tParameter\tTrue\tConverged\tMean\tRms error\tStated error\tCoverage (%)");
        foreach (double noise in (double[])[0, 0.012])
        {
            FitResult[] fits =
            [
                .. Enumerable.Range(1, sets).AsParallel().Select(seed => SyntheticReversals.Fit(seed, noise)),
            ];
            FitResult[] converged = Array.FindAll(fits, fit => fit.Status == FitStatus.Converged);
            foreach (var truth in SyntheticReversals.Truth)
            {
                ParameterEstimate[] estimates = Array.ConvertAll(converged, fit => fit[truth.Name]);
                double error = estimates.Select(p => p.Value - truth.Value).RootMeanSquare();
                double stated = estimates.Select(p => p.StandardError).RootMeanSquare();
                double coverage = 100.0 * fits.Count(fit => SyntheticReversals.Covers(fit, truth)) / sets;
                Console.WriteLine(
                    Invariant($"{noise}\t{truth.Name}\t{truth.Value}\t{converged.Length}\t")
                        + Invariant($"{estimates.Average(p => p.Value):G5}\t{error:G3}\t{stated:G3}\t{coverage:F1}")
                );
            }
        }
    }
}

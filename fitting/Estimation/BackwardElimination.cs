using Fitting.Criticism;
using Fitting.Data;
using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Problems;
using Fitting.Results;

namespace Fitting.Estimation;

/// <summary>Sets the least significant parameter to 0 and refits, until all that remain are significant.</summary>
internal static class BackwardElimination
{
    // Above any p value, so that a parameter which the data cannot determine goes first.
    private const double Undetermined = 2;

    /// <param name="refit">Estimates a reduced problem on the same sample, by a local search from a point.</param>
    public static Estimate Run(Estimate full, EliminationOptions options, Func<PreparedFit, double[], Estimate> refit)
    {
        Estimate estimate = full;
        List<EliminationStep> steps = [Step(estimate, null, null, "all free")];
        HashSet<string> tried = [];
        while (
            estimate.IsConverged
            && estimate.Fit.Free.Length > 1
            && !estimate.Fit.Context.Cancellation.IsCancellationRequested
        )
        {
            if (Weakest(estimate, options, tried) is not var (column, p))
            {
                break;
            }

            string name = estimate.Fit.FreeNames[column];
            tried.Add(name);
            Estimate without = Without(estimate, column, refit);
            estimate = without.IsConverged ? without : estimate;
            string outcome = without.IsConverged
                ? EliminationStep.Dropped
                : "kept: the refit without it did not converge";
            steps.Add(Step(estimate, name, p == Undetermined ? null : p, outcome));
        }

        return estimate with
        {
            Elimination = new(options.Level, steps),
            Full = full,
        };
    }

    private static (int Column, double P)? Weakest(Estimate estimate, EliminationOptions options, HashSet<string> tried)
    {
        LinearUncertainty uncertainty = estimate.Uncertainty;
        bool MayGo(int j)
        {
            Parameter parameter = estimate.Fit.Parameters[estimate.Fit.Free[j]];
            bool kept =
                tried.Contains(parameter.Name) || options.Keep.Any(pattern => Names.Matches(pattern, parameter.Name));
            return !kept && parameter is { Prior: null, Min: <= 0, Max: >= 0 } && !uncertainty.Information.Held[j];
        }

        double P(int j)
        {
            if (!uncertainty.Information.Identifiable[j])
            {
                return Undetermined;
            }

            return uncertainty.HasError(j) ? uncertainty.PValue(j, estimate.Optimum.X[j]) : 0;
        }

        var candidates = Enumerable.Range(0, estimate.Fit.Free.Length).Where(MayGo).Select(j => (Column: j, P: P(j)));
        return candidates.Where(candidate => candidate.P > options.Level).ToList() is { Count: > 0 } weak
            ? weak.MaxBy(candidate => candidate.P)
            : null;
    }

    private static EliminationStep Step(Estimate estimate, string? parameter, double? p, string outcome)
    {
        PreparedFit fit = estimate.Fit;
        var (aicc, bic) = InformationCriteria.Of(estimate);
        double[] values = fit.PredictCalibration(estimate.Optimum.X);
        double rss = Brackets
            .Fold(fit.Calibration)
            .Where(entry => estimate.Sample.Counts[entry.Index] > 0)
            .Sum(entry => Math.Pow(Misfit.Weighted(fit.Kinds[entry.Index], values[entry.Index], entry.Row), 2));
        return new(parameter, p, outcome, fit.Free.Length, Finite.OrNull(rss), aicc, bic);
    }

    // The others start where the covariance says that they will make up for it. With strong correlations, nowhere else
    // is close.
    private static Estimate Without(Estimate estimate, int column, Func<PreparedFit, double[], Estimate> refit)
    {
        Information information = estimate.Uncertainty.Information;
        IReadOnlyList<double> x = estimate.Optimum.X;
        double[][] root = information.Root;
        double[] Start(double pull) =>
            [.. x.Select((value, j) => value - pull * Vectors.Dot(root[j], root[column])).Where((_, j) => j != column)];

        PreparedFit reduced = estimate.Fit.WithZero(column);
        if (information.Identifiable[column])
        {
            Estimate compensated = refit(reduced, Start(x[column] / Vectors.SumOfSquares(root[column])));
            if (compensated.IsConverged)
            {
                return compensated;
            }
        }

        return refit(reduced, Start(0));
    }
}

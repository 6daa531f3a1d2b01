using Fitting.LinearAlgebra;
using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Results;

namespace Fitting.Criticism;

/// <summary>Backward elimination.</summary>
/// <param name="Level">A parameter whose p value is above this is set to 0.</param>
public sealed record EliminationOptions(double Level = 0.05)
{
    /// <summary>Names or patterns of parameters that stay whatever their p values.</summary>
    public IReadOnlyList<string> Keep { get; init; } = [];
}

/// <summary>Sets the least significant parameter to 0 and refits, until all that remain are significant.</summary>
internal static class BackwardElimination
{
    public static (Estimate Reduced, EliminationTrail? Trail) Run(Estimate estimate, EliminationOptions options)
    {
        if (
            options.Keep.FirstOrDefault(pattern => !estimate.Fit.Parameters.Any(p => Names.Matches(pattern, p.Name))) is
            { } stray
        )
        {
            throw new InputException(
                null,
                $"There is no parameter '{Names.Shorten(stray)}' to keep.",
                Names.Suggest(stray, estimate.Fit.Parameters.Select(p => p.Name))
            );
        }

        List<EliminationStep> steps = [Step(estimate, null, null, "all free")];
        HashSet<string> kept = [];
        while (
            estimate.Optimum.Status == FitStatus.Converged
            && estimate.Fit.Free.Length > 1
            && !estimate.Fit.Context.Cancellation.IsCancellationRequested
        )
        {
            // A parameter that the data cannot determine goes first.
            ParameterEstimate? weakest = new ParameterTable(estimate)
                .Estimates()
                .Where(p =>
                    p is { Fixed: false, Prior: null }
                    && !(p.Min > 0 || p.Max < 0)
                    && !kept.Contains(p.Name)
                    && !options.Keep.Any(pattern => Names.Matches(pattern, p.Name))
                )
                .Where(p => !p.Identifiable || p.PValue > options.Level)
                .MaxBy(p => p.PValue ?? 2);
            if (weakest is null)
            {
                break;
            }

            Estimate without = Without(estimate, weakest.Name);
            bool converged = without.Optimum.Status == FitStatus.Converged;
            (estimate, _) = (converged ? without : estimate, kept.Add(weakest.Name));
            steps.Add(
                Step(
                    estimate,
                    weakest.Name,
                    weakest.PValue,
                    converged ? EliminationStep.Dropped : "kept: the refit without it did not converge"
                )
            );
        }

        return (estimate, new(options.Level, steps));
    }

    private static EliminationStep Step(Estimate estimate, string? parameter, double? p, string outcome)
    {
        var (aicc, bic) = InformationCriteria.Of(estimate);
        estimate.Objective.Standardised(estimate.Optimum.X);
        var rows = Data.Brackets.Fold(estimate.Fit.Calibration);
        double rss = rows.Sum(f =>
            Math.Pow(Misfit.Weighted(estimate.Fit.ResidualOf(f.Row), estimate.Objective.Values[f.Index], f.Row), 2)
        );
        return new(parameter, p, outcome, estimate.Fit.Free.Length, Finite.OrNull(rss), aicc, bic);
    }

    // The others start where the covariance says that they will make up for it; with strong correlations, nowhere else
    // is close.
    private static Estimate Without(Estimate estimate, string name)
    {
        PreparedFit fit = estimate.Fit;
        int column = Array.FindIndex(fit.Free, k => fit.Parameters[k].Name == name);
        double[][] root = estimate.Uncertainty.Information.Root;
        double pull = estimate.Uncertainty.Information.Identifiable[column]
            ? estimate.Optimum.X[column] / Vectors.Dot(root[column], root[column])
            : 0;
        var settings = new Dictionary<string, ParameterSetting>(fit.Problem.Parameters)
        {
            [name] = new() { Start = 0, Fixed = true },
        };
        var reduced = new PreparedFit(fit.Problem with { Model = fit.Model, Parameters = settings }, fit.Context);
        double[] Start(double by) =>
            [
                .. estimate
                    .Optimum.X.Select((value, j) => value - by * Vectors.Dot(root[j], root[column]))
                    .Where((_, j) => j != column),
            ];
        return Estimate.Of(reduced, Start(pull)) is { Optimum.Status: FitStatus.Converged } converged
            ? converged
            : Estimate.Of(reduced, Start(0));
    }
}

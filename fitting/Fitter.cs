using Fitting.Analyses;
using Fitting.Estimation;
using Fitting.Optimizers;
using Fitting.Problems;
using Fitting.Results;
using Fitting.Running;

namespace Fitting;

/// <summary>The engine's front door.</summary>
public static class Fitter
{
    /// <summary>
    /// Fits a problem. A fit that does not converge or fails is a result with that status, not an exception.
    /// </summary>
    /// <exception cref="InputException">The problem cannot be fitted as it is written.</exception>
    public static FitResult Fit(FitProblem problem, FitContext? context = null)
    {
        var fit = new PreparedFit(problem, context ?? new());
        Estimate estimate = Estimator.Run(fit, Sample.All(fit));
        if (estimate.Optimum.Status == FitStatus.Failed)
        {
            return ResultBuilder.Failed(estimate);
        }

        // A model that objects to the fitted values does so before any long analysis.
        var rows = new FittedRows(estimate);
        return ResultBuilder.Build(estimate, rows, AnalysisOutcomes.Of(fit, estimate));
    }

    /// <summary>
    /// Only the optimiser's work: the free parameters in the model's order, without uncertainties, tables or curves.
    /// </summary>
    /// <exception cref="InputException">The problem cannot be fitted as it is written.</exception>
    public static Optimum Minimize(FitProblem problem, FitContext? context = null) =>
        Estimator.Minimize(new PreparedFit(problem, context ?? new()));

    /// <summary>
    /// Raises what <see cref="Fit"/> would raise about the problem's parameters and rows, without fitting.
    /// </summary>
    /// <exception cref="InputException">The problem cannot be fitted as it is written.</exception>
    public static void Check(FitProblem problem) => _ = new PreparedFit(problem, new());

    /// <summary>Whether a problem has work that <see cref="FitShare"/> can divide.</summary>
    public static bool IsDivisible(FitProblem problem) =>
        problem.Bootstrap is not null || problem.Optimizer is Multistart;

    /// <summary>
    /// Does one shard's share of the bootstrap replicates or, if there is no bootstrap, of the starts, and leaves it in
    /// <see cref="FitContext.Finished"/>. <see cref="Fit"/> with the outcomes of all shards then gives the very result
    /// of a single machine.
    /// </summary>
    public static void FitShare(FitProblem problem, FitContext context, Shard shard)
    {
        context.Share = (problem.Bootstrap is null ? Multistart.Stage : Bootstrap.Stage, shard);
        try
        {
            Fit(problem with { Profile = false, Posterior = null, CrossValidations = [] }, context);
        }
        catch (ShareDoneException)
        {
            // The rest of the fit needs the other shards.
        }
        finally
        {
            context.Share = null;
        }
    }
}

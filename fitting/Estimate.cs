using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Uncertainty;

namespace Fitting;

/// <summary>
/// An optimum, with the objective at its final noise levels: what every later study of a fit starts from.
/// </summary>
internal sealed record Estimate(Objective Objective, Optimum Optimum, IReadOnlyDictionary<int, string> AssumedNoise)
{
    public PreparedFit Fit => Objective.Fit;

    public LinearUncertainty Uncertainty => field ??= new(Objective, Optimum.X, AssumedNoise);

    /// <summary>Whether the cost that the optimiser saw is the plain sum of weighted squared residuals.</summary>
    public bool CostIsRss =>
        !Objective.LevelsMatter && Objective.Loss.Kind == LossKind.Squared && Objective.Priors.Length == 0;

    /// <summary>Runs the problem's optimiser; or, given a point, only a local search from there.</summary>
    /// <param name="withNoise">False leaves out the noise levels where the optimum does not depend on them.</param>
    public static Estimate Of(PreparedFit fit, IReadOnlyList<double>? from = null, bool withNoise = true)
    {
        var objective = new Objective(fit);
        var noise = new NoiseEstimator(objective);
        var search = new SearchProblem(objective);
        IOptimizer optimizer = from is null ? fit.Problem.Optimizer : new LevenbergMarquardt();
        if (objective.LevelsMatter)
        {
            noise.Guess(from ?? fit.Start);
        }

        Optimum optimum = from is null ? optimizer.Minimize(search) : search.Polish(from, optimizer.Evaluations);
        if (optimum.Status != FitStatus.Failed && objective.LevelsMatter)
        {
            optimum = noise.Settle(optimum, search, optimizer.Evaluations);
        }
        else if (optimum.Status != FitStatus.Failed && withNoise)
        {
            noise.Update(optimum.X);
        }

        return new(objective, optimum, noise.Assumed);
    }

    /// <summary>
    /// A quick local fit of an altered copy of the objective. One that no longer determines every parameter counts as
    /// not converged.
    /// </summary>
    /// <param name="thorough">
    /// With the budget and the polish of a fit of its own: for a few refits, each of which matters.
    /// </param>
    public Optimum Refit(Objective altered, IReadOnlyList<double>? from = null, bool thorough = false)
    {
        Optimum refit = JumpGuard.Minimize(
            thorough ? new() : new() { Evaluations = 3000, Polishes = false },
            altered,
            from ?? Optimum.X,
            Fit.Context.Cancellation
        );
        return refit.Status == FitStatus.Converged && refit.Rank < Optimum.Rank
            ? refit with
            {
                Status = FitStatus.NotConverged,
            }
            : refit;
    }
}

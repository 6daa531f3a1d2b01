using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Results;

namespace Fitting;

/// <summary>The engine's front door.</summary>
public static class Fitter
{
    /// <summary>Fits a problem. A fit that does not converge or fails is a result with that status, not an exception.</summary>
    /// <exception cref="InputException">The problem cannot be fitted as it is written.</exception>
    public static FitResult Fit(FitProblem problem, CancellationToken cancellation = default)
    {
        var fit = new PreparedFit(problem);
        var objective = new Objective(fit);
        var noise = new NoiseEstimator(objective);
        Optimum Minimize(IReadOnlyList<double> start) => JumpGuard.Minimize(problem.Optimizer, objective, start, cancellation);

        if (objective.LevelsMatter)
        {
            noise.Guess(fit.Start);
        }

        Optimum optimum = Minimize(fit.Start);
        if (optimum.Status == FitStatus.Failed)
        {
            return ResultBuilder.Failed(fit, optimum);
        }

        if (objective.LevelsMatter)
        {
            optimum = noise.Settle(optimum, Minimize);
        }
        else
        {
            noise.Update(optimum.X);
        }

        return ResultBuilder.Build(objective, optimum, noise.Assumed);
    }
}

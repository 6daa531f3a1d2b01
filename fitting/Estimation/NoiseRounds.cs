using Fitting.Noise;
using Fitting.Optimizers;
using Fitting.Problems;

namespace Fitting.Estimation;

/// <summary>
/// Finds the parameters and the noise together, by turns: the noise at the present optimum, then the optimum under that
/// noise, until neither changes. Every level starts from the scatter, so a common factor on the sigmas or the weights
/// changes no step.
/// </summary>
/// <remarks>
/// A median, a level that hardly matters, or a row beside a jump can make the turns go round in a cycle. Later turns
/// are damped for that.
/// </remarks>
internal sealed class NoiseRounds(PreparedFit fit, Sample sample)
{
    private const double Tolerance = 1e-7;
    private const double NearlySettled = 1e-5;
    private const int MostRounds = 300;
    private const int UndampedRounds = 25;
    private const double LeastRelaxation = 1.0 / 64;

    // Study effects that have not settled by then go round in a cycle, as when a distant study is now an offset and now
    // an outlier. Ever shorter steps end that at the point where it changes over.
    private const int AcceleratedRounds = 80;

    // A replicate's noise need only be right to a small share of its own sampling error.
    private const double QuickTolerance = 5e-3;
    private const int QuickRounds = 12;

    // A search that fails under a first guess of the noise may well succeed under a better one.
    private const int MostFailedRounds = 3;

    // In the first rounds a row that is rough may only seem so, because the levels are still far off.
    private const int TrialRounds = 4;
    private const int ScoutingEvaluations = 12;

    private readonly NoiseEstimator levels = new(fit, sample);
    private readonly HashSet<int> rough = [];
    private double[] lastMoves = [];
    private double levelRelaxation = 1;
    private bool isPastTrials;

    /// <summary>The noise under which to look for a first optimum.</summary>
    public NoiseModel Guess(IReadOnlyList<double> start)
    {
        var noise = NoiseModel.Of(fit, sample);
        if (!noise.MovesOptimum)
        {
            return noise;
        }

        var residuals = new StandardResiduals(fit, sample, noise);
        fit.Context.CountEvaluation();
        residuals.Evaluate(fit.Expand(start));
        return levels.Guess(noise, residuals.Z);
    }

    /// <summary>
    /// A better guess for an anchored fit, from a few short searches. The scatter about the anchor's own set makes the
    /// rows seem worse than they are, and a long search under that noise would be one for another optimum.
    /// </summary>
    /// <returns>Also where those searches ended.</returns>
    public (NoiseModel Noise, double[] Start) Scout(NoiseModel noise, Budget budget)
    {
        double[] point = fit.Start;
        for (int round = 0; round < TrialRounds && budget.Left >= ScoutingEvaluations; round++)
        {
            var objective = new Objective(fit, sample, noise);
            Optimum reached = Descent.Run(objective, point, budget.Portion(ScoutingEvaluations), SearchSettings.Quick);
            if (reached.Status == FitStatus.Failed)
            {
                break;
            }

            point = [.. reached.X];
            noise = LevelsAt(noise, reached);
        }

        return (noise, point);
    }

    /// <param name="evaluations">The whole budget, of which the first optimum has spent a part.</param>
    public Estimate Settle(NoiseModel noise, Optimum first, int evaluations)
    {
        if (!noise.MovesOptimum)
        {
            return new(fit, sample, UpdateLevels(noise, first, 1), first);
        }

        var budget = new Budget(evaluations - first.Evaluations, fit.Context.Cancellation);
        Optimum optimum = first;
        int restarts = 0;
        int failures = 0;

        // Study effects take many rounds, of which only the last need a search with all its checks.
        SearchSettings settings = noise.Studies is null ? SearchSettings.Thorough : SearchSettings.Quick;
        var acceleration = new NoiseAcceleration();
        for (
            int round = 0;
            optimum.Status == FitStatus.Converged || (optimum.Stalled && failures < MostFailedRounds);
            round++
        )
        {
            NoiseModel earlier = noise;
            noise = Update(noise, optimum, round);
            DampOscillation(earlier, noise, round);
            double change = noise.ChangeSince(earlier);
            if (change <= Tolerance && settings == SearchSettings.Thorough)
            {
                break;
            }

            settings = change <= NearlySettled ? SearchSettings.Thorough : settings;
            noise = noise.Studies is not null && round < AcceleratedRounds ? acceleration.Next(earlier, noise) : noise;

            if (budget.IsSpent || round == MostRounds)
            {
                optimum = Unsettled(optimum, budget, evaluations);
                break;
            }

            var objective = new Objective(fit, sample, noise);
            optimum = LocalSearch.Run(objective, optimum.X, budget, settings);
            if (optimum.Status != FitStatus.Converged && settings != SearchSettings.Thorough)
            {
                optimum = LocalSearch.Run(objective, optimum.X, budget, SearchSettings.Thorough);
            }

            failures += optimum.Status == FitStatus.Converged ? 0 : 1;
            if (optimum.Trouble == Trouble.Plateau && failures == 1 && fit.Problem.Optimizer is LevenbergMarquardt)
            {
                Optimum afresh = Restarts.Minimize(objective, fit.Start, budget.Portion(budget.Left / 2));
                restarts = afresh.Cost < optimum.Cost ? afresh.Restarts + 1 : 0;
                optimum = afresh.Cost < optimum.Cost ? afresh : optimum;
            }
        }

        optimum = optimum with
        {
            Reason = optimum.Trouble == Trouble.BudgetSpent ? Optimum.BudgetSpent(evaluations) : optimum.Reason,
            Evaluations = budget.Used,
            Restarts = restarts,
            FromRestart = restarts > 0,
        };
        return new(fit, sample, noise, first.ContinuedBy(optimum));
    }

    /// <summary>The levels that the residuals at a point give.</summary>
    public NoiseModel LevelsAt(NoiseModel noise, Optimum point) => UpdateLevels(noise, point, 1, mayAssume: false);

    /// <summary>
    /// For a replicate, which keeps the feet of the whole fit, and its levels where it has too few rows.
    /// </summary>
    public Optimum SettleQuickly(NoiseModel noise, Optimum optimum, Budget budget)
    {
        for (
            int round = 0;
            round < QuickRounds && optimum.Status == FitStatus.Converged && noise.FreeLevels.Length > 0;
            round++
        )
        {
            NoiseModel earlier = noise;
            noise = LevelsAt(noise, optimum);
            if (noise.ChangeSince(earlier) <= QuickTolerance)
            {
                break;
            }

            optimum = LocalSearch.Replicate(new Objective(fit, sample, noise), optimum.X, budget);
        }

        return optimum;
    }

    private static Optimum Unsettled(Optimum optimum, Budget budget, int evaluations)
    {
        string reason = budget switch
        {
            { IsInterrupted: true } => "interrupted",
            { IsSpent: true } => Optimum.BudgetSpent(evaluations),
            _ => "the noise level did not settle; state the rows' sigmas, and set \"scaleCovariance\": false",
        };
        return optimum.Status == FitStatus.Converged
            ? optimum with
            {
                Status = FitStatus.NotConverged,
                Reason = reason,
            }
            : optimum;
    }

    // A level that swings back by half as much as it came, or more, overshoots. All then take half as long a step.
    private void DampOscillation(NoiseModel earlier, NoiseModel noise, int round)
    {
        if (noise.Studies is not null)
        {
            levelRelaxation = Math.Pow(0.75, Math.Max(0, round - AcceleratedRounds));
            return;
        }

        double[] moves = [.. noise.Groups.Zip(earlier.Groups, (now, then) => now.Level - then.Level)];
        bool Swings(double last, int g) =>
            moves[g] / last < -0.5 && Math.Abs(moves[g]) > Tolerance * noise.Groups[g].Level;

        if (round >= TrialRounds && lastMoves.Where(Swings).Any())
        {
            levelRelaxation = Math.Max(levelRelaxation / 2, LeastRelaxation);
        }

        lastMoves = moves;
    }

    private NoiseModel Update(NoiseModel noise, Optimum optimum, int round)
    {
        isPastTrials = round >= TrialRounds;
        if (!noise.HasUncertainConditions)
        {
            return UpdateLevels(noise, optimum, levelRelaxation);
        }

        double[] parameters = fit.Expand(optimum.X);
        for (int pass = 0; round == 0 && pass < 4; pass++)
        {
            noise = noise with { Conditions = new ConditionEstimator(fit, sample, noise, parameters).Roughly() };
            noise = UpdateLevels(noise, optimum, 1);
        }

        if (round > 0)
        {
            rough.UnionWith(optimum.EdgeRows);
            rough.UnionWith(round >= TrialRounds ? noise.Conditions!.Rough : Enumerable.Empty<int>());
        }

        double relaxation = Math.Pow(0.8, Math.Max(0, round - UndampedRounds));
        noise = noise with
        {
            Conditions = new ConditionEstimator(fit, sample, noise, parameters).AtFeet(rough, relaxation),
        };
        return UpdateLevels(noise, optimum, levelRelaxation);
    }

    private NoiseModel UpdateLevels(NoiseModel noise, Optimum optimum, double relaxation, bool mayAssume = true)
    {
        if (noise.FreeLevels.Length == 0 && noise.Studies is null)
        {
            return noise;
        }

        var information = new Information(new(fit, sample, noise), optimum);
        NoiseModel updated = levels.Update(noise, information.Residuals, information.Leverages, relaxation, mayAssume);
        return noise.Studies is null
            ? updated
            : OffsetEstimator.Update(noise, updated, information.StudyMeans, relaxation, mayGiveUp: isPastTrials);
    }
}

using Fitting.Prediction;
using Fitting.Results;
using Fitting.Uncertainty;

namespace Fitting.Analyses;

/// <summary>The reasons why new runs may not bring what a plan promises.</summary>
internal static class DesignWarnings
{
    private const int MostReasons = 5;

    // A prediction that is this uncertain in its logarithm is not known to within a factor of 3.
    private const double UnknownRelativeSd = 1;

    public static IEnumerable<string> Of(ExperimentRequest request, JointRoot root, ExperimentPlan plan)
    {
        FitResult result = request.Fitted.Result!;
        var reasons = plan.Candidates.Select(state => state.Exclusion).OfType<string>().CountBy(reason => reason);
        foreach (var (reason, count) in reasons.OrderByDescending(reason => reason.Value).Take(MostReasons))
        {
            yield return Invariant($"{count} of {plan.Candidates.Count} states are left out: {reason}.");
        }

        if (plan.Candidates.Any(state => state.Exclusion == Sensitivity.BesideJump))
        {
            yield return "Where the ranges hold a jump or a critical point, the uncertainty that is left can be "
                + "several times the one given here.";
        }

        if (plan.Runs.Any(run => plan.Candidates[run].IsCurved))
        {
            yield return "At some of the runs the model is far from linear within the uncertainty of its parameters, "
                + "so the gain is a rough guide. Do the first runs, refit, and ask again.";
        }

        if (SteepRuns.Warning(request, plan) is { } steep)
        {
            yield return steep;
        }

        if (plan.Laboratory.IsRelative && plan.Runs.Any(run => plan.Candidates[run].Sd > UnknownRelativeSd))
        {
            yield return $"In part of these ranges {plan.Laboratory.Observable} is not known to within a factor of 3, "
                + "and that part draws the runs. If it does not matter to you, narrow the ranges.";
        }

        string[] held = [.. result.FreeParameters.Where(p => p.StandardError is null).Select(p => p.Name)];
        if (held.Length > 0)
        {
            yield return $"Taken as exact, for want of a standard error: {string.Join(", ", held)}.";
        }

        if (root.Inherited.Columns.Length > 0)
        {
            yield return "The gain is that of refitting all uncertain parameters together, also those kept from "
                + $"'{result.Basis?.Name}'.";
        }

        if (root.IsOverstated)
        {
            yield return "The present uncertainty may be much too large: the result was stored without its rows, and "
                + "does not say how far it made up for the errors of the fit it builds on. Fit again.";
        }

        if (result.Clustering is not null)
        {
            yield return "The fit's residuals cluster by study, so its present uncertainty is understated. "
                + "Refit with \"studyEffects\".";
        }
    }
}

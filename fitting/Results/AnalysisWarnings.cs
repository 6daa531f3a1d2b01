using Fitting.Analyses;
using Fitting.Estimation;
using Fitting.Uncertainty;

namespace Fitting.Results;

/// <summary>
/// What a reader must know about the intervals and cross-validations of a fit, or about their absence.
/// </summary>
internal static class AnalysisWarnings
{
    // A fold is singled out when its error grows by this factor and passes this many per cent.
    private const double Growth = 3;
    private const double Noticeable = 25;
    private const int MostFolds = 5;
    private const int FewStudies = 10;

    public static IEnumerable<string> Of(Estimate estimate, AnalysisOutcomes analyses, FitResult result) =>
        [
            .. OfMissing(estimate, analyses, result),
            .. analyses.Profiles is { } profiles ? OfProfiles(profiles) : [],
            .. analyses.Bootstrap is { } bootstrap ? OfBootstrap(bootstrap) : [],
            .. analyses.Posterior is { } posterior ? OfPosterior(posterior) : [],
            .. result.CrossValidations.SelectMany(validation => OfCrossValidation(validation, result)),
        ];

    private static IEnumerable<string> OfMissing(Estimate estimate, AnalysisOutcomes analyses, FitResult result)
    {
        FitProblem problem = estimate.Fit.Problem;
        string? cause = estimate.Uncertainty.Rows.Obstacle is { } obstacle ? NoiseWarnings.Describe(obstacle) : null;
        cause ??= estimate.Noise.HasNoScatter ? "there is no scatter to estimate from" : null;
        (bool Asked, string Name)[] methods =
        [
            (problem.Profile, "profile"),
            (problem.Bootstrap is not null, "bootstrap"),
            (problem.Posterior is not null, "posterior"),
        ];
        if (cause is not null && estimate.IsConverged && methods.Any(method => method.Asked))
        {
            yield return $"There is no {string.Join(" or ", methods.Where(method => method.Asked).Select(method => method.Name))}: {cause}.";
        }

        foreach (
            CrossValidationOutcome outcome in analyses.CrossValidations.Where(outcome => outcome.Repeats.Count == 0)
        )
        {
            string units =
                outcome.ByStudy ? "studies"
                : outcome.Labels is null ? "distinct states"
                : "such groups of rows";
            yield return $"There is no {outcome.Method} cross-validation: it needs at least two {units}.";
        }

        foreach (CrossValidationOutcome outcome in analyses.CrossValidations)
        {
            static bool LacksBand(HeldOut row) => double.IsFinite(row.Value) && !double.IsFinite(row.HalfWidth95);

            int lacking = estimate.Sample.Rows.Count(i =>
                outcome.Repeats.Any(repeat => LacksBand(repeat.Predictions[i]))
            );
            if (lacking > 0)
            {
                yield return $"The coverage of the {outcome.Method} bands omits {Screening.Rows(lacking)}: without "
                    + "their fold the refit had no standard errors.";
            }
        }

        if (result.Interrupted)
        {
            yield return "The fit was interrupted; whatever had not finished is missing from this result.";
        }
    }

    private static IEnumerable<string> OfProfiles(IReadOnlyList<Profile> profiles)
    {
        string? Those(Func<ProfileSide, bool> test) =>
            string.Join(", ", profiles.Where(profile => profile.Either(test)).Select(profile => profile.Parameter))
                is { Length: > 0 } names
                ? names
                : null;

        if (Those(side => side.End is null) is { } open)
        {
            yield return $"The profile interval is open on at least one side for {open}: the data set no limit there.";
        }

        if (Those(side => side.Doubtful) is { } doubtful)
        {
            yield return $"A refit near an end of the profile did not converge for {doubtful}, so that interval may be "
                + "too narrow.";
        }

        if (Those(side => side.LowestRise < -1e-3) is { } better)
        {
            yield return $"Profiling {better} found a lower cost than the optimum's: this is a local minimum. Try a "
                + "global optimiser.";
        }
    }

    private static IEnumerable<string> OfBootstrap(BootstrapOutcome outcome)
    {
        if (outcome.Summary is not { } summary)
        {
            yield return $"There is no bootstrap: it needs more {outcome.Resample.Word()} than this fit has.";
            yield break;
        }

        if (summary.Draws.Count == 0)
        {
            yield return $"Only {summary.Replicates - summary.Failed} of {summary.Replicates} bootstrap replicates "
                + "converged with every parameter determined, which is too few for intervals.";
        }
        else if (summary.Failed > 0)
        {
            yield return $"{summary.Failed} of {summary.Replicates} bootstrap replicates did not converge or left a "
                + "parameter undetermined. The intervals rest on the others, and may be too narrow.";
        }

        if (outcome is { Resample: Resampling.Studies, Units: < FewStudies })
        {
            yield return $"The bootstrap resampled only {outcome.Units} studies, so its intervals are rough.";
        }
    }

    private static IEnumerable<string> OfPosterior(PosteriorOutcome outcome)
    {
        if (outcome.Summary is not { } summary)
        {
            yield return "The posterior was not sampled, because it is improper: give each parameter that the data "
                + "cannot determine a prior or both bounds.";
            yield break;
        }

        if (summary.Marginals.Where(marginal => !Posterior.HasMixed(marginal)).ToList() is { Count: > 0 } unmixed)
        {
            double rHat = unmixed.Max(marginal => marginal.RHat ?? double.PositiveInfinity);
            double effective = unmixed.Min(marginal => marginal.EffectiveSize ?? 0);
            yield return "THE CHAINS HAVE NOT MIXED, so do not quote the posterior. "
                + $"For {string.Join(", ", unmixed.Select(marginal => marginal.Name))}, "
                + Invariant($"split R-hat is up to {rHat:F3} (it should be at most {Posterior.WorstRHat}) and ")
                + Invariant($"the effective sample size down to {effective:F0} (at least {Posterior.LeastEffective}). ")
                + "Draw more samples, or add priors.";
        }

        if (outcome.NearWall.Count > 0)
        {
            yield return $"The posterior of {string.Join(", ", outcome.NearWall)} comes near the wall that stands in "
                + "for a missing bound, so its interval rests on that wall. Give a prior or bounds.";
        }

        if (summary.Divergent > 0.01 * summary.Draws.Count)
        {
            yield return $"{summary.Divergent} of {summary.Draws.Count} trajectories of the sampler broke off, at a "
                + "jump in the model or a sharp bend in the posterior. Its tails may be undersampled there.";
        }
    }

    private static IEnumerable<string> OfCrossValidation(CrossValidation validation, FitResult result)
    {
        var broken = validation.Folds.Where(fold =>
            fold.AardPercent > Math.Max(Growth * fold.AardPercentInSample ?? 0, Noticeable)
        );
        foreach (Fold fold in broken.OrderByDescending(fold => fold.AardPercent).Take(MostFolds))
        {
            yield return $"Without {fold.Label} the fit breaks down on those rows: their AARD goes "
                + Invariant($"from {fold.AardPercentInSample:G3} % to {fold.AardPercent:G3} %")
                + (
                    fold.WorstFactor is { } factor
                        ? Invariant($", and it misses by a factor of {factor:G3} at {fold.WorstAt}")
                        : ""
                )
                + ". The model is held in place there by these rows alone, and does not extrapolate.";
        }

        if (validation is { Unpredicted: > 0, Pooled.Count: 0 })
        {
            string split = result.Splits is [var first, ..]
                ? $" A fold that holds all rows of one {first.By} has no {first.Parameter} for them."
                : "";
            yield return $"The {validation.Method} cross-validation has no figure: without any one fold, the refit did "
                + $"not converge or left a parameter undetermined.{split}";
        }
        else if (validation.Unpredicted > 0)
        {
            bool IsUnpredicted(RowResult row, int i) =>
                row.Role == Data.Role.Calibration && validation.AllPredictions.Any(values => values[i] is null);

            string studies = RowWarnings.List(result.Rows.Where(IsUnpredicted).Select(row => row.Study));
            string when = validation.Repeats.Count > 0 ? " in at least one repeat" : "";
            yield return $"The {validation.Method} figure omits {Screening.Rows(validation.Unpredicted)} of "
                + $"{studies}{when}: without their fold the refit did not converge or left a parameter undetermined. "
                + "Such rows are usually the hardest, so the figure is too good.";
        }
    }
}

using Fitting.Data;
using Fitting.Modelling;
using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Reports.Documents;
using Fitting.Results;

namespace Fitting.Reports.Pages;

/// <summary>
/// Says in prose what a fit did. Every sentence follows from the result, so none can claim a step that was not taken.
/// </summary>
internal static class MethodText
{
    public static string Of(FitResult result) =>
        result is { Method: { } method, Statistics: { } statistics }
            ? string.Join(' ', Sentences(result, method, statistics))
            : $"The fit failed: {result.Reason}.";

    public static string Count(int count, string one, string? many = null) =>
        $"{count} {(count == 1 ? one : many ?? one + "s")}";

    /// <summary>As "a, b and c".</summary>
    public static string List(IEnumerable<string> items) =>
        items.ToList() switch
        {
            [.. var first, var last] when first.Count > 0 => $"{string.Join(", ", first)} and {last}",
            var few => string.Concat(few),
        };

    /// <summary>The AARD of a cross-validation, with its spread and its gaps.</summary>
    public static string Figure(CrossValidation validation)
    {
        string spread = validation.AardPercentSd is { } sd
            ? $" (standard deviation {Numbers.Decimals(sd).Text} over {validation.Repeats.Count} repeats)"
            : "";
        string gaps = validation.Unpredicted > 0 ? $", with {Count(validation.Unpredicted, "row")} not predicted" : "";
        return $"{Numbers.Decimals(validation.Pooled.AardPercent).Text} %{spread}{gaps}";
    }

    private static IEnumerable<string> Sentences(FitResult result, FitMethod method, FitStatistics statistics)
    {
        var fitted = result.Rows.Where(row => row.Role == Role.Calibration).ToList();
        int bounds = fitted.Count(row => row.Kind != ObservationKind.Point),
            stated = fitted.Count(row => row.Sigma is not null);
        string data =
            $"{Count(fitted.Count, "row")} from "
            + $"{Count(fitted.DistinctBy(row => row.Study).Count(), "study", "studies")}";
        yield return statistics.FreeParameters == 0
            ? $"No parameter was fitted; the model was evaluated on {data}."
            : $"Of the model's {Count(result.Parameters.Count, "parameter")}, {statistics.FreeParameters} "
                + $"{(statistics.FreeParameters == 1 ? "was" : "were")} fitted to {data} by "
                + $"{Optimiser(result, method)}.";
        var residuals = fitted
            .Select(row => row.Observable)
            .Distinct()
            .GroupBy(name => method.Residuals[name], name => Plots.FitFigures.Quantity(result, name))
            .Select(kind => $"{Describe(kind.Key)} in {List(kind)}");
        yield return $"Residuals were {string.Join(" and ", residuals)}, {Describe(method.Loss)}";
        foreach (string sentence in NoiseMethodText.Student(result).Concat(NoiseMethodText.StudyEffects(result)))
        {
            yield return sentence;
        }

        if (stated > 0)
        {
            yield return $"An uncertainty was stated for {Count(stated, "row")}.";
        }

        if (fitted.Count(row => row.Weight != 1) is > 0 and int weighted)
        {
            yield return $"A weight other than 1 was given to {Count(weighted, "row")}.";
        }

        if (method.RowsWithUncertainConditions > 0)
        {
            string way = method.OrthogonalDistance
                ? "by orthogonal distance regression"
                : "in their weights, by effective variance";
            yield return $"The stated errors in the conditions of {Count(method.RowsWithUncertainConditions, "row")} "
                + $"were allowed for {way}.";
        }

        if (method.Brackets == BracketTreatment.Points)
        {
            yield return "Each half-bracket entered as a measurement of its value.";
        }

        if (bounds > 0)
        {
            yield return method.Brackets == BracketTreatment.Censored
                ? $"The {Count(bounds, "half-bracket")} entered the likelihood as censored observations."
                : $"The {Count(bounds, "half-bracket")} entered in pairs, at their midpoints.";
        }

        if (result.Parameters.Where(p => p.Prior is not null).ToList() is { Count: > 0 } priors)
        {
            yield return "Gaussian priors (mean ± standard deviation) were placed on "
                + $"{string.Join(", ", priors.Select(p => $"{p.Name} ({Numbers.AsGiven(p.Prior!.Mean)} ± {Numbers.AsGiven(p.Prior.Sd)})"))}.";
        }

        foreach (string sentence in NoiseMethodText.Anchor(result))
        {
            yield return sentence;
        }

        if (result.Parameters.Where(p => !p.Fixed && (p.Min ?? p.Max) is not null).ToList() is { Count: > 0 } bounded)
        {
            string End(double? value, string open) => value is { } end ? Numbers.AsGiven(end) : open;
            yield return $"Bounds held {string.Join(", ", bounded.Select(p => $"{p.Name} within [{End(p.Min, "−∞")}, {End(p.Max, "∞")}]"))}.";
        }

        if (result.Basis is { } basis)
        {
            yield return $"The fixed parameters came from the fit '{basis.Name}', and their uncertainty is "
                + (
                    result.Inherited is null
                        ? "not in this fit's errors."
                        : "included in this fit's errors, taken as independent of its rows."
                );
        }

        foreach (var (observable, level) in statistics.NoiseLevels)
        {
            yield return $"{NoiseMethodText.Level(result, observable)} "
                + $"{(method.RowsWithUncertainConditions > 0 ? "beyond what those errors explain " : "")}was taken as "
                + $"{Numbers.Text(level, 3)} in residual units.";
        }

        if (statistics.ReducedChiSquare is { } chiSquare)
        {
            string about = NoiseMethodText.HasOffsets(result) ? ", about any offsets of their studies," : "";
            yield return $"The reduced chi-square of the rows with stated uncertainties{about} was "
                + $"{Numbers.Text(chiSquare, 3)}; they were "
                + $"{(statistics.CovarianceScaled ? "taken as relative, and" : "not")} scaled by their scatter.";
        }

        yield return statistics.FreeParameters == 0 ? "There was nothing to optimise."
        : result.Status == FitStatus.Converged
            ? $"The optimum passed an optimality check after {Count(statistics.Evaluations, "evaluation")}"
                + (
                    statistics.ConditionNumber is { } condition
                        ? $"; the column-scaled Jacobian has the condition number {Numbers.Text(condition, 2)}."
                        : "."
                )
        : $"The fit did not converge: {result.Reason}.";
        foreach (string sentence in Analyses(result))
        {
            yield return sentence;
        }

        if (result.Rows.Count > fitted.Count)
        {
            yield return $"A further {Count(result.Rows.Count - fitted.Count, "row was", "rows were")} held out "
                + "for validation.";
        }
    }

    private static string Optimiser(FitResult result, FitMethod method) =>
        method.Optimizer switch
        {
            "levenberg-marquardt" when result.Search is { Restarts: > 0 } search =>
                $"Levenberg-Marquardt minimisation from the start and from {Count(search.Restarts, "further point")}",
            "levenberg-marquardt" => "Levenberg-Marquardt minimisation",
            "multistart" => $"Levenberg-Marquardt minimisation from {result.Search?.Starts} space-filling starts (seed "
                + $"{result.Provenance.Seed})"
                + (result.Search?.Minima is [{ Hits: 0 }, ..] ? " and differential evolution of their ends" : ""),
            "bayesian" => $"Bayesian optimisation (seed {result.Provenance.Seed}) and a Levenberg-Marquardt polish",
            var name => $"{name.Replace('-', ' ')} (seed {result.Provenance.Seed}) and a Levenberg-Marquardt polish",
        };

    private static IEnumerable<string> Analyses(FitResult result)
    {
        List<string> sentences = [];
        if (result.Elimination is { } trail)
        {
            int dropped = trail.Steps.Count(step => step.Outcome == EliminationStep.Dropped);
            sentences.Add(
                $"Backward elimination at p > {Numbers.AsGiven(trail.Level)} set {Count(dropped, "parameter")} to 0."
            );
        }

        if (result.Covariance is not null)
        {
            sentences.Add("Standard errors are from the linearised covariance.");
            sentences.AddRange(NoiseMethodText.Covariance(result));
        }

        if (result.Profiles.Count > 0)
        {
            sentences.Add("Profile intervals were found by refitting the other parameters along each one.");
        }

        if (result.Bootstrap is { } bootstrap)
        {
            sentences.Add(
                $"A bootstrap of {bootstrap.Resample.Word()} had {bootstrap.Replicates} replicates, of which "
                    + $"{bootstrap.Failed} failed; its percentile intervals were widened by "
                    + $"{Numbers.Text(bootstrap.Widening, 3)} for the size of the sample."
            );
            sentences.AddRange(NoiseMethodText.Bootstrap(result, bootstrap));
        }

        if (result.Posterior is { } posterior)
        {
            sentences.AddRange([.. Posterior(result, posterior), .. NoiseMethodText.Posterior(result)]);
        }

        if (
            result.Bands is not null
            && NoiseMethodText.PredictionBand(result, result.Statistics?.Observable) is { } band
        )
        {
            sentences.Add(band);
        }

        return [.. sentences, .. result.CrossValidations.SelectMany(validation => CrossValidation(result, validation))];
    }

    private static IEnumerable<string> Posterior(FitResult result, PosteriorSummary posterior)
    {
        yield return $"The posterior was sampled by the No-U-Turn sampler, with {posterior.Draws.Count} draws from "
            + $"{posterior.Chains} chains after {posterior.Warmup} steps of warm-up each; the chains "
            + $"{(posterior.Mixed ? "mixed" : "did not mix")}.";
        if (result.FreeParameters.Any(free => free.Prior is null))
        {
            yield return "A parameter without a prior was uniform within its bounds or, where it had none, within five "
                + "half-widths of its 95 % interval from the covariance.";
        }
    }

    private static IEnumerable<string> CrossValidation(FitResult result, CrossValidation validation)
    {
        if (validation.Pooled is not { Count: 0, Bounds: not null })
        {
            yield return $"In {validation.Method} cross-validation on {Count(validation.Pooled.Count, "row")} the "
                + $"AARD was {Figure(validation)}.";
        }

        if (validation.Pooled.Bounds is { } bounds)
        {
            yield return $"Of {Count(bounds.Count, "half-bracket")}, {bounds.Met} were met when left out in "
                + $"{validation.Method} cross-validation.";
        }

        if (FoldTable.Coverage(result, validation) is { } coverage)
        {
            yield return coverage;
        }

        if (result.Anchor is not null)
        {
            yield return "Every fold kept the anchor, whose set may have been fitted to the rows left out.";
        }
    }

    private static string Describe(Loss loss) =>
        loss.Kind switch
        {
            LossKind.Squared => "and their squares were summed.",
            LossKind.Student => $"under the likelihood of Student's t with {Numbers.AsGiven(loss.Tuning)} "
                + $"{(loss.Tuning == 1 ? "degree" : "degrees")} of freedom.",
            _ => $"under the {loss.Kind.Word()} loss with a tuning constant of {Numbers.AsGiven(loss.Tuning)} "
                + "standard deviations.",
        };

    private static string Describe(ResidualKind kind) =>
        kind switch
        {
            ResidualKind.Log => "natural logarithms of calculated over measured",
            ResidualKind.Relative => "relative differences",
            _ => "differences",
        };
}

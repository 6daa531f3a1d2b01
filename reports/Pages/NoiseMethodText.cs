using Fitting.Objectives;
using Fitting.Reports.Documents;
using Fitting.Results;
using Fitting.Uncertainty;

namespace Fitting.Reports.Pages;

/// <summary>
/// The sentences of the methods on study effects, Student's t and the anchor. A fit with none of them gets none.
/// </summary>
internal static class NoiseMethodText
{
    public static bool HasOffsets(FitResult result) => Effects(result).Any(effects => effects.OffsetSd is not null);

    /// <summary>How the studies were modelled, and what was found.</summary>
    public static IEnumerable<string> StudyEffects(FitResult result)
    {
        if (HasOffsets(result))
        {
            yield return "The rows of each study shared an offset, drawn from a normal distribution about 0 with the "
                + "standard deviation τ, and the loss applied to the residuals about that offset. The model's "
                + "predictions, and the deviations reported, hold no offset.";
        }

        if (Effects(result).Any(effects => effects.OffsetDegreesOfFreedom is not null))
        {
            bool isLinearised =
                result.Method?.Loss.Kind != LossKind.Squared
                || result.Rows.Any(row => row is { Role: Data.Role.Calibration, Kind: not Data.ObservationKind.Point });
            yield return "Where it was not stated, τ was estimated by restricted maximum likelihood"
                + (isLinearised ? " in the linearised problem (penalised quasi-likelihood)." : ".");
        }

        if (HasScatters(result))
        {
            yield return "Each study had a scatter of its own, which added in squares to any stated uncertainty, and "
                + "whose variance was shrunk towards a common level with the weight of four rows.";
        }

        foreach (StudyEffectsSummary effects in Effects(result))
        {
            yield return StudyEffectsText.Of(result, effects);
        }
    }

    /// <summary>What the estimated noise level of an observable is, as the subject of a sentence.</summary>
    public static string Level(FitResult result, string observable) =>
        Effects(result).FirstOrDefault(effects => effects.Observable == observable) switch
        {
            { CommonScatter: not null } => $"The common level of the studies' scatters in {observable}",
            { OffsetSd: not null } => $"The scatter of {observable} within the studies",
            _ => $"The scatter of {observable}",
        };

    public static IEnumerable<string> Student(FitResult result)
    {
        if (result is not { Method.Loss: { Kind: LossKind.Student } loss, Statistics: { } statistics })
        {
            yield break;
        }

        yield return loss.Tuning > 2
            ? "A scatter or a stated uncertainty is here the scale of that t distribution, whose standard deviation "
                + $"is {Numbers.Text(Math.Sqrt(loss.Tuning / (loss.Tuning - 2)), 3)} times as large."
            : "A scatter or a stated uncertainty is here the scale of that t distribution, which has no finite "
                + "standard deviation.";
        if (statistics.NoiseLevels.Count > 0 || statistics.CovarianceScaled)
        {
            yield return "The scale was estimated from that likelihood, and not from the median residual.";
        }
    }

    public static IEnumerable<string> Anchor(FitResult result)
    {
        if (result.Anchor is { } anchor)
        {
            yield return $"The fit was anchored to the set '{anchor.Set}': {anchor.PseudoRows} of its predictions "
                + "entered as pseudo-rows with a Gaussian cost, and together weighed as much as one row with an "
                + $"uncertainty of {AnchorSection.Sigma(anchor)} for each free parameter. They are no measurements, "
                + "and enter no count, deviation or estimate of the noise.";
        }
    }

    public static IEnumerable<string> Covariance(FitResult result)
    {
        if (HasOffsets(result))
        {
            yield return "They allow for the offsets.";
        }

        if (result.Anchor is not null)
        {
            yield return "They count the anchor as prior information.";
        }

        if (result.Clustering is not null)
        {
            yield return "They take the rows as independent, although an F test shows that the residuals cluster by "
                + "study.";
        }
    }

    public static IEnumerable<string> Bootstrap(FitResult result, BootstrapSummary bootstrap)
    {
        if (HasOffsets(result))
        {
            const string NewOffsets = "each study was given a new random offset";
            yield return bootstrap.Resample switch
            {
                Resampling.Studies => "Whole studies were drawn, each with the offset that its rows hold.",
                Resampling.Residuals => $"The residuals were drawn about the fitted offsets, and {NewOffsets} in place "
                    + "of its own.",
                _ => $"Rows were drawn within each study, and {NewOffsets}.",
            };
            yield return "Each replicate was fitted with τ and the scatter as the whole fit had them.";
        }

        if (
            bootstrap.Resample != Resampling.Studies
            && Effects(result).Any(effects => effects.OffsetDegreesOfFreedom is not null)
        )
        {
            yield return "For an estimated τ the new offsets followed a t distribution, which allows for its error.";
        }

        if (result.Anchor is not null)
        {
            yield return "Each replicate also moved the anchor's pseudo-rows at random, by their uncertainty.";
        }
    }

    public static IEnumerable<string> Posterior(FitResult result)
    {
        if (result.Anchor is not null)
        {
            yield return "The anchor acted as a further prior.";
        }

        if (HasOffsets(result))
        {
            yield return "The offsets were integrated out by Laplace's method.";
        }

        if (Effects(result).Any(effects => effects.OffsetDegreesOfFreedom is not null))
        {
            yield return "An estimated τ was sampled as 'offset sd', with a prior that is flat in ln(τ² + v), where v "
                + "is the variance of a typical study's mean.";
        }

        if (result.StudyEffects is null)
        {
            yield break;
        }

        if (result.Method?.Loss.Kind is not (LossKind.Squared or LossKind.Student))
        {
            yield return "The scatter within the studies was held at its estimate, since this loss is no likelihood.";
        }
        else if (HasScatters(result))
        {
            yield return "Each study's scatter was sampled too, and their common level is reported as 'noise'.";
        }
    }

    /// <summary>What a prediction band stands for; null without study effects.</summary>
    public static string? PredictionBand(FitResult result, string? observable)
    {
        StudyEffectsSummary? effects = Effects(result).FirstOrDefault(each => each.Observable == observable);
        string? own = (effects?.OffsetSd, effects?.CommonScatter) switch
        {
            (not null, not null) => "an offset and a scatter of its own",
            (not null, null) => "an offset of its own",
            (null, not null) => "a scatter of its own but no offset",
            _ => null,
        };
        return own is null ? null : $"A prediction band is for one run in a new laboratory, with {own}.";
    }

    private static IReadOnlyList<StudyEffectsSummary> Effects(FitResult result) => result.StudyEffects?.All ?? [];

    private static bool HasScatters(FitResult result) =>
        Effects(result).Any(effects => effects.CommonScatter is not null);
}

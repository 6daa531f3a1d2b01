using Fitting.Numerics;
using Fitting.Objectives;
using Fitting.Results;
using MathNet.Numerics.Statistics;

namespace Fitting.Prediction;

/// <summary>
/// The error of one run in a new laboratory, in residual units: a new offset, and the run's own error. Where studies
/// have their own scatter, the new one is like any of those fitted or, with the chance of one more, a fresh draw
/// about the common level.
/// </summary>
/// <param name="Error">The run's own error.</param>
/// <param name="Freedom">The degrees of freedom of its scale.</param>
/// <param name="Effects">Null without study effects.</param>
internal sealed record RunNoise(NormalMixture Error, double Freedom, StudyEffectsSummary? Effects)
{
    /// <summary>Of a run like those that were fitted, with the errors that the median study states.</summary>
    /// <param name="sigma">The median standard deviation of a row.</param>
    /// <param name="freedom">That of the fit, for one without study effects.</param>
    public static RunNoise Typical(StudyEffectsSummary? effects, Loss loss, double sigma, double freedom)
    {
        static double Stated(StudyEffect study) =>
            Math.Max(0, Math.Pow(study.TypicalSigma, 2) - Math.Pow(study.Scatter, 2));

        NormalMixture scale = NormalMixture.Normal(sigma);
        if (effects?.CommonScatter is not null)
        {
            double stated = effects.Studies.Select(Stated).Median();
            scale = Scatters(effects).Map(variance => variance + stated);
        }

        freedom = effects is null ? freedom : effects.ScatterDegreesOfFreedom ?? double.PositiveInfinity;
        return new(scale.WithTails(loss.TailFreedom), freedom, effects);
    }

    /// <summary>A normal error with a new study's scatter.</summary>
    public static NormalMixture Scatters(StudyEffectsSummary effects)
    {
        static NormalMixture Of(double scatter, double? freedom) =>
            NormalMixture.Normal(scatter).WithTails(freedom ?? double.PositiveInfinity);

        return NormalMixture.AnyOf([
            .. effects.Studies.Select(study => Of(study.Scatter, study.ScatterDegreesOfFreedom)),
            Of(effects.CommonScatter!.Value, StudyEffects.PriorRows),
        ]);
    }

    /// <summary>The half-width of the band that holds a run with a given probability.</summary>
    /// <param name="modelVariance">That of the prediction itself.</param>
    /// <param name="modelFreedom">The degrees of freedom of that.</param>
    public double HalfWidth(double probability, double modelVariance, double modelFreedom)
    {
        double shared = modelVariance + Math.Pow(Effects?.OffsetSd ?? 0, 2);

        // Without offsets the two variances rest on one estimate of the noise.
        double freedom = Effects?.OffsetSd is null
            ? Math.Min(Freedom, modelFreedom)
            : Student.Freedom(
                (shared, Math.Min(modelFreedom, Effects.OffsetDegreesOfFreedom ?? double.PositiveInfinity)),
                (Error.TypicalVariance, Freedom)
            );
        return Error.HalfWidth(probability, shared) * Student.Widening(freedom, probability);
    }

    /// <summary>The error below which a share of all runs lie.</summary>
    public double Quantile(double share) =>
        share == 0.5 ? 0 : Math.Sign(share - 0.5) * HalfWidth(Math.Abs(2 * share - 1), 0, double.PositiveInfinity);
}

using Fitting.Results;

namespace Fitting.Cli.Verification;

/// <summary>A share of the standard error of each study effect.</summary>
internal static class StudyTolerances
{
    /// <summary>0 for a τ that was stated, which is an input.</summary>
    public static double OfOffsetSd(StudyEffectsSummary effects, double share)
    {
        if (effects is not { OffsetSd: { } tau, OffsetDegreesOfFreedom: { } freedom })
        {
            return 0;
        }

        double typicalMeanVariance = 1 / effects.Studies.Average(study => 1 / MeanVariance(study));
        return OfComponent(tau, tau * tau + typicalMeanVariance, freedom, share);
    }

    /// <summary>Where τ is near 0 so is the error of an offset, and that of the study's mean stands in.</summary>
    public static double OfOffset(StudyEffect study, double share) =>
        share * Math.Max(study.OffsetStandardError ?? 0, Math.Sqrt(MeanVariance(study)));

    public static double OfScatter(StudyEffect study, double scatter, double share) =>
        OfComponent(scatter, Math.Pow(study.TypicalSigma, 2), study.ScatterDegreesOfFreedom ?? study.Count, share);

    public static double OfCommonScatter(StudyEffectsSummary effects, double level, double share)
    {
        double typicalVariance = 1 / effects.Studies.Average(study => 1 / Math.Pow(study.TypicalSigma, 2));
        return OfComponent(level, Math.Max(level * level, typicalVariance), effects.Studies.Count, share);
    }

    private static double MeanVariance(StudyEffect study) => Math.Pow(study.TypicalSigma, 2) / study.Count;

    // A variance of ν degrees of freedom has the standard error √(2/ν) of its size, and so has any part of it that is
    // found by subtracting the rest. Near 0, the root of that part moves much more than the part does.
    private static double OfComponent(double deviation, double wholeVariance, double freedom, double share) =>
        Math.Sqrt(deviation * deviation + share * wholeVariance * Math.Sqrt(2 / freedom)) - deviation;
}

using Fitting.Numerics;

namespace Fitting.Noise;

/// <summary>What the rows of one study say about its offset, at an optimum.</summary>
/// <param name="Precision">W: the inverse variance of the mean of its rows, without the offset.</param>
/// <param name="Pull">Σ ψ(z)/σ of its rows about the offset.</param>
/// <param name="Leverage">h: the share of that mean which the free parameters take up.</param>
internal readonly record struct StudyMean(double Precision, double Offset, double Pull, double Leverage)
{
    /// <summary>The inverse variance of its mean with the offset: 1/(τ² + 1/W).</summary>
    public double WeightAt(double offsetSd) => Precision / (1 + offsetSd * offsetSd * Precision);
}

/// <summary>
/// Estimates τ by restricted maximum likelihood. With d a study's mean residual, v = τ² + 1/W its variance and h its
/// leverage, that likelihood is stationary where Σ (d²/v − 1 + h)/v = 0. For a constant fitted to a balanced table this
/// is the analysis of variance: τ² = (MS between − MS within)/n.
/// </summary>
/// <remarks>
/// Under a robust loss, or with half-brackets, d and W are those of the linearised problem (penalised
/// quasi-likelihood). That understates τ a little where a study has only a few half-brackets.
/// </remarks>
internal static class OffsetEstimator
{
    // With less freedom than this, the parameters take up the differences between the studies whatever the noise.
    private const double NoTrace = 1e-7;

    /// <summary>τ as large as the residuals about a start, so that offsets are free to take what is theirs.</summary>
    public static NoiseModel Guess(NoiseModel noise)
    {
        StudyNoise studies = noise.Studies!;
        foreach (var (k, observable) in studies.Observables.Index())
        {
            double sigma = observable.Units.SelectMany(s => studies.Units[s].Rows).Average(noise.Sigma);
            double tau = observable.Source == OffsetSource.Estimated ? sigma : observable.OffsetSd;
            studies = studies.WithObservable(k, observable with { OffsetSd = tau, MeanVariance = sigma * sigma });
        }

        return noise with
        {
            Studies = studies,
        };
    }

    /// <param name="earlier">The noise under which the means were found.</param>
    /// <param name="noise">The same with new levels.</param>
    /// <param name="relaxation">The share of the way to the new τ² that is taken.</param>
    /// <param name="mayGiveUp">Whether to drop offsets that the studies cannot tell.</param>
    public static NoiseModel Update(
        NoiseModel earlier,
        NoiseModel noise,
        StudyMean[] means,
        double relaxation,
        bool mayGiveUp
    )
    {
        StudyNoise studies = noise.Studies! with { Offsets = Array.ConvertAll(means, mean => mean.Offset) };
        Mean Rescaled(int s)
        {
            double Precision(NoiseModel of) => studies.Units[s].Rows.Sum(i => 1 / (of.Sigma(i) * of.Sigma(i)));

            double distance = means[s].Pull / means[s].WeightAt(studies.OffsetSd(s));
            return new(distance, Precision(earlier) / Precision(noise) / means[s].Precision, means[s].Leverage);
        }

        foreach (var (k, observable) in studies.Observables.Index().Where(entry => entry.Item.HasOffsets))
        {
            Mean[] informative = [.. observable.Units.Where(s => means[s].Precision > 1e-200).Select(Rescaled)];
            studies = studies.WithObservable(k, Estimated(observable, informative, relaxation, mayGiveUp));
        }

        return noise with
        {
            Studies = studies,
        };
    }

    /// <summary>
    /// The degrees of freedom of the variance of a study's mean: the studies less the parameters between them, and
    /// fewer if their weights differ.
    /// </summary>
    public static double Freedom(ObservableStudies observable, StudyMean[] means)
    {
        double Sum(int power) =>
            observable.Units.Sum(s =>
                (1 - means[s].Leverage) * Math.Pow(means[s].WeightAt(observable.OffsetSd), power)
            );

        return Math.Pow(Sum(1), 2) / Sum(2) is > 1 and double freedom ? freedom : 1;
    }

    private static ObservableStudies Estimated(
        ObservableStudies observable,
        Mean[] means,
        double relaxation,
        bool mayGiveUp
    )
    {
        if (means.Length > 0)
        {
            observable = observable with { MeanVariance = 1 / means.Average(mean => 1 / mean.Variance) };
        }

        double freedom = means.Sum(mean => 1 - mean.Leverage);
        if (observable.Source == OffsetSource.Stated)
        {
            return observable;
        }

        if (freedom < NoTrace || (freedom < NoiseEstimator.LeastFreedom && mayGiveUp))
        {
            return observable with { Source = OffsetSource.TooFewStudies, OffsetSd = 0 };
        }

        double scale = observable.MeanSd;
        double Score(double factor) => means.Sum(mean => mean.Score(Math.Pow(factor * scale, 2))) * scale * scale;

        double wanted = scale * FallingRoot.Of(Score);
        return observable with
        {
            OffsetSd = wanted > 0 ? NoiseEstimator.Relaxed(observable.OffsetSd, wanted, relaxation) : 0,
        };
    }

    private readonly record struct Mean(double Distance, double Variance, double Leverage)
    {
        public double Score(double offsetVariance)
        {
            double whole = offsetVariance + Variance;
            return (Distance * Distance / whole - 1 + Leverage) / whole;
        }
    }
}

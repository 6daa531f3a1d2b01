using System.Text.Json.Nodes;
using Fitting.Results;
using Fitting.Uncertainty;

namespace Fitting.Cli.Verification;

/// <summary>The Monte Carlo errors between a stored result and its rerun.</summary>
internal sealed class SamplingErrors
{
    /// <summary>
    /// In standard errors of the difference between two runs. A normal variable lies further out once in 16,000 times.
    /// </summary>
    public const double Coverage = 4;

    // The draws behind the bands of a result's curves.
    private const int BandDraws = 400;

    private readonly double? drawsInBands;

    /// <param name="isFirstRelease">If so, the noise was laid over the draws in another way.</param>
    public SamplingErrors(JsonObject stored, FitResult rerun, double share, bool isFirstRelease)
    {
        Bootstrap = new(stored.At("bootstrap", "draws").Table(), rerun.Bootstrap?.Draws ?? [], chains: null, share);
        Posterior = new(stored.At("posterior", "draws").Table(), rerun.Posterior?.Draws ?? [], rerun.Posterior, share)
        {
            SetsItsOwnLength = !StatesSamples(rerun.Provenance.Configuration.At("uncertainty")),
        };
        MonteCarloError? ofBands = rerun.Bands switch
        {
            BandSource.Bootstrap => Bootstrap,
            BandSource.Posterior => Posterior,
            _ => null,
        };
        if (ofBands is not null && (ofBands.HasParted || isFirstRelease))
        {
            drawsInBands = Math.Min(BandDraws, ofBands.LeastEffective);
        }
    }

    public MonteCarloError Bootstrap { get; }

    public MonteCarloError Posterior { get; }

    /// <summary>What sampling adds to the tolerance of a band's end.</summary>
    /// <param name="deviation">The standard deviation that the band stands for.</param>
    public double OfBand(double deviation) => drawsInBands is { } count ? MonteCarloError.OfLimit(deviation, count) : 0;

    // A configuration gives one method, or a list of them.
    private static bool StatesSamples(JsonNode? uncertainty) =>
        uncertainty
            .Items()
            .Append(uncertainty)
            .Any(method => method.At("method").Text() == "posterior" && method.At("samples") is not null);
}

namespace Fitting.Uncertainty;

/// <summary>Sampling of a fit's posterior.</summary>
/// <param name="Samples">
/// The draws kept, over all chains. By default 4000, doubled until the chains have mixed, up to 32000.
/// </param>
/// <param name="Warmup">The steps of each chain that tune the sampler and are discarded.</param>
public sealed record PosteriorOptions(int? Samples = null, int Chains = 4, int Warmup = 500);

namespace Fitting.Uncertainty;

/// <summary>Where the uncertainty of a prediction comes from.</summary>
public enum BandSource
{
    /// <summary>The covariance, through the model's exact derivatives.</summary>
    Covariance,

    /// <summary>Parameters drawn from the covariance, through the model itself.</summary>
    MonteCarlo,

    /// <summary>The bootstrap's replicates.</summary>
    Bootstrap,

    /// <summary>The posterior's draws.</summary>
    Posterior,
}

namespace Fitting;

/// <summary>How half-brackets enter a fit.</summary>
public enum BracketTreatment
{
    /// <summary>Each as a censored observation: the model pays only for being near or past the bound.</summary>
    Censored,

    /// <summary>Each pair as one point midway, as the papers do. A bound without a partner is left out.</summary>
    Midpoint,

    /// <summary>Each as a measurement of its value, whichever side it bounds.</summary>
    Points,
}

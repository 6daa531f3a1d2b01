namespace Fitting.Uncertainty;

/// <summary>What a bootstrap draws anew.</summary>
public enum Resampling
{
    /// <summary>Rows, with a bracket as one. It allows for noise that differs from row to row.</summary>
    Rows,

    /// <summary>
    /// Residuals, added to the fitted values. It keeps the design, and assumes that the weights are right.
    /// </summary>
    Residuals,

    /// <summary>Whole studies. It allows for a bias of each laboratory, and needs many studies.</summary>
    Studies,
}

/// <summary>A bootstrap of a fit.</summary>
public sealed record BootstrapOptions(int Samples = 1000, Resampling Resample = Resampling.Rows);

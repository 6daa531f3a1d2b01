namespace Fitting.Noise;

/// <summary>How the size of a group's noise is known.</summary>
internal enum NoiseSource
{
    /// <summary>The rows state it, and the level is 1.</summary>
    Stated,

    /// <summary>The rows state it up to a common factor, which is estimated from their scatter.</summary>
    Scaled,

    /// <summary>The rows do not state it, and it is estimated from their scatter.</summary>
    Estimated,

    /// <summary>It was to be scaled, but the rows are too few, so it is taken as stated.</summary>
    StatedForLackOfRows,

    /// <summary>It was to be estimated, but the rows are too few, so it is taken from other rows' sigmas.</summary>
    AssumedFromSigmas,

    /// <summary>Likewise, but from the widths of the brackets.</summary>
    AssumedFromBrackets,
}

/// <summary>Rows that share one noise level: all that state a sigma, or all of one observable that do not.</summary>
/// <param name="Observable">Null for the rows with stated sigmas.</param>
/// <param name="WeightScale">The weight of a row whose standard deviation is the level itself.</param>
/// <param name="Emphasis">
/// The factor on the group's cost, at most 1: its weight beside that of the heaviest group.
/// </param>
internal sealed record NoiseGroup(
    string? Observable,
    int[] Rows,
    NoiseSource Source,
    double WeightScale,
    double Emphasis
)
{
    /// <summary>A standard deviation in residual units or, for rows with sigmas, a factor on them.</summary>
    public double Level { get; init; } = 1;

    /// <summary>Whether the rows lie on the model to rounding, so that the level says nothing about noise.</summary>
    public bool HasNoScatter { get; init; }

    /// <summary>
    /// Whether the stated errors beside the level explain all the scatter, and so set the noise by themselves.
    /// </summary>
    public bool IsOutweighed { get; init; }

    /// <summary>
    /// Whether each study has its own multiple of the level. The group then holds all rows of its observable, and any
    /// stated sigma adds to that in squares.
    /// </summary>
    public bool HasStudyScatter { get; init; }

    /// <summary>Whether the rows are all half-brackets, and the level is estimated from those.</summary>
    public bool IsFromBounds { get; init; }

    /// <summary>
    /// If that level is the scatter of the midpoints of brackets, its degrees of freedom. It is then no parameter of
    /// the likelihood of the bounds.
    /// </summary>
    public double? MidpointFreedom { get; init; }

    public bool StatesSigmas => Observable is null;

    public bool HasFreeLevel => Source is NoiseSource.Scaled or NoiseSource.Estimated;
}

using Fitting.Modelling;

namespace Fitting.Results;

/// <summary>The names of the curves of a phase diagram.</summary>
public static class PhaseCurves
{
    /// <summary>The fluid that is saturated with quartz.</summary>
    public const string Saturation = "quartz saturation";

    /// <summary>The limb of the miscibility gap that is rich in water.</summary>
    public const string Vapour = "gap, vapour";

    /// <summary>The limb that is rich in silica.</summary>
    public const string Melt = "gap, melt";

    /// <summary>The crest of the gap.</summary>
    public const string Critical = "critical";

    /// <summary>The vapour that coexists with quartz and melt.</summary>
    public const string WetVapour = "wet melting, vapour";

    /// <summary>The melt that coexists with quartz and vapour.</summary>
    public const string WetMelt = "wet melting, melt";

    /// <summary>The melting of quartz without water.</summary>
    public const string DryMelting = "dry melting";
}

/// <summary>A point on a curve of a phase diagram, as a model finds it and a figure draws it.</summary>
public interface ICurvePoint
{
    /// <summary>One of <see cref="PhaseCurves"/>.</summary>
    string Curve { get; }

    /// <summary>In K.</summary>
    double T { get; }

    /// <summary>In bar.</summary>
    double P { get; }

    /// <summary>The mole fraction of SiO2.</summary>
    double X { get; }

    /// <summary>False where the curve is metastable.</summary>
    bool IsStable { get; }

    /// <summary>The 95 % limits of x in a section, and of T in the projection; null without draws.</summary>
    Interval? Limits { get; }
}

/// <summary>The phase relations of a binary fluid with quartz, over a range of T in K and P in bar.</summary>
/// <param name="Sections">At the chosen pressures.</param>
/// <param name="Slices">Sections at even steps of pressure, without limits.</param>
/// <param name="Projection">The melting curves and the critical curve.</param>
/// <param name="EndPoint">The upper critical end point, if there is one.</param>
public sealed record PhaseRelations(
    Interval Temperatures,
    Interval Pressures,
    IReadOnlyList<PhaseSection> Sections,
    IReadOnlyList<IReadOnlyList<ICurvePoint>> Slices,
    IReadOnlyList<ICurvePoint> Projection,
    ICurvePoint? EndPoint
);

/// <summary>Lines of one constant quantity in T (K) and P (bar).</summary>
/// <param name="Title">The quantity, its unit and the fluid.</param>
/// <param name="Masked">At each temperature of the grid, the pressures at which the fluid is not one phase.</param>
public sealed record IsoplethMap(
    string Title,
    Interval Pressures,
    IReadOnlyList<(double T, Interval? Pressures)> Masked,
    IReadOnlyList<IsoplethLine> Lines
)
{
    /// <summary>The melting curves and the critical curve, for a model that has them.</summary>
    public IReadOnlyList<ICurvePoint> Projection { get; init; } = [];

    /// <summary>The upper critical end point, for a model that has one.</summary>
    public ICurvePoint? EndPoint { get; init; }
}

/// <summary>One line of an <see cref="IsoplethMap"/>, in pieces, since it ends wherever the quantity jumps.</summary>
public sealed record IsoplethLine(
    string Label,
    double Value,
    IReadOnlyList<((double T, double P) From, (double T, double P) To)> Segments
);

/// <summary>A closed system at one state of its path, in K and bar.</summary>
/// <param name="Phases">Empty where the model has no value.</param>
public sealed record PathState(double T, double P, IReadOnlyList<PathPhase> Phases)
{
    /// <summary>Such as "melt + quartz".</summary>
    public string Assemblage => string.Join(" + ", Phases.Select(phase => phase.Name));
}

/// <summary>One phase of a <see cref="PathState"/>.</summary>
/// <param name="X">Its mole fraction of SiO2.</param>
/// <param name="MoleFraction">Its share of the system's moles.</param>
/// <param name="Density">In g/cm³.</param>
public sealed record PathPhase(string Name, double X, double MoleFraction, double MassFraction, double Density)
{
    /// <summary>The 95 % limits of the density; null without draws.</summary>
    public Interval? DensityLimits { get; init; }

    /// <summary>The draws in which the phase is absent; null without draws.</summary>
    public int? DrawsWithout { get; init; }
}

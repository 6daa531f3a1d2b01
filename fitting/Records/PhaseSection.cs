namespace Fitting.Results;

/// <summary>An isobaric section of a binary fluid with quartz, and which phases are stable where in it.</summary>
public sealed class PhaseSection
{
    private readonly ICurvePoint[] saturation;
    private readonly ICurvePoint[] vapour;
    private readonly ICurvePoint[] melt;
    private readonly double? wetMelting;
    private readonly double? crest;

    /// <param name="crossings">Where the univariant curves cross its pressure, also outside its temperatures.</param>
    public PhaseSection(double p, IReadOnlyList<ICurvePoint> points, IReadOnlyList<ICurvePoint> crossings)
    {
        ICurvePoint[] Of(string curve) => [.. points.Where(point => point.Curve == curve).OrderBy(point => point.T)];
        double? Crossing(string curve) => crossings.FirstOrDefault(point => point.Curve == curve && point.IsStable)?.T;

        P = p;
        Points = points;
        saturation = Of(PhaseCurves.Saturation);
        vapour = Of(PhaseCurves.Vapour);
        melt = Of(PhaseCurves.Melt);
        wetMelting = Crossing(PhaseCurves.WetMelt);
        crest = Crossing(PhaseCurves.Critical);
    }

    /// <summary>In bar.</summary>
    public double P { get; }

    /// <summary>The points of all its curves.</summary>
    public IReadOnlyList<ICurvePoint> Points { get; }

    /// <summary>The name of the field at a mole fraction of SiO2 and a temperature in K.</summary>
    public string FieldAt(double x, double t)
    {
        // Without wet melting nothing parts vapour from melt, and all is one fluid.
        if (x > At(saturation, t))
        {
            return wetMelting is null ? "Quartz + fluid" : $"Quartz + {(t > wetMelting ? "melt" : "vapour")}";
        }

        if (x > At(vapour, t) && x < At(melt, t))
        {
            return "Vapour + melt";
        }

        if (wetMelting is null || t > crest)
        {
            return "Fluid";
        }

        return t > wetMelting && x >= At(melt, t) ? "Melt" : "Vapour";
    }

    // NaN beyond the ends of the curve.
    private static double At(ICurvePoint[] curve, double t)
    {
        int above = Array.FindIndex(curve, point => point.T >= t);
        if (above <= 0)
        {
            return double.NaN;
        }

        var (from, to) = (curve[above - 1], curve[above]);
        return double.Lerp(from.X, to.X, (t - from.T) / (to.T - from.T));
    }
}

using Fitting.Models.Equilibrium;

namespace Fitting.Cli.Phases;

/// <summary>Which phases are stable where, in an isobaric section of a binary fluid with quartz.</summary>
internal sealed class SectionFields
{
    private readonly CurvePoint[] saturation;
    private readonly CurvePoint[] vapour;
    private readonly CurvePoint[] melt;
    private readonly double? wetMelting;
    private readonly double? crest;

    /// <param name="crossings">Where the univariant curves cross its pressure, also outside its temperatures.</param>
    public SectionFields(IReadOnlyList<CurvePoint> section, IReadOnlyList<CurvePoint> crossings)
    {
        CurvePoint[] Of(string curve) => [.. section.Where(point => point.Curve == curve).OrderBy(point => point.T)];
        double? Crossing(string curve) => crossings.FirstOrDefault(point => point.Curve == curve && point.IsStable)?.T;

        saturation = Of(PhaseDiagram.Saturation);
        vapour = Of(PhaseDiagram.Vapour);
        melt = Of(PhaseDiagram.Melt);
        wetMelting = Crossing(PhaseDiagram.WetMelt);
        crest = Crossing(PhaseDiagram.Critical);
    }

    /// <summary>The name of the field at a mole fraction of SiO2 and a temperature in K.</summary>
    public string NameAt(double x, double t)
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
    private static double At(CurvePoint[] curve, double t)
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

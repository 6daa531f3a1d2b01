using OxyPlot;

namespace Fitting.Reports.Plots;

/// <summary>The shape of a mark, in multiples of its size, with y downwards. Without corners it is a circle.</summary>
internal sealed class Glyph(params (double X, double Y)[] corners)
{
    public static Glyph Circle { get; } = new();

    public static Glyph Square { get; } = Regular(4, 1.25, 45);

    /// <summary>Shapes of about equal area, the plainest first. Each can be drawn open.</summary>
    public static IReadOnlyList<Glyph> Markers { get; } =
    [
        Circle,
        Square,
        Regular(3, 1.4, 0),
        Regular(4, 1.3, 0),
        Regular(3, 1.4, 180),
        Cross(0),
        Regular(3, 1.4, 90),
        new([.. Enumerable.Range(0, 10).Select(k => Polar(k % 2 == 0 ? 1.55 : 0.7, 36 * k))]),
        Regular(3, 1.4, 270),
        Cross(45),
        Regular(5, 1.15, 0),
    ];

    /// <summary>A half-bracket: a cap, with an arrow that points up from it.</summary>
    public static Glyph Bound { get; } =
        new((-1.3, 0), (1.3, 0), (0, 0), (0, -2), (0.7, -2), (0, -3.3), (-0.7, -2), (0, -2), (0, 0));

    /// <summary>An arrow that points up, and has its tip at the point.</summary>
    public static Glyph Arrow { get; } = new((0, 0), (0.8, 1.7), (0, 1.7), (0, 4.2), (0, 1.7), (-0.8, 1.7));

    /// <summary>The offset of the middle of its outline.</summary>
    public ScreenVector Middle =>
        corners.Length == 0
            ? default
            : new(
                (corners.Min(c => c.X) + corners.Max(c => c.X)) / 2,
                (corners.Min(c => c.Y) + corners.Max(c => c.Y)) / 2
            );

    /// <summary>A shape that points up, turned to point along an axis.</summary>
    /// <param name="rising">Towards larger values: up, or to the right.</param>
    public Glyph Pointing(bool upright, bool rising)
    {
        double sign = rising ? 1 : -1;
        return new([.. corners.Select(c => upright ? (c.X, sign * c.Y) : (-sign * c.Y, c.X))]);
    }

    public void Draw(IRenderContext context, ScreenPoint at, double size, OxyColor fill, OxyColor rim, double thickness)
    {
        const EdgeRenderingMode Exact = EdgeRenderingMode.PreferGeometricAccuracy;
        if (corners.Length == 0)
        {
            context.DrawEllipse(new(at.X - size, at.Y - size, 2 * size, 2 * size), fill, rim, thickness, Exact);
            return;
        }

        ScreenPoint[] outline = Array.ConvertAll(corners, c => new ScreenPoint(at.X + size * c.X, at.Y + size * c.Y));
        context.DrawPolygon(outline, fill, rim, thickness, Exact);
    }

    // Angles are in degrees, clockwise from the top.
    private static (double X, double Y) Polar(double radius, double angle) =>
        (radius * double.SinPi(angle / 180), -radius * double.CosPi(angle / 180));

    private static Glyph Regular(int count, double radius, double angle) =>
        new([.. Enumerable.Range(0, count).Select(k => Polar(radius, angle + 360.0 * k / count))]);

    private static Glyph Cross(double angle) =>
        new([
            .. from arm in Enumerable.Range(0, 4)
            from corner in ((double Radius, double Angle)[])[(1.3, -18), (1.3, 18), (0.57, 45)]
            select Polar(corner.Radius, angle + 90 * arm + corner.Angle),
        ]);
}

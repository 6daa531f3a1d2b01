using Fitting.Data;
using Fitting.Modelling;
using Fitting.Reports.Documents;
using Fitting.Results;

namespace Fitting.Reports.Plots;

/// <summary>The P-T-x diagram as isobaric sections, one behind the other.</summary>
internal static class ObliqueView
{
    // Where the far end of the pressure axis lies, in widths and heights of a section.
    private const double Across = 0.55,
        Up = 0.4;

    public static Figure Of(PhaseRelations relations, IReadOnlyList<Observation> data)
    {
        var (temperatures, pressures, _, slices, projection, endPoint) = relations;
        static double Share(double value, Interval range) =>
            range.Contains(value) ? (value - range.Min) / (range.Max - range.Min) : double.NaN;
        static (double X, double Y) Box(double x, double t, double p) => (x + Across * p, t + Up * p);
        (double X, double Y) Place(double x, double t, double p) => Box(x, Share(t, temperatures), Share(p, pressures));
        (double X, double Y) Point(ICurvePoint point) => Place(point.X, point.T, point.P);

        var chart = new Chart(new("", Min: -0.16, Max: 1.2 + Across), new("", Min: -0.14, Max: 1.04 + Up))
        {
            IsFrameless = true,
        };
        chart
            .Line(
                [
                    Box(0, 1, 0),
                    Box(0, 1, 1),
                    Box(1, 1, 1),
                    Box(1, 0, 1),
                    Box(0, 0, 1),
                    Box(0, 1, 1),
                    (double.NaN, 0),
                    Box(0, 0, 0),
                    Box(0, 0, 1),
                ],
                Chart.Grey,
                thickness: 0.6
            )
            .Line([Box(0, 1, 0), Box(0, 0, 0), Box(1, 0, 0), Box(1, 0, 1)], Chart.Black, thickness: 1);
        foreach (double share in (double[])[0, 1 / 3.0, 2 / 3.0, 1])
        {
            string Tick(string name, Interval range) =>
                Numbers.AsGiven(Display.Value(name, range.Min + share * (range.Max - range.Min)), 4);
            chart
                .Line(
                    [(0, share), (-0.015, share), (double.NaN, 0), Box(1, 0, share), Box(1.02, 0, share)],
                    Chart.Black,
                    thickness: 1
                )
                .Label(-0.065, share, Tick("T", temperatures))
                .Label(1.07 + Across * share, Up * share, Tick("P", pressures));
        }

        Array.ForEach([0, 0.25, 0.5, 0.75, 1], x =>
            chart.Line([(x, 0), (x, -0.015)], Chart.Black, thickness: 1).Label(x, -0.045, Numbers.AsGiven(x))
        );
        chart
            .Label(0.5, -0.105, "x_SiO2 (mole fraction)")
            .Label(-0.065, 1.07, Display.Title("T"))
            .Label(1.2 + Across / 2, Up / 2 - 0.04, Display.Title("P"));
        foreach (var (i, slice) in slices.Index())
        {
            DiagramFigures.Draw(
                chart,
                [.. slice.Where(point => point.Curve == PhaseCurves.Saturation)],
                Point,
                0,
                i == 0 ? PhaseCurves.Saturation : null,
                1
            );
            chart.Line(
                DiagramFigures.Gap(slice).Select(point => point.IsStable ? Point(point) : (double.NaN, 0)),
                4,
                i == 0 ? "stable miscibility gap" : null,
                thickness: 1.2
            );
        }

        DiagramFigures.Draw(
            chart,
            [
                .. projection.Where(point => point.Curve == PhaseCurves.WetVapour),
                .. projection.Where(point => point.Curve == PhaseCurves.WetMelt).Reverse(),
            ],
            Point,
            Chart.Black,
            "wet melting",
            2.2
        );
        DiagramFigures.Draw(
            chart,
            [.. projection.Where(point => point.Curve == PhaseCurves.Critical && point.IsStable)],
            Point,
            1,
            "critical curve",
            2.2
        );
        return chart
            .Points([], 2, "measurements")
            .Observations(
                [.. data.Where(DiagramFigures.IsComposition).Select(row => row with { Kind = ObservationKind.Point })],
                (conditions, x) => Place(x, conditions["T"], conditions["P"]),
                open: false,
                style: 2
            )
            .Points(
                endPoint is { } end ? [Place(end.X, end.T, end.P)] : [],
                DiagramFigures.StarStyle,
                "critical end point",
                size: 5
            )
            .ToFigure(
                "p-t-x",
                "The P-T-x diagram, as isobaric sections at even steps of pressure. Only stable relations are drawn.",
                560
            );
    }
}

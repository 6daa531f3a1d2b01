using Fitting.Data;
using Fitting.Modelling;
using Fitting.Reports.Documents;
using Fitting.Results;
using OxyPlot;

namespace Fitting.Reports.Plots;

/// <summary>The plane figures of a phase diagram, with the measurements that fall in each.</summary>
internal sealed class DiagramFigures(PhaseRelations relations, IReadOnlyList<Observation> data)
{
    /// <summary>That of critical points.</summary>
    public const int StarStyle = 7;

    private const int GapStyle = 1;
    private const int CriticalCurveStyle = 2;

    // A measurement belongs to a section if its pressure is within this share of the section's.
    private const double Near = 0.02;

    private readonly Interval temperatures = relations.Temperatures;

    private string Bands =>
        relations.Sections.SelectMany(section => section.Points).Any(point => point.Limits is not null)
            ? " Shading holds 95 % of the draws in which the curve exists."
            : "";

    public static double Celsius(double t) => t - Display.ZeroCelsius;

    /// <summary>Whether a row has a place on the x axis of a diagram.</summary>
    public static bool IsComposition(Observation row) => row.Observable is "x_SiO2" or "x_SiO2_melt" or "x_SiO2_vapour";

    public static Scale Axis(string name, Interval range) =>
        new(Display.Title(name), Min: Display.Value(name, range.Min), Max: Display.Value(name, range.Max));

    /// <summary>Melting curves, critical curve and end point, with T across and P up.</summary>
    public static Chart Boundaries(
        Chart chart,
        IReadOnlyList<ICurvePoint> projection,
        ICurvePoint? endPoint,
        Interval temperatures
    )
    {
        foreach (
            var (curve, style, label) in ((string, int, string)[])
                [
                    (PhaseCurves.DryMelting, Chart.Grey, "dry melting"),
                    (PhaseCurves.WetMelt, Chart.Black, "wet melting"),
                    (PhaseCurves.Critical, CriticalCurveStyle, "critical curve"),
                ]
        )
        {
            ICurvePoint[] points = [.. projection.Where(point => point.Curve == curve)];
            chart.Band(
                points.Select(point =>
                    (point.P / 1000, Celsius(point.Limits?.Min ?? double.NaN), Celsius(point.Limits?.Max ?? double.NaN))
                ),
                style,
                45,
                lying: true
            );
            Draw(
                chart,
                points,
                point => (Celsius(point.T), point.P / 1000),
                style,
                points.Any(point => temperatures.Contains(point.T)) ? label : null,
                2.4
            );
        }

        return endPoint is { } end
            ? chart.Points([(Celsius(end.T), end.P / 1000)], StarStyle, "critical end point", size: 5)
            : chart;
    }

    /// <summary>A curve, solid where it is stable and dashed where it is not.</summary>
    public static void Draw(
        Chart chart,
        IReadOnlyList<ICurvePoint> points,
        Func<ICurvePoint, (double X, double Y)> place,
        int style,
        string? label,
        double thickness = 1.6
    )
    {
        bool Dashed(int i) =>
            !points[i].IsStable
            || (i > 0 && !points[i - 1].IsStable)
            || (i + 1 < points.Count && !points[i + 1].IsStable);
        chart.Line(
            points.Select(point => point.IsStable ? place(point) : (double.NaN, double.NaN)),
            style,
            points.Any(point => point.IsStable) ? label : null,
            thickness: thickness
        );
        chart.Line(
            points.Select((point, i) => Dashed(i) ? place(point) : (double.NaN, double.NaN)),
            style,
            label is not null && points.Any(point => !point.IsStable) ? $"{label}, metastable" : null,
            LineStyle.Dash,
            0.7 * thickness
        );
    }

    /// <summary>Both limbs of the gap as one line, over its crest.</summary>
    public static ICurvePoint[] Gap(IReadOnlyList<ICurvePoint> section) =>
        [
            .. section.Where(point => point.Curve == PhaseCurves.Vapour),
            section.FirstOrDefault(point => point.Curve == PhaseCurves.Critical)
                ?? new Break(section.LastOrDefault(point => point.Curve == PhaseCurves.Melt)?.IsStable ?? false),
            .. section.Where(point => point.Curve == PhaseCurves.Melt).Reverse(),
        ];

    public Figure Section(PhaseSection cut, int number)
    {
        double p = cut.P;
        IReadOnlyList<ICurvePoint> section = cut.Points;
        var chart = new Chart(new("x_SiO2 (mole fraction)", Min: 0, Max: 1), Axis("T", temperatures))
        {
            Title = Display.Of("P", Math.Round(p)),
        };
        foreach (var curve in section.GroupBy(point => point.Curve))
        {
            chart.Band(
                curve.Select(point =>
                    (Celsius(point.T), point.Limits?.Min ?? double.NaN, point.Limits?.Max ?? double.NaN)
                ),
                curve.Key == PhaseCurves.Saturation ? Chart.Black : GapStyle,
                40,
                lying: true
            );
        }

        Draw(
            chart,
            section.Any(point => point.Curve == PhaseCurves.Melt) ? Gap(section) : [],
            point => (point.X, Celsius(point.T)),
            GapStyle,
            "miscibility gap"
        );
        Draw(
            chart,
            [.. section.Where(point => point.Curve == PhaseCurves.Saturation)],
            point => (point.X, Celsius(point.T)),
            Chart.Black,
            PhaseCurves.Saturation
        );
        if (section.FirstOrDefault(point => point.Curve == PhaseCurves.WetMelt) is { } wet)
        {
            double vapour = section.FirstOrDefault(point => point.Curve == PhaseCurves.WetVapour)?.X ?? wet.X;
            chart.Line([(vapour, Celsius(wet.T)), (1, Celsius(wet.T))], Chart.Black, thickness: 0.8);
        }

        if (section.FirstOrDefault(point => point.Curve == PhaseCurves.Critical) is { } crest)
        {
            string label = crest.IsStable ? "critical point" : "critical point, metastable";
            chart.Points([(crest.X, Celsius(crest.T))], StarStyle, label, open: !crest.IsStable, size: 4.5);
        }

        string melting = section.Any(point => point.Curve == PhaseCurves.WetMelt)
            ? " A level line marks wet melting."
            : "";
        return chart
            .Fields((x, celsius) => cut.FieldAt(x, celsius + Display.ZeroCelsius))
            .Observations(Within(p), (conditions, x) => (x, Celsius(conditions["T"])), upright: false, open: false)
            .ToFigure(
                $"section-{number}",
                $"The isobaric section at {Display.Of("P", Math.Round(p))}, with the measurements within 2 % of that "
                    + $"pressure. Quartz is stable below the saturation curve.{melting}{Bands}",
                440
            );
    }

    public Figure Isobars()
    {
        var chart = new Chart(Axis("T", temperatures), new("x_SiO2 (mole fraction)", Logarithmic: true, Max: 1));
        foreach (var (rank, section) in relations.Sections.OrderBy(section => section.P).Index())
        {
            ICurvePoint[] curve = [.. section.Points.Where(point => point.Curve == PhaseCurves.Saturation)];
            int style = chart.Ordered(rank, relations.Sections.Count);
            chart
                .Band(
                    curve.Select(point =>
                        (Celsius(point.T), point.Limits?.Min ?? double.NaN, point.Limits?.Max ?? double.NaN)
                    ),
                    style,
                    40
                )
                .Line(curve.Select(point => (Celsius(point.T), point.X)), style, Display.Of("P", Math.Round(section.P)))
                .Observations(
                    Within(section.P),
                    (conditions, x) => (Celsius(conditions["T"]), x),
                    open: false,
                    style: style
                );
        }

        return chart.ToFigure(
            "isobars",
            "Quartz solubility along isobars, with the measurements within 2 % of each pressure. A step is wet "
                + $"melting; bars span brackets.{Bands}",
            440
        );
    }

    public Figure Projection()
    {
        Chart chart = Boundaries(
                new(Axis("T", temperatures), Axis("P", relations.Pressures)),
                relations.Projection,
                relations.EndPoint,
                temperatures
            )
            .Points([], 0, "experiments", open: true)
            .Observations(
                [
                    .. data.Where(row => row.Conditions.Count > 0)
                        .Select(row => row with { Kind = ObservationKind.Point }),
                ],
                (conditions, _) => (Celsius(conditions["T"]), conditions["P"] / 1000),
                style: 0
            );
        foreach (
            var (k, study) in data.Where(row => row.Observable is "T_end" or "P_end")
                .GroupBy(row => row.Study)
                .Where(study => study.DistinctBy(row => row.Observable).Count() == 2)
                .Index()
        )
        {
            chart.Points(
                [
                    (
                        Celsius(study.First(row => row.Observable == "T_end").Value),
                        study.First(row => row.Observable == "P_end").Value / 1000
                    ),
                ],
                StarStyle + 1 + k,
                $"end point of {study.Key}",
                size: 4.5
            );
        }

        return chart.ToFigure(
            "projection",
            "The P-T projection. Wet melting ends where it meets the critical curve, which is metastable "
                + $"beyond.{Bands}",
            460
        );
    }

    private Observation[] Within(double p) =>
        [
            .. data.Where(row =>
                IsComposition(row)
                && Math.Abs(row.Conditions["P"] - p) <= Near * p
                && temperatures.Contains(row.Conditions["T"])
            ),
        ];

    // Parts the two limbs of a gap whose crest lies beyond the section.
    private sealed record Break(bool IsStable) : ICurvePoint
    {
        public string Curve => "";

        public double T => double.NaN;

        public double P => double.NaN;

        public double X => double.NaN;

        public Interval? Limits => null;
    }
}

// The figures of Gao et al. (2024) that set two models side by side: 5 and 8. The argument is the folder to write to.
using Fitting;
using Fitting.Data;
using Fitting.Models;
using Fitting.Models.Equilibrium;
using Fitting.Reports.Formats;
using Fitting.Reports.Plots;
using OxyPlot;

string folder = Directory.CreateDirectory(args.FirstOrDefault() ?? "out/figures").FullName;
(FittedModel Fitted, LineStyle Dash)[] models =
[
    (ParameterSets.Load("nrtl"), LineStyle.Solid),
    (ParameterSets.Load("subregular"), LineStyle.Dash),
];
(string Curve, string Label)[] boundaries =
[
    (PhaseDiagram.WetMelt, "wet melting"),
    (PhaseDiagram.Critical, "critical curve"),
    (PhaseDiagram.DryMelting, "dry melting"),
];
int[] sections = [6, 7, 8, 9];
const string Key = "nrtl solid, on a substitute melting energy; subregular dashed";

var projection = new Chart(new("T (K)", Min: 1200, Max: 2400), new("P (kbar)", Min: 5, Max: 15)) { Title = Key };
var gaps = new Chart(new("x_SiO2 (mole fraction)", Min: 0, Max: 1), new("T (K)")) { Title = Key };
foreach (var (fitted, dash) in models)
{
    string? Once(string label) => dash == LineStyle.Solid ? label : null;
    var diagram = new PhaseDiagram(fitted);
    var curves = diagram.Projection(new(5000, 15_000)).Where(point => point.IsStable).ToLookup(point => point.Curve);
    foreach (var (style, (curve, label)) in boundaries.Index())
    {
        projection.Line(curves[curve].Select(point => (point.T, point.P / 1000)), style, Once(label), dash);
    }

    foreach (var (rank, kbar) in sections.Index())
    {
        int style = gaps.Ordered(rank, sections.Length);
        var section = diagram
            .Section(1000 * kbar, new(1300, 1800))
            .Where(point => point.IsStable)
            .ToLookup(point => point.Curve);
        gaps.Line(
            section[PhaseDiagram.Vapour]
                .Concat(section[PhaseDiagram.Critical])
                .Concat(section[PhaseDiagram.Melt].Reverse())
                .Select(point => (point.X, point.T)),
            style,
            Once($"{kbar} kbar"),
            dash
        );
    }
}

Save(projection, "gao-5a");
Save(gaps, "gao-5b");
Save(Saturated("rho", "Density (g/cm³)", isothermal: true), "gao-8a");
Save(Saturated("rho", "Density (g/cm³)", isothermal: false), "gao-8b");
Save(Saturated("x_SiO2", "x_SiO2 (mole fraction)", isothermal: true), "gao-8c");
Save(Saturated("V", "Volume (cm³/mol)", isothermal: true), "gao-8d");

// A property of the fluid or melt that is saturated in quartz.
Chart Saturated(string observable, string title, bool isothermal)
{
    var chart = new Chart(new(isothermal ? "P (kbar)" : "T (K)"), new(title)) { Title = Key };
    int[] series = isothermal ? [1023, 1123, 1223, 1373, 1473, 1573] : [6, 9, 12, 15, 20];
    foreach (var (rank, held) in series.Index())
    {
        int style = chart.Ordered(rank, series.Length);
        foreach (var (fitted, dash) in models)
        {
            var along = Enumerable.Range(0, 301).Select(i => isothermal ? 5 + i / 20.0 : 1000 + 2 * i);
            chart.Line(
                along.Select(at =>
                    (
                        at,
                        fitted.Predict(
                            Conditions.Of(("T", isothermal ? held : at), ("P", 1000 * (isothermal ? at : held))),
                            observable
                        )
                    )
                ),
                style,
                dash == LineStyle.Solid ? $"{held} {(isothermal ? "K" : "kbar")}" : null,
                dash
            );
        }
    }

    return chart;
}

void Save(Chart chart, string name) =>
    File.WriteAllBytes(Path.Combine(folder, name + ".png"), chart.ToFigure(name, "", 440).ToPng());

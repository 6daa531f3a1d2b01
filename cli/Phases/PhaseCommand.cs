using System.CommandLine;
using Fitting.Cli.Commands;
using Fitting.Cli.Output;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Models.Equilibrium;
using Fitting.Reports.Plots;
using Fitting.Results;

namespace Fitting.Cli.Phases;

internal static class PhaseCommand
{
    public static Command Create(Terminal terminal) =>
        new("phase", "Phase relations and isopleths of a model.")
        {
            EndPoint(terminal),
            Diagram(terminal),
            IsoplethCommand.Create(terminal),
            PathCommand.Create(terminal),
        };

    public static Conditions At(double t, double p) => Conditions.Of(("T", t), ("P", p));

    private static Command EndPoint(Terminal terminal)
    {
        var command = new Command(
            "end-point",
            "Prints the upper critical end point; for a fitted model, with its uncertainty."
        );
        var flags = new PhaseFlags(terminal, command, "table", draws: 1000, writes: false);
        command.SetAction(given =>
        {
            FittedModel fitted = flags.Load(given);
            var (diagram, draws) = flags.Diagram(given, fitted, unasked: true);
            PhasePoint? point = diagram.EndPoint;
            List<(string Field, object? Value)> fields =
            [
                ("T_K", point?.T),
                ("P_bar", point?.P),
                ("x_SiO2", point?.X),
                ("T_C", point?.T - Display.ZeroCelsius),
            ];
            foreach (
                var (name, of) in ((string, Func<PhasePoint, double>)[])
                    [("T_K", at => at.T), ("P_bar", at => at.P), ("x_SiO2", at => at.X)]
            )
            {
                Spread? spread = diagram.EndPointSpread(of);
                fields.AddRange(
                    spread is { } limits ? [(name + "_low", limits.Low), (name + "_high", limits.High)] : []
                );
            }

            fields.AddRange(
                draws is null
                    ? []
                    :
                    [
                        ("samples", diagram.Draws.Count),
                        ("samples_without_end_point", diagram.EndPoints.Count(draw => draw is null)),
                    ]
            );
            flags.Warn(
                fitted,
                Silica.MoleFraction.Name,
                [point is { } found ? At(found.T, found.P) : At(1273.15, 10_000)],
                draws,
                Lost(diagram)
            );
            var record = new Records(
                [.. fields.Select(field => field.Field)],
                [
                    [.. fields.Select(field => field.Value)],
                ]
            );
            if (flags.Format(given) == "json")
            {
                terminal.Out.WriteLine(
                    TablePrinter.ToJson(record.Fields, record.Rows.Single()).ToJsonString(TablePrinter.Json)
                );
            }
            else
            {
                terminal.Print(
                    flags.Format(given) == "csv"
                        ? record
                        : new(["Quantity", "Value"], fields.Select(field => (object?[])[field.Field, field.Value])),
                    flags.Format(given)
                );
            }

            return point is null ? ExitCode.Failed : ExitCode.Done;
        });
        return command;
    }

    private static Command Diagram(Terminal terminal)
    {
        var temperatures = new Option<string>("--T")
        {
            Description = "The range of temperature.",
            DefaultValueFactory = _ => "700..1600 C",
        };
        var pressures = new Option<string>("--P")
        {
            Description = "The range of pressure.",
            DefaultValueFactory = _ => "5..20 kbar",
        };
        var isobars = new Option<string>("--isobars")
        {
            Description =
                "The pressures of the sections, as \"6, 10, 15 kbar\"; by default 6, 10 and 15 kbar and the end "
                + "point's.",
        };
        var command = new Command(
            "diagram",
            "Draws isobaric sections, the P-T projection and the P-T-x diagram, over the data."
        )
        {
            temperatures,
            pressures,
            isobars,
        };
        var (flags, rowFlags) = (new PhaseFlags(terminal, command, "table", draws: 200), new RowFlags(command));
        command.SetAction(given =>
        {
            FittedModel fitted = flags.Load(given);
            var (diagram, draws) = flags.Diagram(given, fitted);
            Interval t = Quantities.Range(given, temperatures, "T")!.Value,
                p = Quantities.Range(given, pressures, "P")!.Value;
            double[]? cuts = given.GetValue(isobars) is { } list
                ? [.. Quantities.Read(isobars.Name, "P", list).Select(isobar => isobar.Value).Distinct()]
                : null;
            var all = rowFlags
                .Load(
                    terminal,
                    given,
                    rowFlags.Database(terminal, given),
                    options: Configuration.DataEntry.OptionsFor(fitted.Model.Info)
                )
                .Rows;
            PhaseRelations relations = diagram.Relations(t, p, cuts);
            ICurvePoint[] sections = [.. relations.Sections.SelectMany(section => section.Points)];
            ICurvePoint[] slices = [.. relations.Slices.SelectMany(slice => slice)];
            var saturated = sections.Concat(slices).Where(point => point.Curve == PhaseCurves.Saturation);
            var warnings = flags.Warn(
                fitted,
                Silica.MoleFraction.Name,
                saturated.Select(point => At(point.T, point.P)),
                draws,
                Lost(diagram)
            );
            flags.Write(
                given,
                "diagram",
                fitted,
                warnings,
                PhaseFigures.Of(relations, diagram.RowsAmong(all)),
                ("sections", Table(sections, "x_SiO2")),
                ("projection", Table(relations.Projection, "T_K")),
                ("p-t-x", Table(slices, "x_SiO2"))
            );
            var special = sections.Where(point =>
                point.Curve is not (PhaseCurves.Saturation or PhaseCurves.Vapour or PhaseCurves.Melt)
            );
            terminal.Print(Table(special, "T_K"), flags.Format(given));
        });
        return command;
    }

    private static string? Lost(PhaseDiagram diagram) =>
        diagram.EndPoint is null ? "These parameters have no upper critical end point between 1 and 40 kbar."
        : diagram.EndPoints.Count(draw => draw is null) is > 0 and int lost
            ? $"{lost} of {diagram.Draws.Count} draws have no end point; its limits rest on the others."
        : null;

    private static Records Table(IEnumerable<ICurvePoint> found, string varying)
    {
        CurvePoint[] points = [.. found.Cast<CurvePoint>()];
        bool limits = points.Any(point => point.Spread is not null);
        return new(
            [
                "curve",
                "P_bar",
                "T_K",
                "x_SiO2",
                "stable",
                .. limits ? [varying + "_low", varying + "_high", "samples_without"] : Array.Empty<string>(),
            ],
            points.Select(point =>
                (object?[])
                    [
                        point.Curve,
                        point.P,
                        point.T,
                        point.X,
                        point.IsStable,
                        .. limits
                            ? [point.Spread?.Low, point.Spread?.High, point.Spread?.Missing]
                            : Array.Empty<object?>(),
                    ]
            )
        );
    }
}

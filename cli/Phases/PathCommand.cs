using System.CommandLine;
using Fitting.Cli.Commands;
using Fitting.Cli.Output;
using Fitting.Data;
using Fitting.Models;
using Fitting.Models.Equilibrium;
using Fitting.Reports.Documents;
using Fitting.Reports.Plots;

namespace Fitting.Cli.Phases;

internal static class PathCommand
{
    private static readonly string[] Phases = [Phase.Vapour, Phase.Melt, Phase.Fluid, Phase.Quartz];

    public static Command Create(Terminal terminal)
    {
        var temperatures = new Option<string>("--T")
        {
            Description = "A temperature, or its course as \"1300..1000 C\".",
            Required = true,
        };
        var pressures = new Option<string>("--P")
        {
            Description = "A pressure, or its course as \"12..5 kbar\".",
            Required = true,
        };
        var bulk = new Option<string>("--bulk")
        {
            Description = "The mole fraction of SiO2 in the whole system.",
            Required = true,
        };
        var command = new Command(
            "path",
            "Follows a closed system through decompression or cooling: its phases, their amounts and their densities."
        )
        {
            temperatures,
            pressures,
            bulk,
        };
        var flags = new PhaseFlags(terminal, command, "csv", draws: 200);
        command.SetAction(given =>
        {
            FittedModel fitted = flags.Load(given);
            var (diagram, draws) = flags.Diagram(given, fitted);
            var (t, p) = (
                Quantities.Ends(given, temperatures, "T")!.Value,
                Quantities.Ends(given, pressures, "P")!.Value
            );
            double x = Quantities.Read(bulk.Name, Silica.MoleFraction.Name, given.GetRequiredValue(bulk))
                is [{ Value: > 0 and < 1 } only]
                ? only.Value
                : throw new InputException(
                    bulk.Name,
                    "It must be one value between 0 and 1.",
                    "Give the mole fraction of SiO2."
                );
            var steps =
                t.From != t.To || p.From != p.To
                    ? PhasePath.Follow(diagram.Model, diagram.Parameters, x, (t.From, p.From), (t.To, p.To))
                    : throw new InputException(
                        null,
                        "The path does not move.",
                        "Give --T or --P two ends, as \"12..5 kbar\"."
                    );
            Entry[][] entries = [.. steps.AsParallel().AsOrdered().Select(step => Entries(diagram, x, step))];
            bool limits = draws is not null;
            var table = new Records(
                [
                    "T_K",
                    "P_bar",
                    "assemblage",
                    "phase",
                    "x_SiO2",
                    "mole_fraction",
                    "mass_fraction",
                    "rho",
                    .. limits ? ["rho_low", "rho_high", "samples_without_phase"] : Array.Empty<string>(),
                ],
                entries
                    .SelectMany(phases => phases)
                    .Select(e =>
                        (object?[])
                            [
                                e.Step.T,
                                e.Step.P,
                                e.Step.Assemblage,
                                e.Phase.Name,
                                e.Phase.X,
                                e.Phase.Amount,
                                e.MassFraction,
                                e.Density,
                                .. limits ? [e.Spread?.Low, e.Spread?.High, e.Spread?.Missing] : Array.Empty<object?>(),
                            ]
                    )
            );
            var warnings = flags.Warn(
                fitted,
                "rho",
                steps.Select(step => PhaseCommand.At(step.T, step.P)),
                draws,
                steps.Count(step => step.Phases.Count == 0) is > 0 and int none
                    ? $"The model has no value at {none} states of the path."
                    : null
            );

            string axis = p.From != p.To ? "P" : "T";
            double[] along = [.. steps.Select(step => Display.Value(axis, axis == "P" ? step.P : step.T))];
            Figure Draw(string name, string title, Func<Entry, double> value, bool shaded)
            {
                var chart = new Chart(new(Display.Title(axis)), new(title));
                foreach (
                    var (style, phase) in Phases
                        .Index()
                        .Where(phase => steps.Any(step => step.Phases.Any(present => present.Name == phase.Item)))
                )
                {
                    Entry?[] own =
                    [
                        .. entries.Select(phases => phases.FirstOrDefault(entry => entry.Phase.Name == phase)),
                    ];
                    chart
                        .Band(
                            own.Select(
                                (entry, i) =>
                                    (
                                        along[i],
                                        (shaded ? entry?.Spread?.Low : null) ?? double.NaN,
                                        entry?.Spread?.High ?? double.NaN
                                    )
                            ),
                            style,
                            40
                        )
                        .Line(
                            own.Select((entry, i) => (along[i], entry is null ? double.NaN : value(entry))),
                            style,
                            phase,
                            Chart.Dashes[style % Chart.Dashes.Count],
                            2
                        );
                }

                return chart.ToFigure(
                    name,
                    Invariant(
                        $"{title} of each phase of a closed system with x_SiO2 = {x}, from {PhaseCommand.At(t.From, p.From)} to {PhaseCommand.At(t.To, p.To)}."
                    ),
                    340
                );
            }

            terminal.Print(table, flags.Format(given));
            flags.Write(
                given,
                "path",
                fitted,
                warnings,
                [
                    Draw("path-amounts", "Mass fraction", entry => entry.MassFraction, false),
                    Draw("path-densities", "Density (g/cm³)", entry => entry.Density, true),
                ],
                ("path", table)
            );
        });
        return command;
    }

    private static Entry[] Entries(PhaseDiagram diagram, double bulk, PathStep step)
    {
        PathStep[] draws = [.. diagram.Draws.Select(draw => PhasePath.At(diagram.Model, draw, bulk, step.T, step.P))];
        double? Density(PathStep draw, string name) =>
            draw
                .Phases.Zip(draw.Densities)
                .Where(phase => phase.First.Name == name)
                .Select(phase => (double?)phase.Second)
                .FirstOrDefault();
        return
        [
            .. step.Phases.Zip(step.Densities, (phase, density) =>
                new Entry(
                    step,
                    phase,
                    phase.Mass / step.Phases.Sum(all => all.Mass),
                    density,
                    diagram.SpreadOf(density, draws.Select(draw => Density(draw, phase.Name)))
                )
            ),
        ];
    }

    private sealed record Entry(PathStep Step, Phase Phase, double MassFraction, double Density, Spread? Spread);
}

using System.CommandLine;
using Fitting.Cli.Commands;
using Fitting.Cli.Output;
using Fitting.Models;
using Fitting.Models.Equilibrium;
using Fitting.Reports.Plots;
using Fitting.Results;

namespace Fitting.Cli.Phases;

internal static class PathCommand
{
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
                    ? diagram.Path(x, (t.From, p.From), (t.To, p.To))
                    : throw new InputException(
                        null,
                        "The path does not move.",
                        "Give --T or --P two ends, as \"12..5 kbar\"."
                    );
            Records table = Table(steps, hasLimits: draws is not null);
            var warnings = flags.Warn(
                fitted,
                "rho",
                steps.Select(step => PhaseCommand.At(step.T, step.P)),
                draws,
                steps.Count(step => step.Phases.Count == 0) is > 0 and int none
                    ? $"The model has no value at {none} states of the path."
                    : null
            );

            terminal.Print(table, flags.Format(given));
            flags.Write(given, "path", fitted, warnings, PhaseFigures.Of(steps, x), ("path", table));
        });
        return command;
    }

    private static Records Table(IReadOnlyList<PathState> path, bool hasLimits)
    {
        string[] fields = ["T_K", "P_bar", "assemblage", "phase", "x_SiO2", "mole_fraction", "mass_fraction", "rho"];
        object?[] Line(PathState state, PathPhase phase) =>
            [
                state.T,
                state.P,
                state.Assemblage,
                phase.Name,
                phase.X,
                phase.MoleFraction,
                phase.MassFraction,
                phase.Density,
                .. hasLimits
                    ? [phase.DensityLimits?.Min, phase.DensityLimits?.Max, phase.DrawsWithout]
                    : Array.Empty<object?>(),
            ];

        return new(
            hasLimits ? [.. fields, "rho_low", "rho_high", "samples_without_phase"] : fields,
            path.SelectMany(state => state.Phases, Line)
        );
    }
}

using System.CommandLine;
using Fitting.Chemistry;
using Fitting.Cli.Commands;
using Fitting.Cli.Output;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Models.Equilibrium;
using Fitting.Reports.Documents;
using Fitting.Reports.Plots;

namespace Fitting.Cli.Phases;

internal static class IsoplethCommand
{
    private const int Steps = 60;

    public static Command Create(Terminal terminal)
    {
        var fluid = new Argument<string[]>("FLUID")
        {
            Description = "The composition, as \"NaCl=5 wt%\" \"x_CO2=0.05\"; by default pure water.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var temperatures = new Option<string>("--T")
        {
            Description = "A temperature, or a range as \"300..500 C\"; by default the model's, up to 1600 °C.",
        };
        var pressures = new Option<string>("--P")
        {
            Description = "Where to look, as \"0..4 kbar\"; by default the model's range.",
        };
        var values = new Option<string>("--levels")
        {
            Description = "The values, as \"10, 20, 50 mmol/kg\"; by default round ones across the range.",
        };
        var wanted = new Option<string>("--observable")
        {
            Description = "What is constant along a line; by default the model's solubility.",
        };
        var command = new Command(
            "isopleths",
            "Prints every pressure at which the solubility has a given value, and draws the lines."
        )
        {
            temperatures,
            pressures,
            values,
            wanted,
        };
        var flags = new PhaseFlags(terminal, command, "csv", draws: 0);
        command.Add(fluid);
        command.SetAction(given =>
        {
            FittedModel fitted = flags.Load(given);
            ModelInfo info = fitted.Model.Info;
            Interval Declared(string name, string flag) =>
                info.Conditions.FirstOrDefault(c => c.Name == name)?.Range
                ?? throw new InputException(null, $"Model '{info.Id}' declares no range of {name}.", $"Give {flag}.");
            Interval t = Quantities.Range(given, temperatures, "T", single: true)
                ?? new(Declared("T", "--T").Min, Math.Min(Declared("T", "--T").Max, 1873.15));
            Interval p = Quantities.Range(given, pressures, "P")
                ?? Declared("P", "--P") with
                {
                    Min = Math.Max(Declared("P", "--P").Min, 1),
                };
            ObservableInfo observable = given.GetValue(wanted) is { } name
                ? info.Observables.FirstOrDefault(o => o.Name == name)
                    ?? throw new InputException(
                        wanted.Name,
                        $"Model '{info.Id}' does not predict '{Names.Shorten(name)}'.",
                        Names.Suggest(name, info.Observables.Select(o => o.Name))
                    )
                : info.Observables.FirstOrDefault(o => Solubility.Dissolved(o.Name) is not null) ?? info.Observables[0];
            Conditions composition = PredictCommand
                .Inline(
                    ["T=1000 K", .. given.GetValue(fluid) ?? []],
                    Configuration.DataEntry.ConditionsFor(info) with
                    {
                        Conditions = [],
                    },
                    info
                )
                .Rows[0]
                .Conditions.Only(condition => condition is not ("T" or "P"));

            var lines = new Isopleths(fitted, observable.Name, composition, p);
            double[] grid =
            [
                .. Enumerable.Range(0, Steps + 1).Select(i => t.Min + (t.Max - t.Min) * i / Steps).Distinct(),
            ];
            var probes = grid.Where((_, i) => i % 5 == 0)
                .SelectMany(at =>
                    Enumerable.Range(0, 11).Select(k => (T: at, P: p.Min + (p.Max - p.Min) * Math.Max(k, 0.1) / 10))
                )
                .Where(at => double.IsFinite(lines.Value(at.T, at.P)))
                .ToList();
            if (probes.Count == 0)
            {
                throw new InputException(
                    null,
                    $"Model '{info.Id}' has no value in this range: "
                        + $"{fitted.Model.Obstacle(lines.At(t.Min, p.Max)) ?? "the fluid is not one phase"}.",
                    "Change the fluid, the range or the model."
                );
            }

            var levels = given.GetValue(values) is { } list
                ? Quantities.Read(values.Name, observable.Name, list)
                : Round([.. probes.Select(at => lines.Value(at.T, at.P))]);
            string unit =
                given.GetValue(values) is { } text && Quantities.UnitOf(text) is { Length: > 0 } written
                    ? written
                    : observable.Unit;
            var roots = levels
                .SelectMany(level => grid.Select(at => (level.Value, T: at)))
                .AsParallel()
                .AsOrdered()
                .SelectMany(at => lines.Pressures(at.T, at.Value).Select(root => (at.Value, at.T, P: root)))
                .ToList();
            bool unbounded = Silica.WaterFraction(composition) < 1 - (composition.Find("x_NaCl") ?? 0);
            var warnings = flags.Warn(
                fitted,
                observable.Name,
                roots.Select(root => lines.At(root.T, root.P)).Concat(probes.Select(at => lines.At(at.T, at.P))),
                levels
                    .Where(level => roots.All(root => root.Value != level.Value))
                    .Select(level =>
                        $"No pressure in the range gives {observable.Name} = {$"{level.Text} {unit}".Trim()}."
                    )
                    .Append(
                        unbounded
                            ? "No phase boundary is known for this fluid, so nothing is masked: where it unmixes, the "
                                + "lines mean nothing."
                            : null
                    )
            );
            var table = new Records(
                [observable.Name, "T_K", "P_bar", "note"],
                roots.Select(root =>
                    (object?[])[root.Value, root.T, root.P, string.Join("; ", fitted.Notes(lines.At(root.T, root.P)))]
                )
            );
            terminal.Print(table, flags.Format(given));
            if (grid.Length > 1)
            {
                string title =
                    $"{observable.Name}{(unit.Length > 0 ? $" ({unit})" : "")}{(composition.Count > 0 ? $" at {composition}" : "")}{(unbounded ? ", no phase boundary known" : "")}";
                flags.Write(
                    given,
                    "isopleths",
                    fitted,
                    warnings,
                    [Draw(fitted, lines, grid, p, levels, title)],
                    ("isopleths", table)
                );
            }
        });
        return command;
    }

    // About ten round values: 1, 2, 5 if they span a wide range, else even steps.
    private static (string Text, double Value)[] Round(double[] values)
    {
        double high = values.Max(),
            low = values.Min() > 0 ? Math.Max(values.Min(), 1e-3 * high) : values.Min();
        double[] nice =
        [
            .. Enumerable
                .Range(-30, 60)
                .SelectMany(power =>
                    ((int[])[1, 2, 5]).Select(digit =>
                        double.Parse(Invariant($"{digit}e{power}"), System.Globalization.CultureInfo.InvariantCulture)
                    )
                ),
        ];
        double step = nice.First(size => size >= (high - low) / 12);
        IEnumerable<double> levels =
            low > 0 && high > 30 * low
                ? nice
                : Enumerable.Range(0, 14).Select(k => (Math.Ceiling(low / step) + k) * step);
        return
        [
            .. levels
                .Where(level => level >= low && level <= high)
                .Distinct()
                .Select(level => (Numbers.AsGiven(level), level)),
        ];
    }

    private static Figure Draw(
        FittedModel fitted,
        Isopleths lines,
        double[] grid,
        Interval p,
        (string Text, double Value)[] levels,
        string title
    )
    {
        var chart = new Chart(
            DiagramFigures.Axis("T", new(grid[0], grid[^1])),
            DiagramFigures.Axis("P", p.Min <= 1e-2 * p.Max ? p with { Min = 0 } : p)
        )
        {
            Title = title,
        };
        var masked = grid.Select(t => (T: DiagramFigures.Celsius(t), Span: lines.Masked(t))).ToList();
        chart.Band(
            masked.Select(at => (at.T, at.Span?.Min / 1000 ?? double.NaN, at.Span?.Max / 1000 ?? double.NaN)),
            Chart.Grey,
            110,
            "not one fluid"
        );
        foreach (var (i, (text, level)) in levels.OrderBy(level => level.Value).Index())
        {
            int style = chart.Ordered(i, levels.Length);
            var segments = lines.Segments(grid, level).ToList();
            static (double X, double Y) Place((double T, double P) at) => (DiagramFigures.Celsius(at.T), at.P / 1000);
            chart.Line(
                segments.SelectMany(segment =>
                    ((double, double)[])[Place(segment.From), Place(segment.To), (double.NaN, 0)]
                ),
                style,
                segments.Count > 0 ? text : null,
                thickness: 1.4
            );

            // A label goes where its line is furthest from the frame.
            double Inset((double T, double P) at) =>
                Math.Min(
                    Math.Min(at.T - grid[0], grid[^1] - at.T) / (grid[^1] - grid[0]),
                    Math.Min(at.P - p.Min, p.Max - at.P) / (p.Max - p.Min)
                );
            foreach (
                var at in segments
                    .Select(segment => segment.From)
                    .OrderBy(at => Math.Abs(Inset(at) - (0.1 + 0.07 * (i % 3))))
                    .ThenBy(at => -at.P)
                    .Take(1)
                    .Select(Place)
            )
            {
                chart.Label(at.X, at.Y, text, style);
            }
        }

        PhaseDiagram? diagram = fitted.Model is BinaryFluidModel ? new(fitted) : null;
        return (
            diagram is null
                ? chart
                : DiagramFigures.Boundaries(chart, diagram.Projection(p), diagram.EndPoint, new(grid[0], grid[^1]))
        ).ToFigure(
            "isopleths",
            $"Lines of constant {title}. A line ends where the value jumps, as at boiling or melting.",
            480
        );
    }
}

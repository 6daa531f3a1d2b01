using System.CommandLine;
using Fitting.Chemistry;
using Fitting.Cli.Commands;
using Fitting.Cli.Output;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Reports.Documents;
using Fitting.Reports.Plots;

namespace Fitting.Cli.Phases;

internal static class IsoplethCommand
{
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

            var survey = new IsoplethSurvey(fitted, observable.Name, composition, t, p);
            Isopleths lines = survey.Lines;
            var levels = given.GetValue(values) is { } list
                ? Quantities.Read(values.Name, observable.Name, list)
                : [.. survey.RoundLevels().Select(level => (Numbers.AsGiven(level), level))];
            string unit =
                given.GetValue(values) is { } text && Quantities.UnitOf(text) is { Length: > 0 } written
                    ? written
                    : observable.Unit;
            var roots = survey.Roots(levels.Select(level => level.Value));
            bool unbounded = survey.LacksPhaseBoundary;
            var warnings = flags.Warn(
                fitted,
                observable.Name,
                roots.Select(root => lines.At(root.T, root.P)).Concat(survey.Probes.Select(at => lines.At(at.T, at.P))),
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
            if (t.Max > t.Min)
            {
                string title =
                    observable.Name
                    + (unit.Length > 0 ? $" ({unit})" : "")
                    + (composition.Count > 0 ? $" at {composition}" : "")
                    + (unbounded ? ", no phase boundary known" : "");
                flags.Write(
                    given,
                    "isopleths",
                    fitted,
                    warnings,
                    [PhaseFigures.Of(survey.Map(title, levels))],
                    ("isopleths", table)
                );
            }
        });
        return command;
    }
}

using System.CommandLine;
using Fitting.Cli.Output;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Reports.Documents;

namespace Fitting.Cli.Commands;

internal static class ModelsCommand
{
    public static Command Create(Terminal terminal)
    {
        var model = new Argument<string?>("MODEL")
        {
            Description = "The model to describe.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        Option<string> format = TablePrinter.FormatOption();
        var command = new Command("models", "Lists the built-in models, or describes one.") { model, format };
        command.SetAction(given =>
        {
            if (given.GetValue(model) is { } id)
            {
                Describe(terminal, ModelCatalog.Create(id).Info, given.GetRequiredValue(format));
                return;
            }

            terminal.Print(
                new Records(
                    ["id", "parameters", "sets", "title"],
                    ModelCatalog
                        .Ids.Select(each => ModelCatalog.Create(each).Info)
                        .Select(info =>
                            (object?[])
                                [
                                    info.Id,
                                    info.Parameters.Count,
                                    string.Join(", ", ParameterSets.Of(info.Id)),
                                    info.Title,
                                ]
                        )
                ),
                given.GetRequiredValue(format)
            );
        });
        return command;
    }

    private static string WithCaveat(string model, string set) =>
        ParameterSets.Caveat(model, set) is { } caveat ? $"{set}: {caveat}" : set;

    private static void Describe(Terminal terminal, ModelInfo info, string format)
    {
        if (format != "table")
        {
            terminal.Print(
                new Records(
                    ["name", "unit", "published", "fixed"],
                    info.Parameters.Select(p => (object?[])[p.Name, p.Unit, p.Published, p.Fixed])
                ),
                format
            );
            return;
        }

        void Section(string title, IEnumerable<string> lines)
        {
            foreach (var (i, line) in lines.Index())
            {
                terminal.Out.Write(i == 0 ? $"\n{title}\n" : "");
                terminal.Print($"  {line}");
            }
        }

        terminal.Print(info.Title);
        terminal.Print(info.Citation ?? "");
        Section("Equations (T in K, P in bar)", info.Equations);
        Section(
            "Conditions",
            info.Conditions.Select(c =>
                c.Name
                + (
                    c.Range is { } range
                        ? $": from {Display.Of(c.Name, range.Min)} to {Display.Of(c.Name, range.Max)}"
                        : ""
                )
                + (c.Default is not null || c.Optional ? " (optional)" : "")
            )
        );
        Section("Observables", info.Observables.Select(o => o.Unit.Length > 0 ? $"{o.Name} ({o.Unit})" : o.Name));
        Section("Settings, with their defaults", info.Options.Select(option => $"{option.Key} = {option.Value}"));
        Section("Parameter sets", ParameterSets.Of(info.Id).Select(set => WithCaveat(info.Id, set)));
        Section("Corrections", info.Corrections);
        Section("Substitutes", info.Substitutes);
        terminal.Print();
        terminal.Print(
            new Table(
                "",
                "",
                ["Parameter", "Published", "Unit", ""],
                [
                    .. info.Parameters.Select(p => new TableRow([
                        p.Name,
                        Numbers.Given(p.Published),
                        p.Unit,
                        p.Fixed ? "fixed unless freed" : "",
                    ])),
                ]
            )
        );
    }
}

using System.CommandLine;
using Fitting.Cli.Output;
using Fitting.Models;
using Fitting.Models.Comparison;
using Fitting.Reports;
using Fitting.Reports.Pages;
using Fitting.Results;

namespace Fitting.Cli.Commands;

internal static class CompareCommand
{
    public static Command Create(Terminal terminal)
    {
        var models = new Argument<string[]>("MODEL")
        {
            Description =
                "Ids, ids with a set as in density:recalibrated, or results; by default every solubility model. "
                + "With conditions among them, such as \"T=800 C\" \"P=10 kbar\", the models are ranked there.",
            Arity = ArgumentArity.ZeroOrMore,
        };
        var observable = new Option<string>("--observable")
        {
            Description = "The scale to compare on; by default m_SiO2, or what the first model predicts.",
        };
        var inRange = new Option<bool>("--in-range")
        {
            Description = "Leave out the rows on which a model extrapolates; with conditions, the models that do.",
        };
        var folder = new Option<string>("--out")
        {
            Description = "The folder for the page and its figures.",
            DefaultValueFactory = _ => Path.Combine("out", "compare"),
        };
        Option<string> format = TablePrinter.FormatOption();
        var command = new Command(
            "compare",
            "Prints the AARD of models on studies, and draws the models over the data. "
                + "Given conditions, it ranks them on the nearest measurements."
        )
        {
            models,
            observable,
            inRange,
            folder,
            format,
        };
        var (modelFlags, rowFlags) = (new ModelFlags(command), new RowFlags(command));
        var atConditions = new CompareAtConditions(terminal, command, modelFlags, rowFlags);
        command.SetAction(given =>
        {
            string[] arguments = given.GetValue(models) ?? [];
            if (atConditions.IsAskedFor(given, arguments))
            {
                if (given.GetResult(folder) is { Implicit: false })
                {
                    throw new InputException(
                        folder.Name,
                        "At given conditions, compare writes no page.",
                        "Leave it out; to keep the table, add --format csv and redirect the output."
                    );
                }

                atConditions.Run(
                    given,
                    arguments,
                    given.GetValue(observable),
                    given.GetValue(inRange),
                    given.GetRequiredValue(format)
                );
                return;
            }

            string[] names = arguments.Length > 0 ? arguments : [.. ModelCatalog.Ids.Except(["van-laar", "reaction"])];
            var fitted = names
                .Distinct()
                .Select(name => (Name: name, Model: modelFlags.Load(terminal, given, name)))
                .ToList();
            string Label((string Name, FittedModel Model) m) =>
                m.Model.Result is { } result
                && !m.Name.Contains(':', StringComparison.Ordinal)
                && fitted.Count(other => other.Model.Result?.Name == result.Name) == 1
                    ? $"{result.Name} (fitted)"
                    : m.Name;

            string first = fitted[0].Model.Model.Info.Observables[0].Name;
            string scale = given.GetValue(observable)
                ?? (
                    fitted.Any(m => m.Model.Model.Info.Observables.Any(o => Silica.IsSolubility(o.Name)))
                        ? Silica.Molality.Name
                        : first
                );
            var options = Configuration.DataEntry.OptionsFor(fitted[0].Model.Model.Info) with { Observables = [scale] };
            var (_, rows) = rowFlags.Load(terminal, given, rowFlags.Database(terminal, given), options: options);
            ComparisonResult comparison = ModelComparer.Compare(
                [.. fitted.Select(m => (Label(m), m.Model))],
                rows,
                scale,
                given.GetValue(inRange)
            );
            foreach (string warning in comparison.Warnings)
            {
                terminal.Warn(warning);
            }

            Print(terminal, comparison, given.GetRequiredValue(format));
            ResultFiles.WritePage(
                terminal.PathOf(given.GetRequiredValue(folder)),
                "compare.html",
                ComparisonPage.Of(comparison),
                terminal.Notify
            );
            terminal.Say($"Figures: {Path.Combine(given.GetRequiredValue(folder), "compare.html")}");
        });
        return command;
    }

    private static void Print(Terminal terminal, ComparisonResult comparison, string format)
    {
        if (format != "table")
        {
            terminal.Print(
                new Records(
                    ["study", "fluid", "model", "count", "aardPercent", "aad", "noted", "observable"],
                    comparison.Lines.SelectMany(line =>
                        line.Cells.Zip(comparison.Models)
                            .Where(pair => pair.First.Deviation.Count > 0)
                            .Select(pair =>
                                (object?[])
                                    [
                                        line.Study ?? line.Averaging!.Value.Word(),
                                        line.Fluid,
                                        pair.Second,
                                        pair.First.Deviation.Count,
                                        pair.First.Deviation.AardPercent,
                                        pair.First.Deviation.Aad,
                                        pair.First.Noted,
                                        comparison.Observable,
                                    ]
                            )
                    )
                ),
                format
            );
            return;
        }

        var tables = ComparisonPage.Tables(comparison).ToList();
        foreach (var table in tables)
        {
            terminal.Print(table);
            terminal.Print();
        }

        terminal.Print(tables.FirstOrDefault()?.Caption ?? "None of the models describes these rows.");
    }
}

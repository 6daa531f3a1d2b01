using System.CommandLine;
using Fitting.Cli.Output;
using Fitting.Data;
using Fitting.Datasets.Database;

namespace Fitting.Cli.Commands;

internal static class DataCheckCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string[]> studies = DataCommand.StudiesArgument();
        var reference = new Option<string>("--model")
        {
            Description = "The reference model or result; by default the best built-in one for each row.",
        };
        var strict = new Option<bool>("--strict") { Description = "Exit with 1 if anything is found." };
        Option<string> format = TablePrinter.FormatOption();
        var command = new Command("check", "Looks for duplicates, crossed brackets, unit slips and outliers.")
        {
            studies,
            reference,
            strict,
            format,
        };
        var (rowFlags, modelFlags) = (new RowFlags(command, showsAccount: true), new ModelFlags(command));
        command.SetAction(given =>
        {
            StudyDatabase database = rowFlags.Database(terminal, given);
            var (chosen, rows) = rowFlags.Load(terminal, given, database, given.GetValue(studies));
            FittedModel? model = given.GetValue(reference) is { } name ? modelFlags.Load(terminal, given, name) : null;
            var findings = Check(
                terminal,
                rows,
                database.Studies.Except(chosen).SelectMany(study => study.Rows),
                model
            );
            if (findings.Count > 0 || given.GetRequiredValue(format) != "table")
            {
                terminal.Print(ToRecords(findings), given.GetRequiredValue(format));
            }

            terminal.Say(
                $"Checked {rows.Count} rows: {(findings.Count == 0 ? "nothing" : findings.Count)} to look at."
            );
            return findings.Count > 0 && given.GetValue(strict) ? ExitCode.Failed : ExitCode.Done;
        });
        return command;
    }

    public static Records ToRecords(IEnumerable<DataFinding> findings) =>
        new(
            ["kind", "study", "run", "where", "conditions", "message"],
            findings.Select(f =>
                (object?[])
                    [
                        f.Kind,
                        f.Row.Study,
                        f.Row.Run,
                        f.Row.Where,
                        f.Row.Conditions.Only(name => name is "T" or "P").ToString(),
                        f.Message,
                    ]
            )
        );

    public static IReadOnlyList<DataFinding> Check(
        Terminal terminal,
        IReadOnlyList<Observation> rows,
        IEnumerable<Observation> others,
        FittedModel? chosen = null
    )
    {
        var references = new ReferenceModels(chosen);
        if (rows.Count(row => row.Exclusion is null && references.ValueFor(row) is null) is > 0 and int uncovered)
        {
            terminal.Say($"No reference model covers {uncovered} of the rows, so they cannot be checked for outliers.");
        }

        return new DataChecker(references.ValueFor).Check(rows, others);
    }
}

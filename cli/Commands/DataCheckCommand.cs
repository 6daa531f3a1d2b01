using System.CommandLine;
using Fitting.Cli.Output;
using Fitting.Data;
using Fitting.Datasets.Database;
using Fitting.Modelling;
using Fitting.Models;

namespace Fitting.Cli.Commands;

internal static class DataCheckCommand
{
    // In order of preference: a row is held against the first that covers it.
    private static readonly (string Model, string Set)[] References =
    [
        ("subregular", ParameterSets.Published),
        ("density", "recalibrated"),
        ("akinfiev-diamond-2009", ParameterSets.Published),
        ("evans-salt", ParameterSets.Published),
        ("van-laar", ParameterSets.Published),
    ];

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
        var (rowFlags, modelFlags) = (new RowFlags(command), new ModelFlags(command));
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
        FittedModel[] models = chosen is null
            ? [.. References.Select(reference => ParameterSets.Load(reference.Model, reference.Set))]
            : [chosen];
        double? Reference(Observation row)
        {
            bool Covers(FittedModel m) =>
                m.Model.Info.Observables.Any(o => o.Name == row.Observable && o.Standard)
                && m.Model.Obstacle(row.Conditions) is null
                && m.Model.Objection(m.Model.OwnConditions(row.Conditions), m.Parameters) is null;
            bool InRange(FittedModel m) =>
                m.Model.Info.Conditions.All(c =>
                    row.Conditions.Find(c.Name) is not { } value || c.Range?.Contains(value) != false
                ) && (Silica.WaterFraction(row.Conditions) == 1 || m.IsCalibratedAt(row.Conditions));

            // Far beyond every range, as with a pressure in the wrong unit, a model's value says nothing.
            FittedModel[] able = row.Conditions.Find("P") > 1e5 ? [] : [.. models.Where(Covers)];
            return (
                able.FirstOrDefault(InRange)
                ?? able.FirstOrDefault(m => m.Model.Info.Id != "subregular")
                ?? able.FirstOrDefault()
            )?.Predict(row.Conditions, row.Observable);
        }

        if (rows.Count(row => row.Exclusion is null && Reference(row) is null) is > 0 and int uncovered)
        {
            terminal.Say($"No reference model covers {uncovered} of the rows, so they cannot be checked for outliers.");
        }

        return new DataChecker(Reference).Check(rows, others);
    }
}

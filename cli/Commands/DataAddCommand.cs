using System.CommandLine;
using Fitting.Cli.Output;
using Fitting.Datasets.Database;
using Fitting.Datasets.Reading;
using Fitting.Models.Fluids;

namespace Fitting.Cli.Commands;

internal static class DataAddCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE") { Description = "A table of measurements." };
        var study = new Option<string>("--study", "--id")
        {
            Description = "The study's id; by default that in the table, or the file's name.",
        };
        var citation = new Option<string>("--citation") { Description = "Its reference." };
        var notes = new Option<string>("--notes") { Description = "Remarks to keep with it." };
        var append = new Option<bool>("--append") { Description = "Add the rows to a study that exists." };
        var replace = new Option<bool>("--replace")
        {
            Description = "Replace the rows added before. The old version is kept under history.",
        };
        var force = new Option<bool>("--force")
        {
            Description = "Add the rows even if they look like duplicates or unit slips.",
        };
        Option<string> database = RowFlags.DatabaseOption();
        var command = new Command("add", "Checks a study and adds it to your database, or to the project's.")
        {
            file,
            study,
            citation,
            notes,
            append,
            replace,
            force,
            database,
        };
        var fileFlags = new FileFlags(command) { ShowsAccount = true };
        command.SetAction(given =>
        {
            string path = given.GetRequiredValue(file);
            ReadResult table = fileFlags.Read(terminal, given, path, new());
            string id = given.GetValue(study)
                ?? (
                    table.Rows.DistinctBy(row => row.Study).ToList() is [var only]
                        ? only.Study
                        : throw new InputException(
                            path,
                            "The table holds several studies.",
                            "Add them one at a time, or as one with --study ID."
                        )
                );
            WhenPresent mode = (given.GetValue(append), given.GetValue(replace)) switch
            {
                (true, true) => throw new InputException(
                    null,
                    "--append and --replace exclude each other.",
                    "Choose one."
                ),
                (true, _) => WhenPresent.Append,
                (_, true) => WhenPresent.Replace,
                _ => WhenPresent.Refuse,
            };

            string? project = RowFlags.ProjectFolder(terminal, given.GetValue(database), mustExist: false);
            string[] folders = [.. new StudyDatabase(terminal.Home, project).Folders];
            if (folders.Any(folder => InputGuard.AreSame(terminal.PathOf(path), Path.Combine(folder, id + ".csv"))))
            {
                throw new InputException(
                    path,
                    "This file lies in the database already, and storing it would write over it.",
                    "Leave it there as it is, or move it out of that folder first."
                );
            }

            var others = new StudyDatabase(terminal.Home, project)
                .Studies.Where(other => other.Id != id)
                .SelectMany(other => other.Rows);
            var findings = DataCheckCommand.Check(
                terminal,
                [.. table.Rows.Select(row => row with { Study = id, Conditions = Water.WithPressure(row.Conditions) })],
                others
            );
            if (findings.Count > 0)
            {
                (terminal with { Out = terminal.Error }).Print(DataCheckCommand.ToRecords(findings), "table");
            }

            if (
                !given.GetValue(force)
                && findings.FirstOrDefault(f => f.Kind is "duplicate" or "unit-slip") is { } doubt
            )
            {
                throw new InputException(
                    doubt.Row.Where,
                    $"This row looks like a {doubt.Kind.Replace('-', ' ')}, so nothing was added.",
                    "Correct the table, or say --force if it is right."
                );
            }

            // The stored origin names the file, not the folders of this machine.
            string Bare(string source) =>
                source.StartsWith(path, StringComparison.Ordinal)
                    ? Path.GetFileName(path) + source[path.Length..]
                    : source;
            string stored = StudyWriter.Add(
                terminal.Home,
                project,
                id,
                new() { Citation = given.GetValue(citation), Notes = given.GetValue(notes) },
                [
                    .. table.Rows.Select(row =>
                        row with
                        {
                            Origin = row.Origin with { Source = Bare(row.Origin.Source) },
                        }
                    ),
                ],
                mode
            );
            int excluded = table.Rows.Count(row => row.Exclusion is not null);
            terminal.Print(
                $"Added {table.Rows.Count} rows to "
                    + $"'{id}'{(excluded > 0 ? $", {excluded} of them excluded or incomplete" : "")}: {stored}"
            );
        });
        return command;
    }
}

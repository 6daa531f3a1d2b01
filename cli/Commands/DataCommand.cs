using System.CommandLine;
using Fitting.Chemistry;
using Fitting.Cli.Configuration;
using Fitting.Cli.Output;
using Fitting.Common;
using Fitting.Data;
using Fitting.Datasets;
using Fitting.Datasets.Database;
using Fitting.Models.Fluids;
using Fitting.Reports;
using Fitting.Reports.Pages;

namespace Fitting.Cli.Commands;

/// <summary>The data command, with the subcommands that only read.</summary>
internal static class DataCommand
{
    public static Command Create(Terminal terminal) =>
        new("data", "The database of studies.")
        {
            List(terminal),
            Show(terminal),
            DataCheckCommand.Create(terminal),
            DataAddCommand.Create(terminal),
            Export(terminal),
            DataFetchCommand.Create(terminal),
        };

    public static Argument<string[]> StudiesArgument() =>
        new("STUDY")
        {
            Description = "Studies, by id or with * and ?, or files; by default the whole database.",
            Arity = ArgumentArity.ZeroOrMore,
        };

    private static Command List(Terminal terminal)
    {
        var catalogue = new Option<bool>("--catalogue")
        {
            Description = "List only what the papers used and the database lacks.",
        };
        Option<string> database = RowFlags.DatabaseOption(),
            format = TablePrinter.FormatOption();
        var command = new Command("list", "Lists the studies, and the gaps in the literature.")
        {
            catalogue,
            database,
            format,
        };
        command.SetAction(given =>
        {
            var held = new StudyDatabase(terminal.Home, RowFlags.ProjectFolder(terminal, given.GetValue(database)));
            string how = given.GetRequiredValue(format);
            if (!given.GetValue(catalogue))
            {
                terminal.Print(Studies(held.Studies, withCitation: how != "table"), how);
                terminal.Out.Write(
                    how == "table"
                        ? "\nMeasurements that the papers list and the database lacks, wholly or in part:\n"
                        : ""
                );
            }

            if (given.GetValue(catalogue) || how == "table")
            {
                terminal.Print(Gaps(held), how);
            }
        });
        return command;
    }

    private static Records Studies(IReadOnlyList<Study> studies, bool withCitation) =>
        new(
            [
                "study",
                "rows",
                "solutes",
                "T_min_C",
                "T_max_C",
                "P_min_kbar",
                "P_max_kbar",
                "standing",
                "store",
                .. withCitation ? ["citation"] : Array.Empty<string>(),
                "solids",
            ],
            studies.Select(study =>
            {
                double?[] Values(string name) =>
                    [
                        .. study.Rows.Select(row =>
                            Water.WithPressure(row.Conditions).Find(name) is { } value
                                ? Display.Value(name, value)
                                : (double?)null
                        ),
                    ];
                return (object?[])
                    [
                        study.Id,
                        study.Rows.Count,
                        Batch.Job.Solutes(study.Rows.Select(row => row.Conditions))?.Replace('-', ' '),
                        Values("T").Min(),
                        Values("T").Max(),
                        Values("P").Min(),
                        Values("P").Max(),
                        string.Join(
                            ", ",
                            study.Rows.Select(row => Results.ResultJson.Word(row.Origin.Standing)).Distinct()
                        ),
                        string.Join(", ", study.Stores),
                        .. withCitation ? [study.Info.Citation] : Array.Empty<object?>(),
                        string.Join(", ", study.Rows.Select(Solubility.SolidOf).OfType<string>().Distinct()),
                    ];
            })
        );

    private static Records Gaps(StudyDatabase held) =>
        new(
            ["study", "fluid", "listed", "held", "T_K", "P_bar", "listedIn", "remedy"],
            Catalogue
                .Entries.Select(entry =>
                    (Entry: entry, Held: entry.RowsHeld(held.Studies.FirstOrDefault(study => study.Id == entry.Study)))
                )
                .Where(gap => gap.Held < gap.Entry.Rows)
                .Select(gap =>
                    (object?[])
                        [
                            gap.Entry.Study,
                            gap.Entry.Fluid,
                            gap.Entry.Rows,
                            gap.Held,
                            gap.Entry.Temperatures,
                            gap.Entry.Pressures,
                            gap.Entry.ListedIn,
                            held.Unfetched(gap.Entry.Study).Any() ? "'data fetch' has rows of this study" : null,
                        ]
                )
        );

    private static Command Show(Terminal terminal)
    {
        Argument<string[]> studies = StudiesArgument();
        var folder = new Option<string>("--out")
        {
            Description = "The folder for the coverage plot.",
            DefaultValueFactory = _ => Path.Combine("out", "data"),
        };
        Option<string> format = TablePrinter.FormatOption();
        var command = new Command(
            "show",
            "Prints studies with the origin of each row, and plots their coverage of P and T."
        )
        {
            studies,
            folder,
            format,
        };
        var rowFlags = new RowFlags(command, showsAccount: true);
        command.SetAction(given =>
        {
            StudyDatabase database = rowFlags.Database(terminal, given);
            var (chosen, rows) = rowFlags.Load(terminal, given, database, given.GetValue(studies));
            string[] references =
            [
                .. chosen
                    .Where(study => rows.Any(row => row.Study == study.Id))
                    .Select(study =>
                        string.Join(
                            ' ',
                            (
                                (string?[])
                                    [
                                        study.Id + ":",
                                        study.Info.Citation,
                                        study.Info.Credit,
                                        study.Info.Notes,
                                        study.Info.Caution,
                                    ]
                            ).OfType<string>()
                        )
                    ),
            ];
            Array.ForEach<string>(given.GetRequiredValue(format) == "table" ? [.. references, ""] : [], terminal.Print);
            var table = new ObservationTable(rows);
            terminal.Print(new Records(table.Header, table.Rows), given.GetRequiredValue(format));

            Observation[] others =
            [
                .. database
                    .Studies.Except(chosen)
                    .SelectMany(study => study.Rows)
                    .Select(row => row with { Conditions = Water.WithPressure(row.Conditions) }),
            ];
            ResultFiles.WritePage(
                terminal.PathOf(given.GetRequiredValue(folder)),
                "coverage.html",
                StudyPage.Of("Coverage of pressure and temperature", references, rows, others),
                terminal.Notify
            );
            terminal.Say($"Coverage plot: {Path.Combine(given.GetRequiredValue(folder), "coverage.html")}");
        });
        return command;
    }

    private static Command Export(Terminal terminal)
    {
        Argument<string[]> studies = StudiesArgument();
        var file = new Option<string>("--out") { Description = "Write to this file instead of standard output." };
        Option<string> format = TablePrinter.FormatOption("csv");
        var command = new Command("export", "Prints rows as a clean table that solfit reads back unchanged.")
        {
            studies,
            file,
            format,
        };
        var rowFlags = new RowFlags(command, showsAccount: true);
        command.SetAction(given =>
        {
            StudyDatabase database = rowFlags.Database(terminal, given);
            string? path = given.GetValue(file);
            if (path is not null)
            {
                var read = rowFlags
                    .Files(terminal, given, given.GetValue(studies))
                    .Append(JobConfig.DefaultName)
                    .Select(terminal.PathOf);
                InputGuard.Check(terminal, path, read.Concat(database.Folders), file.Name);
            }

            var table = new ObservationTable(rowFlags.Load(terminal, given, database, given.GetValue(studies)).Rows);
            string how = given.GetRequiredValue(format);
            void Print(TextWriter writer) =>
                (terminal with { Out = writer }).Print(new Records(table.Header, table.Rows), how);
            if (path is null)
            {
                Print(terminal.Out);
                return;
            }

            FolderWriter.WriteOne(terminal.PathOf(path), "export", terminal.Notify, (files, name) =>
            {
                if (how == "csv")
                {
                    files.AddCsv(name, Print);
                }
                else
                {
                    files.Add(name, AtomicFile.AsText(Print));
                }
            });
        });
        return command;
    }
}

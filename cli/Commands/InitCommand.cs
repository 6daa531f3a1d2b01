using System.CommandLine;
using Fitting.Cli.Configuration;
using Fitting.Common;

namespace Fitting.Cli.Commands;

internal static class InitCommand
{
    private const string Schema = "fit-config.schema.json";

    private static readonly Template[] Templates =
    [
        new("tour", "a fit of each main model to the built-in rows", JobConfig.DefaultName),
        new("own-runs", "your runs against the literature", "own-runs.json", "runs.csv"),
        new("formula", "your own equation, fitted to a table", "formula.json", "synthetic-runs.csv"),
        new("reversals", "an activity model, calibrated on reversed reactions", "reversals.json", "reversals.csv"),
    ];

    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("DIR")
        {
            Description = "The folder of the new job.",
            DefaultValueFactory = _ => ".",
        };
        var template = new Option<string>("--template")
        {
            Description =
                $"Where to start. {string.Join("; ", Templates.Select(each => $"{each.Name}: {each.Purpose}"))}.",
            DefaultValueFactory = _ => Templates[0].Name,
        }.AcceptOnlyFromAmong([.. Templates.Select(each => each.Name)]);
        var command = new Command(
            "init",
            "Starts a job: a configuration that runs as it is, and its schema for editors."
        )
        {
            folder,
            template,
        };
        command.SetAction(given =>
        {
            string name = given.GetRequiredValue(folder);
            Template chosen = Templates.Single(each => each.Name == given.GetRequiredValue(template));
            Write(terminal, name, chosen);
            Explain(terminal, name, chosen);
        });
        return command;
    }

    // The configuration and the table are the user's from the start, so they enter no record.
    private static void Write(Terminal terminal, string folder, Template template)
    {
        string[] own =
        [
            .. new[] { JobConfig.DefaultName, template.Table }
                .OfType<string>()
                .Select(file => Path.Combine(folder, file)),
        ];
        if (own.Prepend(folder).FirstOrDefault(path => File.Exists(terminal.PathOf(path))) is { } existing)
        {
            throw new InputException(
                existing,
                "This file exists already, and was left as it is.",
                "Name another folder."
            );
        }

        using var files = new FolderWriter(terminal.PathOf(folder), "init", terminal.Notify);
        files.Add(Schema, Resource(Schema));
        files.AddForGood(JobConfig.DefaultName, Resource(template.Configuration));
        if (template.Table is { } table)
        {
            files.AddForGood(table, Resource(table));
        }

        files.Commit();
    }

    private static void Explain(Terminal terminal, string folder, Template template)
    {
        terminal.Print(
            $"Wrote {Path.Combine(folder, JobConfig.DefaultName)}. Run 'solfit fit' in that folder, then open "
                + "out/index.html."
        );
        if (template.Table is { } table)
        {
            terminal.Print(
                $"It fits the sample in {Path.Combine(folder, table)}. Put your own rows there; the comments in "
                    + "the configuration say what else to change."
            );
            return;
        }

        terminal.Print("To start from your own work instead:");
        foreach (Template other in Templates.Where(each => each.Table is not null))
        {
            terminal.Print($"  solfit init DIR --template {other.Name, -10} {other.Purpose}");
        }
    }

    private static Action<Stream> Resource(string file) =>
        stream =>
        {
            using Stream content = typeof(InitCommand).Assembly.GetManifestResourceStream(file)!;
            content.CopyTo(stream);
        };

    /// <param name="Configuration">The name of its resource.</param>
    /// <param name="Table">The sample that it fits, if it needs one.</param>
    private sealed record Template(string Name, string Purpose, string Configuration, string? Table = null);
}

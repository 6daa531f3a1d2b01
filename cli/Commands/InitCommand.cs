using System.CommandLine;
using Fitting.Cli.Configuration;
using Fitting.Common;

namespace Fitting.Cli.Commands;

internal static class InitCommand
{
    private const string Schema = "fit-config.schema.json";

    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("DIR")
        {
            Description = "The folder of the new job.",
            DefaultValueFactory = _ => ".",
        };
        var command = new Command(
            "init",
            "Starts a job: a configuration that runs as it is, and its schema for editors."
        )
        {
            folder,
        };
        command.SetAction(given =>
        {
            string name = given.GetRequiredValue(folder),
                config = Path.Combine(name, JobConfig.DefaultName);
            if (File.Exists(terminal.PathOf(config)) || File.Exists(terminal.PathOf(name)))
            {
                throw new InputException(
                    File.Exists(terminal.PathOf(name)) ? name : config,
                    "This file exists already, and was left as it is.",
                    "Name another folder."
                );
            }

            // The configuration is the user's from the start, so it enters no record.
            static Action<Stream> Resource(string file) =>
                stream =>
                {
                    using Stream content = typeof(InitCommand).Assembly.GetManifestResourceStream(file)!;
                    content.CopyTo(stream);
                };

            using var files = new FolderWriter(terminal.PathOf(name), "init", terminal.Notify);
            files.Add(Schema, Resource(Schema));
            files.AddForGood(JobConfig.DefaultName, Resource(JobConfig.DefaultName));
            files.Commit();
            terminal.Print($"Wrote {config}. Run 'solfit fit' in that folder, then open out/index.html.");
        });
        return command;
    }
}

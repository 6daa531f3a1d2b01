using System.CommandLine;
using Fitting.Cli.Batch;
using Fitting.Results;

namespace Fitting.Cli.Commands;

/// <summary>Packs a job for a reviewer.</summary>
internal static class BundleCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Option<string>("--to")
        {
            Description = "The zip to write; by default bundle.zip in the folder of the results.",
        };
        var command = new Command("bundle", "Packs configuration, data and results for a reviewer to verify.") { file };
        var flags = new BatchFlags(command);
        command.SetAction(given =>
        {
            var (config, _) = flags.Load(terminal, given);
            using var output = new OutputFolder(terminal, flags.Folder(given));
            BatchOutcome outcome = new BatchRunner(terminal, config, job =>
            {
                Fitter.Check(job.Problem);
                return output.Current(job)
                    ?? throw new InputException(
                        null,
                        "There is no result of this fit as it is now, so no bundle was made.",
                        "Run: solfit refit"
                    );
            }).Run(flags.Only(given));
            if (outcome.Exit == ExitCode.BadInput || terminal.Cancellation.IsCancellationRequested)
            {
                return outcome.Exit;
            }

            if (outcome.Read.Studies.Any(study => study.Stores.Contains("fetched")))
            {
                terminal.Warn(
                    "The bundle holds rows of fetched transcriptions, which are other people's work. See 'solfit data "
                        + "show' for their credit and licence before you publish it."
                );
            }

            string name = given.GetValue(file) ?? Path.Combine(flags.Folder(given), "bundle.zip");
            Bundle.Write(
                terminal.PathOf(name),
                config,
                outcome,
                $"""
                Configuration, data and results of {outcome.All.Count} fits, made with solfit {new Provenance().Version}.

                To rerun them and have every number compared:  solfit verify THIS.zip
                To work with them: unpack, and run 'solfit fit' in the folder. 'solfit report {Bundle.Results}' builds the supplement.

                """
            );
            terminal.Print($"Wrote {name}. A reviewer checks it with: solfit verify {Path.GetFileName(name)}");
            return ExitCode.Done;
        });
        return command;
    }
}

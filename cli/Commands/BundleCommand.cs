using System.CommandLine;
using Fitting.Cli.Batch;
using Fitting.Cli.Output;
using Fitting.Common;
using Fitting.Reports;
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
            var (config, runner) = flags.Load(terminal, given);
            string name = given.GetValue(file) ?? Path.Combine(flags.Folder(given), "bundle.zip");
            InputGuard.Check(terminal, name, config.Inputs, file.Name);
            using var output = new OutputFolder(terminal, flags.Folder(given));
            FitResult Packed(Job job) => OfPresentFiles(terminal, job, Current(job, output), runner);
            BatchOutcome outcome = new BatchRunner(terminal, config, Packed).Run(flags.Only(given));
            var results = outcome.All.Select(result =>
                Path.Combine(output.Location, result.Name, ResultFiles.ResultName)
            );
            InputGuard.Check(terminal, name, [.. outcome.Read.Paths, .. results], file.Name);
            if (outcome.Exit == ExitCode.BadInput || terminal.Cancellation.IsCancellationRequested)
            {
                return outcome.Exit;
            }

            if (output.LeftOver(config, outcome) is { Count: > 0 } leftOver)
            {
                terminal.Warn(
                    $"Left over from fits that the configuration does not have, and not packed: {string.Join(", ", leftOver)}."
                );
            }

            if (outcome.Read.Studies.Any(study => study.Stores.Contains("fetched")))
            {
                terminal.Warn(
                    "The bundle holds rows of fetched transcriptions, which are other people's work. See 'solfit data "
                        + "show' for their credit and licence before you publish it."
                );
            }

            string readme = $"""
                Configuration, data and results of {outcome.All.Count} fits, made with solfit {new Provenance().Version}.

                To rerun them and have every number compared:  solfit verify THIS.zip
                To work with them: unpack, and run 'solfit fit' in the folder. 'solfit report {Bundle.Results}' builds the supplement.

                """;
            FolderWriter.WriteOne(terminal.PathOf(name), "bundle", terminal.Notify, (files, zip) =>
                files.Add(zip, stream => Bundle.Write(stream, config, outcome, readme))
            );
            terminal.Print($"Wrote {name}. A reviewer checks it with: solfit verify {Path.GetFileName(name)}");
            return ExitCode.Done;
        });
        return command;
    }

    // A result stays current when its file changes outside its rows, but it has the hash and the line numbers of the old file.
    private static FitResult OfPresentFiles(Terminal terminal, Job job, FitResult current, JobRunner runner)
    {
        if (Drift.OfInputs(current, job.Inputs) is not [var changed, ..])
        {
            return current;
        }

        terminal.Say(
            $"{job.Name}: {changed} has changed outside the rows of this fit, which is rerun to match the packed copy."
        );
        return runner.Fit(job, null);
    }

    private static FitResult Current(Job job, OutputFolder output)
    {
        Fitter.Check(job.Problem);
        if (output.Current(job) is { } current)
        {
            return current;
        }

        FitResult? earlier = output.Stored(job.Name);
        List<string> changes = earlier is null ? [] : Survey.Changes(job, earlier);
        bool differsInSeed = earlier is not null && earlier.Provenance.Seed != job.Seed && changes.Count == 0;
        string why = earlier switch
        {
            null => "it has not been run, or could not be",
            { Interrupted: true } => "it was interrupted",
            var stored when !Drift.IsOfThisVersion(stored) =>
                $"the stored one was made by solfit {stored.Provenance.Version}",
            _ when changes.Count > 0 => $"the stored one is stale, since {string.Join(" and ", changes)} changed",
            var stored => differsInSeed
                ? $"the stored one has the seed {stored.Provenance.Seed}"
                : "some of its files are missing",
        };
        throw new InputException(
            null,
            $"There is no result of this fit as it is now ({why}), so no bundle was made.",
            differsInSeed ? $"Run: solfit bundle --seed {earlier!.Provenance.Seed}" : "Run: solfit refit"
        );
    }
}

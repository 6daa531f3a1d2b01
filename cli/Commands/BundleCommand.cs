using System.CommandLine;
using Fitting.Cli.Batch;
using Fitting.Cli.Configuration;
using Fitting.Cli.Output;
using Fitting.Datasets.Reading;
using Fitting.Reports;
using Fitting.Results;

namespace Fitting.Cli.Commands;

/// <summary>bundle, for the author, and verify, for the reviewer.</summary>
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

    public static Command Verify(Terminal terminal)
    {
        var file = new Argument<string>("BUNDLE") { Description = "A zip that 'solfit bundle' made." };
        var trust = new Option<bool>("--allow-plugins")
        {
            Description = "Run the plug-ins in the bundle. They are programs, with all your rights.",
        };
        Option<string> format = TablePrinter.FormatOption();
        var command = new Command("verify", "Reruns the fits of a bundle and compares every number with its results.")
        {
            file,
            trust,
            format,
        };
        command.SetAction(given =>
        {
            string name = given.GetRequiredValue(file);
            DirectoryInfo folder = Directory.CreateTempSubdirectory("solfit-verify-");
            try
            {
                Bundle.Unpack(TextDecoder.ReadBytes(terminal.PathOf(name), name), name, folder.FullName);
                return Rerun(
                    terminal with
                    {
                        Folder = folder.FullName,
                    },
                    name,
                    given.GetValue(trust),
                    given.GetRequiredValue(format)
                );
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        });
        return command;
    }

    private static int Rerun(Terminal terminal, string name, bool trusted, string format)
    {
        JobConfig config = JobConfig.Load(terminal, JobConfig.DefaultName) with { UsesHome = false };
        var paths = config
            .Fits.SelectMany(entry => Bundle.PathsIn(entry.Node.ToJson()))
            .Append((Key: "database", Path: config.Database ?? "."))
            .ToList();
        if (
            paths
                .Find(p =>
                    !(Path.GetFullPath(config.PathOf(p.Path)) + Path.DirectorySeparatorChar).StartsWith(
                        config.Folder + Path.DirectorySeparatorChar,
                        StringComparison.Ordinal
                    )
                )
                .Path is
            { } outside
        )
        {
            throw new InputException(
                name,
                $"The bundle refers to '{Names.Shorten(outside)}', which lies outside it.",
                "Ask for a bundle made by: solfit bundle"
            );
        }

        if (!trusted && paths.Find(p => p.Key == "assembly").Path is { } plugin)
        {
            throw new InputException(
                name,
                $"The bundle holds the plug-in {Names.Shorten(plugin)}, and verifying would run its code.",
                "If you trust its author, say --allow-plugins."
            );
        }

        var runner = new JobRunner(terminal, config.Seed, Environment.ProcessorCount);
        BatchOutcome outcome = new BatchRunner(terminal, config, job => runner.Fit(job, null)).Run([]);
        var stored = ResultFiles.ReadAll(terminal.PathOf(Bundle.Results), name);
        var verdicts = stored
            .Select(result =>
                (
                    result.Name,
                    Outcome: outcome.All.FirstOrDefault(rerun => rerun.Name == result.Name) is { } rerun
                        ? ResultComparison.Of(result, rerun)
                        : (0, ["the configuration does not produce this result"])
                )
            )
            .ToList();
        terminal.Print(
            new Records(
                ["fit", "verified", "numbers", "differing", "first"],
                verdicts.Select(v =>
                    (object?[])
                        [
                            v.Name,
                            v.Outcome.Differences.Count == 0,
                            v.Outcome.Compared,
                            v.Outcome.Differences.Count,
                            v.Outcome.Differences.Count > 0 ? v.Outcome.Differences[0] : null,
                        ]
                )
            ),
            format
        );
        return outcome.Exit == ExitCode.BadInput ? ExitCode.BadInput
            : verdicts.TrueForAll(v => v.Outcome.Differences.Count == 0) ? ExitCode.Done
            : ExitCode.Failed;
    }
}

using System.CommandLine;
using Fitting.Cli.Batch;
using Fitting.Cli.Configuration;
using Fitting.Cli.Output;
using Fitting.Datasets.Reading;
using Fitting.Reports;

namespace Fitting.Cli.Commands;

/// <summary>Reruns a bundle, for a reviewer.</summary>
internal static class VerifyCommand
{
    public static Command Create(Terminal terminal)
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
            .Fits.SelectMany(entry => ConfiguredPaths.In(entry.Node.ToJson()))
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

using System.CommandLine;
using Fitting.Cli.Batch;
using Fitting.Cli.Configuration;
using Fitting.Cli.Output;
using Fitting.Cli.Verification;
using Fitting.Datasets.Reading;

namespace Fitting.Cli.Commands;

/// <summary>Reruns a bundle, for a reviewer.</summary>
internal static class VerifyCommand
{
    // Of the kinds of field that differ in one fit.
    private const int MostExamples = 8;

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
        IReadOnlyList<Verdict> verdicts = BundleVerdicts.Of(terminal.PathOf(Bundle.Results), outcome);
        Explain(terminal, verdicts);
        terminal.Print(
            new Records(["fit", "verified", "numbers", "differing", "first", "corrections"], verdicts.Select(Row)),
            format
        );

        // What release 0.1 accepted and this one refuses is a result that does not verify, and no fault of the bundle.
        bool wasAccepted = verdicts.Any(verdict => verdict.Corrections.Contains(Correction.Refusal));
        if (outcome.Exit == ExitCode.BadInput && !wasAccepted)
        {
            return ExitCode.BadInput;
        }

        bool isVerified = verdicts.All(verdict => verdict.IsVerified) && !terminal.Cancellation.IsCancellationRequested;
        return isVerified ? ExitCode.Done : ExitCode.Failed;
    }

    private static object?[] Row(Verdict verdict) =>
        [
            verdict.Fit,
            verdict.IsVerified,
            verdict.Numbers,
            verdict.Differences.Count,
            verdict.IsVerified ? null : verdict.Differences[0].Text,
            verdict.Corrections.Count == 0 ? null : string.Join("; ", verdict.Corrections.Select(found => found.Name)),
        ];

    private static void Explain(Terminal terminal, IReadOnlyList<Verdict> verdicts)
    {
        terminal.Say("Tolerances:");
        foreach (string line in Tolerances.Statement)
        {
            terminal.Say($"- {line}");
        }

        foreach (Verdict verdict in verdicts)
        {
            var corrections = verdict.Corrections.Select(correction =>
                $"made by solfit 0.1, which was wrong for a fit with {correction.Name}: {correction.Why}."
            );
            var examples = verdict
                .Differences.DistinctBy(difference => difference.Place.Pattern)
                .Take(MostExamples)
                .Select(difference => $"{difference.Text}.");
            foreach (string line in corrections.Concat(verdict.Notes).Concat(examples))
            {
                terminal.Say($"{verdict.Fit}: {line}");
            }
        }
    }
}

using System.CommandLine;
using Fitting.Cli.Batch;
using Fitting.Cli.Configuration;
using Fitting.Cli.Output;
using Fitting.Results;

namespace Fitting.Cli.Commands;

/// <summary>fit, refit and merge: three ways to fill an output folder.</summary>
internal static class FitCommand
{
    private delegate FitResult Source(Job job, JobRunner runner, OutputFolder output);

    public static Command Fit(Terminal terminal)
    {
        var shard = new Option<string>("--shard")
        {
            Description = "Do only part I of N, written I/N, for 'solfit merge' to join.",
        };
        Option<string> format = TablePrinter.FormatOption();
        var command = new Command("fit", "Runs the fits of a configuration and writes their results and reports.")
        {
            shard,
            format,
        };
        var flags = new BatchFlags(command);
        command.SetAction(given =>
        {
            if (given.GetValue(shard) is not { } part)
            {
                return Run(terminal, flags, given, given.GetRequiredValue(format), Fresh).Exit;
            }

            var (config, runner) = flags.Load(terminal, given);
            return Shards.RunOne(
                terminal,
                config,
                runner,
                terminal.PathOf(flags.Folder(given)),
                Shards.Parse(part),
                flags.Only(given)
            );
        });
        return command;
    }

    public static Command Refit(Terminal terminal)
    {
        var watch = new Option<bool>("--watch") { Description = "Stay, and refit whenever an input is saved." };
        Option<string> format = TablePrinter.FormatOption();
        var command = new Command(
            "refit",
            "Reruns only the fits whose rows, configuration or model have changed, and says what moved."
        )
        {
            watch,
            format,
        };
        var flags = new BatchFlags(command);
        command.SetAction(given =>
        {
            BatchOutcome Once() => Run(terminal, flags, given, given.GetRequiredValue(format), (job, runner, output) =>
                {
                    FitResult? current = output.Revive(job);
                    terminal.Say($"{job.Name}: {(current is null ? "refitting" : "unchanged")}.");
                    return current ?? Fresh(job, runner, output);
                });

            HashSet<string> watched = [terminal.PathOf(flags.ConfigName(given))];
            return !given.GetValue(watch) ? Once().Exit : Watcher.Run(terminal, () =>
                {
                    try
                    {
                        watched.UnionWith(Once().Read.Paths);
                    }
                    catch (Exception error) when (error is InputException or IOException)
                    {
                        terminal.Fail(App.Describe(error));
                    }

                    return watched;
                });
        });
        return command;
    }

    public static Command Merge(Terminal terminal)
    {
        Option<string> format = TablePrinter.FormatOption();
        var command = new Command(
            "merge",
            "Joins the shards of 'fit --shard' into the results that one machine would have given."
        )
        {
            format,
        };
        var flags = new BatchFlags(command);
        command.SetAction(given =>
        {
            IReadOnlyList<string> shards = Shards.Complete(terminal.PathOf(flags.Folder(given)), flags.Folder(given));
            return Run(terminal, flags, given, given.GetRequiredValue(format), (job, runner, output) =>
                output.Store(job, Shards.Merge(job, shards, runner, terminal.Warn))
            ).Exit;
        });
        return command;
    }

    private static FitResult Fresh(Job job, JobRunner runner, OutputFolder output) =>
        output.Store(job, runner.Fit(job, output.CheckpointOf(job)));

    private static BatchOutcome Run(
        Terminal terminal,
        BatchFlags flags,
        ParseResult given,
        string format,
        Source source
    )
    {
        (JobConfig config, JobRunner runner) = flags.Load(terminal, given);
        OutputFolder.RefuseToDisplaceInputs(terminal, flags.Folder(given), config);
        using var output = new OutputFolder(terminal, flags.Folder(given));
        JobList.Add(output.Location, config, terminal.Notify);
        var batch = new BatchRunner(terminal, config, job => source(job, runner, output))
        {
            WhenUnrun = output.MarkUnrun,
        };
        BatchOutcome outcome = batch.Run(flags.Only(given));
        bool isSaved = output.Problems.Count == 0;
        try
        {
            IndexFile.Write(terminal, output, config, outcome);
        }
        catch (FileInUseException error)
        {
            terminal.Fail(
                terminal.Relative($"{error.Message} The fits themselves are saved. Close it, and run 'solfit refit'.")
            );
            isSaved = false;
        }

        FitSummary.Print(
            terminal,
            outcome.All,
            [.. IndexFile.Sweeps(config, entry => outcome.Results.GetValueOrDefault(entry.Name) ?? [])],
            output.Changes,
            format,
            flags.Folder(given)
        );
        return isSaved ? outcome : outcome with { Exit = Math.Max(outcome.Exit, ExitCode.Failed) };
    }
}

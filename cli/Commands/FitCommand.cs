using System.CommandLine;
using Fitting.Cli.Batch;
using Fitting.Cli.Configuration;
using Fitting.Cli.Output;

namespace Fitting.Cli.Commands;

internal static class FitCommand
{
    public static Command Create(Terminal terminal)
    {
        var config = new Argument<string>("CONFIG") { Description = "The configuration.", DefaultValueFactory = _ => JobConfig.DefaultName };
        var folder = new Option<string>("--out") { Description = "The folder for the results.", DefaultValueFactory = _ => "out" };
        var only = new Option<string[]>("--only") { Description = "Run only the fits of this name, which may hold * and ?." };
        var seed = new Option<int?>("--seed") { Description = "Replaces the configuration's seed." };
        var threads = new Option<int?>("--threads") { Description = "The most threads to use; by default all cores." };
        Option<string> format = TablePrinter.FormatOption();
        var command = new Command("fit", "Runs the fits of a configuration and writes their results and reports.") { config, folder, only, seed, threads, format };
        command.SetAction(given =>
        {
            JobConfig job = JobConfig.Load(terminal, given.GetRequiredValue(config));
            string name = given.GetRequiredValue(folder);
            BatchOutcome outcome = new BatchRunner(terminal, job with { Seed = given.GetValue(seed) ?? job.Seed }, terminal.PathOf(name)).Run(given.GetValue(only) ?? []);
            FitSummary.Print(terminal, outcome.Results, given.GetRequiredValue(format), Path.Combine(name, "index.html"));
            return outcome.Exit;
        });
        return command;
    }
}

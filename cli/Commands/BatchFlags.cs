using System.CommandLine;
using Fitting.Cli.Batch;
using Fitting.Cli.Configuration;

namespace Fitting.Cli.Commands;

/// <summary>The argument and options of every command that works through a configuration.</summary>
internal sealed class BatchFlags
{
    private readonly Argument<string> config = new("CONFIG")
    {
        Description = "The configuration.",
        DefaultValueFactory = _ => JobConfig.DefaultName,
    };
    private readonly Option<string> folder = new("--out")
    {
        Description = "The folder of the results.",
        DefaultValueFactory = _ => "out",
    };
    private readonly Option<string[]> only = new("--only")
    {
        Description = "Only the fits of this name, which may hold * and ?.",
    };
    private readonly Option<int?> seed = new("--seed") { Description = "Replaces the configuration's seed." };
    private readonly Option<int?> threads = new("--threads")
    {
        Description = "The most threads to use; by default all cores. It changes no number.",
    };

    public BatchFlags(Command command)
    {
        command.Add(config);
        Array.ForEach<Option>([folder, only, seed, threads], command.Add);
    }

    public string ConfigName(ParseResult given) => given.GetRequiredValue(config);

    public string Folder(ParseResult given) => given.GetRequiredValue(folder);

    public string[] Only(ParseResult given) => given.GetValue(only) ?? [];

    public int? Seed(ParseResult given) => given.GetValue(seed);

    public int? Threads(ParseResult given) =>
        given.GetValue(threads) is < 1
            ? throw new InputException(null, "--threads is below 1.", "Give 1 or more.")
            : given.GetValue(threads);

    public (JobConfig Config, JobRunner Runner) Load(Terminal terminal, ParseResult given)
    {
        JobConfig loaded = JobConfig.Load(terminal, ConfigName(given));
        loaded = loaded with
        {
            Seed = Seed(given) is < 0
                ? throw new InputException(null, "--seed is negative.", "Give 0 or more.")
                : Seed(given) ?? loaded.Seed,
        };
        return (loaded, new(terminal, loaded.Seed, Threads(given) ?? Environment.ProcessorCount));
    }
}

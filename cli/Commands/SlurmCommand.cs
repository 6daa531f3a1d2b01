using System.CommandLine;
using System.Text.RegularExpressions;
using Fitting.Cli.Output;
using Fitting.Common;

namespace Fitting.Cli.Commands;

internal static partial class SlurmCommand
{
    private const int DefaultMaxArraySize = 1001;

    public static Command Create(Terminal terminal)
    {
        var shards = new Option<int>("--shards")
        {
            Description = "The size of the job array.",
            DefaultValueFactory = _ => 8,
        };
        var extra = new Option<string[]>("--sbatch")
        {
            Description = "A further option of sbatch without its dashes, such as time=2:00:00 or partition=short.",
        };
        var script = new Option<string>("--script")
        {
            Description = "The file to write.",
            DefaultValueFactory = _ => "solfit-slurm.sh",
        };
        var command = new Command(
            "slurm",
            "Writes a Slurm script that runs a configuration as a job array and then merges it."
        )
        {
            shards,
            extra,
            script,
        };
        var flags = new BatchFlags(command);
        command.SetAction(given =>
        {
            InputGuard.Check(
                terminal,
                given.GetRequiredValue(script),
                flags.Load(terminal, given).Config.Inputs,
                script.Name
            );
            int count = given.GetValue(shards) is >= 1 and <= 99_999 and int size
                ? size
                : throw new InputException(null, "--shards is out of range.", "Give from 1 to 99999.");
            string[] options = given.GetValue(extra) ?? [];
            if (options.FirstOrDefault(option => !PlainOption().IsMatch(option)) is { } odd)
            {
                throw new InputException(
                    null,
                    $"'{Names.Shorten(odd)}' is not a plain option of sbatch.",
                    "Write it like --sbatch time=2:00:00, or add it to the script afterwards."
                );
            }

            string[] arguments =
            [
                flags.ConfigName(given),
                "--out",
                flags.Folder(given),
                .. flags.Only(given).SelectMany(name => (string[])["--only", name]),
                .. flags.Seed(given) is { } seed ? ["--seed", Invariant($"{seed}")] : Array.Empty<string>(),
            ];
            string name = given.GetRequiredValue(script),
                dll = typeof(App).Assembly.Location;
            string[] program =
                Environment.ProcessPath is { } path && Path.GetFileNameWithoutExtension(path) == "solfit"
                    ? [path]
                    : ["dotnet", dll];
            string text = $$"""
                #!/bin/bash
                #SBATCH --job-name=solfit
                #SBATCH --cpus-per-task={{flags.Threads(given) ?? 1}}
                {{string.Concat(options.Select(option => $"#SBATCH --{option}\n"))}}
                # Run this with bash or sbatch. It submits itself twice: as an array of shards, and as the merge that waits for them.
                set -euo pipefail
                cd {{Quote(terminal.Folder)}}
                export SOLFIT_HOME={{Quote(Path.GetFullPath(terminal.Home))}}
                solfit=({{string.Join(' ', program.Select(Quote))}})
                arguments=({{string.Join(' ', arguments.Select(Quote))}} --threads "${SLURM_CPUS_PER_TASK:-1}")
                script={{Quote(Path.GetFullPath(terminal.PathOf(name)))}}

                case "${1:-submit}" in
                  shard) exec "${solfit[@]}" fit "${arguments[@]}" --shard "$SLURM_ARRAY_TASK_ID/{{count}}" ;;
                  merge) exec "${solfit[@]}" merge "${arguments[@]}" ;;
                  *)
                    array=$(sbatch --parsable --array=1-{{count}} "$script" shard)
                    sbatch --dependency="afterany:${array%%;*}" "$script" merge
                    ;;
                esac

                """;
            FolderWriter.WriteOne(terminal.PathOf(name), "slurm", terminal.Notify, (files, file) =>
                files.AddText(file, text)
            );
            if (count >= DefaultMaxArraySize)
            {
                terminal.Warn(
                    $"Slurm refuses an array whose last index reaches MaxArraySize, which is {DefaultMaxArraySize} by default. "
                        + $"Check that 'scontrol show config' gives more than {count}, or take fewer shards."
                );
            }

            terminal.Print($"Wrote {name}. Submit it with: bash {Quote(name)}");
        });
        return command;
    }

    private static string Quote(string text) => $"'{text.Replace("'", "'\\''", StringComparison.Ordinal)}'";

    [GeneratedRegex(@"\A[a-z][a-z-]*(=[\w:,.@%/+-]+)?\z")]
    private static partial Regex PlainOption();
}

using System.Globalization;
using System.Text.RegularExpressions;
using Fitting.Cli.Configuration;
using Fitting.Common;
using Fitting.Reports;
using Fitting.Results;
using Fitting.Running;

namespace Fitting.Cli.Batch;

/// <summary>
/// Splits a batch over machines and joins it again. A shard writes only below <c>shards/I-of-N</c>: its share of each
/// divisible job as a checkpoint, and the whole result of every Nth other job.
/// </summary>
internal static partial class Shards
{
    private const string Done = "done";
    private const string Set = "shard";

    public static Shard Parse(string text) =>
        Notation().Match(text) is { Success: true } match
        && Read(match) is { Index: >= 1 } shard
        && shard.Index <= shard.Count
            ? shard
            : throw new InputException(
                null,
                $"'{Names.Shorten(text)}' is not a shard.",
                "Write --shard I/N, with I from 1 to N."
            );

    public static int RunOne(
        Terminal terminal,
        JobConfig config,
        JobRunner runner,
        string output,
        Shard shard,
        IReadOnlyList<string> only
    )
    {
        string folder = Folder(output, shard);
        using IDisposable held = FolderLock.Acquire(folder, cancellation: terminal.Cancellation);
        void Change(Action<FolderWriter> change)
        {
            // Release 0.1 kept no record of its empty "done".
            using var files = new FolderWriter(folder, Set, terminal.Notify)
            {
                KeepsTheRest = true,
                IsExpendable = name => name == Done && new FileInfo(Path.Combine(folder, name)).Length == 0,
            };
            change(files);
            files.Commit();
        }

        Change(files => files.Withdraw(Done));
        var needed = config.Fits.SelectMany(JobBuilder.Dependencies).ToHashSet();
        int position = 0;
        FitResult? Handle(Job job)
        {
            // A fit that later ones build on cannot wait for the merge: every shard runs it whole.
            bool owned = shard.Owns(position++),
                shared = needed.Contains(job.Entry.Name);
            if (Fitter.IsDivisible(job.Problem) && !shared)
            {
                runner.FitShare(job, Path.Combine(folder, job.Name + ".tasks.json"), shard);
                return null;
            }

            FitResult? result =
                owned || shared ? runner.Fit(job, Path.Combine(folder, job.Name + ".tasks.json")) : null;
            if (owned)
            {
                Change(files => files.Add(job.Name + ".result.json", stream => ResultJson.Write(stream, result!)));
            }

            return result;
        }

        BatchOutcome outcome = new BatchRunner(terminal, config, Handle).Run(only);
        if (!terminal.Cancellation.IsCancellationRequested)
        {
            Change(files => files.AddText(Done, ""));
            terminal.Say($"Shard {shard.Index}/{shard.Count} is done. When all are, run: solfit merge");
        }

        return outcome.Exit;
    }

    /// <summary>The folders of a complete set of shards.</summary>
    public static IReadOnlyList<string> Complete(string output, string name)
    {
        string root = Path.Combine(output, "shards");
        var sets = (Directory.Exists(root) ? Directory.GetDirectories(root) : [])
            .Select(path => Notation().Match(Path.GetFileName(path).Replace("-of-", "/", StringComparison.Ordinal)))
            .Where(match => match.Success)
            .Select(match => Read(match).Count)
            .Distinct()
            .Order()
            .ToList();
        if (sets is not [int count])
        {
            throw sets.Count == 0
                ? new InputException(name, "There are no shards here.", "Run: solfit fit --shard I/N")
                : new InputException(
                    name,
                    $"There are shards of different splits here: into {string.Join(" and ", sets)}.",
                    "Delete the folders of the old split under shards."
                );
        }

        string[] folders = [.. Enumerable.Range(1, count).Select(i => Folder(output, new(i, count)))];
        var missing = folders
            .Index()
            .Where(shard => new FileInfo(Path.Combine(shard.Item, Done)) is not { Exists: true, Length: 0 })
            .Select(shard => $"{shard.Index + 1}/{count}")
            .ToList();
        return missing.Count == 0
            ? folders
            : throw new InputException(
                name,
                $"These shards are missing or unfinished: {string.Join(", ", missing)}.",
                $"Run each, as in: solfit fit --shard {missing[0]}"
            );
    }

    /// <summary>A job's result from the shards' files.</summary>
    public static FitResult Merge(Job job, IReadOnlyList<string> folders, JobRunner runner, Action<string> warn)
    {
        if (
            folders
                .Select(folder => Path.Combine(folder, job.Name + ".result.json"))
                .Where(File.Exists)
                .Select(path => ResultFiles.Read(path))
                .FirstOrDefault(result => result.Provenance.Fingerprint == job.Fingerprint) is
            { } whole
        )
        {
            return whole;
        }

        FitContext context = runner.NewContext();
        var stale = folders
            .Index()
            .Where(shard =>
                !Checkpoint.TryLoad(
                    Path.Combine(shard.Item, job.Name + ".tasks.json"),
                    job.Fingerprint,
                    context.Finished
                )
            )
            .Select(shard => $"{shard.Index + 1}/{folders.Count}")
            .ToList();
        if (stale.Count == 0)
        {
            return runner.Fit(job, null, context);
        }

        // A job that could never have run, such as a group with too few rows, has no files for that reason.
        Fitter.Check(job.Problem);
        if (folders.Any(folder => !new WrittenFiles(folder, Set).Exists))
        {
            warn(
                $"{job.Name}: shards of an earlier release hold numbers that this one may correct, so their work is done again here."
            );
            return runner.Fit(job, null, context);
        }

        throw new InputException(
            null,
            $"Shards {string.Join(", ", stale)} hold nothing for this fit as it is now; its data, configuration or "
                + "seed may have changed.",
            "Run the shards again."
        );
    }

    private static string Folder(string output, Shard shard) =>
        Path.Combine(output, "shards", Invariant($"{shard.Index}-of-{shard.Count}"));

    private static Shard Read(Match match) =>
        new(
            int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture),
            int.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture)
        );

    [GeneratedRegex(@"\A([0-9]{1,5})/([0-9]{1,5})\z")]
    private static partial Regex Notation();
}

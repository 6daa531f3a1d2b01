using Fitting.Cli.Configuration;
using Fitting.Cli.Output;
using Fitting.Models;
using Fitting.Optimizers;
using Fitting.Reports;
using Fitting.Results;

namespace Fitting.Cli.Batch;

/// <summary>An output folder, locked against other runs for as long as this object lives.</summary>
internal sealed class OutputFolder : IDisposable
{
    private readonly Terminal terminal;
    private readonly IDisposable held;
    private readonly List<FitChange> changes = [];
    private readonly List<string> problems = [];

    public OutputFolder(Terminal terminal, string name)
    {
        (this.terminal, Location) = (terminal, terminal.PathOf(name));
        held = File.Exists(Location)
            ? throw new InputException(name, "This is a file.", "Name a folder for the results.")
            : terminal.Lock(name);
    }

    public string Location { get; }

    /// <summary>How the results stored by this run differ from those they replaced.</summary>
    public IReadOnlyList<FitChange> Changes => changes;

    /// <summary>Which results of this run could not be put in place, and which earlier ones are outdated.</summary>
    public IReadOnlyList<string> Problems => problems;

    /// <summary>Refuses a configuration that reads a file which its own output would displace.</summary>
    public static void RefuseToDisplaceInputs(Terminal terminal, string name, JobConfig config)
    {
        string root = InputGuard.Resolve(terminal.PathOf(name));
        bool IsDisplaced(string path, FitEntry? reader)
        {
            string[] steps = Path.GetRelativePath(root, InputGuard.Resolve(path)).Split(Path.DirectorySeparatorChar);
            FitEntry? writer = config.Fits.FirstOrDefault(entry => IsFolderOf(entry, steps[0]));
            return steps switch
            {
                [IndexFile.Name] => true,
                [var file] => writer?.Name == file,
                [var fit, var file] when writer is not null => file == Checkpoint.Name
                    || ResultFiles.WouldDisplace(Path.Combine(root, fit), file, isReadByThatFit: writer == reader),
                _ => false,
            };
        }

        var inputs = config.Fits.SelectMany(entry =>
            ConfiguredPaths.FilesOf(entry).Select(file => (config.PathOf(file), (FitEntry?)entry))
        );
        foreach (var (path, reader) in inputs.Prepend((config.Location, null)))
        {
            if (File.Exists(path) && IsDisplaced(path, reader))
            {
                throw new InputException(
                    terminal.Relative(path),
                    "This file is an input, and the results would be written in its place. Nothing was run.",
                    "Rename or move it, or name another folder with --out."
                );
            }
        }
    }

    public string CheckpointOf(Job job) => Path.Combine(FolderOf(job.Name), Checkpoint.Name);

    /// <summary>The result in a fit's folder; null if there is none that can be read.</summary>
    public FitResult? Stored(string fit) => ResultFiles.TryRead(FolderOf(fit));

    /// <summary>The stored results of an entry: one, or one for each of its groups.</summary>
    public IEnumerable<FitResult> StoredOf(FitEntry entry) =>
        FolderNames()
            .Where(name => IsFolderOf(entry, name))
            .Select(name => Stored(name) is { } result && result.Name == name ? result : null)
            .OfType<FitResult>()
            .Where(result => Survey.EntryOf(result) == entry.Name);

    /// <summary>The folders of results that none of these fits gave.</summary>
    public List<string> LeftOver(JobConfig config, BatchOutcome outcome)
    {
        bool IsAccountedFor(string name) =>
            outcome.All.Any(result => result.Name == name)
            || config.Fits.Any(entry =>
                IsFolderOf(entry, name)
                && (entry.Name == name || outcome.Results.GetValueOrDefault(entry.Name) is null or [])
            );

        return [.. FolderNames().Where(name => !IsAccountedFor(name) && ResultFiles.IsComplete(FolderOf(name)))];
    }

    /// <summary>The stored result of a job, if it is whole and nothing that determines it has changed.</summary>
    public FitResult? Current(Job job) => CurrentIn(FolderOf(job.Name), job);

    /// <summary>
    /// As <see cref="Current"/>, after putting in place a result that had to wait, and lifting any mark.
    /// </summary>
    public FitResult? Revive(Job job)
    {
        if (Current(job) is { } current)
        {
            ResultFiles.MarkOutdated(FolderOf(job.Name), Typeset(current, job), null, terminal.Notify);
            ResultFiles.Remove(Path.Combine(FolderOf(job.Name), ResultFiles.Unconverged));
            return current;
        }

        return CurrentIn(Path.Combine(FolderOf(job.Name), ResultFiles.Unsaved), job) is { } waiting
            ? Store(job, waiting)
            : null;
    }

    public FitResult Store(Job job, FitResult result)
    {
        foreach (string warning in result.Warnings.Where(warning => Output.RowNotes.KindOf(result, warning) is null))
        {
            terminal.Warn($"{job.Name}: {warning}");
        }

        try
        {
            if (result.Status != FitStatus.Converged && Stored(job.Name) is { } earlier && IsBetter(earlier, result))
            {
                KeepEarlier(job, earlier, result);
            }
            else
            {
                Replace(job, result);
            }
        }
        catch (FileInUseException error)
        {
            KeepUnsaved(job, result, error);
        }

        if (!result.Interrupted)
        {
            Checkpoint.Remove(CheckpointOf(job));
        }

        return result;
    }

    /// <summary>Marks the results of fits that were to be run again, and could not even start.</summary>
    /// <param name="name">Of an entry, or of one of its groups.</param>
    public void MarkUnrun(FitEntry entry, string name, string why)
    {
        foreach (FitResult result in StoredOf(entry).Where(result => name == entry.Name || name == result.Name))
        {
            MarkOutdated(result, $"A refit could not run: {why}");
        }
    }

    public void Dispose() => held.Dispose();

    private static bool IsFolderOf(FitEntry entry, string name) =>
        name == entry.Name
        || (entry.Node["groupBy"] is not null && name.StartsWith(entry.Name + "-", StringComparison.Ordinal));

    private static bool IsBetter(FitResult earlier, FitResult attempt) =>
        earlier.Status == FitStatus.Converged
        || (earlier.Status != FitStatus.Failed && attempt.Status == FitStatus.Failed);

    private static FitResult? CurrentIn(string folder, Job job) =>
        ResultFiles.IsComplete(folder)
        && ResultFiles.TryRead(folder) is { } result
        && result.Provenance.Fingerprint == job.Fingerprint
            ? result
            : null;

    // A plug-in is taken from the job, since a result never loads one.
    private static FittedModel? Restore(FitResult result, Job job)
    {
        try
        {
            return job.Plugin is null ? ParameterSets.Restore(result) : new(job.Problem.Model, result);
        }
        catch (InputException)
        {
            return null;
        }
    }

    private string FolderOf(string fit) => Path.Combine(Location, fit);

    private IEnumerable<string> FolderNames() =>
        Directory.GetDirectories(Location).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal);

    private static FitResult Typeset(FitResult result, Job job) =>
        result.Description is { Notation: null } ? result.WithNotationOf(Restore(result, job)?.Model) : result;

    private void Replace(Job job, FitResult result)
    {
        string folder = FolderOf(job.Name);
        FitResult? earlier = ResultFiles.HasFingerprint(folder, job.Fingerprint) ? null : Stored(job.Name);
        FitChange? change =
            earlier is { Parameters.Count: > 0, Interrupted: false } && result.Parameters.Count > 0
                ? FitChange.Between(earlier, result, Restore(earlier, job), Restore(result, job))
                : null;
        ResultFiles.Store(folder, Typeset(result, job), change, terminal.Notify);
        ResultFiles.Remove(Path.Combine(folder, ResultFiles.Unsaved));
        ResultFiles.Remove(Path.Combine(folder, ResultFiles.Unconverged));
        changes.AddRange(change is null ? [] : [change]);
    }

    private void KeepEarlier(Job job, FitResult earlier, FitResult attempt)
    {
        string why = $"A refit failed: {attempt.Reason}.";
        if (attempt.Status == FitStatus.NotConverged)
        {
            string place = Path.Combine(FolderOf(job.Name), ResultFiles.Unconverged);
            ResultFiles.Store(place, attempt, null, terminal.Notify);
            terminal.Say($"{job.Name}: the point that this run reached is in {terminal.Relative(place)}.");
            why = $"A refit did not converge: {attempt.Reason}.";
        }

        // Interrupting the same fit again takes nothing from its result.
        if (earlier.Provenance.Fingerprint != job.Fingerprint)
        {
            MarkOutdated(Typeset(earlier, job) with { Name = job.Name }, why);
        }
    }

    private void KeepUnsaved(Job job, FitResult result, FileInUseException error)
    {
        string place = Path.Combine(FolderOf(job.Name), ResultFiles.Unsaved);
        ResultFiles.Store(place, result, null, terminal.Notify);
        problems.Add(
            terminal.Relative(
                $"{job.Name}: {error.Message} The files in {FolderOf(job.Name)} are still those of the earlier "
                    + $"run, and the new ones are in {place}. "
                    + "Close that file and run 'solfit refit', which puts them in place without fitting again."
            )
        );
        terminal.Fail(problems[^1]);
    }

    private void MarkOutdated(FitResult earlier, string why)
    {
        string folder = FolderOf(earlier.Name);
        problems.Add(
            $"{earlier.Name}: the earlier result in {terminal.Relative(folder)} is kept, and is outdated. {why}"
        );
        terminal.Warn($"{earlier.Name}: the earlier result in {terminal.Relative(folder)} is kept, and is outdated.");
        try
        {
            ResultFiles.MarkOutdated(folder, earlier, why, terminal.Notify);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            terminal.Warn($"{earlier.Name}: it could not be marked so. {error.Message}");
        }
    }
}

using System.Security.Cryptography;
using Fitting.Common;
using Fitting.Reports.Documents;
using Fitting.Reports.Formats;
using Fitting.Reports.Pages;
using Fitting.Results;

namespace Fitting.Reports;

/// <summary>
/// The files of a fit and of other pages. They are replaced together or not at all, and only if solfit wrote them: any
/// other file in the way is set aside as NAME.kept.EXTENSION.
/// </summary>
public static class ResultFiles
{
    /// <summary>The name of the file that holds a result.</summary>
    public const string ResultName = "result.json";

    /// <summary>Below a fit's folder: its next result, while the files there cannot be replaced.</summary>
    public const string Unsaved = "unsaved";

    /// <summary>Below a fit's folder: a refit that did not converge, and so did not take the place of one that did.</summary>
    public const string Unconverged = "unconverged";

    private const string FitSet = "fit";
    private const string Residuals = "residuals.csv";
    private const string Report = "report.html";
    private const string ChangesPage = "changes.html";
    private const string ChangesData = "changes.json";
    private const string History = "history";
    private const string Outdated = "OUTDATED.txt";

    // Release 0.1 left this in a folder while it put the files in place.
    private const string Unfinished = ".unfinished";

    /// <summary>
    /// Writes result.json, residuals.csv, the plots and report.html. Nothing is replaced until all are on the disk,
    /// and a different result that was there moves to the folder <c>history</c>. One writer at a time.
    /// </summary>
    /// <param name="change">How it differs from that earlier result, for changes.html and changes.json.</param>
    /// <exception cref="FileInUseException">A file cannot be replaced. The folder is then as it was.</exception>
    public static void Write(string folder, FitResult result, FitChange? change = null) =>
        Store(folder, result, change, null);

    /// <inheritdoc cref="Write(string, FitResult, FitChange?)"/>
    /// <param name="notify">Is told of each file that was set aside.</param>
    public static void Store(string folder, FitResult result, FitChange? change, Action<string>? notify)
    {
        var report = new PageRendering(() => FitPage.Of(result));
        Array.ForEach([folder, Path.Combine(folder, History)], AtomicFile.Sweep);
        using var files = new FolderWriter(folder, FitSet, notify);
        List<string> inherited = InheritedFiles(folder, files.Record);
        files.Inherited = inherited;
        files.Withdraw(Unfinished);
        files.AddCsv(Residuals, writer => WriteResiduals(writer, result));
        if (IsResult(Path.Combine(folder, ResultName)))
        {
            KeepInHistory(files, folder, result);
        }

        files.IsExpendable = name =>
            name == ResultName
                ? IsResult(Path.Combine(folder, name))
                : name == Unfinished && new FileInfo(Path.Combine(folder, name)).Length == 0;
        files.Add(ResultName, stream => ResultJson.Write(stream, result));
        report.AddTo(files, Report);

        // The account of an earlier change would pass for that of this one.
        bool hasOtherResult = change is not null || files.Record.Exists && !files.Leaves(ResultName);
        using var changes = new FolderWriter(folder, "changes", notify)
        {
            Inherited = inherited.Count > 0 ? [ChangesPage, ChangesData] : [],
        };
        if (change is not null)
        {
            new PageRendering(() => ChangePage.Of(change)).AddTo(changes, ChangesPage);
            changes.Add(ChangesData, stream => ResultJson.Write(stream, change));
        }

        FolderWriter.Commit(hasOtherResult ? [changes, files] : [files]);
    }

    /// <summary>
    /// Marks the result in a folder as outdated, in its report and in OUTDATED.txt; or lifts that mark. result.json
    /// stays as it is.
    /// </summary>
    /// <param name="why">A sentence; null to lift the mark.</param>
    /// <param name="notify">Is told of each file that was set aside.</param>
    public static void MarkOutdated(string folder, FitResult result, string? why, Action<string>? notify)
    {
        if (why == WhyOutdated(folder))
        {
            return;
        }

        using var files = new FolderWriter(folder, FitSet, notify) { KeepsTheRest = true };
        files.Inherited = InheritedFiles(folder, files.Record);
        FitResult shown = why is null
            ? result
            : result with
            {
                Warnings = [$"This result is outdated. {why}", .. result.Warnings],
            };
        files.AddText(
            Report,
            HtmlRenderer.Render(
                FitPage.Of(shown) with
                {
                    Title = why is null ? result.Name : $"{result.Name} (outdated)",
                }
            )
        );
        if (why is null)
        {
            files.Withdraw(Outdated);
        }
        else
        {
            files.AddText(Outdated, why + "\n");
        }

        files.Commit();
    }

    /// <summary>Why the result in a folder was marked as outdated; null if it is not.</summary>
    public static string? WhyOutdated(string folder)
    {
        if (!File.Exists(Path.Combine(folder, Outdated)) || !new WrittenFiles(folder, FitSet).Lists(Outdated))
        {
            return null;
        }

        using var reader = new StreamReader(AtomicFile.OpenShared(Path.Combine(folder, Outdated)));
        return reader.ReadToEnd().TrimEnd('\n');
    }

    /// <summary>Removes the files of a fit that are as solfit wrote them, and the folder if that leaves it empty.</summary>
    public static void Remove(string folder)
    {
        using var files = new FolderWriter(folder, FitSet, null);
        if (files.Record.Exists)
        {
            files.Commit();
            files.Dispose();
            if (!Directory.EnumerateFileSystemEntries(folder).Any())
            {
                Directory.Delete(folder);
            }
        }
    }

    /// <summary>Whether writing a fit's files would take away a file in its folder that is needed as an input.</summary>
    /// <param name="isReadByThatFit">
    /// Whether the fit itself reads it. Another fit may well follow what this one writes.
    /// </param>
    public static bool WouldDisplace(string folder, string name, bool isReadByThatFit)
    {
        if (name == ResultName)
        {
            return !IsResult(Path.Combine(folder, name));
        }

        var record = new WrittenFiles(folder, FitSet);
        bool isOwn = record.Holds(name) || InheritedFiles(folder, record).Contains(name);
        return name is Residuals or Report or ChangesPage or ChangesData or Outdated or History
            && (isReadByThatFit || !isOwn);
    }

    /// <summary>Whether a fit's folder holds all files of one result.</summary>
    public static bool IsComplete(string folder) =>
        ((string[])[ResultName, Residuals, Report]).All(name => File.Exists(Path.Combine(folder, name)))
        && new WrittenFiles(folder, FitSet) is { IsUnfinished: false } record
        && (
            record.Exists
            || (!File.Exists(Path.Combine(folder, Unfinished)) && IsResult(Path.Combine(folder, ResultName)))
        );

    /// <summary>Writes a page as HTML, and each of its figures beside it as SVG.</summary>
    public static void WritePage(string folder, string name, Document page) => WritePage(folder, name, page, null);

    /// <inheritdoc cref="WritePage(string, string, Document)"/>
    /// <param name="notify">Is told of each file that was set aside.</param>
    public static void WritePage(string folder, string name, Document page, Action<string>? notify) =>
        PageFiles.Write(folder, name, page, [], notify);

    /// <summary>The result in a folder; null if there is none that can be read.</summary>
    public static FitResult? TryRead(string folder)
    {
        try
        {
            return IsResult(Path.Combine(folder, ResultName)) ? Read(folder) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Reads a result.json, or the one in a folder.</summary>
    /// <exception cref="InputException">There is none, or it is not a result.</exception>
    public static FitResult Read(string path, string? name = null)
    {
        string file = Directory.Exists(path) ? Path.Combine(path, ResultName) : path;
        using FileStream stream = File.Exists(file)
            ? AtomicFile.OpenShared(file)
            : throw new InputException(
                name ?? path,
                "There is no such result.",
                "Check the path, or run the fit first."
            );
        return ResultJson.Read(stream, name ?? file);
    }

    /// <summary>
    /// The results of all fits in an output folder, in order of name; or the one result of a fit's own folder.
    /// </summary>
    /// <exception cref="InputException">There is none.</exception>
    public static IReadOnlyList<FitResult> ReadAll(string folder, string name) =>
        FoldersIn(folder).Select(path => Read(path)).ToList() is { Count: > 0 } results
            ? results
            : throw new InputException(
                name,
                "There are no results here.",
                "Run 'solfit fit' first, or name its output folder."
            );

    /// <summary>The folders that <see cref="ReadAll"/> reads, in its order.</summary>
    public static IReadOnlyList<string> FoldersIn(string folder) =>
        [
            .. (Directory.Exists(folder) ? Directory.GetDirectories(folder).Append(folder) : [])
                .Where(path => IsResult(Path.Combine(path, ResultName)) && !IsWaiting(path, folder))
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>Whether the result in a folder has this fingerprint, which is found without parsing it.</summary>
    public static bool HasFingerprint(string folder, string fingerprint)
    {
        string path = Path.Combine(folder, ResultName);
        using StreamReader? reader = File.Exists(path) ? new(AtomicFile.OpenShared(path)) : null;
        string wanted = $"    \"fingerprint\": \"{fingerprint}\",";
        while (reader?.ReadLine() is { } line)
        {
            if (line == wanted)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Every row of a fit with its prediction, at full precision.</summary>
    public static void WriteResiduals(TextWriter writer, FitResult result) => ResidualsCsv.Write(writer, result);

    // Other programs write files of this name too. One that is cut short still counts, so that its damage is reported.
    private static bool IsResult(string path)
    {
        if (!File.Exists(path))
        {
            return false;
        }

        using var reader = new StreamReader(AtomicFile.OpenShared(path));
        var start = new char[4096];
        ReadOnlySpan<char> text = start.AsSpan(0, reader.ReadBlock(start));
        return text.Contains("\"formatVersion\"", StringComparison.Ordinal)
                && text.Contains("\"name\"", StringComparison.Ordinal)
            || new WrittenFiles(Path.GetDirectoryName(path)!, FitSet).Lists(ResultName);
    }

    // A fit's folder may hold its next result in a folder below.
    private static bool IsWaiting(string path, string parent) =>
        path != parent
        && Path.GetFileName(path) is Unsaved or Unconverged
        && IsResult(Path.Combine(parent, ResultName));

    private static void KeepInHistory(FolderWriter files, string folder, FitResult later)
    {
        // A large result is compared without being held in memory.
        string path = Path.Combine(folder, ResultName);
        using var sha = SHA256.Create();
        using (var hashing = new CryptoStream(Stream.Null, sha, CryptoStreamMode.Write))
        {
            ResultJson.Write(hashing, later);
        }

        if (WrittenFiles.HashOf(path) != Convert.ToHexStringLower(sha.Hash!))
        {
            string name = Enumerable
                .Range(1, int.MaxValue - 1)
                .Select(n => Invariant($"{History}/result-{n:D4}.json"))
                .First(free => !Path.Exists(Path.Combine(folder, free)));
            files.AddForGood(name, AtomicFile.CopyOf(path));
        }
    }

    // What release 0.1 wrote beside a result.
    private static List<string> InheritedFiles(string folder, WrittenFiles record) =>
        record.Lists(ResultName) || !IsResult(Path.Combine(folder, ResultName))
            ? []
            : [Residuals, .. PageFiles.Inherited(folder, Report)];
}

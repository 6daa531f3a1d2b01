using System.Security.Cryptography;
using System.Text.RegularExpressions;
using Fitting.Common;
using Fitting.Data;
using Fitting.Reports.Documents;
using Fitting.Reports.Formats;
using Fitting.Reports.Pages;
using Fitting.Results;

namespace Fitting.Reports;

/// <summary>The files of a fit and of other pages. Each is replaced whole or not at all.</summary>
public static partial class ResultFiles
{
    /// <summary>The name of the file that holds a result.</summary>
    public const string ResultName = "result.json";

    // Present while a fit's files are being put in place, during which they may be of two different results.
    private const string Unfinished = ".unfinished";

    /// <summary>
    /// Writes result.json, residuals.csv, the plots and report.html. Nothing is replaced until all are on the disk,
    /// and a different result that was there moves to the folder <c>history</c>. One writer at a time.
    /// </summary>
    /// <param name="change">How it differs from that earlier result, for changes.html and changes.json.</param>
    public static void Write(string folder, FitResult result, FitChange? change = null)
    {
        string path = Path.Combine(folder, ResultName),
            history = Path.Combine(folder, "history"),
            marker = Path.Combine(folder, Unfinished);
        Array.ForEach([folder, history], AtomicFile.Sweep);
        void Later(Stream stream) => ResultJson.Write(stream, result);
        void Earlier(Stream stream)
        {
            using FileStream file = File.OpenRead(path);
            file.CopyTo(stream);
        }

        using var files = new AtomicFile();
        files.StageText(marker, "");
        if (File.Exists(path) && !Hash(Earlier).SequenceEqual(Hash(Later)))
        {
            files.Stage(
                Enumerable
                    .Range(1, int.MaxValue - 1)
                    .Select(n => Path.Combine(history, Invariant($"result-{n:D4}.json")))
                    .First(free => !File.Exists(free)),
                Earlier
            );
        }

        Document page = FitPage.Of(result);
        files.StageText(Path.Combine(folder, "residuals.csv"), writer => WriteResiduals(writer, result));
        StagePage(files, folder, "report.html", page);
        if (change is not null)
        {
            StagePage(files, folder, "changes.html", ChangePage.Of(change));
            files.Stage(Path.Combine(folder, "changes.json"), stream => ResultJson.Write(stream, change));
        }

        files.Stage(path, Later);
        files.Commit();

        // Plots of an earlier fit that this one does not have would pass for its own.
        Directory
            .GetFiles(folder, "*.svg")
            .Where(plot =>
                OwnPlot().IsMatch(Path.GetFileName(plot))
                && page.Blocks.OfType<Figure>().All(figure => figure.Name != Path.GetFileNameWithoutExtension(plot))
            )
            .Append(marker)
            .ToList()
            .ForEach(File.Delete);
    }

    /// <summary>Whether a fit's folder holds all files of one result.</summary>
    public static bool IsComplete(string folder) =>
        !File.Exists(Path.Combine(folder, Unfinished))
        && ((string[])[ResultName, "residuals.csv", "report.html"]).All(name =>
            File.Exists(Path.Combine(folder, name))
        );

    /// <summary>Writes a page as HTML, and each of its figures beside it as SVG.</summary>
    public static void WritePage(string folder, string name, Document page)
    {
        using var files = new AtomicFile();
        StagePage(files, folder, name, page);
        files.Commit();
    }

    /// <summary>Reads a result.json, or the one in a folder.</summary>
    /// <exception cref="InputException">There is none, or it is not a result.</exception>
    public static FitResult Read(string path, string? name = null)
    {
        string file = Directory.Exists(path) ? Path.Combine(path, ResultName) : path;
        using FileStream stream = File.Exists(file)
            ? File.OpenRead(file)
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
        (Directory.Exists(folder) ? Directory.GetDirectories(folder).Append(folder) : [])
            .Where(path => File.Exists(Path.Combine(path, ResultName)))
            .Order(StringComparer.Ordinal)
            .Select(path => Read(path))
            .ToList()
            is { Count: > 0 } results
            ? results
            : throw new InputException(
                name,
                "There are no results here.",
                "Run 'solfit fit' first, or name its output folder."
            );

    /// <summary>Whether the result in a folder has this fingerprint, which is found without parsing it.</summary>
    public static bool HasFingerprint(string folder, string fingerprint) =>
        File.Exists(Path.Combine(folder, ResultName))
        && File.ReadLines(Path.Combine(folder, ResultName)).Contains($"    \"fingerprint\": \"{fingerprint}\",");

    /// <summary>Every row of a fit with its prediction, at full precision.</summary>
    public static void WriteResiduals(TextWriter writer, FitResult result)
    {
        string[] conditions = [.. result.Rows.SelectMany(row => row.Conditions.Names).Distinct()];
        CsvText.Write(
            writer,
            [
                "study",
                "run",
                "role",
                .. conditions.Select(name => Plots.FitFigures.Quantity(result, name)),
                "observable",
                "unit",
                "kind",
                "measured",
                "calculated",
                "calculated_before",
                "residual",
                "deviation_percent",
                "sigma",
                "weight",
                "effective_sigma",
                "leverage",
                "studentised_residual",
                "influence",
                .. result.CrossValidations.Select(validation => validation.Method),
                "note",
            ],
            result.Rows.Select(
                (row, i) =>
                    (IEnumerable<object?>)
                        [
                            row.Study,
                            row.Run,
                            row.Role.Word(),
                            .. conditions.Select(name => (object?)row.Conditions.Find(name)),
                            row.Observable,
                            result.Description?.Units.GetValueOrDefault(row.Observable),
                            row.Kind.Word(),
                            row.Measured,
                            row.Calculated,
                            row.CalculatedBefore,
                            row.Residual,
                            row.Kind == ObservationKind.Point
                                ? 100 * (row.Calculated - row.Measured) / Math.Abs(row.Measured)
                                : null,
                            row.Sigma,
                            row.Weight,
                            row.Diagnostics?.EffectiveSigma,
                            row.Diagnostics?.Leverage,
                            row.Diagnostics?.Studentised,
                            row.Diagnostics?.Influence,
                            .. result.CrossValidations.Select(validation => (object?)validation.Predictions[i]),
                            row.Note,
                        ]
            )
        );
    }

    // A large result is compared without being held in memory.
    private static byte[] Hash(Action<Stream> write)
    {
        using var sha = SHA256.Create();
        using var stream = new CryptoStream(Stream.Null, sha, CryptoStreamMode.Write);
        write(stream);
        stream.FlushFinalBlock();
        return sha.Hash!;
    }

    private static void StagePage(AtomicFile files, string folder, string name, Document page)
    {
        foreach (Figure figure in page.Blocks.OfType<Figure>())
        {
            files.StageText(Path.Combine(folder, figure.Name + ".svg"), figure.Svg);
        }

        files.StageText(Path.Combine(folder, name), HtmlRenderer.Render(page));
    }

    [GeneratedRegex(
        @"\A(curves|parity|residuals|correlation|trace|profile|chains|corner|influence|held-out)(-[a-z0-9-]+)?\.svg\z"
    )]
    private static partial Regex OwnPlot();
}

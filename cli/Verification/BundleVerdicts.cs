using System.Text.Json;
using System.Text.Json.Nodes;
using Fitting.Cli.Batch;
using Fitting.Reports;
using Fitting.Results;

namespace Fitting.Cli.Verification;

/// <summary>Pairs the results in a bundle with those of its rerun. One without a partner is not verified.</summary>
internal static class BundleVerdicts
{
    private static readonly JsonDocumentOptions Unambiguous = new() { AllowDuplicateProperties = false };

    /// <param name="folder">That of the unpacked results.</param>
    /// <returns>In order of name.</returns>
    public static IReadOnlyList<Verdict> Of(string folder, BatchOutcome outcome)
    {
        Dictionary<string, string> files = StoredFiles(folder);
        var comparison = new ResultComparison(outcome.Results);
        List<Verdict> verdicts = [];
        foreach (FitResult rerun in outcome.All)
        {
            verdicts.Add(
                files.Remove(rerun.Name, out string? file)
                    ? Compared(comparison, file, rerun)
                    : Verdict.Refuted(rerun.Name, "the result is missing from the bundle")
            );
        }

        var barren = outcome.Results.Where(entry => entry.Value.Count == 0).Select(entry => entry.Key).ToList();
        foreach (var (name, file) in files)
        {
            bool isRefused = barren.Exists(entry =>
                name == entry || name.StartsWith($"{entry}-", StringComparison.Ordinal)
            );
            bool wasAccepted = isRefused && Read(file) is { } stored && FirstRelease.Wrote(stored);
            Verdict verdict = Verdict.Refuted(name, "the configuration does not produce this result");
            verdicts.Add(verdict with { Corrections = wasAccepted ? [Correction.Refusal] : [] });
        }

        verdicts.AddRange(barren.Except(files.Keys).Select(name => Verdict.Refuted(name, "the fit did not run")));
        return [.. verdicts.OrderBy(verdict => verdict.Fit, StringComparer.Ordinal)];
    }

    private static Verdict Compared(ResultComparison comparison, string file, FitResult rerun) =>
        Read(file) is { } stored
            ? comparison.Of(stored, rerun)
            : Verdict.Refuted(rerun.Name, "the stored result is not a JSON object with each field once");

    // By the name of their folders.
    private static Dictionary<string, string> StoredFiles(string folder) =>
        Directory.Exists(folder)
            ? Directory
                .GetFiles(folder, ResultFiles.ResultName, SearchOption.AllDirectories)
                .ToDictionary(file => Path.GetRelativePath(folder, Path.GetDirectoryName(file)!))
            : [];

    private static JsonObject? Read(string file)
    {
        try
        {
            using FileStream stream = File.OpenRead(file);
            return JsonNode.Parse(stream, documentOptions: Unambiguous) as JsonObject;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}

using System.IO.Compression;
using System.Text.Json.Nodes;
using Fitting.Cli.Configuration;
using Fitting.Cli.Output;
using Fitting.Common;
using Fitting.Datasets.Database;
using Fitting.Results;

namespace Fitting.Cli.Batch;

/// <summary>
/// A zip of a configuration, all that it reads, and its results. Unpacked, it is a job that runs anywhere and uses
/// nothing of the reviewer's own database.
/// </summary>
internal static class Bundle
{
    public const string Results = "results";

    private static readonly string[] PathKeys = ["file", "assembly", "parameterSet"];

    public static void Write(string path, JobConfig config, BatchOutcome outcome, string readme)
    {
        DirectoryInfo staging = Directory.CreateTempSubdirectory("solfit-bundle-");
        try
        {
            string Inside(string name) => Path.Combine(staging.FullName, name);

            // Each file gets a folder of its own, so that it keeps its name, which is the name of its study.
            var moved = outcome
                .Read.Files.Index()
                .ToDictionary(
                    file => file.Item,
                    file => Invariant($"data/{file.Index + 1}/{file.Item.Split('/', '\\')[^1]}")
                );
            foreach (var (written, name) in moved)
            {
                AtomicFile.Write(Inside(name), stream => stream.Write(File.ReadAllBytes(config.PathOf(written))));
            }

            StudyWriter.Snapshot(Inside("database"), outcome.Read.Studies);
            var root = new JsonObject
            {
                ["version"] = 1,
                ["seed"] = config.Seed,
                ["database"] = "database",
                ["userDatabase"] = false,
                ["fits"] = new JsonArray([
                    .. config
                        .Fits.Where(entry => outcome.Results.ContainsKey(entry.Name))
                        .Select(entry => Repointed(entry.Node.ToJson(), moved)),
                ]),
            };
            AtomicFile.WriteText(Inside(JobConfig.DefaultName), root.ToJsonString(TablePrinter.Json));
            AtomicFile.WriteText(Inside("README.txt"), readme);
            foreach (FitResult result in outcome.All)
            {
                AtomicFile.Write(Inside($"{Results}/{result.Name}/result.json"), stream =>
                    ResultJson.Write(stream, result)
                );
            }

            AtomicFile.Write(path, stream => ZipFile.CreateFromDirectory(staging.FullName, stream));
        }
        finally
        {
            staging.Delete(recursive: true);
        }
    }

    /// <summary>Unpacks into an empty folder. An entry that points outside it is refused by the unzipper.</summary>
    public static void Unpack(byte[] bytes, string name, string folder)
    {
        try
        {
            using var zip = new ZipArchive(new MemoryStream(bytes));
            if (zip.Entries.Sum(entry => (double)entry.Length) > 10 * Limits.FileBytes)
            {
                throw new InputException(
                    name,
                    "Unpacked, the bundle is larger than the limit of 1 GB.",
                    "Ask for one with fewer fits."
                );
            }

            zip.ExtractToDirectory(folder);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw new InputException(
                name,
                $"This is not a sound bundle: {error.Message}",
                "Make one with: solfit bundle"
            );
        }
    }

    /// <summary>The paths that a fit's configuration names, by key.</summary>
    public static IEnumerable<(string Key, string Path)> PathsIn(JsonNode? node) =>
        node switch
        {
            JsonObject members => members.SelectMany(m =>
                PathKeys.Contains(m.Key) && m.Value is JsonValue value && value.TryGetValue(out string? path)
                    ? [(m.Key, path)]
                    : PathsIn(m.Value)
            ),
            JsonArray items => items.SelectMany(PathsIn),
            _ => [],
        };

    private static JsonNode? Repointed(JsonNode? node, Dictionary<string, string> moved, string key = "") =>
        node switch
        {
            JsonObject members => new JsonObject(
                members.Select(m => KeyValuePair.Create(m.Key, Repointed(m.Value, moved, m.Key)))
            ),
            JsonArray items => new JsonArray([.. items.Select(item => Repointed(item, moved))]),
            JsonValue value
                when PathKeys.Contains(key)
                    && value.TryGetValue(out string? path)
                    && moved.TryGetValue(path, out string? name) => name,
            _ => node?.DeepClone(),
        };
}

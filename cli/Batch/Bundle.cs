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

    public static void Write(Stream zip, JobConfig config, BatchOutcome outcome, string readme)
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
                    file => Invariant($"data/{file.Index + 1}/{ConfiguredPaths.FileName(file.Item)}")
                );
            foreach (var (written, name) in moved)
            {
                AtomicFile.Write(Inside(name), AtomicFile.CopyOf(config.PathOf(written)));
            }

            // A plug-in finds its libraries beside it.
            var plugins = config
                .Fits.SelectMany(entry => ConfiguredPaths.In(entry.Node.ToJson()))
                .Where(named => named.Key == PluginFiles.Assembly);
            foreach (string plugin in plugins.Select(named => named.Path).Distinct().Where(moved.ContainsKey))
            {
                foreach (InputRecord library in PluginFiles.Of(config.PathOf(plugin), plugin).Skip(1))
                {
                    string beside = Path.Combine(
                        Path.GetDirectoryName(Inside(moved[plugin]))!,
                        ConfiguredPaths.FileName(library.Name)
                    );
                    AtomicFile.Write(beside, AtomicFile.CopyOf(config.PathOf(library.Name)));
                }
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
                        .Select(entry =>
                            ConfiguredPaths.Changed(entry.Node.ToJson(), path => moved.GetValueOrDefault(path, path))
                        ),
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

            ZipFile.CreateFromDirectory(staging.FullName, zip);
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
}

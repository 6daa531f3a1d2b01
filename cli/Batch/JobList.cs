using System.Text.Json;
using System.Text.Json.Nodes;
using Fitting.Cli.Configuration;
using Fitting.Cli.Output;
using Fitting.Common;

namespace Fitting.Cli.Batch;

/// <summary>
/// Which configurations have filled an output folder, the latest first. That is how <c>report</c> knows what the present
/// fits are.
/// </summary>
internal static class JobList
{
    private const string Set = "jobs";
    private const string Name = ".solfit-jobs.json";

    /// <summary>The full paths, whether or not the files are still there.</summary>
    public static List<string> Read(string folder)
    {
        try
        {
            using FileStream file = AtomicFile.OpenShared(Path.Combine(folder, Name));
            var listed = JsonNode.Parse(file)?["configurations"]?.AsArray() ?? [];
            return
            [
                .. listed
                    .Select(path => (string?)path)
                    .OfType<string>()
                    .Select(path => Path.GetFullPath(path, InputGuard.Resolve(folder))),
            ];
        }
        catch (Exception error)
            when (error
                    is IOException
                        or UnauthorizedAccessException
                        or JsonException
                        or InvalidOperationException
                        or ArgumentException
            )
        {
            return [];
        }
    }

    public static void Add(string folder, JobConfig config, Action<string> notify)
    {
        List<string> earlier = Read(folder);
        string own = InputGuard.Resolve(config.Location);
        if (earlier.FirstOrDefault() == own)
        {
            return;
        }

        var paths = earlier
            .Where(File.Exists)
            .Prepend(own)
            .Distinct()
            .Select(path => Path.GetRelativePath(InputGuard.Resolve(folder), path).Replace('\\', '/'));
        var list = new JsonObject { ["configurations"] = new JsonArray([.. paths.Select(path => (JsonNode)path)]) };
        using var writer = new FolderWriter(folder, Set, notify);
        writer.AddText(Name, list.ToJsonString(TablePrinter.Json) + "\n");
        writer.Commit();
    }
}

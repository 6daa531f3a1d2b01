using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Fitting.Cli.Configuration;

namespace Fitting.Cli.Verification;

/// <summary>
/// A stored result names files where its author kept them, and a rerun where the bundle does. A file keeps its own
/// name in a bundle, so only a change of folder is allowed for.
/// </summary>
internal sealed class BundledPaths
{
    private readonly Dictionary<string, string> authorsPaths = [];
    private readonly Regex? bundled;

    public BundledPaths(JsonObject stored, JsonObject rerun)
    {
        foreach (var (authors, own) in PathsIn(stored).Zip(PathsIn(rerun)))
        {
            if (authors != own && own.Contains('/', StringComparison.Ordinal) && FileName(authors) == FileName(own))
            {
                authorsPaths.TryAdd(own, authors);
            }
        }

        var longestFirst = authorsPaths.Keys.OrderByDescending(path => path.Length).Select(Regex.Escape);
        bundled = authorsPaths.Count > 0 ? new(string.Join('|', longestFirst)) : null;
    }

    /// <summary>A text of the rerun, with the author's paths in place of the bundle's.</summary>
    public string AsAuthorWroteThem(string text) => bundled?.Replace(text, path => authorsPaths[path.Value]) ?? text;

    private static IEnumerable<string> PathsIn(JsonObject result) =>
        [
            .. ConfiguredPaths.In(result.At("provenance", "configuration")).Select(named => named.Path),
            .. result.At("provenance", "inputs").Items().Select(input => input.At("name").Text() ?? ""),
        ];

    private static string FileName(string path) => path.Split('/', '\\')[^1];
}

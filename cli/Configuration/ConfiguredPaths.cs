using System.Text.Json.Nodes;

namespace Fitting.Cli.Configuration;

/// <summary>The files that the configuration of a fit names.</summary>
internal static class ConfiguredPaths
{
    // An anchor names its set by itself, or under "set".
    private static readonly string[] SetKeys = ["parameterSet", "anchor", "set"];
    private static readonly string[] Keys = ["file", "assembly", .. SetKeys];

    /// <summary>Each with its key. A parameter set may be a name instead of a path.</summary>
    public static IEnumerable<(string Key, string Path)> In(JsonNode? node) =>
        node switch
        {
            JsonObject members => members.SelectMany(m =>
                PathIn(m.Key, m.Value) is { } path ? [(m.Key, path)] : In(m.Value)
            ),
            JsonArray items => items.SelectMany(In),
            _ => [],
        };

    /// <summary>Those that are files, as written.</summary>
    public static IEnumerable<string> FilesOf(FitEntry entry) =>
        In(entry.Node.ToJson())
            .Where(named =>
                !SetKeys.Contains(named.Key) || named.Path.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
            )
            .Select(named => named.Path);

    /// <summary>A copy with each path changed.</summary>
    public static JsonNode? Changed(JsonNode? node, Func<string, string> change) =>
        node switch
        {
            JsonObject members => new JsonObject(
                members.Select(m =>
                    KeyValuePair.Create(
                        m.Key,
                        PathIn(m.Key, m.Value) is { } path ? change(path) : Changed(m.Value, change)
                    )
                )
            ),
            JsonArray items => new JsonArray([.. items.Select(item => Changed(item, change))]),
            _ => node?.DeepClone(),
        };

    /// <summary>A copy that stays the same wherever the files are moved to, as they are in a bundle.</summary>
    public static JsonNode? WithoutFolders(JsonNode? node) => Changed(node, FileName);

    public static string FileName(string path) => path.Split('/', '\\')[^1];

    private static string? PathIn(string key, JsonNode? node) =>
        node is JsonValue value && value.TryGetValue(out string? text) && NamesPath(key, text) ? text : null;

    // An activity may also be a formula, whose slashes part no folders.
    private static bool NamesPath(string key, string text) =>
        Keys.Contains(key) || (key == ActivitySource.Key && ActivitySource.IsFile(text));
}

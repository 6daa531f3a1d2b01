using System.Text.Json.Nodes;
using Fitting.Cli.Configuration;
using Fitting.Results;

namespace Fitting.Cli.Batch;

/// <summary>
/// What has changed since a result was made, from its provenance. The fingerprint is the exact test of that, but it
/// does not say what changed, and it needs the fit's model and the same version of solfit.
/// </summary>
internal static class Drift
{
    public static bool IsOfThisVersion(FitResult stored) => stored.Provenance.Version == new Provenance().Version;

    /// <summary>The names of what differs; none if nothing can be seen to.</summary>
    /// <param name="inputs">What the fit reads now.</param>
    public static List<string> Of(FitResult stored, JsonObject configuration, IReadOnlyList<InputRecord> inputs) =>
        [.. OfSettings(stored, configuration), .. OfInputs(stored, inputs)];

    public static List<string> OfSettings(FitResult stored, JsonObject configuration) =>
        HasOtherSettings(stored, configuration) ? ["its configuration"] : [];

    public static List<string> OfInputs(FitResult stored, IReadOnlyList<InputRecord> inputs)
    {
        // Other versions hash a starting set in another way, and 0.1 kept no hashes of a plug-in's dependencies.
        bool IsComparable(InputRecord input) =>
            IsOfThisVersion(stored)
            || input.Kind switch
            {
                "parameters" => false,
                PluginFiles.Dependency => stored.Provenance.Inputs.Any(other => other.Kind == input.Kind),
                _ => true,
            };
        IEnumerable<InputRecord> Lacking(IEnumerable<InputRecord> some, IEnumerable<InputRecord> others) =>
            some.Where(IsComparable)
                .Where(input => !others.Any(other => other.Kind == input.Kind && other.Sha256 == input.Sha256));

        var changed = Lacking(inputs, stored.Provenance.Inputs)
            .Concat(Lacking(stored.Provenance.Inputs, inputs))
            .Select(Describe);
        bool IsCitedOtherwise(InputRecord input) =>
            IsOfThisVersion(stored)
            && stored.Provenance.Inputs.Any(other =>
                (other.Kind, other.Name) == (input.Kind, input.Name)
                && (other.Citation, other.Credit) != (input.Citation, input.Credit)
            );
        return
        [
            .. changed.Distinct(),
            .. inputs.Where(IsCitedOtherwise).Select(input => $"the citation of {input.Name}").Distinct(),
        ];
    }

    private static bool HasOtherSettings(FitResult stored, JsonObject configuration)
    {
        if (stored.Provenance.Configuration is not JsonObject made)
        {
            return true;
        }

        // The stored configuration lists the parameters that were free, in place of the patterns that chose them.
        bool FreesTheSame()
        {
            string[] names = [.. (made["free"] as JsonArray ?? []).Select(name => (string?)name ?? "")];
            string[] patterns = [.. Strings(configuration["free"])];
            return configuration["free"] is null
                || stored.Method is null
                || configuration["parameters"] is not null
                || configuration["eliminate"] is not null
                || (
                    names.All(name => patterns.Any(pattern => Names.Matches(pattern, name)))
                    && patterns.All(pattern => names.Any(name => Names.Matches(pattern, name)))
                );
        }

        JsonNode? now = ConfiguredPaths.WithoutFolders(FitSettings.Resolved(configuration, stored));
        return !JsonNode.DeepEquals(now, ConfiguredPaths.WithoutFolders(made)) || !FreesTheSame();
    }

    private static IEnumerable<string> Strings(JsonNode? node) =>
        node is JsonArray items ? items.SelectMany(Strings)
        : node is JsonValue value && value.TryGetValue(out string? text) ? [text]
        : [];

    private static string Describe(InputRecord input) =>
        input.Kind switch
        {
            "study" => $"the study {input.Name}",
            "parameters" => $"the set '{input.Name}' that it builds on",
            _ => ConfiguredPaths.FileName(input.Name),
        };
}

using System.Text.Json;
using System.Text.Json.Nodes;
using Fitting.Cli.Configuration;
using Fitting.Models;
using Json.Schema;

namespace Fitting.Tests.Cli;

public class SchemaTests
{
    private static readonly string Text = File.ReadAllText(Repository.PathOf("fit-config.schema.json"));
    private static readonly JsonSchema Schema = JsonSchema.FromText(Text);

    internal static bool Accepts(string configuration)
    {
        using var json = JsonDocument.Parse(
            configuration,
            new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true }
        );
        return Schema.Evaluate(json.RootElement).IsValid;
    }

    [Fact]
    public void Schema_HasTheKeysAndModelsThatTheProgramKnows()
    {
        JsonNode root = JsonNode.Parse(Text)!;
        static IEnumerable<string> Keys(JsonNode? node) => node!["properties"]!.AsObject().Select(member => member.Key);

        Assert.Equal(JobConfig.Keys, Keys(root));
        Assert.Equal(FitSettings.Keys, Keys(root["$defs"]!["fit"]));
        Assert.Equal(SupplementSettings.Keys, Keys(root["$defs"]!["supplement"]));
        Assert.Equal(DataEntry.Keys, Keys(root["$defs"]!["data"]));
        Assert.Equal(FitSettings.ParameterKeys, Keys(root["$defs"]!["parameter"]));
        Assert.Equal(
            ModelCatalog.Ids,
            root["$defs"]!["fit"]!["properties"]!["model"]!["anyOf"]![0]!["enum"]!.AsArray().Select(id => (string)id!)
        );
    }

    [Fact]
    public void Schema_AcceptsEveryCommittedConfigurationAndRejectsASlip()
    {
        Assert.All(
            [
                .. Directory.GetFiles(Repository.PathOf("examples"), "*.json"),
                Repository.PathOf("examples/plugin/fit-config.json"),
                Repository.PathOf("fit-config.json"),
            ],
            path => Assert.True(Accepts(File.ReadAllText(path)), path)
        );
        Assert.False(
            Accepts(
                File.ReadAllText(Repository.PathOf("fit-config.json"))
                    .Replace("\"role\"", "\"rôle\"", StringComparison.Ordinal)
            )
        );
    }
}

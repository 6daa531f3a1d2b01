using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Fitting.Cli.Batch;
using Fitting.Reports;
using Fitting.Results;

namespace Fitting.Tests.Cli;

/// <summary>
/// The files in Fixtures were written by the version that introduced their format. They are never regenerated.
/// </summary>
public class StoredFormatTests
{
    private static string Fixture(string name) => Repository.PathOf($"tests/Fixtures/format-1/{name}");

    // Later versions may add members, but every stored one must come back.
    private static void AssertKept(JsonNode? stored, JsonNode? written)
    {
        switch (stored)
        {
            case JsonObject members:
                Assert.All(members.Where(member => member.Key != "formatVersion"), member =>
                    AssertKept(member.Value, written?[member.Key])
                );
                break;
            case JsonArray items:
                Assert.Equal(items.Count, written?.AsArray().Count);
                Assert.All(items.Index(), item => AssertKept(item.Item, written![item.Index]));
                break;
            default:
                Assert.True(JsonNode.DeepEquals(stored, written), stored?.GetPath());
                break;
        }
    }

    [Theory]
    [InlineData("subregular")]
    [InlineData("synthetic-decay")]
    public void Result_OpensWhole(string name)
    {
        using var stream = new MemoryStream();
        ResultJson.Write(stream, ResultFiles.Read(Fixture($"results/{name}")));

        AssertKept(
            JsonNode.Parse(File.ReadAllText(Fixture($"results/{name}/result.json"))),
            JsonNode.Parse(stream.ToArray())
        );
    }

    [Fact]
    public void Results_StillPredictAndMakeASupplement()
    {
        using var workspace = new Workspace();
        workspace.Run("report", Fixture("results"), "--out", "supplement", "--format", "markdown").Succeeded();

        Close.Relative(
            ResultFiles.Read(Fixture("results/subregular")).Rows[0].Calculated!.Value,
            workspace.Run("predict", Fixture("results/subregular/result.json"), "T=900 C", "P=15 kbar").Csv[0][
                "x_SiO2"
            ],
            1e-10
        );
    }

    [Fact]
    public void ConfigurationAndDatabase_GiveTheStoredParameters()
    {
        using var workspace = new Workspace();
        workspace.Run("fit", Fixture("fit-config.json")).Succeeded();

        Assert.All(ResultFiles.ReadAll(Fixture("results"), "results"), stored =>
        {
            Assert.Equal(stored.Rows.Count, workspace.Result(stored.Name).Rows.Count);

            // Errors in the conditions only set weights in 0.1, and that bias has since been corrected.
            double errors = stored.Method!.RowsWithUncertainConditions > 0 ? 0.2 : 1e-3;
            Assert.All(stored.FreeParameters, p =>
                Close.Absolute(p.Value, workspace.Result(stored.Name)[p.Name].Value, errors * p.StandardError!.Value)
            );
        });
    }

    [Fact]
    public void Checkpoint_OpensForItsOwnProblemOnly()
    {
        ConcurrentDictionary<string, double[]> tasks = [];

        Assert.False(Checkpoint.TryLoad(Fixture("checkpoint.json"), "another", tasks));
        Assert.True(
            Checkpoint.TryLoad(
                Fixture("checkpoint.json"),
                ResultFiles.Read(Fixture("results/synthetic-decay")).Provenance.Fingerprint!,
                tasks
            )
        );
        Assert.Equal(20, tasks.Keys.Count(key => key.StartsWith("bootstrap", StringComparison.Ordinal)));
    }
}

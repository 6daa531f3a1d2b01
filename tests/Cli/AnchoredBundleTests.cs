using System.Text.Json.Nodes;

namespace Fitting.Tests.Cli;

/// <summary>An anchor's set is an input: it travels with a bundle, and a change of it makes the fit stale.</summary>
public class AnchoredBundleTests
{
    private const string Earlier = """
        { "name": "earlier", "model": { "formula": "y = a + b*x" }, "parameters": { "a": 1, "b": 1 },
          "data": [{ "file": "earlier.csv" }] }
        """;

    private const string SetFile = "sets/earlier/result.json";

    private static string Anchored(string anchor) =>
        $$"""{ "name": "anchored", {{Bundles.StudiesFit}}, "studyEffects": "offset", "anchor": {{anchor}} }""";

    private static Workspace WithTables() =>
        new Workspace().Write("earlier.csv", Synthetic.CsvD).Write("tables/studies.csv", Bundles.StudiesTable());

    private static Workspace AnchoredToAFile(string anchor)
    {
        Workspace workspace = WithTables().Write("earlier.json", $$"""{ "fits": [{{Earlier}}] }""");
        workspace.Run("fit", "earlier.json", "--out", "sets").Succeeded();
        workspace.Configure(Anchored(anchor)).Run("fit").Succeeded();
        return workspace;
    }

    private static void AssertBundleVerifies(Workspace workspace)
    {
        workspace.Run("bundle", "--to", "bundle.zip").Succeeded();
        using var reviewer = new Workspace();
        File.Copy(workspace.PathOf("bundle.zip"), reviewer.PathOf("bundle.zip"));

        var (outcome, verdicts) = reviewer.Verify();

        outcome.Succeeded();
        Assert.True((bool)verdicts["anchored"]["verified"]!);
    }

    private static void AssertStaleUntilRefitted(Workspace workspace)
    {
        double before = workspace.Result("anchored")["b"].Value;

        Assert.Contains("anchored is stale", workspace.Run("report", "--format", "markdown").Error);
        workspace.Run("bundle").Refused("stale");

        workspace.Run("refit").Succeeded();
        Assert.NotEqual(before, workspace.Result("anchored")["b"].Value, 1e-6);
        Assert.Empty(workspace.Run("report", "--format", "markdown").Succeeded().Error);
    }

    [Theory]
    [InlineData($"\"{SetFile}\"")]
    [InlineData($$"""{ "set": "{{SetFile}}", "sigma": "5%" }""")]
    public void AnchorInAFile_IsBundled_AndGoesStaleWithThatFile(string anchor)
    {
        using Workspace workspace = AnchoredToAFile(anchor);
        AssertBundleVerifies(workspace);

        workspace.Write("earlier.csv", Synthetic.CsvD + "5,12\n");
        workspace.Run("fit", "earlier.json", "--out", "sets").Succeeded();

        AssertStaleUntilRefitted(workspace);
    }

    [Fact]
    public void AnchorInAFile_WithAnotherFormulaAndTheSameValues_MakesTheFitStale()
    {
        using Workspace workspace = AnchoredToAFile($"\"{SetFile}\"");
        JsonNode set = JsonNode.Parse(workspace.Read(SetFile))!;
        set["description"]!["options"]!["formula"] = "y = a + b*x/2";

        AssertStaleUntilRefitted(workspace.Write(SetFile, set.ToJsonString()));
    }

    [Fact]
    public void AnchorInAFile_AlteredInTheBundle_Fails()
    {
        using Workspace workspace = AnchoredToAFile($"\"{SetFile}\"");
        workspace.Run("bundle", "--to", "bundle.zip").Succeeded();
        workspace.Alter("data/2/result.json", set => set["parameters"]![1]!["value"]!.Map(b => 1.1 * b));

        Assert.False((bool)workspace.Verify().Verdicts["anchored"]["verified"]!);
    }

    [Fact]
    public void AnchorToAnEarlierFit_IsBundled_AndGoesStaleWithThatFitsData()
    {
        using Workspace workspace = WithTables().Configure($"{Earlier}, {Anchored("\"earlier\"")}");
        workspace.Run("fit").Succeeded();
        AssertBundleVerifies(workspace);

        AssertStaleUntilRefitted(workspace.Write("earlier.csv", Synthetic.CsvD + "5,12\n"));
    }

    [Fact]
    public void AnotherSigma_MakesTheFitStale()
    {
        using Workspace workspace = AnchoredToAFile($"\"{SetFile}\"");

        AssertStaleUntilRefitted(workspace.Configure(Anchored($$"""{ "set": "{{SetFile}}", "sigma": "2%" }""")));
    }
}

using System.Text.Json.Nodes;

namespace Fitting.Tests.Cli;

public sealed class NotedBandTests : IDisposable
{
    private const string Remedy = "--bands monte-carlo";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void BandBesideWetMelting_NamesTheDrawsThatSeeIt()
    {
        string[] states = ["subregular:consensus", "--T", "900, 1060, 1070, 1200 C", "--P", "5 kbar"];
        JsonNode[] linear = Records(["predict", .. states, "--bands"]);
        JsonNode[] drawn = Records(["predict", .. states, "--bands", "monte-carlo"]);
        JsonNode[] compared = Records(["compare", .. states]);

        Assert.Equal([0, 1, 1, 0], linear.Select(Mentions));
        Assert.Equal([0, 1, 1, 0], compared.Select(Mentions));
        Assert.Equal([0, 0, 0, 0], drawn.Select(Mentions));
        Assert.InRange((double)drawn[1]["x_SiO2_high"]! / (double)linear[1]["x_SiO2_high"]!, 5, 50);
    }

    [Fact]
    public void LimitOfAMoleFraction_IsCutAtOneWithANote()
    {
        string[] states = ["subregular:consensus", "--T", "900, 1200 C", "--P", "5 kbar"];
        var rows = workspace.Run(["predict", .. states, "--bands"]).Csv;
        JsonNode compared = workspace.Run(["compare", .. states, "--observable", "x_SiO2", "--format", "json"]).Json[
            1
        ]!;

        Assert.DoesNotContain("cut", rows[0].Text["note"]);
        Assert.Equal(1, rows[1]["x_SiO2_prediction_high"]);
        Assert.InRange(rows[1]["x_SiO2_high"], rows[1]["x_SiO2"], 0.99);
        Assert.InRange(rows[1]["m_SiO2_prediction_high"], 100, 1e4);
        Assert.Contains("the band of x_SiO2 was cut at 1", rows[1].Text["note"]);
        Assert.Equal(1, (double)compared["predictionHigh"]!);
        Assert.Contains("was cut at 1", (string)compared["note"]!);
    }

    [Fact]
    public void MoleFractionOfAFormula_IsCutOnlyWhereItsValueIsBelowOne()
    {
        workspace
            .Write("synthetic.csv", "T (K),x_SiO2\n500,0.45\n600,0.66\n700,0.63\n800,0.88\n")
            .Configure(
                """
                { "name": "line", "model": { "formula": "x_SiO2 = b*T" }, "parameters": { "b": 0.001 },
                  "data": [{ "file": "synthetic.csv" }] }
                """
            )
            .Run("fit")
            .Succeeded();

        var rows = workspace.Run("predict", "out/line", "T=950, 1100 K", "--bands").Csv;

        Assert.Equal(1, rows[0]["x_SiO2_high"]);
        Assert.InRange(rows[1]["x_SiO2_high"], 1.1, 2);
    }

    private static int Mentions(JsonNode record) => ((string?)record["note"] ?? "").Split(Remedy).Length - 1;

    private JsonNode[] Records(string[] arguments) =>
        [.. workspace.Run([.. arguments, "--format", "json"]).Json.AsArray().Select(record => record!)];
}

using System.Text.Json.Nodes;
using Fitting.Models;

namespace Fitting.Tests.Cli;

public sealed class CompareAtConditionsTests : IDisposable
{
    private const string SyntheticRuns = "T (C),P (kbar),m_SiO2 (mol/kg)\n790,10,1.2\n800,10,1.3\n810,10,1.35\n";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    private static string Label(JsonNode line) => $"{line["model"]}:{line["set"]}";

    private JsonNode[] Compare(params string[] arguments) =>
        [.. workspace.Run(["compare", .. arguments, "--format", "json"]).Json.AsArray().Select(line => line!)];

    [Fact]
    public void EverySetOfEveryModel_IsListedOnceWithTheNumbersOfPredict()
    {
        JsonNode[] lines = Compare("T=900 C", "P=15 kbar");

        Assert.Equal(
            ModelCatalog.Ids.SelectMany(id => ParameterSets.Of(id).Select(set => $"{id}:{set}")).Order(),
            lines.Select(Label).Order()
        );
        Assert.All(lines.Where(line => (bool)line["applies"]!), line =>
        {
            bool hasBand = (string)line["set"]! != "published";
            string[] predict = ["predict", Label(line), "T=900 C", "P=15 kbar", "--format", "json"];
            JsonNode alone = workspace.Run(hasBand ? [.. predict, "--bands"] : predict).Json[0]!;

            Assert.Equal((double?)alone["m_SiO2"], (double?)line["value"]);
            Assert.Equal((double?)alone["m_SiO2_low"], (double?)line["low"]);
            Assert.Equal((double?)alone["m_SiO2_prediction_high"], (double?)line["predictionHigh"]);
            Assert.Equal(!hasBand, ((string)line["note"]!).Contains("no band", StringComparison.Ordinal));
        });
    }

    [Fact]
    public void Record_IsThatOfTheTableOfStudiesOnTheSameRows()
    {
        workspace.Write("synthetic.csv", SyntheticRuns);

        JsonNode local = Assert.Single(Compare("nrtl:published", "T=800 C", "P=10 kbar", "--file", "synthetic.csv"));
        JsonNode byStudy = Compare("nrtl", "--file", "synthetic.csv")[0];

        Assert.Equal("synthetic (3)", (string?)local["studies"]);
        Close.Relative((double)byStudy["aardPercent"]!, (double?)local["aardPercent"], 1e-12);
    }

    [Fact]
    public void Result_ExtendsTheList_AndAnIdNarrowsIt()
    {
        workspace
            .Write("synthetic.csv", SyntheticRuns)
            .Configure(
                """{ "name": "own", "model": "manning-1994", "free": ["a"], "data": [{ "file": "synthetic.csv" }] }"""
            )
            .Run("fit")
            .Succeeded();
        string[] state = ["T=800 C", "P=10 kbar", "--file", "synthetic.csv"];

        JsonNode[] extended = Compare(["out/own", .. state]);
        JsonNode[] narrowed = Compare(["out/own", "density", .. state]);

        Assert.Equal(Compare(state).Length + 1, extended.Length);
        Assert.Equal(ParameterSets.Of("density").Count + 1, narrowed.Length);
        Assert.Equal(3, (int?)narrowed.Single(line => Label(line) == "manning-1994:out/own")["rowsFitted"]);
        Assert.Equal(0, (int?)narrowed.Single(line => Label(line) == "density:recalibrated")["rowsFitted"]);
    }

    [Fact]
    public void ResultWithAnEqualsSignInItsPath_IsNoCondition()
    {
        string set = File.ReadAllText(Repository.PathOf("models/ParameterSets/density.recalibrated.json"));
        workspace.Write("T=800/result.json", set);

        Assert.NotNull(Compare("./T=800")[0]["study"]);
    }

    [Fact]
    public void Ranges_GiveARankingForEachState()
    {
        JsonNode[] lines = Compare("akinfiev-diamond-2009", "--T", "700..800 by 100 C", "--P", "9 kbar", "x_CO2=0.3");

        Assert.Equal([973.15, 1073.15], lines.Select(line => Math.Round((double)line["T_K"]!, 6)));
        Assert.All(lines, line => Assert.Equal(0.3, (double?)line["x_CO2"]));
        Assert.All(lines, line => Assert.Equal(1, (int?)line["rank"]));
        Assert.True((double)lines[0]["nearest"]! > 2);
        Assert.True((double)lines[1]["nearest"]! < 0.1);
    }

    [Theory]
    [InlineData("--solid", "Corundum")]
    [InlineData("--set", "mineral=corundum")]
    [InlineData("--observable", "m_Al")]
    public void OtherMineral_IsHeldAgainstItsOwnRows(string option, string value)
    {
        workspace.Write(
            "synthetic.csv",
            "T (C),P (kbar),solid,m_Al (mol/kg)\n800,10,corundum,0.002\n800,10,diaspore,0.5\n"
        );

        JsonNode[] lines = Compare("T=800 C", "P=10 kbar", option, value, "--file", "synthetic.csv");
        JsonNode only = Assert.Single(lines, line => (bool)line["applies"]!);

        double density = Fitting.Models.Fluids.Water.Density(1073.15, 10_000);
        double expected = Math.Exp(-(80300 / 1073.15 - 29.31 - 37.01 * Math.Log(density)) / 8.3144598);
        Close.Relative(expected, (double?)only["value"], 1e-10);
        Close.Relative(100 * (expected / 0.002 - 1), (double?)only["biasPercent"], 1e-9);
        Assert.Equal("the solid is corundum, not quartz", (string?)lines[1]["note"]);
    }

    [Theory]
    [InlineData("Run: solfit data fetch\n", "NaCl=10 wt%")]
    [InlineData("Run: solfit data fetch corundum\n", "--solid", "corundum")]
    [InlineData("solfit data add", "--solid", "calcite")]
    public void WithoutRows_NothingIsRanked_AndTheRemedyIsNamed(string remedy, params string[] more)
    {
        Outcome outcome = workspace.Run(["compare", "T=500 C", "P=2 kbar", .. more, "--format", "json"]);

        Assert.All(outcome.Json.AsArray(), line => Assert.Null(line!["rank"]));
        Assert.Contains("no record and are not ranked", outcome.Error, StringComparison.Ordinal);
        Assert.Contains(remedy, outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Table_HasTheRowsTheNotesAndTheReasons_AndWritesNoFile()
    {
        string text = workspace.Run("compare", "T=1050 C", "P=10 kbar").Succeeded().Out;

        Assert.StartsWith("m_SiO2 (mol/kg) of quartz at 1050 °C, 10 kbar\n", text, StringComparison.Ordinal);
        Assert.Contains("newton-manning-2008 (3)", text, StringComparison.Ordinal);
        Assert.Contains("the weaker choice near the end point", text, StringComparison.Ordinal);
        Assert.Matches("manning-1994:published .* out of range", text);
        Assert.Contains("van-laar:published: the model does not predict m_SiO2.", text, StringComparison.Ordinal);
        Assert.Empty(workspace.Snapshot("out"));
    }

    [Theory]
    [InlineData("both T and P are needed", "T=800 C")]
    [InlineData("no condition 'pH'", "T=800 C", "P=1 kbar", "pH=7")]
    [InlineData("does not boil", "T=800 C", "P=sat")]
    [InlineData("corundum", "T=800 C", "P=1 kbar", "--solid", "corundun")]
    [InlineData("'a_H2O' is none", "T=800 C", "P=1 kbar", "--observable", "a_H2O")]
    [InlineData("none is named", "T=800 C", "P=1 kbar", "--parameters", "recalibrated")]
    [InlineData("writes no page", "T=800 C", "P=1 kbar", "--out", "here")]
    [InlineData("no model 'densty'", "densty", "T=800 C", "P=1 kbar")]
    [InlineData("No conditions", "--solid", "corundum")]
    [InlineData("models before the options", "--study", "hunt-manning-2012", "subregular")]
    [InlineData("models before the options", "--file", "runs.csv", "density:consensus")]
    public void BadInput_IsRefused(string message, params string[] arguments) =>
        workspace.Run(["compare", .. arguments]).Refused(message);

    [Theory]
    [InlineData("A0", "", false)]
    [InlineData("C0", ",0.05", true)]
    public void Refit_KeepsTheRecordOfItsParentOnlyWhereItChangedNothing(string free, string salt, bool keeps)
    {
        string header = "T (C),P (kbar),m_SiO2 (mol/kg)" + (salt.Length > 0 ? ",x_NaCl" : "");
        workspace
            .Write("synthetic.csv", $"{header}\n600,5,0.35{salt}\n600,4,0.31{salt}\n650,5,0.47{salt}\n")
            .Configure(
                $$"""
                { "name": "own", "model": "density", "parameterSet": "consensus", "free": ["{{free}}"],
                  "data": [{ "file": "synthetic.csv" }] }
                """
            )
            .Run("fit")
            .Succeeded();

        JsonNode parent = Compare("density:consensus", "T=900 C", "P=15 kbar")[0];
        JsonNode own = Compare("out/own", "density:published", "T=900 C", "P=15 kbar")
            .Single(line => (string)line["set"]! == "out/own");

        Assert.InRange((int)parent["rowsFitted"]!, 1, 100);
        Assert.Equal(keeps ? (int)parent["rowsFitted"]! : 0, (int)own["rowsFitted"]!);
        Assert.Equal(keeps, own["heldOutAardPercent"] is not null);
        Assert.Equal(!keeps, ((string)own["note"]!).Contains("more of these rows", StringComparison.Ordinal));
    }
}

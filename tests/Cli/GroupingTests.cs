using Fitting.Results;

namespace Fitting.Tests.Cli;

/// <summary>Which rows the groups of a fit get, and what is said of them. All tables are synthetic.</summary>
public class GroupingTests
{
    private const string Batches = "batch;x;y\n0,5;1;2,1\n0,5;2;3,9\n2,0;3;6,2\n2,0;4;7,8\n3;5;10,3\n3;6;11,6\n";
    private const string Mixed = "batch,x,y\n1,1,2.1\n1,2,3.9\n1A,3,6.2\n1A,4,7.8\n1A,5,10.3\n";
    private const string PerBatch = """ "parameters": { "b": { "start": 1, "per": "batch" } } """;
    private const string Plain = """ "parameters": { "b": 1 } """;

    private static Workspace Line(string table, string settings, string selection = "x > 0") =>
        new Workspace()
            .Write("synthetic.csv", table)
            .Configure(
                $$"""
                { "name": "line", "model": { "formula": "y = b*x" }, {{settings}},
                  "data": [{ "file": "synthetic.csv", "where": "{{selection}}" }] }
                """
            );

    [Theory]
    [InlineData(Batches, Plain + """, "groupBy": "batch" """, "batch <= 2", 4)]
    [InlineData(Batches, Plain + """, "groupBy": "batch" """, "batch = 2", 2)]
    [InlineData(Batches, PerBatch, "batch <= 2 or x > 5", 5)]
    [InlineData(Batches, PerBatch, "batch != 0.5", 4)]
    [InlineData(Batches, PerBatch, "batch = '2,0'", 2)]
    [InlineData(Mixed, Plain, "batch = 1A", 3)]
    [InlineData(Mixed, Plain, "batch = 1", 2)]
    [InlineData(Mixed, Plain, "batch = '1*'", 5)]
    public void Selection_ComparesNumbersByValue_AndTextAsText(string table, string settings, string where, int rows)
    {
        using Workspace workspace = Line(table, settings, where);
        var fits = workspace.Run("fit", "--format", "json").Json.AsArray();

        Assert.Equal(rows, fits.Sum(fit => workspace.Result((string)fit!["name"]!).Rows.Count));
    }

    [Fact]
    public void Groups_AreIdentifiedInOrder_AndMergedOrMissingOnesAreOwnedUpTo()
    {
        string[] labels = ["<5", ">5", "1.1", "1.10", "2", "10"];
        var rows = labels.SelectMany(label => new[] { $"{label},1,2.1", $"{label},2,3.9", $"{label},3,6.2" });
        using Workspace workspace = new Workspace()
            .Write("synthetic.csv", string.Join('\n', ["lab,x,y", .. rows, "lone,1,2"]))
            .Configure(
                """
                { "name": "line", "data": [{ "file": "synthetic.csv" }], "model": { "formula": "y = a + b*x" },
                  "parameters": { "a": 0, "b": 1 }, "groupBy": "lab" }
                """
            );
        Outcome fitted = workspace.Run("fit").Succeeded();
        Outcome reported = workspace.Run("report", "--format", "markdown").Succeeded();
        string text = workspace.Read("out/supplement/supplement.md");

        Assert.Contains("joins rows written '1.1' and '1.10'", fitted.Error);
        Assert.Contains("not used: none", fitted.Error);
        Assert.Contains("line-lone has too few rows", reported.Error);
        Assert.Contains("Of the 6 groups, 1 is not given", text);
        Assert.Matches(@"(?s)\| &lt;5 \|.*\| &gt;5 \|.*\| 1\.1 \|.*\| 2 \|.*\| 10 \|", text);
        Assert.Contains("This fit is of the rows with lab = &gt;5, one of 6 groups.", text);
    }

    [Fact]
    public void SweepOfGroups_RanksTheAlternativesWithinEachGroup()
    {
        using Workspace workspace = Line(
            Batches,
            Plain + """, "groupBy": "batch", "sweep": { "residual": ["absolute", "log"] } """
        );

        var ranks = workspace.Run("fit", "--format", "json").Json.AsArray().Select(fit => (int)fit!["rank"]!);
        Assert.Equal([1, 1, 1, 2, 2, 2], ranks.Order());
    }

    [Fact]
    public void Solutes_ShareThePureWater_AndSayWhereThereIsNothingElse()
    {
        using Workspace workspace = new Workspace()
            .Write(
                "synthetic.csv",
                "study,T (C),P (kbar),x_NaCl,m_SiO2\nA,600,5,0,0.25\nA,700,5,0,0.45\nA,700,5,0.1,0.36\nB,700,5,0,0.46\n"
            )
            .Configure(
                """
                { "name": "salt", "model": { "formula": "m_SiO2 = a*exp(-2*x_NaCl)" }, "parameters": { "a": 1 },
                  "data": [{ "file": "synthetic.csv" }], "groupBy": ["study", "solute", "T"] }
                """
            );
        workspace.Run("fit").Succeeded();
        FitResult brine = workspace.Result("salt-A-NaCl-700C");
        FitResult water = workspace.Result("salt-A-NaCl-600C");

        Assert.Equal("study = A, solute = NaCl or none, T = 700 °C", $"{brine.Provenance.Group}");
        Assert.Equal("study = A, solute = none, T = 600 °C", $"{water.Provenance.Group}");
        Assert.Contains(water.Warnings, text =>
            text.StartsWith("No row with NaCl was fitted", StringComparison.Ordinal)
        );
        Assert.Contains(brine.Warnings, text =>
            text.Contains("study = B are in no group (1 in all)", StringComparison.Ordinal)
        );
    }

    // The slopes are 1 + P/2 with P in kbar, except in the batch that is passed over.
    [Fact]
    public void SecondStage_HasTheKeysOfTheGroups_ThoughTheFirstModelUsesNone()
    {
        using Workspace workspace = new Workspace()
            .Write(
                "synthetic.csv",
                "lot,P (kbar),x,y\nA,2,1,2\nA,2,2,4\nA,4,1,3\nA,4,2,6\nA,6,1,4\nA,6,2,8\nB,8,1,9\nB,8,2,18\n"
            )
            .Configure(
                """
                { "name": "first", "model": { "formula": "y = b*x" }, "parameters": { "b": 1 },
                  "data": [{ "file": "synthetic.csv" }], "groupBy": ["lot", "P"] },
                { "name": "second", "model": { "formula": "b = p + q*P/1000" }, "parameters": { "p": 0, "q": 1 },
                  "data": [{ "fit": "first", "where": "lot = A" }] }
                """
            );
        workspace.Run("fit").Succeeded();

        Assert.Equal(1, workspace.Result("second")["p"].Value, 1e-8);
        Assert.Equal(0.5, workspace.Result("second")["q"].Value, 1e-8);
    }
}

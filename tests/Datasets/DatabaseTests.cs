using Fitting.Data;
using Fitting.Datasets.Database;

namespace Fitting.Tests.Datasets;

public class DatabaseTests
{
    private const string Runs =
        "run,T (C),P (kbar),m_SiO2,note\n=1+1,600,5,0.27,\"a; b, \"\"c\"\"\"\nB,700,10,>0.65,\nC,300,sat,n.d.,\n";

    [Fact]
    public void HuntManning_Weighings_ReproduceItsMoleFractions()
    {
        IReadOnlyList<Observation> rows = new StudyDatabase().Select("hunt-manning-2012")[0].Rows;

        Assert.Equal((13, 8), (rows.Count, rows.Count(row => row.Kind != ObservationKind.Point)));
        Assert.All(rows, row =>
        {
            double silica = (row.Conditions["loaded_mg"] - (row.Conditions.Find("recovered_mg") ?? 0)) / 60.0843;
            Close.Absolute(silica / (silica + row.Conditions["water_mg"] / 18.015268), row.Value, 1e-4);
            Assert.Equal(Conditions.Of(("T", 3), ("P", 300)), row.ConditionSigmas);
        });
    }

    [Fact]
    public void BuiltInStudies_All_HaveCitationAndStanding()
    {
        var studies = new StudyDatabase().Studies;

        Assert.Equal(9, studies.Count(study => study.Info.Citation is not null));
        Assert.Equal(
            ["aranovich-newton-1996", "hunt-manning-2012"],
            studies
                .Where(study => study.Rows.Any(row => row.Origin.Standing == Standing.Measured))
                .Select(study => study.Id)
        );
        Assert.Equal(
            ["evans-2007"],
            studies
                .Where(study => study.Rows.Any(row => row.Origin.Standing == Standing.Derived))
                .Select(study => study.Id)
        );
    }

    [Fact]
    public void Add_ThenExport_KeepsEveryRowAndItsOrigin()
    {
        using Workspace workspace = new Workspace().Write("lab/runs.csv", Runs);
        workspace.Run("data", "add", "lab/runs.csv", "--study", "synthetic", "--citation", "Made up").Succeeded();
        string exported = workspace.Run("data", "export", "synthetic").Succeeded().Out;
        Study study = new StudyDatabase(workspace.Home).Select("synth*")[0];

        ReaderTests.AssertSame(ReaderTests.Read(Runs).Rows, ReaderTests.Read(exported).Rows);
        Assert.Contains("'=1+1", exported, StringComparison.Ordinal);
        Assert.Equal(
            ("=1+1", "a; b, \"c\"", "runs.csv, line 2", "Made up"),
            (study.Rows[0].Run, study.Rows[0].Note, study.Rows[0].Where, study.Info.Citation)
        );
        Assert.Equal("n.d.", study.Rows[2].Origin.GivenValue);
    }

    [Fact]
    public void Add_StudyThatExists_NeedsAppendOrReplaceAndKeepsHistory()
    {
        using Workspace workspace = new Workspace()
            .Write("synthetic.csv", Runs)
            .Write("more.csv", "run,T (C),P (kbar),x_SiO2\nD,800,10,0.022\n");
        int Rows() => new StudyDatabase(workspace.Home).Select("synthetic")[0].Rows.Count;
        workspace.Run("data", "add", "synthetic.csv").Succeeded();

        workspace.Run("data", "add", "synthetic.csv").Refused("already", "--append");
        workspace.Run("data", "add", "synthetic.csv", "--append").Refused("line 2", "already");
        workspace.Run("data", "add", "more.csv", "--study", "synthetic", "--append").Succeeded();
        Assert.Equal(4, Rows());
        workspace.Run("data", "add", "more.csv", "--study", "synthetic", "--replace").Succeeded();
        Assert.Equal(1, Rows());
        Assert.Equal(4, workspace.Snapshot("home/studies/history").Count);
    }

    [Theory]
    [InlineData("T (C),P (kbar),m_SiO2\n600,5,270\n", "ok", "unit slip")]
    [InlineData("T (C),P (kbar),x_SiO2\n950,15,0.0933\n", "ok", "duplicate")]
    [InlineData("T (C),P (kbar),m_SiO2\n600,5,0.27\n700,x,1\n", "ok", "line 3")]
    [InlineData("T (C),P (kbar),m_SiO2\n600,5,0.27\n", "../x", "cannot be the id")]
    public void Add_DoubtfulStudy_WritesNothing(string table, string id, string cause)
    {
        using Workspace workspace = new Workspace().Write("runs.csv", table);

        workspace.Run("data", "add", "runs.csv", "--study", id).Refused(cause);
        Assert.Equal(["runs.csv"], workspace.Snapshot(".").Keys);
    }

    [Fact]
    public void Add_SeveralWritersAtOnce_LosesNoRow()
    {
        using var workspace = new Workspace();
        var writers = Enumerable
            .Range(0, 4)
            .Select(k =>
                workspace
                    .Write($"{k}.csv", $"run,T (C),P (kbar),m_SiO2\nr{k},60{k},5,0.27\n")
                    .Start("data", "add", $"{k}.csv", "--study", "synthetic", "--append")
            )
            .ToList();

        Assert.All(writers, writer => Workspace.Finish(writer).Succeeded());
        Assert.Equal(
            ["r0", "r1", "r2", "r3"],
            new StudyDatabase(workspace.Home).Select("synthetic")[0].Rows.Select(row => row.Run).Order()
        );
    }

    [Fact]
    public void ProjectDatabase_NamedInTheConfiguration_ServesFitsAndCommands()
    {
        using Workspace workspace = new Workspace()
            .Write("db/synthetic.csv", Runs)
            .Write("more.csv", "T (C),P (kbar),m_SiO2\n800,10,1.2\n")
            .Write(
                "fit-config.json",
                """{ "database": "db", "fits": [{ "name": "a", "model": "density", "data": [{ "study": "synthetic*" }], "free": ["A0"] }] }"""
            );
        workspace.Run("data", "add", "more.csv", "--study", "synthetic-2").Succeeded();
        workspace.Run("fit").Succeeded();

        Assert.True(File.Exists(workspace.PathOf("db/synthetic-2.json")));
        Assert.Equal((3, 1), (workspace.Result("a").Rows.Count, workspace.Result("a").LeftOut.Count));
    }

    [Theory]
    [InlineData("T (C),P (kbar),m_SiO2\n600,5,270", "unit-slip", "mmol/kg")]
    [InlineData("T (C),P (kbar),m_SiO2\n873.15,5,0.27", "unit-slip", "T is in K")]
    [InlineData("T (C),P (kbar),m_SiO2\n600,5000,0.27", "unit-slip", "P is in bar")]
    [InlineData("T (C),P (kbar),m_SiO2\n600,5,0.0048", "unit-slip", "mole fraction")]
    [InlineData("T (C),P (kbar),m_SiO2\n600,5,0.5", "outlier", "reference model has")]
    [InlineData("T (C),P (kbar),m_SiO2\n600,5,>0.28\n600,5,<0.26", "crossed-bracket", "lies above")]
    [InlineData("T (C),P (kbar),m_SiO2\n900,15,3.5997", "duplicate", "hunt-manning-2012")]
    public void Check_PlantedMistake_IsFound(string table, string kind, string message)
    {
        using Workspace workspace = new Workspace().Write("runs.csv", table);
        var finding = Assert.Single(workspace.Run("data", "check", "runs.csv", "--format", "json").Json.AsArray())!;

        Assert.Equal(kind, (string?)finding["kind"]);
        Assert.Contains(message, (string?)finding["message"], StringComparison.Ordinal);
        Assert.Equal(1, workspace.Run("data", "check", "runs.csv", "--strict").Exit);
    }

    [Fact]
    public void ListAndShow_BuiltInStudies_GiveCountsGapsAndAPlot()
    {
        using var workspace = new Workspace();

        Assert.Equal(
            13,
            (int)
                workspace
                    .Run("data", "list", "--format", "json")
                    .Json.AsArray()
                    .Single(study => (string?)study!["study"] == "hunt-manning-2012")!["rows"]!
        );
        Assert.Matches(@"wang-2004 +H2O +128 +0", workspace.Run("data", "list").Out);
        Assert.Equal(
            7,
            workspace.Run("data", "show", "hunt*", "--where", "P = 2 GPa", "--format", "json").Json.AsArray().Count
        );
        Assert.Contains("hunt-manning-2012", workspace.Read("out/data/coverage.svg"), StringComparison.Ordinal);
        Assert.Empty(workspace.Run("data", "check", "hunt*", "--format", "json").Json.AsArray());
    }
}

using Fitting.Data;
using Fitting.Datasets.Reading;
using static Fitting.Tests.Support.Tables;

namespace Fitting.Tests.Cli;

/// <summary>What users are told of their columns, and how they settle one.</summary>
public class AccountTests
{
    private const string Runs =
        "Run,T (C),P (kbar),Salt,m_SiO2 (mol/kg),±2σ,log fO2,Time (h),Capsule\n"
        + "a,700,10,0,0.69,0.04,-12,24,Pt\nb,800,10,0,1.25,0.06,-11,24,Pt\nc,800,10,5,1.1,0.06,-11,48,Au\n";

    private static readonly string[] Settling = ["--rename", "Salt=NaCl (wt%)", "--ignore", "log fO2"];

    private static string Fit(string entry) =>
        $$"""{ "name": "a", "model": "manning-1994", "free": ["a"], "data": [{ "file": "runs.csv"{{entry}} }] }""";

    [Fact]
    public void EveryColumn_HasOneRoleAndAReason()
    {
        var options = new ReadOptions
        {
            Rename = new Dictionary<string, string> { ["Salt"] = "NaCl (wt%)" },
            Ignore = ["column 7"],
        };
        ReadResult table = Read(Runs, options);

        Assert.Equal(
            "Label Condition Condition Solute Measured Error Unused Unused Label",
            string.Join(' ', table.Columns.Select(c => c.Role))
        );
        Assert.Equal(["", "°C", "kbar", "wt %", "mol/kg", "mol/kg", "", "h", ""], table.Columns.Select(c => c.Unit));
        Assert.All(table.Columns, column => Assert.NotEmpty(column.Reason));
        Assert.Empty(table.Notices);
    }

    [Theory]
    [InlineData("export")]
    [InlineData("check")]
    public void DataCommand_ShowsTheAccountBesideItsOutput(string command)
    {
        using Workspace workspace = new Workspace().Write("runs.csv", Runs);
        workspace.Run("data", command, "runs.csv").Refused("'Salt'", "'log fO2'", "--rename", "--ignore");

        Outcome outcome = workspace.Run(["data", command, "runs.csv", .. Settling]).Succeeded();

        Assert.Matches(@"±2σ +error +mol/kg +2σ of 'm_SiO2 \(mol/kg\)', which it follows; divided by 2", outcome.Error);
        Assert.DoesNotContain("which it follows", outcome.Out, StringComparison.Ordinal);
        Assert.DoesNotContain("warning", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Fit_PrintsOneLineAndItsReportKeepsTheAccount()
    {
        using Workspace workspace = new Workspace()
            .Write("runs.csv", Runs)
            .Configure(Fit(""", "rename": { "Salt": "NaCl (wt%)" }, "ignore": ["log fO2"] """));

        string line = Assert.Single(workspace.Run("fit").Succeeded().Error.Split('\n'), line =>
            line.StartsWith("runs.csv: used", StringComparison.Ordinal)
        );

        Says("'Salt' as x_NaCl", line);
        Says("not used: 'log fO2', 'Time (h)', 'Capsule'.", line);
        Assert.Equal(ColumnRole.Error, workspace.Result("a").Provenance.Inputs[0].Columns![5].Role);
        Says("How the columns of runs.csv were read", workspace.Read("out/a/report.html"));
    }

    [Fact]
    public void Name_ThatIsNoColumn_IsRefusedWithAllTheColumns()
    {
        string[] headers = [.. Enumerable.Range(1, 60).Select(i => $"a rather long header {i}")];
        using Workspace workspace = new Workspace()
            .Write("runs.csv", $"T (C),P (kbar),m_SiO2,{string.Join(',', headers)}\n700,10,0.69{new string(',', 60)}\n")
            .Configure(Fit(""", "ignore": "Capsule" """));

        workspace.Run("fit").Refused(["no column 'Capsule'", .. headers]);
        workspace.Run("data", "export", "runs.csv", "--rename", "Temp=T (C)").Refused(["no column 'Temp'", .. headers]);
        workspace.Run("data", "export", "runs.csv", "--ignore", "m_SiO2").Refused(["no column for m_SiO2", .. headers]);
    }

    [Fact]
    public void Rename_WithoutAUnit_KeepsTheOldOne()
    {
        var options = new ReadOptions { Rename = new Dictionary<string, string> { ["Ofen"] = "T" } };

        Assert.Equal(973.15, Read("Ofen,P,m_SiO2 // °C,kbar,mol/kg // 700,10,0.69", options).Rows[0].Conditions["T"]);
    }

    [Fact]
    public void Predict_AtRowsOfAnotherFluidOrSolid_GivesNoValueThere()
    {
        using Workspace workspace = new Workspace().Write(
            "at.csv",
            "T (C),P (kbar),Fluid,solid\n700,10,H2O,quartz\n700,10,1 m KF,quartz\n700,10,seawater,quartz\n700,10,H2O,coesite\n"
        );

        var rows = workspace.Run("predict", "manning-1994", "at.csv", "--format", "json").Json.AsArray();

        Assert.Equal([true, false, false, false], rows.Select(row => row!["m_SiO2"] is not null));
    }

    [Fact]
    public void Add_TableWithDashesAndWeighings_StoresWhatWasRead()
    {
        const string Table =
            "T (C),P (kbar),Salt,fluid (mg),Qtz in (mg),Qtz out (mg)\n700,10,-,30,5,3.76\n800,10,1 m KCl,30,5,3\n";
        using Workspace workspace = new Workspace().Write("synthetic.csv", Table);

        workspace.Run("data", "add", "synthetic.csv").Succeeded();

        var stored = Read(workspace.Run("data", "export", "synthetic").Succeeded().Out);
        Assert.Equal(Read(Table).Usable().Select(row => row.Value), stored.Usable().Select(row => row.Value));
        Assert.Equal(2, stored.Usable().Count());
    }

    [Theory]
    [InlineData("g", 2)]
    [InlineData("lb", 0)]
    public void Formula_OnFilesInTwoUnits_IsRefusedOrWarned(string unit, int exit)
    {
        using Workspace workspace = new Workspace()
            .Write("a.csv", "x,y (mg)\n1,2\n2,4.1\n")
            .Write("b.csv", $"x,y ({unit})\n3,6\n")
            .Configure(
                """{ "name": "a", "model": { "formula": "y = b*x" }, "parameters": { "b": 1 }, "data": [{ "file": "a.csv" }, { "file": "b.csv" }] }"""
            );

        Outcome outcome = workspace.Run("fit");

        Assert.Equal(exit, outcome.Exit);
        Says($"y is in mg in a.csv and {unit} in b.csv", outcome.Error);
    }
}

using System.Text;
using Fitting.Reports;
using static Fitting.Tests.Cli.RefitTests;

namespace Fitting.Tests.Cli;

/// <summary>Living with Excel and Word, which hold the files that they show.</summary>
public class HeldFileTests
{
    private const string Longer = Synthetic.CsvD + "5,11\n";

    private static Workspace Fitted()
    {
        Workspace workspace = new Workspace().Write("d.csv", Synthetic.CsvD).Configure(Fit("d", "d.csv"));
        workspace.Run("fit").Succeeded();
        return workspace;
    }

    private static Outcome RunWhileHolding(Workspace workspace, string file, FileShare share, params string[] command)
    {
        using var held = new FileStream(workspace.PathOf(file), FileMode.Open, FileAccess.ReadWrite, share);
        return workspace.Run(command);
    }

    [Fact]
    public void Refit_WithAnOutputHeld_KeepsBothResultsWhole_AndFinishesOnceItIsClosed()
    {
        using Workspace workspace = Fitted();
        var before = workspace.Snapshot("out/d");
        workspace.Write("d.csv", Longer);

        Outcome outcome = RunWhileHolding(workspace, "out/d/residuals.csv", FileShare.None, "refit");

        Assert.Equal(1, outcome.Exit);
        Assert.Matches(@"residuals\.csv.*Close that file", outcome.Error);
        Assert.All(before, file => Assert.Equal(file.Value, workspace.Read($"out/d/{file.Key}")));
        Assert.Equal(5, workspace.Result("d/unsaved").Rows.Count);
        Assert.Equal(1, workspace.Run("report").Exit);
        Assert.Contains("outdated", workspace.Run("predict", "out/d/result.json", "x=2").Succeeded().Error);

        Assert.Contains("d: unchanged", workspace.Run("refit").Succeeded().Error);
        Assert.Equal(5, workspace.Result("d").Rows.Count);
        Assert.Equal(before[ResultFiles.ResultName], workspace.Read("out/d/history/result-0001.json"));
        Assert.False(Directory.Exists(workspace.PathOf("out/d/unsaved")));
    }

    [Fact]
    public void Fit_WithItsResultHeld_LosesNoWork()
    {
        using Workspace workspace = Fitted();

        Outcome outcome = RunWhileHolding(workspace.Write("d.csv", Longer), "out/d/result.json", FileShare.None, "fit");

        Assert.Matches(@"result\.json is open in another program", outcome.Error);
        Assert.Equal(5, workspace.Result("d/unsaved").Rows.Count);
    }

    [Fact]
    public void Report_WithAnOutputHeld_LeavesTheEarlierSupplementWhole()
    {
        using Workspace workspace = Fitted();
        string[] report = ["report", "--format", "markdown", "--format", "docx"];
        workspace.Run(report).Succeeded();
        var before = workspace.Snapshot("out/supplement");
        workspace.Write("d.csv", Longer).Run("refit").Succeeded();

        Outcome outcome = RunWhileHolding(workspace, "out/supplement/supplement.docx", FileShare.None, report);

        Assert.Equal(1, outcome.Exit);
        Assert.Contains("supplement.docx", outcome.Error);
        Assert.DoesNotContain("space", outcome.Error);
        Assert.Equal(before, workspace.Snapshot("out/supplement"));
    }

    [Fact]
    public void Files_OfWhichOneCannotBePutInPlace_AreAllPutBack()
    {
        using var workspace = new Workspace();
        void Write(string text, params string[] attached) =>
            PageFiles.Write(
                workspace.PathOf("out"),
                "page.html",
                new(text, []),
                [.. attached.Select(name => new Attachment(name, Encoding.UTF8.GetBytes(text)))],
                null
            );
        Write("old", "replaced.csv", "dropped.csv");
        var before = workspace.Write("out/foreign.csv", "mine").Write("out/file", "no folder").Snapshot("out");

        Assert.Throws<IOException>(() =>
            Write("new", "replaced.csv", "added.csv", "foreign.csv", "file/below/last.csv")
        );

        Assert.Equal(before, workspace.Snapshot("out"));
    }

    [Theory]
    [InlineData("d.csv")]
    [InlineData("fit-config.json")]
    public void Input_ThatAnotherProgramHasOpenForWriting_IsRead(string file)
    {
        using Workspace workspace = Fitted();

        RunWhileHolding(workspace, file, FileShare.Read, "fit").Succeeded();
    }

    [Theory]
    [InlineData("A1", false)]
    [InlineData("Größe 1", true)]
    public void Csv_HasAByteOrderMarkIfExcelNeedsOne_ButStandardOutputNever(string run, bool hasMark)
    {
        using Workspace workspace = Fitted();
        workspace.Write("d.csv", $"run,x,y\n{run},1,2.1\nB,2,3.9\nC,3,6.2\n").Run("refit").Succeeded();
        string[] export = ["data", "export", "--file", "d.csv", "--observables", "y"];
        workspace.Run([.. export, "--out", "clean.csv"]).Succeeded();

        Assert.All(["out/d/residuals.csv", "clean.csv"], file =>
        {
            Assert.Equal(hasMark, File.ReadAllBytes(workspace.PathOf(file)).StartsWith(Encoding.UTF8.Preamble));
            Assert.Contains(run, workspace.Read(file));
        });
        Assert.Equal(workspace.Read("clean.csv"), workspace.Run(export).Out);
    }
}

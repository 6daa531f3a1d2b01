using System.Diagnostics;
using Fitting.Reports;
using static Fitting.Tests.Cli.RefitTests;

namespace Fitting.Tests.Cli;

public class DurabilityTests
{
    private const string Longer = Synthetic.CsvD + "5,10.3\n";

    private static Workspace Batch() =>
        new Workspace()
            .Write("d.csv", Synthetic.CsvD)
            .Configure(string.Concat(Enumerable.Range(1, 12).Select(i => Fit($"f{i}", "d.csv"))));

    // Kills a process once it has begun to write, after a further random delay.
    private static void KillWhileWriting(Process process, string folder, Random random)
    {
        using (process)
        {
            while (
                !process.HasExited
                && !(
                    Directory.Exists(folder)
                    && Directory.EnumerateFiles(folder, ".solfit-*.tmp", SearchOption.AllDirectories).Any()
                )
            )
            {
                Thread.Sleep(1);
            }

            Thread.Sleep(random.Next(60));
            process.Kill();
            process.WaitForExit();
        }
    }

    private static Outcome RunWithoutSpace(Workspace workspace, string arguments)
    {
        Skip.If(
            OperatingSystem.IsWindows(),
            "A limit on the size of files stands in for a full disk, and needs a POSIX shell."
        );
        return Workspace.Finish(
            workspace.StartProgram(
                "bash",
                "-c",
                $"trap '' XFSZ; ulimit -f 8; DOTNET_EnableWriteXorExecute=0 exec dotnet \"$0\" {arguments}",
                typeof(Fitting.Cli.App).Assembly.Location
            )
        );
    }

    private static string SyntheticStudy(int rows) =>
        "T (C),P (kbar),m_SiO2 (mol/kg)\n"
        + string.Concat(Enumerable.Range(0, rows).Select(i => $"{600 + i},10,0.7\n"));

    [Fact]
    public void Kill_AtRandomMoments_LosesNoResultAndARerunFinishes()
    {
        using Workspace workspace = Batch();
        workspace.Run("fit").Succeeded();
        string earlier = workspace.Read("out/f12/result.json");
        workspace.Write("d.csv", Longer).Run("fit", "--out", "fresh").Succeeded();
        Seeded.Repeat(6, random =>
        {
            KillWhileWriting(workspace.Start("refit"), workspace.PathOf("out"), random);
            Assert.All(ResultFiles.ReadAll(workspace.PathOf("out"), "out"), result =>
                Assert.InRange(result.Rows.Count, 4, 5)
            );
            Directory
                .GetFiles(workspace.PathOf("out"), ".solfit-*.tmp", SearchOption.AllDirectories)
                .ToList()
                .ForEach(File.Delete);
        });
        workspace.Run("refit").Succeeded();

        Assert.All(workspace.Snapshot("fresh"), file => Assert.Equal(file.Value, workspace.Read($"out/{file.Key}")));
        Assert.Equal(earlier, workspace.Read("out/f12/history/result-0001.json"));
    }

    [Fact]
    public void Kill_WhileAddingAStudy_LeavesTheDatabaseWhole()
    {
        using var workspace = new Workspace();
        workspace.Write("synthetic.csv", SyntheticStudy(300));
        int added = 0;
        Seeded.Repeat(3, random =>
        {
            KillWhileWriting(
                workspace.Start("data", "add", "synthetic.csv", "--id", $"synthetic-{++added}", "--force"),
                workspace.Home,
                random
            );
            Assert.All(
                workspace
                    .Run("data", "list", "--format", "json")
                    .Json.AsArray()
                    .Where(study => ((string)study!["study"]!).StartsWith("synthetic", StringComparison.Ordinal)),
                study => Assert.Equal(300, (int)study!["rows"]!)
            );
        });
        workspace.Run("data", "add", "synthetic.csv", "--id", "synthetic-last", "--force").Succeeded();
    }

    [SkippableFact]
    public void FullDisk_LeavesEveryFileAsItWasAndARerunFinishes()
    {
        using Workspace workspace = Batch();
        workspace.Run("fit").Succeeded();
        var before = workspace.Snapshot("out");
        workspace.Write("d.csv", Longer);
        Outcome outcome = RunWithoutSpace(workspace, "refit");

        Assert.Equal(1, outcome.Exit);
        Assert.Contains("No file was left half written", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(
            before.Where(file => !file.Key.Contains("index", StringComparison.Ordinal)).ToDictionary(),
            workspace
                .Snapshot("out")
                .Where(file => !file.Key.Contains("index", StringComparison.Ordinal))
                .ToDictionary()
        );
        workspace.Run("refit").Succeeded();
        Assert.Equal(5, workspace.Result("f12").Rows.Count);
    }

    [SkippableFact]
    public void FullDisk_WhileReplacingAStudy_LeavesTheOldOne()
    {
        using var workspace = new Workspace();
        workspace.Write("synthetic.csv", SyntheticStudy(3)).Run("data", "add", "synthetic.csv", "--force").Succeeded();
        workspace.Write("synthetic.csv", SyntheticStudy(300));

        Assert.Equal(1, RunWithoutSpace(workspace, "data add synthetic.csv --force --replace").Exit);
        Assert.Equal(3, workspace.Run("data", "export", "--study", "synthetic").Csv.Count);
    }

    [Fact]
    public void TwoRuns_OnOneFolder_LeaveTheFilesOfOneOfThem()
    {
        using Workspace workspace = Batch();
        Process[] runs = [workspace.Start("fit", "--seed", "1"), workspace.Start("fit", "--seed", "2")];
        Assert.All(runs, run => Workspace.Finish(run).Succeeded());

        Assert.Single(
            ResultFiles.ReadAll(workspace.PathOf("out"), "out").Select(result => result.Provenance.Seed).Distinct()
        );
        Assert.All(Enumerable.Range(1, 12), i =>
            Assert.True(
                ResultFiles.IsComplete(workspace.PathOf($"out/f{i}"))
                    && File.Exists(workspace.PathOf($"out/f{i}/history/result-0001.json"))
            )
        );
    }
}

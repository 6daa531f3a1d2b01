using System.IO.Compression;
using System.Security.Cryptography;
using static Fitting.Tests.Cli.RefitTests;

namespace Fitting.Tests.Cli;

/// <summary>No command loses a byte that solfit did not write.</summary>
public class ForeignFileTests
{
    private const string Runs = "T (C),P (kbar),m_SiO2 (mol/kg)\n600,10,0.33\n700,10,0.69\n800,10,1.25\n";

    private static readonly string[][] WritingCommands =
    [
        ["init", "job"],
        ["fit", "--out", "."],
        ["fit", "--out", ".", "--seed", "2"],
        ["refit", "--out", "."],
        ["report", "."],
        ["bundle", "--out", "."],
        ["fit", "--out", "parts", "--shard", "1/2"],
        ["fit", "--out", "parts", "--shard", "2/2"],
        ["merge", "--out", "parts"],
        ["slurm"],
        ["compare", "manning-1994", "--file", "runs.csv"],
        ["phase", "path", "subregular", "--T", "1389 K", "--P", "12..11 kbar", "--bulk", "0.5"],
        ["suggest", "evans-salt", "--T", "500..700 C", "--P", "2 kbar", "NaCl=5 wt%"],
        ["data", "export", "--file", "runs.csv", "--out", "clean.csv"],
    ];

    private static Workspace Job() =>
        new Workspace().Write("d.csv", Synthetic.CsvD).Write("runs.csv", Runs).Configure(Fit("d", "d.csv"));

    private static Workspace JobOfFirstRelease()
    {
        var workspace = new Workspace();
        ZipFile.ExtractToDirectory(Repository.PathOf("tests/Fixtures/format-1/synthetic-job.zip"), workspace.Folder);
        return workspace;
    }

    private static IEnumerable<string> FilesOf(Workspace workspace) =>
        Directory
            .GetFiles(workspace.Folder, "*", SearchOption.AllDirectories)
            .Where(path => !path.StartsWith(workspace.Home, StringComparison.Ordinal))
            .Select(path => Path.GetRelativePath(workspace.Folder, path).Replace('\\', '/'));

    private static HashSet<string> Contents(Workspace workspace) =>
        [
            .. FilesOf(workspace)
                .Select(name => Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(workspace.PathOf(name))))),
        ];

    [Fact]
    public void EveryWritingCommand_KeepsForeignFilesUnderEveryNameThatItUses()
    {
        using Workspace clean = Job();
        using Workspace seeded = Job();
        HashSet<string> names = ["d/checkpoint.json", "d/OUTDATED.txt", "d/trace-elements.svg", "d/curves-mine.svg"];
        foreach (string[] command in WritingCommands)
        {
            clean.Run(command).Succeeded();
            names.UnionWith(FilesOf(clean));
        }

        // 'init' refuses a folder that has a configuration.
        names.ExceptWith([.. FilesOf(seeded), "job/fit-config.json"]);
        Assert.Superset(
            new HashSet<string> { "index.html", "d/result.json", "supplement/references.bib", "bundle.zip" },
            names
        );
        Assert.All(names, name => seeded.Write(name, $"The user's own {name}"));
        HashSet<string> before = Contents(seeded);

        foreach (string[] command in WritingCommands)
        {
            seeded.Run(command).Succeeded();
            Assert.Subset(Contents(seeded), before);
        }

        Assert.Equal(clean.Read("d/result.json"), seeded.Read("d/result.json"));
        Assert.Equal("The user's own d/trace-elements.svg", seeded.Read("d/trace-elements.svg"));
    }

    [Fact]
    public void Fit_NamesWhereItPutAFile_AndSetsNothingAsideTheNextTime()
    {
        using Workspace workspace = Job().Write("index.html", "My page");

        Assert.Contains("kept as index.kept.html", workspace.Run("fit", "--out", ".").Succeeded().Error);
        Assert.DoesNotContain("kept", workspace.Run("fit", "--out", ".", "--seed", "2").Succeeded().Error);
        Assert.Equal("My page", workspace.Read("index.kept.html"));
    }

    [Fact]
    public void Report_KeepsASupplementThatTheAuthorHasEdited()
    {
        using Workspace workspace = Job();
        workspace.Run("fit").Succeeded();
        workspace.Run("report", "--format", "markdown").Succeeded();
        string written = workspace.Read("out/supplement/supplement.md");
        workspace.Write("out/supplement/supplement.md", written + "My paragraph.\n");

        Outcome outcome = workspace.Run("report", "--format", "markdown").Succeeded();

        Assert.Contains("supplement.kept.md", outcome.Error);
        Assert.Equal(written + "My paragraph.\n", workspace.Read("out/supplement/supplement.kept.md"));
        Assert.Equal(written, workspace.Read("out/supplement/supplement.md"));
    }

    [Theory]
    [InlineData("data export --file runs.csv --out runs.csv")]
    [InlineData("data export --file runs.csv --out ./out/../runs.csv")]
    [InlineData("bundle --to d.csv")]
    [InlineData("bundle --to fit-config.json")]
    [InlineData("bundle --to out/d/result.json")]
    [InlineData("slurm --script fit-config.json")]
    [InlineData("slurm --script d.csv")]
    public void Output_InPlaceOfAnInput_IsRefused(string command)
    {
        using Workspace workspace = Job();
        workspace.Run("fit").Succeeded();
        HashSet<string> before = Contents(workspace);

        workspace.Run(command.Split(' ')).Refused("is an input");

        Assert.Equal(before, Contents(workspace));
    }

    [SkippableFact]
    public void Output_ThatIsALinkToAnInput_IsRefused()
    {
        Skip.If(OperatingSystem.IsWindows(), "Links need a privilege there.");
        using Workspace workspace = Job();
        Directory.CreateSymbolicLink(workspace.PathOf("here"), workspace.Folder);

        workspace.Run("data", "export", "--file", "runs.csv", "--out", "here/runs.csv").Refused("is an input");

        // A link in a circle would stop the folder from being listed.
        Directory.Delete(workspace.PathOf("here"));
        Assert.Equal(Runs, workspace.Read("runs.csv"));
    }

    [Fact]
    public void Fit_WhoseInputHasTheNameOfAnOutput_IsRefusedBeforeItRuns()
    {
        using var workspace = new Workspace();
        workspace.Write("d/residuals.csv", Synthetic.CsvD).Configure(Fit("d", "d/residuals.csv"));

        workspace.Run("fit", "--out", ".").Refused("residuals.csv", "Nothing was run");

        Assert.Equal(Synthetic.CsvD, Assert.Single(workspace.Snapshot("d")).Value);
    }

    [Fact]
    public void FolderOfTheFirstRelease_IsReportedAndRefitted_AndLosesNothing()
    {
        using Workspace workspace = JobOfFirstRelease();
        workspace.Write("out/synthetic-line/trace-elements.svg", "<svg>mine</svg>");
        workspace.Write("out/supplement/supplement.md", workspace.Read("out/supplement/supplement.md") + "Mine.");
        HashSet<string> before = Contents(workspace);

        Assert.Contains("made by solfit 0.1", workspace.Run("report", "--format", "markdown").Succeeded().Error);
        Assert.DoesNotContain(".kept", workspace.Run("refit").Succeeded().Error);

        Assert.Subset(Contents(workspace), before);
        Assert.True(File.Exists(workspace.PathOf("out/synthetic-line/trace-elements.svg")));
        Assert.True(File.Exists(workspace.PathOf("out/synthetic-line/replaced/report.html")));
        Assert.Empty(workspace.Run("report", "--format", "markdown").Succeeded().Error);
    }

    [Fact]
    public void ShardsOfTheFirstRelease_AreMerged_WithTheNumbersOfThisOne()
    {
        using Workspace workspace = JobOfFirstRelease();
        HashSet<string> before = Contents(workspace);

        Assert.Contains("shards of an earlier release", workspace.Run("merge").Succeeded().Error);
        workspace.Run("fit", "--shard", "1/2").Succeeded();
        workspace.Run("fit", "--shard", "2/2").Succeeded();
        Assert.DoesNotContain("earlier release", workspace.Run("merge").Succeeded().Error);

        Assert.Subset(Contents(workspace), before);
        Assert.NotEqual("0.1.0", workspace.Result("synthetic-line").Provenance.Version);
    }

    [Fact]
    public void ResultOfTheFirstRelease_IsStaleOnceItsDataChange()
    {
        using Workspace workspace = JobOfFirstRelease();

        Outcome outcome = workspace.Write("synthetic.csv", Synthetic.CsvD + "5,11\n").Run("report");

        Assert.Equal(1, outcome.Exit);
        Assert.Contains("is stale: synthetic.csv changed", outcome.Error);
    }

    [Fact]
    public void Slurm_BeyondTheUsualSizeOfAnArray_NamesTheLimit()
    {
        using Workspace workspace = Job();

        Assert.Contains("MaxArraySize", workspace.Run("slurm", "--shards", "5000").Succeeded().Error);
        Assert.DoesNotContain("MaxArraySize", workspace.Run("slurm", "--shards", "1000").Succeeded().Error);
    }
}

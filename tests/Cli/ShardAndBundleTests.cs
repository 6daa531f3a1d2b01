using System.IO.Compression;
using System.Text.Json.Nodes;
using static Fitting.Tests.Cli.RefitTests;

namespace Fitting.Tests.Cli;

public class ShardAndBundleTests
{
    private static Workspace Batch() =>
        new Workspace()
            .Write("d.csv", Synthetic.CsvD + "5,10.3\n6,11.8\n")
            .Configure(
                Fit("plain", "d.csv")
                    + Fit("starts", "d.csv", ", \"optimizer\": \"multistart\"")
                    + Fit("replicates", "d.csv", ", \"uncertainty\": [{ \"method\": \"bootstrap\", \"samples\": 50 }]")
                    + """{ "name": "study", "model": "subregular", "data": [{ "study": "hunt-manning-2012" }], "free": ["ws0"] }"""
            );

    [Fact]
    public void PathWithBackslashes_NamesItsStudyAlikeOnEverySystem_AndVerifies()
    {
        using Workspace workspace = new Workspace().Write("in/d.csv", Synthetic.CsvD).Configure(Fit("a", @"in\\d.csv"));
        workspace.Run("fit").Succeeded();
        workspace.Run("bundle").Succeeded();

        Assert.Equal("d", workspace.Result("a").Studies.Single().Study);
        workspace.Run("verify", "out/bundle.zip").Succeeded();
    }

    [Fact]
    public void Merge_AllShards_EqualsOneMachineAndNamesAMissingOne()
    {
        using Workspace workspace = Batch();
        workspace.Run("fit", "--out", "single").Succeeded();
        workspace.Run("fit", "--shard", "3/3").Succeeded();
        workspace.Run("fit", "--shard", "1/3").Succeeded();
        workspace.Run("merge").Refused("2/3");
        workspace.Run("fit", "--shard", "2/3").Succeeded();
        workspace.Run("merge").Succeeded();

        Assert.Equal(
            workspace.Snapshot("single"),
            workspace
                .Snapshot("out")
                .Where(file => !file.Key.StartsWith("shards", StringComparison.Ordinal))
                .ToDictionary()
        );
        Assert.Equal(
            17,
            JsonNode.Parse(workspace.Read("out/shards/1-of-3/replicates.tasks.json"))!["tasks"]!.AsObject().Count
        );
        workspace.Write("d.csv", Synthetic.CsvD).Run("merge").Refused("Run the shards again");
        workspace.Run("fit", "--shard", "4/3").Refused("I from 1 to N");
    }

    [Fact]
    public void Slurm_WritesAnArrayAndAMerge_WithPathsQuoted()
    {
        using Workspace workspace = Batch();
        workspace.Run("slurm", "--shards", "5", "--out", "it's $(here)", "--sbatch", "time=1:00:00").Succeeded();

        Assert.All(["--array=1-5", "#SBATCH --time=1:00:00", "'it'\\''s $(here)'", " merge "], part =>
            Assert.Contains(part, workspace.Read("solfit-slurm.sh"), StringComparison.Ordinal)
        );
        workspace.Run("slurm", "--sbatch", "time=1\nrm x").Refused("not a plain option");
    }

    [Fact]
    public void Verify_BundleOnAnotherMachine_PassesUntilANumberIsAltered()
    {
        using Workspace author = Batch(),
            reviewer = new();
        author.Run("bundle").Refused("solfit refit");
        author.Run("fit").Succeeded();
        author.Run("bundle", "--to", reviewer.PathOf("bundle.zip")).Succeeded();

        Assert.All(reviewer.Run("verify", "bundle.zip", "--format", "json").Json.AsArray(), fit =>
            Assert.True((bool)fit!["verified"]! && (int)fit["numbers"]! > 20)
        );
        using (ZipArchive zip = ZipFile.Open(reviewer.PathOf("bundle.zip"), ZipArchiveMode.Update))
        {
            ZipArchiveEntry entry = zip.Entries.Single(entry =>
                entry.FullName.EndsWith("plain/result.json", StringComparison.Ordinal)
            );
            JsonNode result = JsonNode.Parse(author.Read("out/plain/result.json"))!;
            result["parameters"]![0]!["value"] = 2.001;
            using var writer = new StreamWriter(zip.CreateEntry(entry.FullName).Open());
            writer.Write(result.ToJsonString());
            entry.Delete();
        }

        Outcome altered = reviewer.Run("verify", "bundle.zip");
        Assert.Equal(1, altered.Exit);
        Assert.Matches("plain +no", altered.Out);
    }

    [Fact]
    public void Verify_EntryThatLeavesItsFolder_IsRefused()
    {
        using var workspace = new Workspace();
        using (ZipArchive zip = ZipFile.Open(workspace.PathOf("bundle.zip"), ZipArchiveMode.Create))
        {
            zip.CreateEntry("../x");
        }

        workspace.Run("verify", "bundle.zip").Refused("bundle.zip");
    }
}

using System.Text.Json.Nodes;

namespace Fitting.Tests.Cli;

public class RefitTests
{
    internal static string Fit(string name, string file, string more = "") =>
        $$"""{ "name": "{{name}}", "model": { "formula": "y = b*x" }, "data": [{ "file": "{{file}}" }], "parameters": { "b": 1 } {{more}} },""";

    private static Workspace Two() =>
        new Workspace()
            .Write("d.csv", Synthetic.CsvD)
            .Write("e.csv", Synthetic.CsvD)
            .Configure(Fit("d", "d.csv") + Fit("e", "e.csv"));

    [Fact]
    public void Refit_OneFileChanged_RerunsOnlyItsFitAndSaysWhatMoved()
    {
        using Workspace workspace = Two();
        workspace.Run("fit").Succeeded();
        var (earlier, untouched) = (
            workspace.Read("out/d/result.json"),
            File.GetLastWriteTimeUtc(workspace.PathOf("out/e/result.json"))
        );
        double error = workspace.Result("d")["b"].StandardError!.Value;
        Outcome outcome = workspace.Write("d.csv", "x,y\n2,3.9\n3,6.2\n4,7.8\n5,11\n").Run("refit").Succeeded();
        workspace.Run("fit", "--out", "fresh").Succeeded();
        JsonNode change = JsonNode.Parse(workspace.Read("out/d/changes.json"))!;

        Assert.Contains("e: unchanged", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(untouched, File.GetLastWriteTimeUtc(workspace.PathOf("out/e/result.json")));
        Assert.Equal(workspace.Read("fresh/d/result.json"), workspace.Read("out/d/result.json"));
        Assert.Equal(earlier, workspace.Read("out/d/history/result-0001.json"));
        Assert.Equal(
            (11, 2.1),
            (
                (double)change["added"]!.AsArray().Single()!["measured"]!,
                (double)change["removed"]!.AsArray().Single()!["measured"]!
            )
        );
        Close.Relative(100 * (11 - 9.95) / 11, (double)change["newRowsBefore"]!["aardPercent"]!);
        Close.Relative((112.6 / 54 - 1.99) / error, (double)change["parameters"]![0]!["shift"]!);
        Assert.Contains("standard errors", workspace.Read("out/d/changes.html"), StringComparison.Ordinal);
    }

    [Fact]
    public void Refit_SettingsSeedOrALostFile_CountAsChanges()
    {
        using Workspace workspace = Two();
        workspace.Run("fit").Succeeded();
        string[] Rerun(params string[] more) =>
            [
                .. workspace
                    .Run(["refit", .. more])
                    .Succeeded()
                    .Error.Split('\n')
                    .Where(line => line.EndsWith("refitting.", StringComparison.Ordinal))
                    .Select(line => line[..1]),
            ];

        workspace.Configure("// a comment\n" + Fit("e", "e.csv") + Fit("d", "d.csv"));
        Assert.Empty(Rerun());
        workspace.Configure(Fit("d", "d.csv", ", \"loss\": \"huber\"") + Fit("e", "e.csv"));
        Assert.Equal(["d"], Rerun());
        File.Delete(workspace.PathOf("out/e/report.html"));
        Assert.Equal(["e"], Rerun());
        Assert.Equal(["d", "e"], Rerun("--seed", "5"));
    }

    [Fact]
    public async Task Watch_FileSavedInTwoHalves_EndsWithTheWholeFile()
    {
        using Workspace workspace = Two();
        using var stop = new CancellationTokenSource();
        Task<Outcome> watching = Task.Factory.StartNew(
            () => workspace.Run(stop.Token, "refit", "--watch"),
            TaskCreationOptions.LongRunning
        );
        async Task Until(int rows)
        {
            for (
                int tries = 0;
                !File.Exists(workspace.PathOf("out/index.html")) || workspace.Result("d").Rows.Count != rows;
                tries++
            )
            {
                Assert.True(tries < 1200 && !watching.IsCompleted, $"No result with {rows} rows.");
                await Task.Delay(100);
            }
        }

        await Until(4);
        workspace.Write("fit-config.json", "{ \"fits\": [ { \"na").Write("d.csv", Synthetic.CsvD + "5,1");
        await Task.Delay(1200);
        workspace.Write("d.csv", Synthetic.CsvD + "5,10.1\n6,12\n").Configure(Fit("d", "d.csv") + Fit("e", "e.csv"));
        await Until(6);
        await stop.CancelAsync();

        (await watching).Succeeded();
        Assert.Equal(10.1, workspace.Result("d").Rows[4].Measured);
    }

    [Fact]
    public void Sweep_ModelsAndLosses_RanksEveryOutcome()
    {
        using var workspace = new Workspace();
        Outcome outcome = workspace
            .Configure(
                """
                { "name": "s", "data": [{ "study": "hunt-manning-2012" }], "free": [], "sweep": { "model": ["nrtl", "subregular"], "brackets": ["censored", "midpoint"] } }
                """
            )
            .Run("fit")
            .Succeeded();
        string ranking = outcome.Out[outcome.Out.IndexOf("Rank", StringComparison.Ordinal)..];

        Assert.Equal(
            ["subregular", "subregular", "nrtl", "nrtl"],
            System
                .Text.RegularExpressions.Regex.Matches(ranking, @"s-(\w+)-(censored|midpoint)")
                .Select(match => match.Groups[1].Value)
        );
        Assert.Contains("Rank", workspace.Read("out/index.html"), StringComparison.Ordinal);
    }
}

using Fitting.Cli;
using Fitting.Cli.Configuration;

namespace Fitting.Tests.Cli;

public class SweepLimitTests
{
    private static readonly string[] Keys = ["loss", "free", "data", "parameters", "uncertainty"];

    [Theory]
    [InlineData(4, 100, "100000000")]
    [InlineData(5, 10_000, "100000000000000000000")]
    public void Sweep_BeyondTheLimit_IsRefusedWithItsSize(int keys, int alternatives, string size)
    {
        using Workspace workspace = new Workspace().Configure(Sweep("a", keys, alternatives));

        workspace.Run("fit").Refused("line 2", $"The sweep makes {size} fits, and the limit is 10000.");
    }

    [Fact]
    public void Sweeps_TogetherBeyondTheLimit_AreRefusedWithTheirSum()
    {
        using Workspace workspace = new Workspace().Configure($"{Sweep("a", 2, 100)}, {Sweep("b", 1, 1)}");

        workspace.Run("fit").Refused("The configuration makes 10001 fits, and the limit is 10000.");
    }

    [Fact]
    public void Sweep_AsLargeAsTheLimit_IsExpanded()
    {
        using Workspace workspace = new Workspace().Configure(Sweep("a", 2, 100));
        var terminal = new Terminal(TextWriter.Null, TextWriter.Null, workspace.Folder, workspace.Home);

        Assert.Equal(10_000, JobConfig.Load(terminal, JobConfig.DefaultName).Fits.Count);
    }

    private static string Sweep(string name, int keys, int alternatives)
    {
        string list = string.Join(", ", Enumerable.Range(1, alternatives));
        string axes = string.Join(", ", Keys.Take(keys).Select(key => $"\"{key}\": [{list}]"));
        return $$"""{ "name": "{{name}}", "model": "density", "sweep": { {{axes}} } }""";
    }
}

namespace Fitting.Tests.Cli;

public sealed class ModelFlagsTests : IDisposable
{
    private const string Unused = "was not used";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("predict", "recalibrated", true)]
    [InlineData("predict", "nonsense", true)]
    [InlineData("predict", "consensus", false)]
    [InlineData("compare", "recalibrated", true)]
    public void Parameters_BesideANamedSet_WarnIfTheyDiffer(string command, string set, bool warns)
    {
        string[] arguments = [command, "density:consensus", "T=500 C", "P=2 kbar"];

        Outcome outcome = workspace.Run([.. arguments, "--parameters", set]).Succeeded();

        Assert.Equal(workspace.Run(arguments).Out, outcome.Out);
        Assert.Equal(warns, outcome.Error.Contains(Unused, StringComparison.Ordinal));
    }

    [Fact]
    public void Parameters_BesideAResult_WarnUnlessTheyAreThatResult()
    {
        workspace
            .Write("d.csv", Synthetic.CsvD)
            .Configure(
                """
                { "name": "line", "model": { "formula": "y = b*x" },
                  "data": [{ "file": "d.csv" }], "parameters": { "b": 1 } }
                """
            )
            .Run("fit")
            .Succeeded();
        string Warnings(string set) =>
            workspace.Run("predict", "out/line", "x=2", "--parameters", set).Succeeded().Error;

        Assert.Contains(Unused, Warnings("published"));
        Assert.DoesNotContain(Unused, Warnings("./out/line/result.json"));
    }
}

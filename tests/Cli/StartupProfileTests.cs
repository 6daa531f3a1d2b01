namespace Fitting.Tests.Cli;

public sealed class StartupProfileTests : IDisposable
{
    private const string Profile = "home/cache/predict.profile";

    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [SkippableFact]
    public void DamagedProfile_ChangesNoOutput_AndIsRenewed()
    {
        Skip.If(Environment.ProcessorCount < 2, "The runtime keeps no profile on one core.");
        workspace.Write(Profile, "damaged");

        Assert.Equal(PredictInProcess(), PredictAsProcess());
        Assert.NotEqual("damaged", workspace.Read(Profile));
        Assert.Equal(PredictInProcess(), PredictAsProcess());
        Assert.Single(Directory.GetFileSystemEntries(workspace.PathOf("home/cache")));
    }

    [Fact]
    public void CacheThatCannotBeMade_ChangesNoOutput()
    {
        workspace.Write("home/cache", "a file");

        Assert.Equal(PredictInProcess(), PredictAsProcess());
        Assert.Equal("a file", workspace.Read("home/cache"));
    }

    private static string[] Arguments => ["predict", "subregular", "T=900 C", "P=15 kbar"];

    private string PredictInProcess() => workspace.Run(Arguments).Succeeded().Out;

    private string PredictAsProcess() =>
        Workspace.Finish(workspace.Start(Arguments)).Succeeded().Out.ReplaceLineEndings("\n");
}

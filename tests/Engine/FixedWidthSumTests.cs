using System.Diagnostics;
using Fitting.Cli;
using Fitting.LinearAlgebra;

namespace Fitting.Tests.Engine;

public class FixedWidthSumTests
{
    [Fact]
    public void Dot_AddsFourLanesInPairsAndThenTheRest()
    {
        var random = new Random(1);
        for (int length = 0; length < 40; length++)
        {
            double[] a = [.. Enumerable.Range(0, length).Select(_ => random.Gaussian())];
            double[] b = [.. Enumerable.Range(0, length).Select(_ => random.Gaussian())];
            int inLanes = length - length % 4;
            var lanes = new double[4];
            for (int i = 0; i < inLanes; i++)
            {
                lanes[i % 4] += a[i] * b[i];
            }

            double expected = (lanes[0] + lanes[1]) + (lanes[2] + lanes[3]);
            for (int i = inLanes; i < length; i++)
            {
                expected += a[i] * b[i];
            }

            Assert.Equal(expected, Vectors.Dot(a, b));
        }
    }

    [Theory]
    [InlineData("DOTNET_EnableAVX2", "0")]
    [InlineData("DOTNET_MaxVectorTBitWidth", "128")]
    public void Fit_WithNarrowerVectors_GivesTheSameBits(string variable, string value)
    {
        using var workspace = new Workspace();
        workspace.Write("tables/decay.csv", Bundles.DecayTable());
        workspace.Configure($$"""{ "name": "decay", {{Bundles.DecayFit}} }""").Run("fit").Succeeded();
        var start = new ProcessStartInfo("dotnet", [typeof(App).Assembly.Location, "fit", "--out", "narrow"])
        {
            WorkingDirectory = workspace.Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["SOLFIT_HOME"] = workspace.Home, [variable] = value },
        };

        Workspace.Finish(Process.Start(start)!).Succeeded();

        Assert.Equal(workspace.Read("out/decay/result.json"), workspace.Read("narrow/decay/result.json"));
    }
}

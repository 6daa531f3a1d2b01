using Fitting.Cli;
using Fitting.Optimizers;
using Fitting.Results;

namespace Fitting.Tests.Cli;

/// <summary>What a newcomer sees.</summary>
public sealed class FirstMinutesTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    private string AtScreen(params string[] arguments)
    {
        using var output = new StringWriter();
        Assert.Equal(
            0,
            App.Run(
                arguments,
                new Terminal(output, TextWriter.Null, workspace.Folder, workspace.Home) { OutputIsScreen = true }
            )
        );
        return output.ToString();
    }

    [Fact]
    public void DefaultJob_GivesEachFitAMeasureThatSuitsIt_AndKeepsItsNotesInTheReports()
    {
        Assert.Contains("--template own-runs", workspace.Run("init").Succeeded().Out, StringComparison.Ordinal);
        Outcome outcome = workspace.Run("fit").Succeeded();
        FitResult reversals = workspace.Result("reversals");
        string[] messages = outcome.Error.Split('\n');

        Assert.Matches(@"subregular +converged +9 +AARD % +3\.40 +3\.31 +4\.66 +6\.16 +undecided", outcome.Out);
        Assert.Matches(
            Invariant($@"evans-salt +converged +24 +AAD +\S+ +{workspace.Result("evans-salt").Statistics!.Aad:G3}"),
            outcome.Out
        );
        Assert.Matches(
            Invariant($@"reversals .* {reversals.CrossValidations[0].Pooled.AardPercent:F2} +better"),
            outcome.Out
        );
        Assert.DoesNotContain(
            "137.73",
            outcome.Out + workspace.Read("out/index.html").Replace("data-v=\"137.73", "", StringComparison.Ordinal),
            StringComparison.Ordinal
        );
        Assert.Contains("Next: ", outcome.Out, StringComparison.Ordinal);
        Assert.Equal(3, messages.Count(line => line.StartsWith("warning: ", StringComparison.Ordinal)));
        Assert.Contains(
            "crossed brackets (reversals)",
            messages.Single(line => line.StartsWith("note: ", StringComparison.Ordinal)),
            StringComparison.Ordinal
        );
        Assert.Contains(" is crossed: ", workspace.Read("out/reversals/report.html"), StringComparison.Ordinal);
    }

    [Fact]
    public void BoundsWithoutPartners_AreSummedUpByHowManyAreMet()
    {
        workspace.Write("synthetic.csv", "x,y,sigma\n1,>1.9,0.1\n2,<4.2,0.1\n3,>5.8,0.1\n4,<8.1,0.1\n5,>9.7,0.1\n");
        workspace.Configure(
            """{ "name": "b", "model": { "formula": "y = b*x" }, "data": [{ "file": "synthetic.csv" }], "parameters": { "b": 1 } }"""
        );

        Assert.Matches("bounds met +2/5 +5/5", workspace.Run("fit").Succeeded().Out);
    }

    [Theory]
    [InlineData("own-runs")]
    [InlineData("formula")]
    [InlineData("reversals")]
    public void Template_RunsAsItIs_AndIsTestedOnHeldOutRows(string template)
    {
        workspace.Run("init", "--template", template).Succeeded();
        workspace.Run("fit").Succeeded();
        FitResult result = workspace.Result(template);

        Assert.True(SchemaTests.Accepts(workspace.Read("fit-config.json")));
        Assert.Equal(FitStatus.Converged, result.Status);
        Assert.Equal(0, result.CrossValidations.Single().Unpredicted);
        Assert.Equal(template != "reversals", result.StudyEffects is not null);
        Assert.Equal(template == "own-runs", result.Anchor is not null);
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("duplicates", StringComparison.Ordinal));
    }

    [Fact]
    public void Template_WhoseSampleWouldReplaceATable_WritesNothing()
    {
        workspace.Write("runs.csv", "mine");

        workspace.Run("init", "--template", "own-runs").Refused("runs.csv", "exists already");

        Assert.Equal(["runs.csv"], workspace.Snapshot(".").Keys);
    }

    [Fact]
    public void Predict_AtAScreen_HasUnitsAndFourDigits_UnlessAFormatIsNamed()
    {
        string[] arguments = ["predict", "subregular", "T=900 C", "P=15..25 by 10 kbar"];

        Assert.Matches(
            @"x_SiO2 \(mol/mol\) +m_SiO2 \(mol/kg\) +Note\s+900 +15 +0\.05939 +3\.505\s+900 +25 .* \[1\]\s+\[1\] extrapolated",
            AtScreen(arguments)
        );
        Assert.Equal(
            workspace.Run(arguments).Out.ReplaceLineEndings(),
            AtScreen([.. arguments, "--format", "csv"]).ReplaceLineEndings()
        );
        Assert.Matches(
            @"x_SiO2 \(mol/mol\) +0\.05921 +0\.05677\.\.0\.06176 +0\.04816\.\.0\.07281",
            AtScreen("predict", "subregular:consensus", "T=900 C", "P=15 kbar", "--bands")
        );
    }
}

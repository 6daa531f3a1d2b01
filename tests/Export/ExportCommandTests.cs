using Fitting.Cli.Output;
using Fitting.Reports;
using Fitting.Results;

namespace Fitting.Tests.Export;

public class ExportCommandTests
{
    private static string Stored(string fit) => Repository.PathOf($"tests/Fixtures/format-1/results/{fit}/result.json");

    private static Workspace WithResult() =>
        new Workspace().Write("decay/result.json", File.ReadAllText(Stored("synthetic-decay")));

    [Fact]
    public void Result_IsNamedAsInPredict_OrByABareFolder()
    {
        using Workspace workspace = WithResult();
        string Module(params string[] arguments) =>
            workspace.Run(["export", .. arguments, "--format", "python"]).Succeeded().Out;

        Assert.Equal(Module("decay/result.json"), Module("decay"));
        Assert.Equal(Module("nrtl:consensus"), Module("nrtl", "--parameters", "consensus"));
        Assert.Contains("m_CaF2", Module("dolejs-manning-2010", "--set", "mineral=fluorite"), StringComparison.Ordinal);
        Assert.Equal("formula", (string?)workspace.Run("export", "decay").Json["model"]);
    }

    [Fact]
    public void Out_NeverReplacesTheResult_AndSetsAForeignFileAside()
    {
        using Workspace workspace = WithResult().Write("model.py", "mine");

        workspace.Run("export", "decay", "--format", "python", "--out", "decay/result.json").Refused("is an input");
        workspace.Run("export", "decay", "--format", "python", "--out", "model.py").Succeeded();

        Assert.Equal(File.ReadAllText(Stored("synthetic-decay")), workspace.Read("decay/result.json"));
        Assert.Equal("mine", workspace.Read("model.kept.py"));
        Assert.Equal(workspace.Run("export", "decay", "--format", "python").Out, workspace.Read("model.py"));
    }

    [Fact]
    public void WhatCannotBeExported_IsRefused_AndNothingIsWritten()
    {
        using var workspace = new Workspace();

        workspace
            .Run("export", "subregular", "--format", "xlsx", "--out", "new/a.xlsx")
            .Refused("no closed form", "--format python");
        workspace.Run("export", "manning-1994", "--format", "xlsx").Refused("--out");
        workspace
            .Run("export", Stored("subregular"), "--set", "melting=hp98")
            .Refused("do not go with the format json");

        Assert.False(Directory.Exists(workspace.PathOf("new")));
    }

    [Fact]
    public void Attachments_HaveNamesOfTheirOwn_AndAReasonForEachThatIsMissing()
    {
        FitResult decay = ResultFiles.Read(Stored("synthetic-decay"));
        FitResult plugIn = decay with { Provenance = new() { Inputs = [new("assembly", "Mine.dll", "")] } };

        var made = ExportedFiles.OfAll([
            decay with
            {
                Name = "math",
            },
            decay with
            {
                Name = "Math",
            },
            ResultFiles.Read(Stored("subregular")) with
            {
                Name = "2 (b)",
            },
            plugIn,
        ]);

        Assert.Equal(
            [
                "math_model.py",
                "math_model-calculator.xlsx",
                "Math_model_2.py",
                "Math_model_2-calculator.xlsx",
                "v_2_b_model.py",
            ],
            made.SelectMany(files => files.Files).Select(file => file.Name)
        );
        Assert.Empty(made[0].Reasons);
        Assert.Contains("no closed form", Assert.Single(made[2].Reasons), StringComparison.Ordinal);
        Assert.Contains("is a plug-in", Assert.Single(made[3].Reasons), StringComparison.Ordinal);
    }
}

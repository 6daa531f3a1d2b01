using System.Text.Json.Nodes;

namespace Fitting.Tests.Cli;

public class PhaseCommandTests
{
    [Fact]
    public void EndPoint_PublishedAndFitted_PrintsTheAgreedFieldsAndCountsLostSamples()
    {
        using var workspace = new Workspace();
        JsonNode published = workspace.Run("phase", "end-point", "subregular", "--format", "json").Json;
        Outcome outcome = workspace.Run(
            "phase",
            "end-point",
            "nrtl",
            "--parameters",
            "recalibrated",
            "--samples",
            "200",
            "--format",
            "json"
        );

        Close.Printed("1340.00", (double)published["T_K"]!);
        Close.Printed("9327", (double)published["P_bar"]!);
        Assert.InRange((double)published["x_SiO2"]!, 0.3, 0.4);
        Assert.InRange(
            (double)outcome.Json["P_bar"]!,
            (double)outcome.Json["P_bar_low"]!,
            (double)outcome.Json["P_bar_high"]!
        );
        Assert.Contains(
            $"{(int)outcome.Json["samples_without_end_point"]!} of 200 draws have no end point",
            outcome.Error,
            StringComparison.Ordinal
        );
        Assert.Contains("Substitute sub-model", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Diagram_WithBands_WritesEachFigureAndTable()
    {
        using var workspace = new Workspace();
        workspace
            .Run("phase", "diagram", "subregular:recalibrated", "--isobars", "7 kbar", "--bands", "--samples", "20")
            .Succeeded();
        string[] section = File.ReadAllLines(workspace.PathOf("out/phase/sections.csv"));

        Assert.All(["section-1", "isobars", "projection", "p-t-x"], name =>
            Assert.All([".svg", ".pdf", ".png"], type =>
                Assert.True(new FileInfo(workspace.PathOf($"out/phase/{name}{type}")).Length > 5000)
            )
        );
        Assert.Equal("curve,P_bar,T_K,x_SiO2,stable,x_SiO2_low,x_SiO2_high,samples_without", section[0]);
        Assert.All(["true", "false"], stable =>
            Assert.Contains(section, line =>
                line.StartsWith("\"gap, melt\"", StringComparison.Ordinal)
                && line.Contains(stable, StringComparison.Ordinal)
            )
        );
        Assert.Contains("kennedy-1962", workspace.Read("out/phase/projection.svg"), StringComparison.Ordinal);
    }

    [Fact]
    public void Isopleths_GiveThePressureThatPredictConfirms_AndSayWhereNoBoundaryIsKnown()
    {
        using var workspace = new Workspace();
        Outcome outcome = workspace.Run(
            "phase",
            "isopleths",
            "density:recalibrated",
            "CO2=30 mol%",
            "--T",
            "800 C",
            "--P",
            "5..12 kbar",
            "--levels",
            "350, 9000 mmol/kg"
        );
        double p = Assert.Single(outcome.Csv)["P_bar"];

        Close.Relative(
            0.35,
            workspace.Run("predict", "density:recalibrated", "T=800 C", Invariant($"P={p:R} bar"), "x_CO2=0.3").Csv[0][
                "m_SiO2"
            ],
            1e-7
        );
        Assert.Contains("No phase boundary is known", outcome.Error, StringComparison.Ordinal);
        Assert.Contains(
            "No pressure in the range gives m_SiO2 = 9000 mmol/kg",
            outcome.Error,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Path_Decompression_ListsPhasesWhoseMassesAddUp()
    {
        using var workspace = new Workspace();
        var last = workspace
            .Run("phase", "path", "nrtl", "--T", "1389 K", "--P", "12..6 kbar", "--bulk", "0.5")
            .Csv.Where(row => row["P_bar"] == 6000)
            .ToList();

        Assert.Equal(["vapour", "melt"], last.Select(row => row.Text["phase"]));
        Close.Absolute(1, last.Sum(row => row["mass_fraction"]), 1e-12);
    }

    [Theory]
    [InlineData("no Gibbs energy of mixing", "end-point", "density")]
    [InlineData("no uncertainty to propagate", "end-point", "nrtl", "--bands")]
    [InlineData("--T", "diagram", "nrtl", "--T", "700..900")]
    [InlineData("This takes a range", "diagram", "nrtl", "--P", "5 kbar")]
    [InlineData("recalibrated", "isopleths", "density", "x_CO2=0.1")]
    [InlineData("holds NaCl", "isopleths", "subregular", "x_NaCl=0.1")]
    [InlineData("--bulk", "path", "nrtl", "--T", "1300..1000 C", "--P", "6 kbar", "--bulk", "50")]
    [InlineData("does not move", "path", "nrtl", "--T", "1300 C", "--P", "6 kbar", "--bulk", "0.5")]
    public void Phase_BadInput_IsRefused(string message, params string[] arguments)
    {
        using var workspace = new Workspace();
        workspace.Run(["phase", .. arguments]).Refused(message);
    }
}

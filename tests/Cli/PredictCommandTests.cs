using Fitting.Results;

namespace Fitting.Tests.Cli;

public sealed class PredictCommandTests : IDisposable
{
    private readonly Workspace workspace = new();

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Predict_Inline_RepeatsTheInputAndGivesBothScales()
    {
        Outcome outcome = workspace.Run("predict", "subregular", "T=900 C", "P=15 kbar");

        Assert.StartsWith("T (C),P (kbar),x_SiO2,m_SiO2,note\n900,15,", outcome.Out, StringComparison.Ordinal);
        Close.Relative(0.0593931603, outcome.Csv[0]["x_SiO2"], 1e-8);
        Close.Relative(55.508472 * 0.0593931603 / (1 - 0.0593931603), outcome.Csv[0]["m_SiO2"]);
    }

    [Fact]
    public void Predict_File_NotesWhatAReaderMustKnow()
    {
        workspace.Write(
            "c.csv",
            "T (C),P (bar),x_NaCl,x_KOH\n500,5000,0,0\n1100,10000,0,0\n500,450,0.1,0\n300,500,0.4,0\n500,2000,0,0.01\n300,sat,0,0\n300,50,0,0\n,5,0,0\n"
        );
        var rows = workspace.Run("predict", "akinfiev-diamond-2009", "c.csv", "--format", "json").Json.AsArray();
        string[] notes =
        [
            "^$",
            "above 1000 °C",
            "two-phase",
            "halite-saturated",
            "holds KOH",
            "^$",
            "vapour",
            "missing value of T",
        ];

        Assert.All(rows.Zip(notes), pair => Assert.Matches(pair.Second, (string?)pair.First!["note"]));
        Assert.Equal([4, 7], rows.Index().Where(row => row.Item!["m_SiO2"] is null).Select(row => row.Index));
    }

    [Fact]
    public void Predict_WithAResult_GivesItsRowsAndKnowsItsRange()
    {
        workspace.Run("init").Succeeded();
        workspace.Run("fit", "--only", "nrtl").Succeeded();
        RowResult row = workspace.Result("nrtl").Rows[0];

        Assert.Equal(
            row.Calculated,
            workspace.Run("predict", "nrtl", "T=900 C", "P=15 kbar", "--parameters", "out/nrtl/result.json").Csv[0][
                "x_SiO2"
            ]
        );
        Assert.Contains(
            "the calibration rows",
            workspace.Run("predict", "out/nrtl/result.json", "T=600 C", "P=15 kbar").Out,
            StringComparison.Ordinal
        );
        workspace
            .Run("predict", "density", "T=900 C", "P=15 kbar", "--parameters", "out/nrtl/result.json")
            .Refused("model 'nrtl'");
    }

    [Theory]
    [InlineData("T=900|P=15 kbar", "no unit")]
    [InlineData("T=900 C", "no column for P")]
    [InlineData("T=900 C|P=15 kbar|salt=3", "no condition 'salt'")]
    [InlineData("T=900 C|P=15 kbar|x_NaCl=0.1", "holds NaCl")]
    [InlineData("T=2500 C|P=15 kbar", "dry melting")]
    public void Predict_BadConditions_ExitsTwo(string conditions, string cause) =>
        workspace.Run(["predict", "subregular", .. conditions.Split('|')]).Refused(cause);

    [Fact]
    public void Density_PublishedMixedFluidTerms_WarnForSaltAndRefuseGas()
    {
        Assert.Contains(
            "published NaCl terms",
            workspace.Run("predict", "density", "T=500 C", "P=2 kbar", "x_NaCl=0.1").Succeeded().Error,
            StringComparison.Ordinal
        );
        workspace
            .Run("predict", "density", "T=800 C", "P=10 kbar", "x_CO2=0.3")
            .Refused("not available", "'recalibrated'");
    }

    [Fact]
    public void Density_OwnVolumeAndActivity_GivesEquationTenInFull()
    {
        const double T = 1000,
            P = 5000,
            Xs = 0.1,
            Xc = 0.2;
        double a =
            -9.52462828
            + 2.91941547e-2 * T
            - 4.00569452e-5 * T * T
            + 2.71067438e-8 * T * T * T
            - 6.73901359e-12 * T * T * T * T
            - 1.86478387e-6 * P
            + 4.10234340e-10 * P * P
            - 1.16951479e-14 * P * P * P;
        double b =
            7.92625728
            - 1.53823138e-2 * T
            + 9.14289810e-6 * T * T
            + 0.403311251 * Math.Log10(P)
            - 6.91374075e-2 * Math.Pow(Math.Log10(P), 2);
        double logPhi =
            (
                0.483288536
                - 1.32770018e-4 * T
                + 1.12520228e-7 * T * T
                + 4.07784959e-5 * P
                - 3.13938041e-9 * P * P
                - 0.900618419 * Xs
                + 0.950723453 * Xs * Xs
            ) * Xs
            + (-1.72890706 + 1.41633612e-3 * T + 1.43379216e-4 * P - 7.23903865e-9 * P * P + 2.32574082 * Xc) * Xc
            + 6.99791510 * Xs * Xc * Xc;
        double n =
            2
            + (17.6415897 - 3.05577769e-2 * T + 1.25299576e-5 * T * T - 1.99999983 * Xs * Xs) * Xs
            + (-1.15563053 - 3.69288750e-5 * P + 5.56872025 * Xc - 4.03999992 * Xc * Xc) * Xc;
        Outcome outcome = workspace.Run(
            "predict",
            "density",
            "T=1000 K",
            "P=5000 bar",
            "x_NaCl=0.1",
            "x_CO2=0.2",
            "Vbar_H2O=24",
            "a_H2O=0.6"
        );

        Close.Relative(
            Math.Pow(10, a + b * (Math.Log10(18.015268 / 24) + logPhi) + n * Math.Log10(0.6)),
            outcome.Csv[0]["m_SiO2"],
            1e-12
        );
        Assert.DoesNotContain("Substitute", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Density_VanLaarAsItsActivity_UsesItAndRefusesSalt()
    {
        workspace
            .Write("c.csv", "T (C),P (kbar),x_CO2,m_SiO2\n800,10,0.5,0.2\n")
            .Write("a.csv", "T (C),P (kbar),x_CO2,a_H2O,m_SiO2\n800,10,0.5,0.659857,0.2\n")
            .Configure(
                """
                { "name": "model", "model": { "id": "density", "activity": "van-laar" }, "data": [{ "file": "c.csv" }], "free": ["D0"] },
                { "name": "column", "model": "density", "data": [{ "file": "a.csv" }], "free": ["D0"] }
                """
            )
            .Run("fit")
            .Succeeded();

        Close.Relative(workspace.Result("column")["D0"].Value, workspace.Result("model")["D0"].Value, 1e-5);
        workspace
            .Run("predict", "out/model/result.json", "T=800 C", "P=5 kbar", "x_NaCl=0.1")
            .Refused("does not describe NaCl");
    }

    [Fact]
    public void Compare_PublishedAndFitted_AgreesWithTheFit()
    {
        workspace.Run("init").Succeeded();
        workspace.Run("fit", "--only", "subregular").Succeeded();
        var cells = workspace
            .Run(
                "compare",
                "subregular",
                "out/subregular/result.json",
                "manning-1994",
                "--study",
                "hunt*",
                "--observable",
                "x_SiO2",
                "--format",
                "json"
            )
            .Json.AsArray()
            .Where(cell => (string?)cell!["study"] == "hunt-manning-2012")
            .ToList();

        Close.Relative(
            workspace.Result("subregular").Statistics!.AardPercentBefore!.Value,
            (double)cells[0]!["aardPercent"]!,
            1e-12
        );
        Close.Relative(
            workspace.Result("subregular").Statistics!.AardPercent!.Value,
            (double)cells[1]!["aardPercent"]!,
            1e-12
        );
        Assert.Equal(6, (int)cells[2]!["noted"]!);
        Assert.Contains(
            "subregular (fitted)",
            workspace.Read("out/compare/comparison-1.svg"),
            StringComparison.Ordinal
        );
    }

    [SkippableFact]
    public void Compare_AllModels_GivesTable3OfDeng()
    {
        using Workspace full = Workspace.WithLiterature();
        var cells = full.Run(
                "compare",
                "--study",
                "manning-1994",
                "van-lier-1960",
                "shmulovich-2001",
                "--format",
                "csv"
            )
            .Csv.ToDictionary(c => (c.Text["study"], c.Text["fluid"], c.Text["model"]));

        Close.Printed("5.32", cells[("manning-1994", "H2O", "density")]["aardPercent"]);
        Close.Printed("21.66", cells[("van-lier-1960", "H2O", "akinfiev-diamond-2009")]["aardPercent"]);
        Assert.Equal(
            ["akinfiev-diamond-2009"],
            cells.Keys.Where(key => key is ("shmulovich-2001", "H2O-CO2", _)).Select(key => key.Item3)
        );
    }
}

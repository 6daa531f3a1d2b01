using System.Text.Json.Nodes;
using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Datasets.Database;
using Fitting.Datasets.Selection;
using Fitting.Modelling;
using Fitting.Models;
using static Fitting.Tests.Support.Tables;

namespace Fitting.Tests.Cli;

/// <summary>Solids other than quartz, from the table to the fit.</summary>
public class OtherMineralTests
{
    private const double AluminaMass = 2 * 26.981538 + 3 * 15.9994;
    private const string Gemsfits = "sample,expdataset,sT,sP,comp.H2O,unit,";

    // Synthetic: m_Al = exp(2 - 8000/T) for corundum, and three times that for diaspore.
    private static readonly string Alumina =
        "solid,T (K),P (kbar),Al2O3 (mmol/kg)\n"
        + string.Concat(
            from solid in (string[])["corundum", "diaspore"]
            from t in (double[])[900, 1000, 1100]
            select Invariant($"{solid},{t},10,{(solid == "corundum" ? 500 : 1500) * Math.Exp(2 - 8000 / t):G8}\n")
        );

    private static string AluminaFit(string more) =>
        $$"""{ "name": "a", "model": { "formula": "m_Al = exp(a - b/T)" }, "parameters": { "a": 1, "b": 7000 }, {{more}} }""";

    private static Model DolejsManning(string mineral) =>
        ModelCatalog.Create("dolejs-manning-2010", new Dictionary<string, string> { ["mineral"] = mineral });

    [Theory]
    [InlineData("H2O SiO2 NaCl KCl CsCl LiCl CaCl2 MgCl2 CO2 CH4 KOH NaOH HCl")]
    public void MolarMasses_ThatAreSettled_AreThoseOfTheirFormulas(string formulas) =>
        Assert.All(formulas.Split(' ').Select(Substance.Of), substance =>
            Close.Relative(substance.SumOfAtomicWeights, substance.MolarMass, 1e-5)
        );

    [Theory]
    [InlineData("Al2O3", AluminaMass)]
    [InlineData("AlO(OH)", (AluminaMass + 2 * 1.00794 + 15.9994) / 2)]
    [InlineData("Ca5(PO4)3F", 5 * 40.078 + 3 * (30.973761 + 4 * 15.9994) + 18.9984032)]
    [InlineData("H20", null)]
    [InlineData("Al(OH", null)]
    [InlineData("nacl", null)]
    [InlineData("", null)]
    public void Formula_GivesItsMolarMass(string formula, double? mass) =>
        Close.Relative(mass ?? 0, Substance.Parse(formula)?.MolarMass ?? 0, 1e-12);

    [Fact]
    public void DolejsManning_EachMineral_MatchesItsCheckValue() =>
        Assert.All(Repository.CheckValues("minerals_pure_water"), row =>
            Close.Relative(
                row["molality"],
                DolejsManning(row.Text["mineral"]).Predict(Conditions.Of(("T", row["T_K"]), ("P", 10_000))),
                1e-4
            )
        );

    [Theory]
    [InlineData("fluorite", "m_CaF2", false)]
    [InlineData("calcite", "m_CaCO3", false)]
    [InlineData("corundum", "m_Al", false)]
    [InlineData("rutile", "m_TiO2", true)]
    public void Predict_WithAMineral_NamesWhatDissolvesAndAnyDoubt(string mineral, string observable, bool unconfirmed)
    {
        using var workspace = new Workspace();
        Outcome outcome = workspace.Run(
            "predict",
            "dolejs-manning-2010",
            "T=800 C",
            "P=10 kbar",
            "--set",
            $"mineral={mineral}"
        );

        Assert.True(outcome.Csv[0][observable] > 0);
        Assert.Equal(unconfirmed, outcome.Error.Contains("unconfirmed", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("solid,Al2O3 (wt%)", "corundum,1", "corundum", "m_Al", 2 * 1000 / 99.0 / AluminaMass)]
    [InlineData("solid,Al (wt%)", "Crn,0.529251", "corundum", "m_Al", 2 * 1000 / 99.0 / AluminaMass)]
    [InlineData("Corundum solubility (wt%)", "1", "corundum", "m_Al", 2 * 1000 / 99.0 / AluminaMass)]
    [InlineData("mineral,Solubility (mmol/kg)", "fluorite,20", "fluorite", "m_CaF2", 0.02)]
    [InlineData("solid,Ca (mmol/kg),NaCl (m)", "calcite,20,1", "calcite", "m_CaCO3", 0.02)]
    [InlineData("solid,MoO3 (mmol/kg)", "Molybdite,20", "molybdite", "m_MoO3", 0.02)]
    [InlineData("m_Al,Diaspore in (mg)", "0.02,5", "diaspore", "m_Al", 0.02)]
    [InlineData(
        "m_SiO2,H2O (mg),Amorphous silica in (mg),Amorphous silica out (mg)",
        "0.02,30,4,3.964",
        "amorphous silica",
        "m_SiO2",
        0.02
    )]
    public void Table_OfAnotherSolid_SaysWhatDissolves(
        string headers,
        string cells,
        string solid,
        string observable,
        double molality
    )
    {
        Observation row = Assert.Single(Read($"T (C),P (kbar),{headers} // 700,10,{cells}").Usable());

        Assert.Equal((solid, observable), (row.Solid, row.Observable));
        Close.Relative(molality, row.Value, 1e-5);
    }

    [Theory]
    [InlineData("solid,Solubility (mol/kg)", "corundum,0.01", "moles of Al2O3 or of Al")]
    [InlineData("solid,Solubility (wt%)", "kyanite,0.01", "formula of kyanite")]
    [InlineData("solid,Ca (ppm),CaCl2 (m)", "calcite,50000,1", "Ca of a solute")]
    [InlineData("solid,Zr (ppm),SiO2 (m)", "zircon,5,0.5", "silica in the fluid")]
    [InlineData("solid,H2O (mg),Quartz in (mg),Quartz out (mg)", "corundum,30,2,1", "what was weighed")]
    public void Row_ThatLeavesOpenWhatDissolved_IsLeftOut(string headers, string cells, string reason) =>
        Says(reason, Read($"T (C),P (kbar),{headers} // 700,10,{cells}").Rows[0].Exclusion);

    [Theory]
    [InlineData("Ca (m),Al (m) // 700,10,1,2")]
    [InlineData("solid,Al (m),SiO2 (m) // 700,10,kyanite,0.01,0.5")]
    public void Table_WithSeveralAnalyses_AsksWhichIsTheSolubility(string rest) =>
        Says("--observables", Refusal(() => Read("T (C),P (kbar)," + rest)));

    [Theory]
    [InlineData(
        "UMC.DC.Corundum,UMC.DC.Diaspore,comp.Al2O3,unit,phase.aq_gen.IC.Al.Q",
        "0,,20,g,0.01",
        "diaspore",
        "m_Al"
    )]
    [InlineData("UMC.DC.Calcite,comp.CaCO3,unit,phase.aq_gen.IC.Ca.Q", ",20,g,0.01", "calcite", "m_CaCO3")]
    [InlineData("comp.Rutile,unit,phase.aq_gen.IC.Ti.Q", "20,g,0.01", "rutile", "m_TiO2")]
    [InlineData("UMC.DC.Coesite,comp.Quartz,unit,phase.aq_gen.IC.Si.Q", "0,20,g,0.01", "quartz", "m_SiO2")]
    [InlineData(
        "UMC.DC.Quartz,UMC.DC.Amor-Sl,comp.SiO2@,unit,phase.aq_gen.IC.Si.Q",
        "0,,20,g,0.01",
        "amorphous silica",
        "m_SiO2"
    )]
    [InlineData(
        "UMC.DC.Corundum,comp.Al2O3,unit,phase.aq_gen.IC.Al.Q",
        "0,20,g,0.01",
        "one other than corundum",
        "m_Al"
    )]
    public void Gemsfits_TheSolid_IsTheOneNotKeptOut(string headers, string cells, string solid, string observable)
    {
        Observation row = Assert.Single(Read($"{Gemsfits}{headers} // a,synthetic,500,2000,1000,g,{cells}").Usable());

        Assert.Equal((solid, observable, 0.01), (Solubility.SolidOf(row), row.Observable, row.Value));
    }

    [Theory]
    [InlineData("solid = dsp", 3)]
    [InlineData("solid != corundum and T > 950 K", 2)]
    [InlineData("m_Al > 0.005", 3)]
    [InlineData("Al2O3 > 2.5 mmol/kg", 3)]
    [InlineData("Na2CO3 = 0 wt%", 6)]
    public void Selection_BySolidOrSolubility_Works(string where, int count) =>
        Assert.Equal(count, new RowFilter(where).Apply(Read(Alumina).Rows).Count);

    [Theory]
    [InlineData("Na2CO3 = 0 mol/kg")]
    [InlineData("x_Na2CO3 = 0")]
    public void Selection_OnASoluteThatWasNotConverted_IsRefused(string where)
    {
        var rows = Read("x,y,Na2CO3 (m) // 1,2,0 // 3,4,1", OfCurve).Rows;

        Says("bare number", Assert.Throws<InputException>(() => new RowFilter(where).Apply(rows)).Message);
        Assert.Single(new RowFilter("Na2CO3 = 0").Apply(rows));
    }

    [Fact]
    public void Formula_OnAddedRowsOfTwoSolids_FitsOneAtATimeAndRemembersWhich()
    {
        using Workspace workspace = new Workspace()
            .Write("synthetic.csv", Alumina)
            .Write("at.csv", "solid,T (K)\ncorundum,1000\ndiaspore,1000\n");
        workspace.Run("data", "add", "synthetic.csv", "--force").Succeeded();

        workspace
            .Configure(AluminaFit("""  "data": [{ "study": "*" }]"""))
            .Run("fit")
            .Refused("different solids: corundum, diaspore");
        workspace
            .Configure(AluminaFit("""  "data": [{ "study": "synthetic" }], "groupBy": "solid" """))
            .Run("fit")
            .Succeeded();
        Close.Relative(2, workspace.Result("a-corundum")["a"].Value);
        Close.Relative(2 + Math.Log(3), workspace.Result("a-diaspore")["a"].Value);
        JsonArray predicted = workspace
            .Run("predict", "out/a-corundum/result.json", "at.csv", "--format", "json")
            .Json.AsArray();
        Close.Relative(Math.Exp(-6), (double?)predicted[0]!["m_Al"]);
        Says("the solid is diaspore, not corundum", (string?)predicted[1]!["note"]);
    }

    [Fact]
    public void Check_OfAnotherMineral_FindsAUnitSlip()
    {
        using Workspace workspace = new Workspace().Write(
            "runs.csv",
            "solid,T (C),P (kbar),m_CaF2\nfluorite,800,10,14.6\nfluorite,800,10,0.015\n"
        );

        var finding = Assert.Single(workspace.Run("data", "check", "runs.csv", "--format", "json").Json.AsArray())!;

        Says("mmol/kg", (string?)finding["message"]);
    }

    [Fact]
    public void Evans_PureWaterOnAnotherSolid_IsNoReference()
    {
        var rows = Read(
            "solid,T (C),P (kbar),x_NaCl,x_SiO2 // quartz,700,10,0,0.012 // glass,700,10,0,0.03 // quartz,700,10,0.1,0.009"
        ).Rows;

        Close.Relative(0.75, Assert.Single(Screening.Split(ModelCatalog.Create("evans-salt"), rows).Used).Value);
    }

    [SkippableFact]
    public void FetchCorundum_InstallsItsRowsAndChangesNoQuartzFit()
    {
        using Workspace workspace = Workspace.WithLiterature();
        workspace.Configure(
            """{ "name": "a", "model": "manning-1994", "data": [{ "study": "*" }], "free": ["a", "b"] }"""
        );
        workspace.Run("fit", "--out", "before").Succeeded();
        workspace.Run("data", "export", "becker-1983").Refused("solfit data fetch corundum");

        workspace.Run("data", "fetch", "corundum", "--from", Repository.Shared("literature")).Succeeded();
        workspace.Run("fit", "--out", "after").Succeeded();

        var rows = new StudyDatabase(workspace.Home)
            .Studies.SelectMany(study => study.Rows)
            .Where(row => row.Observable == "m_Al")
            .ToList();
        Assert.Equal(
            [new("corundum", 320), new("diaspore", 92)],
            rows.CountBy(row => row.Solid!).OrderBy(count => count.Key, StringComparer.Ordinal)
        );
        Assert.All(rows, row => Assert.Null(row.Exclusion));
        Assert.Equal(workspace.Read("before/a/result.json"), workspace.Read("after/a/result.json"));

        var inWater = Screening.Split(DolejsManning("corundum"), rows).Used.ToLookup(row => row.Study);
        double MedianRatio(string study)
        {
            double[] ratios =
            [
                .. inWater[study].Select(row => row.Value / DolejsManning("corundum").Predict(row.Conditions)).Order(),
            ];
            return (ratios[ratios.Length / 2] + ratios[(ratios.Length - 1) / 2]) / 2;
        }

        Close.Printed("1.35", MedianRatio("becker-1983"));
        Close.Printed("0.79", MedianRatio("tropper-manning-2007"));
        Close.Printed("5.7", MedianRatio("ragnarsdottir-walther-1985"));
        Close.Printed("63", MedianRatio("walther-1997"));
        Says("not known", inWater["walther-1997"].First().Caution);
    }
}

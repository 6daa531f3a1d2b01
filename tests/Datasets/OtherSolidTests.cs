using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Datasets.Reading;
using static Fitting.Tests.Support.Tables;

namespace Fitting.Tests.Datasets;

/// <summary>Runs of a mineral are not those of quartz, whether or not the reader knows its formula.</summary>
public class OtherSolidTests
{
    private const string Analysed = "T (C),P (kbar),Solubility (wt%) // 800,10,0.5";
    private const string Weighed = "T (C),P (kbar),H2O (mg),weight loss (mg) // 800,10,30,0.15";

    private static readonly ReadOptions OfSilica = new() { Observables = ["m_SiO2"], Conditions = ["T", "P"] };

    [Theory]
    [InlineData("Solubility of wollastonite in H2O", "wollastonite")]
    [InlineData("Table 1. Diopside runs", "diopside")]
    [InlineData("Hematite solubility", "hematite")]
    [InlineData("Quartz + albite", "quartz + albite")]
    [InlineData("Fluid coexisting with Fo + En", "fo + en")]
    [InlineData("Corundum solubility", "corundum")]
    [InlineData("Calcite runs", "calcite")]
    [InlineData("Runs in a talc-Pyrex assembly", "quartz")]
    [InlineData("Runs with a hematite-magnetite buffer", "quartz")]
    [InlineData("Crystals from a pegmatite", "quartz")]
    [InlineData("Notebook of Braithwaite", "quartz")]
    public void Title_NamesTheSolid_ForAnyReader(string title, string solid)
    {
        foreach (string runs in (string[])[Analysed, Weighed])
        {
            foreach (
                ReadResult table in (ReadResult[])[Read($"{title} // {runs}"), Read($"{title} // {runs}", OfSilica)]
            )
            {
                Assert.Equal(solid, table.Rows[0].Solid ?? "quartz");
                Assert.Equal(solid != "quartz", table.Notices.Any(IsAboutTheSolid));
            }
        }
    }

    [Fact]
    public void Headings_EachNameTheSolidOfTheirRows() =>
        Assert.Equal(
            ["quartz", "forsterite + enstatite", "talc", "quartz"],
            Read(
                "T (C),P (kbar),m_SiO2 // Quartz,, // 800,10,1.2 // Forsterite + enstatite,, // 800,10,0.2 // "
                    + "Talc,, // 700,10,0.1 // Quartz,, // 900,10,2.1"
            )
                .Rows.Select(Solubility.SolidOf)
        );

    [Theory]
    [InlineData("Run products", "Fo + En", "fo + en")]
    [InlineData("Run products", "talc", "talc")]
    [InlineData("Assemblage", "Qtz + Ab", "qtz + ab")]
    [InlineData("Type", "wollastonite", "wollastonite")]
    [InlineData("Sample", "albite", "albite")]
    [InlineData("solid", "Qtz; Ab", "qtz; ab")]
    [InlineData("Run products", "Qtz + hematite + magnetite", "quartz")]
    [InlineData("Run products", "Qtz + graphite + glass", "quartz")]
    [InlineData("Run products", "Qtz; no albite", "quartz")]
    [InlineData("Buffer", "Fo-En", "fo-en")]
    [InlineData("Sample description", "rutile-free quartz", "quartz")]
    [InlineData("Sample description", "vein quartz free of muscovite", "quartz")]
    [InlineData("Locality", "Garnet Hill", "quartz")]
    [InlineData("Host", "granite", "quartz")]
    [InlineData("Oxygen", "hematite-magnetite", "quartz")]
    public void Cell_NamesTheSolid(string header, string cell, string solid)
    {
        ReadResult table = Read($"T (C),P (kbar),m_SiO2,{header} // 700,10,0.5,\"{cell}\"");

        Assert.Equal(solid, Solubility.SolidOf(Assert.Single(table.Usable())));
    }

    [Theory]
    [InlineData("0.5", "no Qtz", false)]
    [InlineData("0.5", "no Q", false)]
    [InlineData("0.5", "quartz absent", false)]
    [InlineData(">0.5", "no Qtz", true)]
    [InlineData("0.5", "Qtz + no glass", true)]
    [InlineData("0.5", "no quartz growth", true)]
    public void RunWithNoSolidLeft_IsOnlyALowerBound(string value, string products, bool isUsed)
    {
        Observation row = Read($"T (C),P (kbar),m_SiO2,Run products // 700,10,{value},{products}").Rows[0];

        Assert.Equal(isUsed, row.Exclusion is null);
    }

    [Theory]
    [InlineData("Run products", "Qtz", "fluid only|all dissolved|none|glass|L + V")]
    [InlineData("Notes", "fine", "no quartz left|crystal dissolved completely|undersaturated")]
    [InlineData("Notes", "Q-17", "no Q")]
    [InlineData("Notes", "no cristobalite seen", "Ab added|albite added|oxalic acid dihydrate added")]
    [InlineData("Notes", "not undersaturated", "in 20 vol% ethanol")]
    [InlineData("Quartz present?", "yes", "no")]
    [InlineData("Saturated", "Y", "N")]
    public void RunThatIsNoSolubilityInWater_IsLeftOutAloud(string header, string sound, string unsound) =>
        Assert.All(unsound.Split('|'), cell =>
        {
            ReadResult table = Read($"T (C),P (kbar),m_SiO2,{header} // 700,10,0.7,{sound} // 750,10,0.9,{cell}");

            Assert.Equal(0.7, Assert.Single(table.Usable()).Value);
            Says(
                "line 3: left out",
                Assert.Single(table.Notices, notice => notice.Contains("left out", StringComparison.Ordinal))
            );
        });

    [Fact]
    public void NoOtherPhases_IsNoLackOfTheSolid() =>
        Assert.Equal(
            ["quartz", "talc"],
            Read("T (C),P (kbar),m_SiO2,Other phases // 700,10,0.7,none // 750,10,0.9,talc")
                .Usable()
                .Select(Solubility.SolidOf)
        );

    [Fact]
    public void Footnote_OfAMinimum_LeavesOutItsRun() =>
        Assert.Equal(
            0.7,
            Assert.Single(Read("T (C),P (kbar),m_SiO2 // 700,10,0.7 // 750,10,0.9* // * Minimum value.").Usable()).Value
        );

    [Theory]
    [InlineData("SiO2 (ppm)", "Concentrations are reported as elemental Si.", true)]
    [InlineData("Si (ppm)", "Concentrations are reported as SiO2.", true)]
    [InlineData("m_SiO2", "Molalities have been multiplied by 10.", true)]
    [InlineData("Si (ppm)", "Concentrations are reported as elemental Si.", false)]
    [InlineData("m_SiO2", "Concentrations are reported as Si.", false)]
    [InlineData("x_SiO2 × 1000", "Values have been multiplied by 1000.", false)]
    public void Footnote_ThatChangesTheScale_IsRefusedUnlessTheHeaderAgrees(
        string header,
        string footnote,
        bool refused
    )
    {
        string text = $"T (C),P (kbar),{header} // 700,10,12.5 // {footnote}";

        Assert.Equal(refused, Record.Exception(() => Read(text)) is InputException);
        Assert.Single(Read(text, new() { Ignore = ["line 3"] }).Usable());
    }

    [Fact]
    public void Weighings_OfAnUnknownMineral_AskForItsFormula()
    {
        const string Runs = "T (C),P (kbar),H2O (mg),{0} in (mg),{0} out (mg) // 800,10,30,2,1.85";
        ReadResult Of(string solid) => Read(Runs.Replace("{0}", solid, StringComparison.Ordinal));

        Says("its formula", Refusal(() => Of("Wollastonite")));
        Close.Relative(0.15 / 30 * 1000 / (40.078 + SilicaMass + 15.9994), Of("CaSiO3").Rows[0].Value, 1e-4);
    }

    [Fact]
    public void DilutionFactor_IsSaidNotToBeApplied() => Notices("is not applied", RunWith("Dilution factor", "1000"));

    private static bool IsAboutTheSolid(string notice) => notice.Contains("the solid is", StringComparison.Ordinal);
}

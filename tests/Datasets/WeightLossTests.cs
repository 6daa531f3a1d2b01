using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Datasets.Database;
using Fitting.Datasets.Reading;
using static Fitting.Tests.Support.Tables;

namespace Fitting.Tests.Datasets;

public class WeightLossTests
{
    // 5.667 mg of quartz in 26.211 mg of water, each of three weighings ± 0.002 mg.
    private const double Expected = 5.667 / SilicaMass / 0.026211;
    private static readonly double ExpectedSigma =
        Expected * 0.002 * Math.Sqrt(2 / (5.667 * 5.667) + 1 / (26.211 * 26.211));

    private static ReadResult Run(string headers, string cells, ReadOptions? options = null) =>
        Read($"T (C),P (kbar),{headers} // 900,15,{cells}", options);

    [Fact]
    public void HuntManning_FromItsWeighingsAlone_GivesItsTableAndItsErrors()
    {
        IReadOnlyList<Observation> published = new StudyDatabase().Select("hunt-manning-2012")[0].Rows;
        var lines = published.Select(row =>
            Invariant(
                $" // {row.Conditions["T"]},{row.Conditions["P"]},{row.Conditions["water_mg"]},{row.Conditions["loaded_mg"]},"
            ) + (row.Conditions.Find("recovered_mg") is { } rest ? Invariant($"{rest}") : "+")
        );

        // The paper gives ± 2 µg for its balance, and at most 0.0001 for what that does to x.
        ReadResult table = Read(
            "T (K),P (bar),water_mg,loaded_mg,recovered_mg" + string.Concat(lines),
            new() { WeighingError = 0.002 }
        );

        Assert.Equal(13, table.Usable().Count());
        Assert.All(published.Zip(table.Rows), pair =>
        {
            Observation weighed = Solubility.OnScale(pair.Second, "x_SiO2");
            Assert.Equal(pair.First.Kind, weighed.Kind);
            Close.Absolute(pair.First.Value, weighed.Value, 1e-4);
            Assert.InRange(weighed.Sigma!.Value, 1e-5, 1.1e-4);
        });
    }

    [Theory]
    [InlineData("H2O in (mg),Quartz in (mg),Quartz out (mg),weighing error (µg)", "26.211,6.521,0.854,2")]
    [InlineData(
        "Mass of water (g),±,Crystal before (mg),±,Crystal after (mg),2σ",
        "0.026211,2e-6,6.521,0.002,0.854,0.004"
    )]
    [InlineData("water_mg,initial mass (mg),final mass (mg),H2O out (mg)", "26.211(2),6.521(2),0.854 ± 0.002,26.1")]
    [InlineData("H2O (mg),weight loss (mg),balance σ (mg)", "26.211,5.667(0.0028284271),0.002")]
    public void Weighings_HoweverWritten_GiveTheSolubilityAndItsSigma(string headers, string cells)
    {
        Observation row = Assert.Single(Run(headers, cells).Usable());

        Assert.Equal("m_SiO2", row.Observable);
        Close.Relative(Expected, row.Value);
        Close.Relative(ExpectedSigma, row.Sigma);
    }

    [Fact]
    public void Weighings_WithTabs_AreNotCutIntoWords() =>
        Close.Relative(
            Expected,
            Read("T (C)\tP (kbar)\tH2O (mg)\tQuartz in (mg)\tQuartz out (mg) // 900\t15\t26.211\t6.521\t0.854")
                .Rows[0]
                .Value
        );

    [Theory]
    [InlineData("Quartz powder (mg)")]
    [InlineData("SiO2 added (mg)")]
    public void Weighings_WithMoreOfTheSolid_AreRefused(string header) =>
        Says($"'{header}'", Refusal(() => Run($"H2O (mg),Qtz in (mg),Qtz out (mg),{header}", "30,2,1,1.3")));

    [Fact]
    public void Loss_GivenAsSuch_IsTwoWeighings() =>
        Close.Relative(
            ExpectedSigma,
            Run("H2O (mg),weight loss (mg)", "26.211,5.667", new() { WeighingError = 0.002 }).Rows[0].Sigma
        );

    [Fact]
    public void Signs_AsThePaperPrintsThem_GiveBounds()
    {
        ReadResult table = Run(
            "H2O (mg),Qtz in (mg),Qtz out (mg)",
            "20,10,– // 900,15,20,10,+ // 900,15,20,10,1.5 + tr // 900,15,20,10, // 900,15,20,10,10.1"
        );

        Assert.Equal(
            [ObservationKind.LowerBound, ObservationKind.UpperBound, ObservationKind.Point],
            table.Usable().Select(row => row.Kind)
        );
        Close.Relative(8.5 / SilicaMass / 0.02, table.Rows[2].Value);
        Says("write 0 if none was left", table.Rows[3].Exclusion);
        Says("lost no mass", table.Rows[4].Exclusion);
    }

    [Fact]
    public void Brine_WeighedWhole_CountsOnlyItsWater() =>
        Close.Relative(1 / SilicaMass / 0.027, Run("NaCl (wt%),fluid (mg),loss (mg)", "10,30,1").Rows[0].Value);

    [Theory]
    [InlineData("H2O (mg),Corundum in (mg),Corundum out (mg)", "30,5.005,5")]
    [InlineData("solid,H2O (mg),weight loss (µg)", "corundum,30,5")]
    public void Corundum_IsCountedAsAluminium(string headers, string cells)
    {
        Observation row = Run(headers, cells).Rows[0];

        Assert.Equal(("corundum", "m_Al"), (row.Solid, row.Observable));
        Close.Relative(2 * 0.005 / (2 * 26.981538 + 3 * 15.9994) / 0.03, row.Value);
    }

    [Fact]
    public void Weighings_BesideASolubility_CheckItAndLendTheirError()
    {
        const string Headers = "m_SiO2,H2O (mg),Qtz in (mg),Qtz out (mg)";
        ReadResult agreeing = Run(Headers, "3.6,26.211,6.521,0.854", new() { WeighingError = 0.002 });

        Assert.Equal(3.6, agreeing.Rows[0].Value);
        Close.Relative(ExpectedSigma, agreeing.Rows[0].Sigma);
        Assert.Empty(agreeing.Notices);
        Notices("disagree", Run(Headers, "3.0,26.211,6.521,0.854"));
    }

    [Fact]
    public void Weighings_WithOneLacking_AreRefused() =>
        Says("not enough", Refusal(() => Run("H2O (mg),Qtz in (mg)", "30,5")));
}

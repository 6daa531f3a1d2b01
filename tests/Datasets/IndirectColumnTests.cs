using Fitting.Data;
using Fitting.Datasets.Reading;
using static Fitting.Tests.Support.Tables;

namespace Fitting.Tests.Datasets;

/// <summary>Columns whose meaning follows only from the rest of a synthetic table.</summary>
public class IndirectColumnTests
{
    // 3 mg of quartz in 30 mg of water.
    private const double Weighed = 3 / SilicaMass / 0.030;

    private static ReadResult Run(string headers, string cells, ReadOptions? options = null) =>
        Read($"T (C),P (kbar),{headers} // 800,10,{cells}", options);

    [Theory]
    [InlineData("H2O (µl),Quartz in (mg),Quartz out (mg)", "30,5,2", Weighed / 0.9982)]
    [InlineData("water_uL,Weight change (mg)", "30,-3", Weighed / 0.9982)]
    [InlineData("H2O (ΜL),WEIGHT CHANGE (MG)", "30,-3", Weighed / 0.9982)]
    [InlineData("H2O (mg),Δm quartz (mg)", "30,−3", Weighed)]
    [InlineData("H2O (mg),Change in mass (µg)", "30,-3000", Weighed)]
    [InlineData("H2O (mg),Quartz loaded (mg),Weight loss (mg)", "30,5,3", Weighed)]
    [InlineData("H2O (mg),Quartz loaded (mg),Weight loss (mg)", "30,,3", Weighed)]
    [InlineData("H2O (mg),crystal in (mg),crystal out (mg),Weight change (mg)", "30,5,2,0.01", Weighed)]
    public void Weighings_GiveTheMolality(string headers, string cells, double expected)
    {
        Observation row = Assert.Single(Run(headers, cells).Usable());

        Assert.Equal(ObservationKind.Point, row.Kind);
        Close.Relative(expected, row.Value, 1e-12);
    }

    [Fact]
    public void ErrorOfTheBalance_IsNotThatOfAVolume()
    {
        Observation row = Run("H2O (µl),Weight change (mg)", "30,-3", new() { WeighingError = 0.3 }).Rows[0];

        Close.Relative(0.1 * Math.Sqrt(2), row.Sigma!.Value / row.Value, 1e-12);
    }

    [Fact]
    public void LoadedMass_BoundsTheLoss()
    {
        ReadResult table = Run("H2O (mg),Quartz in (mg),Weight loss (mg)", "30,3.00,3.00 // 800,10,30,3.00,3.20");

        Assert.Equal(ObservationKind.LowerBound, Assert.Single(table.Usable()).Kind);
        Says("is more than 'Quartz in (mg)'", table.Rows[1].Exclusion);
    }

    [Fact]
    public void LoadedMass_ThatIsNoNumber_LeavesTheRowOut() =>
        Says("no plain number", Run("H2O (mg),Quartz in (mg),Weight loss (mg)", "30,3.0 mg,3.0").Rows[0].Exclusion);

    [Fact]
    public void LoadedMass_NamesTheSolid()
    {
        Observation row = Run("H2O (mg),Corundum loaded (mg),Weight loss (mg)", "30,5,0.01").Rows[0];

        Assert.Equal("corundum", row.Solid);
        Assert.Equal("m_Al", row.Observable);
        Close.Relative(2 * 0.01 / 101.961 / 0.030, row.Value, 1e-5);
    }

    [Theory]
    [InlineData("1σ (×10^3)", "0.3", 3e-4)]
    [InlineData("2σ x 10-3", "0.6", 3e-4)]
    public void ErrorWithAPowerOfItsOwn_TakesThePlausibleSense(string header, string cell, double sigma) =>
        Close.Relative(sigma, Run($"X_SiO2,{header}", $"0.0221,{cell}").Rows[0].Sigma!.Value, 1e-12);

    // 380 ppm of F are 380 × 78.075/37.997 ppm of CaF2.
    [Theory]
    [InlineData("F (ppm),1σ (ppm)", "380,38", 0.010009)]
    [InlineData("F (mmol/kg),1σ", "20,2", 0.01)]
    public void Fluorine_IsTheSolubilityOfFluorite(string headers, string cells, double molality)
    {
        Observation row = Assert.Single(Run($"solid,{headers}", $"fluorite,{cells}").Usable());

        Assert.Equal("m_CaF2", row.Observable);
        Close.Relative(molality, row.Value, 1e-4);
        Close.Relative(molality / 10, row.Sigma!.Value, 1e-3);
    }

    [Fact]
    public void Fluorine_InATableToPredictAt_IsASolute()
    {
        ReadResult table = Run("solid,F (ppm)", "fluorite,380", new() { Observables = [], Predicted = ["m_CaF2"] });

        Assert.True(table.Rows[0].Conditions.Find("x_F") > 0);
    }

    [Fact]
    public void Fluorine_WithAnotherSource_LeavesTheRowOut()
    {
        ReadResult table = Run(
            "solid,NaF (m),F (ppm)",
            "fluorite,0,380 // 800,10,fluorite,0.1,2000 // 800,10,cryolite,0,900"
        );

        Assert.Equal([true, false, false], table.Rows.Select(row => row.Exclusion is null));
    }

    [Theory]
    [InlineData("fluid (µl),Weight loss (mg)", "30,3", "without the fluid's density")]
    [InlineData("H2O (mg),Weight change (mg)", "30,3", "may be losses or gains")]
    [InlineData("H2O (mg),Weight change (mg)", "30,<-3", "cannot be a bound")]
    [InlineData("H2O (mg),Weight change (mg),SiO2 (mg/L)", "30,-0.01,900", "per volume")]
    [InlineData("H2O (mg),Quartz (mg),Weight loss (mg)", "30,5,3", "more of the solid")]
    [InlineData("H2O (mg),SiO2 added (mg),Weight loss (mg)", "30,5,3", "more of the solid")]
    [InlineData("H2O (mg),Quartz in (mg),crystal loss (mg)", "30,5,3", "more of the solid")]
    [InlineData("X_SiO2,1σ (×10^3)", "0.0221,300", "in which sense")]
    [InlineData("SiO2 (ppm),1σ (×10^1)", "2000,30", "in which sense")]
    [InlineData("solid,F (ppm)", "quartz,380", "no column for")]
    [InlineData("solid,initial F (ppm)", "fluorite,380", "no column for")]
    public void ColumnWithTwoMeanings_IsRefused(string headers, string cells, string reason) =>
        Says(reason, Refusal(() => Run(headers, cells)));
}

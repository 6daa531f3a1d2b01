using Fitting.Data;
using Fitting.Models;
using Fitting.Models.Fluids;
using Fitting.Models.Formulas;

namespace Fitting.Tests.Models;

public class IceTests
{
    public static TheoryData<string> ModelIds => [.. ModelCatalog.Ids.Where(id => ParameterSets.Of(id).Count > 0)];

    // The check values of IAPWS R14-08(2011) for ices III, V, VI and VII, as the tests of Python's iapws quote them.
    [Theory]
    [InlineData(254, 268.685, 3)]
    [InlineData(265, 479.640, 3)]
    [InlineData(320, 1356.76, 2)]
    [InlineData(550, 6308.71, 2)]
    public void DenseIce_MeltsAtTheCheckValuesOfTheRelease(double kelvin, double megapascals, int decimals) =>
        Assert.Equal(megapascals, WaterMelting.DenseIcePressure(kelvin) / 10, decimals);

    [Fact]
    public void OrdinaryIce_MeltsAtTheCheckValueOfTheRelease() =>
        Assert.Equal(138.268, WaterMelting.OrdinaryIcePressure(260) / 10, 3);

    [Theory]
    [InlineData(320, 13_560, false)]
    [InlineData(320, 13_570, true)]
    [InlineData(550, 63_080, false)]
    [InlineData(550, 63_090, true)]
    [InlineData(260, 1380, true)]
    [InlineData(260, 1390, false)]
    [InlineData(240, 2000, true)]
    [InlineData(273.15, 1, false)]
    [InlineData(1000, 60_000, false)]
    public void Note_IsGivenOnlyOnTheSolidSideOfTheCurve(double kelvin, double bar, bool isIce) =>
        Assert.Equal(isIce, WaterMelting.Notes(Conditions.Of(("T", kelvin), ("P", bar))).Any());

    [Theory]
    [MemberData(nameof(ModelIds))]
    public void EveryModel_InTheFieldOfIce_SaysSo(string id)
    {
        var model = ParameterSets.Load(id);
        (string, double)[] fluid = id == "van-laar" ? [("x_CO2", 0.1)] : [];

        Assert.Contains(WaterMelting.Note, model.Notes(Literature.At(25, 15, fluid)));
        Assert.DoesNotContain(WaterMelting.Note, model.Notes(Literature.At(25, 5, fluid)));
    }

    [Fact]
    public void Predict_InTheFieldOfIce_PrintsTheNote()
    {
        using var workspace = new Workspace();
        Outcome outcome = workspace.Run("predict", "density", "T=25 C", "P=15 kbar").Succeeded();

        Assert.Contains("IAPWS-95, end at the melting curve", outcome.Out, StringComparison.Ordinal);
    }

    [Fact]
    public void Formula_InTheFieldOfIce_SaysSoOnlyIfItUsesWater()
    {
        Conditions ice = Literature.At(25, 15);

        Assert.Contains(WaterMelting.Note, new FormulaModel("y = a * rho_H2O", ["a"]).Notes(ice, [1]));
        Assert.Empty(new FormulaModel("y = a * T * P", ["a"]).Notes(ice, [1]));
    }
}

using Fitting.Data;
using Fitting.Models;
using Fitting.Models.Formulas;

namespace Fitting.Tests.Models;

public class IsoplethTests
{
    private static Isopleths Of(string model, string observable, double highest, params (string, double)[] fluid) =>
        new(
            ParameterSets.Load(model, model == "density" && fluid.Length > 0 ? "recalibrated" : "published"),
            observable,
            Conditions.Of(fluid),
            new(model == "density" ? 1 : 5000, highest)
        );

    [Fact]
    public void Pressures_ThreeRootsTwoOfThemClose_FindsEach()
    {
        var model = new FormulaModel("y = 1 + a*(P - 1000)*(P - 2500)*(P - 2503) + 0*T", ["a"]);
        var result = Fitter.Fit(new("synthetic", model, [new(Conditions.Of(("T", 500), ("P", 3000)), "y", 1.497)]));
        var roots = new Isopleths(new(model, result), "y", Conditions.Of(), new(1, 4000)).Pressures(500, 1);

        Assert.Equal([1000, 2500, 2503], roots.Select(p => Math.Round(p, 1)));
    }

    [Fact]
    public void Pressures_ValueSkippedByAJumpOrNeverReached_InventsNone()
    {
        // Between steam and water at 300 °C; between vapour and melt on either side of wet melting; and above every
        // solubility.
        Assert.Empty(Of("density", "m_SiO2", 2000).Pressures(573.15, 0.002));
        Assert.Empty(Of("nrtl", "x_SiO2", 9000).Pressures(1373, 0.4));
        Assert.Empty(Of("density", "m_SiO2", 2000).Pressures(673.15, 5));
    }

    [Fact]
    public void Pressures_RetrogradeWater_RiseAgainWithTemperature()
    {
        Isopleths lines = Of("density", "m_SiO2", 3000);
        double[] pressures =
        [
            .. ((double[])[330, 390, 500]).Select(celsius => lines.Pressures(celsius + 273.15, 0.02).Single()),
        ];

        Assert.True(pressures[0] > pressures[1] && pressures[2] > pressures[1]);
        Close.Relative(0.02, lines.Value(773.15, pressures[2]), 1e-8);
    }

    [Fact]
    public void Pressures_InTheTwoPhaseFieldOfBrine_AreMasked()
    {
        Isopleths lines = Of("density", "m_SiO2", 3000, ("x_NaCl", 0.03));

        Assert.InRange(lines.Masked(773.15)!.Value.Max, 560, 600);
        Assert.Empty(lines.Pressures(773.15, 0.005));
        Assert.Single(Of("density", "m_SiO2", 3000).Pressures(773.15, 0.005));
    }
}

using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Optimizers;
using Fitting.Results;
using MathNet.Numerics.Statistics;

namespace Fitting.Tests.Models;

public class ReactionRecoveryTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(0.012)]
    public void ThreeReactions_GiveBackTheVanLaarParameters_WithHonestErrors(double noise)
    {
        FitResult[] fits = [.. Enumerable.Range(1, 12).Select(seed => SyntheticReversals.Fit(seed, noise))];

        Assert.All(fits, fit => Assert.Equal(FitStatus.Converged, fit.Status));
        Assert.All(SyntheticReversals.Truth, truth =>
        {
            double error = fits.Select(fit => fit[truth.Name].Value - truth.Value).RootMeanSquare();
            double stated = fits.Select(fit => fit[truth.Name].StandardError!.Value).RootMeanSquare();

            Assert.InRange(fits.Count(fit => SyntheticReversals.Covers(fit, truth)), 10, 12);
            Assert.InRange(error / stated, 0.3, 1.4);
        });
    }

    [Fact]
    public void SharedActivity_IsPredictedWithoutNamingAReaction()
    {
        FitResult fit = SyntheticReversals.Fit(1, 0);
        using var workspace = new Workspace();
        using (FileStream file = File.Create(workspace.PathOf("synthetic.json")))
        {
            ResultJson.Write(file, fit);
        }

        string[] predict = ["predict", "synthetic.json", "T=800 C", "P=10 kbar", "x_CO2=0.5", "--observable"];
        double expected = ModelCatalog
            .Create("van-laar")
            .Predict(Literature.At(800, 10, ("x_CO2", 0.5)), "a_CO2", [fit["A"].Value, fit["B"].Value, fit["C"].Value]);

        Close.Relative(expected, workspace.Run([.. predict, "a_CO2"]).Csv[0]["a_CO2"], 1e-12);
        workspace.Run([.. predict, "x_CO2"]).Refused("reaction is one of");
    }

    [Fact]
    public void OneOfSeveralReactions_IsTheSameByEitherSpecies()
    {
        FittedModel fitted = ParameterSets.Restore(SyntheticReversals.Fit(1, 0));
        Conditions ByLabel(Conditions state) => state.WithLabel("reaction", "third");
        double t = fitted.Predict(ByLabel(Conditions.Of(("P", 10_000), ("x_H2O", 0.6))), "T");
        Conditions state = ByLabel(Conditions.Of(("T", t), ("P", 10_000)));

        Close.Absolute(0.6, fitted.Predict(state, "x_H2O"), 1e-9);
        Close.Absolute(0.4, fitted.Predict(state, "x_CO2"), 1e-9);
        Close.Relative(t, fitted.Predict(ByLabel(Conditions.Of(("P", 10_000), ("x_CO2", 0.4))), "T"), 1e-12);
        Assert.Empty(fitted.Notes(state));
    }
}

using System.Security.Cryptography;
using Fitting.Data;
using Fitting.Models;
using Fitting.Models.Equilibrium;
using Fitting.Results;
using static Fitting.Tests.Support.ShippedSets;

namespace Fitting.Tests.Models;

public class RecalibratedSetTests
{
    [Theory]
    [InlineData("subregular", "6b6393b41ab8453e")]
    [InlineData("nrtl", "e46271f1daca24da")]
    [InlineData("density", "ce6597617581b1a7")]
    [InlineData("evans-salt", "de13bba407cf4662")]
    public void Values_AreTheReleasedOnesBitForBit(string id, string hash)
    {
        byte[] bytes =
        [
            .. ParameterSets.Result(id, "recalibrated").Parameters.SelectMany(p => BitConverter.GetBytes(p.Value)),
        ];

        Assert.StartsWith(hash, Convert.ToHexStringLower(SHA256.HashData(bytes)), StringComparison.Ordinal);
    }

    // The values were fitted with errors in T and P as weights only, which moves them by up to 0.04 standard errors.
    [SkippableFact]
    public void Sets_AgreeWithARefitOfTheirConfiguration()
    {
        using Workspace workspace = Workspace.WithLiterature();
        string config = File.ReadAllText(Repository.PathOf("examples/recalibration.json"));
        string firstRepeat = config.Replace(
            "\"k-fold\"",
            """{ "method": "k-fold", "repeats": 1 }""",
            StringComparison.Ordinal
        );
        workspace.Write("fit-config.json", firstRepeat).Run("fit").Succeeded();
        foreach (string id in (string[])["subregular", "nrtl", "density", "evans-salt"])
        {
            FitResult shipped = ParameterSets.Result(id, "recalibrated");
            FitResult refit = workspace.Result(id);

            Assert.All(refit.Parameters, p =>
                Close.Absolute(
                    p.Value,
                    shipped[p.Name].Value,
                    0.05 * p.StandardError ?? 0.05 * refit.Basis?[p.Name].StandardError ?? 0
                )
            );
            Assert.All(refit.FreeParameters, p =>
                Close.Relative(p.StandardError!.Value, shipped[p.Name].StandardError, 0.03)
            );
            Close.Relative(
                refit.CrossValidations[0].Pooled.AardPercent!.Value,
                shipped.CrossValidations[0].Repeats[0].AardPercent,
                1e-2
            );
            Assert.Equal(
                refit.Provenance.Inputs.Where(input => input.Kind == "study"),
                shipped.Provenance.Inputs.Where(input => input.Kind == "study")
            );
            Assert.NotNull(shipped.Covariance);
            Assert.NotEmpty(shipped.CalibratedRange);
            Assert.Empty(shipped.Rows);
        }
    }

    [SkippableTheory]
    [InlineData("subregular", "5.37", 4.0)]
    [InlineData("nrtl", "15.68", 5.5)]
    public void BinaryFluids_BeatThePublishedSetsInSampleAndKeepTheEndPoint(
        string id,
        string publishedAard,
        double most
    )
    {
        PhasePoint end = new PhaseDiagram(ParameterSets.Load(id, "recalibrated")).EndPoint!.Value;
        double published = Aard(id, "published", Literature.SixtyPoints, 60);

        Close.Printed(publishedAard, published);
        Assert.InRange(Aard(id, "recalibrated", Literature.SixtyPoints, 60), 0, Math.Min(most, published));
        Assert.InRange(end.P, 9000, 11_500);
        Assert.InRange(end.T - 273.15, 1050, 1100);
    }

    [SkippableFact]
    public void Density_MeetsItsMarksOnEveryRow()
    {
        Assert.InRange(Aard("density", "recalibrated", Literature.PureWater, 354), 0, 8.0);
        Assert.InRange(Aard("density", "recalibrated", Literature.With("NaCl"), 62), 0, 4.5);
        Assert.InRange(Aard("density", "recalibrated", Literature.With("CO2"), 10), 0, 5.7);
    }

    [SkippableFact]
    public void Evans_BeatsThePublishedSetInItsRange()
    {
        Observation[] rows =
        [
            .. Literature
                .PureWater.Concat(Literature.With("NaCl"))
                .Where(row => row.Conditions["T"] >= 673 && row.Conditions.Find("P") is >= 1000 and <= 10_000),
        ];

        Assert.True(Aard("evans-salt", "recalibrated", rows, 27) < 0.8 * Aard("evans-salt", "published", rows, 27));
    }

    [Fact]
    public void Density_BeyondItsRows_SaysSo()
    {
        FittedModel fitted = ParameterSets.Load("density", "recalibrated");

        Assert.Empty(fitted.Notes(Literature.At(800, 10, ("x_CO2", 0.3))));
        Assert.Contains(fitted.Notes(Literature.At(600, 10, ("x_CO2", 0.3))), note =>
            note.StartsWith("extrapolated below 800 °C", StringComparison.Ordinal)
        );
        Assert.Contains(fitted.Notes(Literature.At(800, 10, ("x_CO2", 0.3), ("x_NaCl", 0.01))), note =>
            note.Contains("no calibration row has", StringComparison.Ordinal)
        );
    }
}

using Fitting.Data;
using Fitting.Models;
using Fitting.Models.Equilibrium;
using Fitting.Results;

namespace Fitting.Tests.Models;

public class RecalibratedSetTests
{
    private static double Aard(string id, string set, IReadOnlyList<Observation> rows, int count)
    {
        FittedModel fitted = ParameterSets.Load(id, set);
        Observation[] own = [.. fitted.Model.Adapt(rows).Where(row => row.Exclusion is null)];
        Assert.Equal(count, own.Length);
        return 100 * own.Average(row => Math.Abs(fitted.Predict(row.Conditions, row.Observable) / row.Value - 1));
    }

    [SkippableFact]
    public void Sets_EqualARefitOfTheirConfiguration()
    {
        using Workspace workspace = Workspace.WithLiterature();
        workspace.Run("fit", Repository.PathOf("examples/recalibration.json")).Succeeded();
        foreach (string id in (string[])["subregular", "nrtl", "density", "evans-salt"])
        {
            FitResult shipped = ParameterSets.Result(id, "recalibrated"),
                refit = workspace.Result(id);

            Assert.All(refit.Parameters, p =>
                Close.Absolute(p.Value, shipped[p.Name].Value, 1e-3 * p.StandardError ?? 1e-6 * Math.Abs(p.Value))
            );
            Assert.All(refit.FreeParameters, p =>
                Close.Relative(p.StandardError!.Value, shipped[p.Name].StandardError, 1e-3)
            );
            Close.Relative(
                refit.CrossValidations[0].Pooled.AardPercent!.Value,
                shipped.CrossValidations[0].Pooled.AardPercent,
                1e-2
            );
            Assert.Equal(
                refit.Provenance.Inputs.Where(input => input.Kind == "study"),
                shipped.Provenance.Inputs.Where(input => input.Kind == "study")
            );
            Assert.True(shipped is { Covariance: not null, CalibratedRange.Count: > 0, Rows.Count: 0 });
        }
    }

    [SkippableTheory]
    [InlineData("subregular", 4.0)]
    [InlineData("nrtl", 5.5)]
    public void BinaryFluids_BeatThePublishedSetsAndKeepTheEndPoint(string id, double most)
    {
        PhasePoint end = new PhaseDiagram(ParameterSets.Load(id, "recalibrated")).EndPoint!.Value;

        Assert.InRange(Aard(id, "recalibrated", Literature.SixtyPoints, 60), 0, most);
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

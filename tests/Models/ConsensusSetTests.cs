using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Models.Equilibrium;
using Fitting.Results;
using Fitting.Uncertainty;
using static Fitting.Tests.Support.ShippedSets;

namespace Fitting.Tests.Models;

public class ConsensusSetTests
{
    private static FitResult Stage(string name)
    {
        FitResult stage = ParameterSets.Result("density", "consensus");
        while (stage.Name != name)
        {
            stage = stage.Basis!;
        }

        return stage;
    }

    private static Fold LeftOut(FitResult result) =>
        result.CrossValidations.Single(validation => validation.Method == "leave-one-study-out").Pooled;

    [SkippableFact]
    public void Sets_AreARefitOfTheirConfiguration()
    {
        using Workspace workspace = Workspace.WithLiterature();
        workspace
            .Write("fit-config.json", File.ReadAllText(Repository.PathOf("examples/consensus.json")))
            .Run("fit")
            .Succeeded();

        FitResult[] sets =
        [
            .. ((string[])["subregular", "nrtl", "density", "evans-salt"]).Select(id =>
                ParameterSets.Result(id, "consensus")
            ),
            Stage("density-water"),
            Stage("density-salt"),
        ];
        Assert.All(sets, shipped =>
        {
            FitResult refit = workspace.Result(shipped.Name);
            Assert.All(refit.FreeParameters, p => Close.Same(p, shipped[p.Name]));
            Close.Relative(LeftOut(refit).AardPercent!.Value, LeftOut(shipped).AardPercent, 1e-3);
            Assert.Equal(0, refit.CrossValidations[0].Unpredicted);
            Assert.Equal(refit.Warnings, shipped.Warnings);
            Assert.Empty(shipped.Rows);
        });
    }

    [Fact]
    public void Water_PredictsALaboratoryThatItHasNotSeen()
    {
        // All but the eight rows that are built in.
        var folds = Stage("density-water")
            .CrossValidations[0]
            .Folds.Where(fold => fold.Label is not ("hunt-manning-2012" or "newton-manning-2008"))
            .ToList();
        double Pooled(Func<Fold, double?> figure) => folds.Sum(fold => fold.Count * figure(fold)!.Value) / 354;

        Assert.Equal(354, folds.Sum(fold => fold.Count));
        Assert.InRange(Pooled(fold => fold.AardPercent), 0, 9.7);
        Assert.InRange(Pooled(fold => fold.Coverage95), 0.92, 0.97);
        Assert.InRange(Pooled(fold => fold.Coverage50), 0.45, 0.58);
        Assert.InRange(LeftOut(Stage("density-water")).HalfWidth95!.Value, 0, 0.25);
    }

    [Fact]
    public void MixedFluids_BeatTheRecalibratedTermsOnAStudyLeftOut()
    {
        Assert.InRange(LeftOut(Stage("density-salt")).AardPercent!.Value, 0, 9.94);
        Assert.InRange(LeftOut(Stage("density")).AardPercent!.Value, 0, 6.11);
    }

    [SkippableTheory]
    [InlineData("subregular", 4.8)]
    [InlineData("nrtl", 6.0)]
    public void BinaryFluids_FitTheSixtyPointsAndKeepTheEndPoint(string id, double most)
    {
        PhasePoint end = new PhaseDiagram(ParameterSets.Load(id, "consensus")).EndPoint!.Value;

        Assert.InRange(Aard(id, "consensus", Literature.SixtyPoints, 60), 0, most);
        Assert.InRange(end.P, 9000, 11_500);
        Assert.InRange(end.T - 273.15, 1050, 1100);
    }

    [SkippableTheory]
    [InlineData("subregular", "11.1")]
    [InlineData("nrtl", "12.9")]
    public void BinaryFluids_WithTheOtherThirteenHeldOut_DoAsTheManualSays(string id, string aard)
    {
        using Workspace workspace = Workspace.WithLiterature();
        const string Holtz = """{ "study": "holtz-2000", "sigma": 0.1 }""";
        const string Others = """
            { "study": "*", "except": ["evans-2007", "manning-1994", "hunt-manning-2012"], "where": "P >= 5 kbar",
              "role": "validation" }
            """;
        string config = File.ReadAllText(Repository.PathOf("examples/consensus.json"))
            .Replace(Holtz, $"{Holtz}, {Others}", StringComparison.Ordinal)
            .Replace("\"leave-one-study-out\"", "[]", StringComparison.Ordinal);

        workspace.Write("fit-config.json", config).Run("fit", "--only", id).Succeeded();

        OverallDeviation held = workspace
            .Result(id)
            .Overall.Single(each =>
                each is { Role: Role.Validation, Observable: "x_SiO2", Averaging: Averaging.Pooled }
            );
        Assert.Equal(13, held.Count);
        Close.Printed(aard, held.AardPercent);
    }

    [Theory]
    [InlineData(800, 10, 0.3)]
    [InlineData(700, 2, 0.3)]
    [InlineData(800, 10, 0.5)]
    public void Density_InConcentratedBrine_StaysNearEvans(double celsius, double kbar, double salt)
    {
        Conditions state = Literature.At(celsius, kbar, ("x_NaCl", salt));

        Close.Relative(
            ParameterSets.Load("evans-salt").Predict(state, "m_SiO2"),
            ParameterSets.Load("density", "consensus").Predict(state),
            0.25
        );
    }

    [Theory]
    [InlineData("consensus")]
    [InlineData("recalibrated")]
    public void Density_InPureWater_HasTheBandOfItsFirstStage(string set)
    {
        FitResult whole = ParameterSets.Result("density", set);
        FitResult water = whole.Basis!.Basis ?? whole.Basis;
        Model model = ModelCatalog.Create("density");
        Query[] query = [new(model.OwnConditions(Literature.At(500, 2)), "m_SiO2")];
        double Width(FitResult result) =>
            new Propagation(new(model, result)).Bands(query)[0] is var band
                ? Math.Log(band.PredictionHigh / band.PredictionLow)
                : 0;

        Close.Relative(Width(water), Width(whole), 0.03);
    }
}

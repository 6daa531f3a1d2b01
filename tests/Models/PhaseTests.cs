using Fitting.Data;
using Fitting.Datasets.Database;
using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Models.Equilibrium;
using Fitting.Models.Minerals;
using Fitting.Optimizers;
using Fitting.Results;
using static Fitting.Tests.Support.Literature;

namespace Fitting.Tests.Models;

public class PhaseTests
{
    private static BinarySystem Published(string id) =>
        new((BinaryFluidModel)ModelCatalog.Create(id), ModelCatalog.Create(id).Info.PublishedValues());

    private static double Property(Model model, string name, double t, double p, double x) =>
        model.Predict(Conditions.Of(("T", t), ("P", p), ("x_bulk", x)), name);

    [Fact]
    public void Subregular_MatchesTheReferencePhaseRelations()
    {
        BinarySystem system = Published("subregular");

        Close.Printed("9327", system.EndPoint()?.P);
        Close.Printed("1066.85", system.EndPoint()?.T - 273.15);
        foreach (var (p, reference) in ((double, double)[])[(5000, 1068.3), (7000, 1070.0), (9000, 1067.6)])
        {
            // The references equal these temperatures cut off, not rounded. The jump in solubility confirms the further
            // digits.
            double t = system.WetMelting(p)!.Value.T;
            Assert.Equal(reference, Math.Floor(10 * (t - 273.15)) / 10, 9);
            Assert.True(system.Solubility(t + 1e-4, p) - system.Solubility(t - 1e-4, p) > 0.15);
        }

        Assert.Null(system.WetMelting(9400));
        Close.Printed("1.024", Property(system.Model, "hydration", 1353.15, 10_000, 0.5));
    }

    [Fact]
    public void Nrtl_MatchesTheReferencePhaseRelations()
    {
        BinarySystem system = Published("nrtl");

        Close.Printed("1346.3", system.Critical(11_400)?.T);
        Close.Printed("0.30277", system.Gap(1473.15, 6000)?.Vapour);
        Close.Printed("0.50096", system.Gap(1473.15, 6000)?.Melt);
        Close.Printed("11258", system.EndPoint()?.P);
        Close.Printed("1349.3", system.EndPoint()?.T);
    }

    [Theory]
    [InlineData("subregular")]
    [InlineData("nrtl")]
    public void Gap_UpToTheCriticalCurve_HasEqualPotentialsAndACommonTangent(string id) => Seeded.Repeat(120, random =>
        {
            BinarySystem system = Published(id);
            double p = random.Between(5000, 14_000),
                crest = system.Critical(p)!.Value.T,
                t = crest - Math.Pow(10, random.Between(-1, 2.4));
            Coexistence gap = system.Gap(t, p)!.Value;
            double Ln(string activity, double x) => Math.Log(Property(system.Model, activity, t, p, x));

            Assert.True(gap.Melt - gap.Vapour > 5e-3);
            Assert.Null(system.Gap(crest + 0.1, p));
            Assert.All(["a_SiO2", "a_H2O"], activity =>
                Close.Absolute(Ln(activity, gap.Vapour), Ln(activity, gap.Melt), 1e-10)
            );
            Assert.All(Enumerable.Range(1, 39).Select(i => i / 40.0), x =>
                Assert.True(
                    x * (Ln("a_SiO2", x) - Ln("a_SiO2", gap.Melt)) + (1 - x) * (Ln("a_H2O", x) - Ln("a_H2O", gap.Melt))
                        > -1e-11
                )
            );
        });

    [Theory]
    [InlineData("subregular")]
    [InlineData("nrtl")]
    public void DerivedProperties_EqualNumericalDerivativesOfG(string id) => Seeded.Repeat(25, random =>
        {
            Model model = ModelCatalog.Create(id);
            double t = random.Between(900, 1500),
                p = random.Between(6000, 19_000),
                x = random.Between(0.05, 0.9);
            double Of(string name, double dt = 0, double dp = 0, double dx = 0) =>
                Property(model, name, t + dt, p + dp, x + dx);
            double Partial(Func<double, double> molar) => molar(0) + (1 - x) * (molar(1e-4) - molar(-1e-4)) / 2e-4;
            double Volume(double dt = 0, double dx = 0) => 10 * (Of("G", dt, 5, dx) - Of("G", dt, -5, dx)) / 10;

            Close.Relative(Volume(), Of("V"), 1e-6);
            Close.Relative((60.0843 * x + 18.0153 * (1 - x)) / Volume(), Of("rho"), 1e-5);
            Close.Absolute((Volume(0.2) - Volume(-0.2)) / 0.4 / Volume(), Of("expansivity"), 2e-8);
            Close.Absolute(
                -10 * (Of("G", dp: 20) - 2 * Of("G") + Of("G", dp: -20)) / 400 / Volume(),
                Of("compressibility"),
                2e-9
            );
            Close.Relative(-t * (Of("G", 1) - 2 * Of("G") + Of("G", -1)), Of("Cp"), 1e-4);
            Close.Absolute(Partial(dx => Volume(dx: dx)), Of("V_SiO2"), 1e-3);
            Close.Absolute(Partial(dx => -(Of("G", 0.2, 0, dx) - Of("G", -0.2, 0, dx)) / 0.4), Of("S_SiO2"), 1e-3);
            Close.Absolute(1, Of("y_OH") + Of("y_bridging") + Of("y_H2O"), 1e-12);
        });

    [Fact]
    public void Path_DecompressionAndCooling_BoilAndConserveSilica()
    {
        var model = (BinaryFluidModel)ModelCatalog.Create("nrtl");
        var first = PhasePath.Follow(model, model.Info.PublishedValues(), 0.5, (1389, 12_000), (1389, 6000));
        var second = PhasePath.Follow(model, model.Info.PublishedValues(), 0.75, (1500, 6000), (1300, 6000));

        Assert.Equal(["fluid", "melt", "vapour + melt"], first.Select(step => step.Assemblage).Distinct());
        Assert.Equal(
            ["melt + quartz", "vapour + quartz"],
            second.Select(step => step.Assemblage).Distinct().TakeLast(2)
        );
        Assert.All(first, step => Close.Absolute(0.5, step.Phases.Sum(phase => phase.Amount * phase.X), 1e-12));
        Assert.True(first[^1].Densities[0] < first[^1].Densities[1]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void PlugIn_RegularSolution_HasTheTextbookGapWhetherOrNotItBranches(bool branches)
    {
        var model = new SyntheticRegularSolution(branches);
        var system = new BinarySystem(model, [24_000]);
        double x = system.Gap(1200, 5000)!.Value.Vapour;

        Close.Relative(12_000 / Physical.R, system.Critical(5000)?.T);
        Close.Relative(24_000 / (Physical.R * 1200) * (2 * x - 1), Math.Log(x / (1 - x)), 1e-9);
        Close.Relative(
            system.Solubility(1000, 5000)!.Value,
            model.Predict(Conditions.Of(("T", 1000), ("P", 5000))),
            1e-12
        );
    }

    [Fact]
    public void Fit_WithMeltAndEndPoint_MovesTowardsBoth()
    {
        var database = new StudyDatabase();
        Observation[] rows =
        [
            .. ((string[])["hunt-manning-2012", "holtz-2000", "kennedy-1962"])
                .SelectMany(id => database.Select(id).Single().Rows)
                .Where(row => row.Study != "kennedy-1962" || row.Observable != "x_SiO2")
                .Select(row =>
                    row with
                    {
                        Sigma = row.Observable switch
                        {
                            "T_end" => 3,
                            "P_end" => 100,
                            "x_SiO2_melt" => 0.1,
                            _ => null,
                        },
                    }
                ),
        ];
        FitResult result = Fitter.Fit(
            new("mixed", ModelCatalog.Create("subregular"), rows) { Free = ["g0", "ws0", "wsT", "wh0", "whT", "whP"] }
        );

        Assert.Equal(FitStatus.Converged, result.Status);
        Assert.All(["T_end", "P_end", "x_SiO2_melt"], name =>
            Assert.True(
                result.Rows.Single(row => row.Observable == name) is var row
                    && Math.Abs(row.Calculated!.Value - row.Measured)
                        < Math.Abs(row.CalculatedBefore!.Value - row.Measured),
                name
            )
        );
        Assert.Equal(["Before", "After"], result.Findings.Single().Rows.Select(row => row.Label));
    }

    [Theory]
    [InlineData("wh0", 104_000, "displaced")]
    [InlineData("wh0", 20_000, "lost")]
    public void Fit_ThatMovesTheEndPoint_SucceedsAndWarns(string parameter, double value, string word)
    {
        FitResult result = Fitter.Fit(
            new("moved", ModelCatalog.Create("subregular"), [new(At(700, 10), "x_SiO2", 0.012) { Study = "synthetic" }])
            {
                Free = [],
                Parameters = new Dictionary<string, Objectives.ParameterSetting>
                {
                    [parameter] = new() { Start = value, Fixed = true },
                },
            }
        );

        Assert.Equal(FitStatus.Converged, result.Status);
        Assert.Contains(result.Warnings, warning =>
            warning.StartsWith($"The refit has {word} the upper critical end point", StringComparison.Ordinal)
        );
    }

    private sealed class SyntheticRegularSolution(bool branches) : BinaryFluidModel(MeltingEnergy.Jackson)
    {
        public override ModelInfo Info =>
            new("synthetic", [new("W", "J/mol", 24_000)], ConditionsFor(new("T", "K"), new("P", "bar")), Observables);

        public override int TermCount => 1;

        public override void Terms<T>(T t, T p, ReadOnlySpan<T> parameters, Span<T> terms) => terms[0] = parameters[0];

        public override Jet<T> Excess<T>(Jet<T> x, ReadOnlySpan<T> terms) =>
            branches && x.Value > 0.5 ? (x - x * x) * terms[0] : x * (1 - x) * terms[0];
    }
}

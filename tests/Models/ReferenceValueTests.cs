using Fitting.Data;
using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Models.Minerals;
using Fitting.Objectives;
using Fitting.Optimizers;
using Fitting.Results;
using static Fitting.Tests.Support.Literature;

namespace Fitting.Tests.Models;

/// <summary>Figures that the papers print, or that an independent implementation of them gave.</summary>
public class ReferenceValueTests
{
    [Fact]
    public void BinaryModels_MeltingEnergyAndSolubility_MatchTheCheckValues() =>
        Assert.All(Repository.CheckValues("melting_closure"), row =>
        {
            var state = Conditions.Of(("T", row["T_K"]), ("P", row["P_bar"]));
            Close.Relative(
                row["dG_melt_jackson_J"],
                MeltingEnergy.Jackson.Energy<Real>(row["T_K"], row["P_bar"]).Value
            );
            Close.Relative(
                row["dG_melt_hp98liquid_berman_alpha_J"],
                MeltingEnergy.HollandPowellBermanAlpha.Energy<Real>(row["T_K"], row["P_bar"]).Value
            );
            Close.Relative(row["x_SiO2_hunt_manning"], ModelCatalog.Create("subregular").Predict(state));
            Close.Relative(row["x_SiO2_gao"], ModelCatalog.Create("nrtl").Predict(state));
        });

    [Fact]
    public void Subregular_QuartzSaturatedMelt_HoldsTheReferenceWater() =>
        Close.Printed("18.31", 100 * (1 - ModelCatalog.Create("subregular").Predict(At(1200, 6))));

    [SkippableTheory]
    [InlineData("subregular", "5.373", "0.278142")]
    [InlineData("nrtl", "15.675", "2.127987")]
    public void BinaryModels_SixtyPointsAsPublished_MatchTheReference(string model, string aard, string rss)
    {
        FitStatistics statistics = Fit(model, SixtyPoints, []).Statistics!;

        Assert.Equal(60, statistics.Count);
        Close.Printed(aard, statistics.AardPercent);
        Close.Printed(rss, statistics.Rss);
    }

    [SkippableFact]
    public void Subregular_SixtyPointsRefitted_MatchesTheReference()
    {
        FitResult result = Fit("subregular", SixtyPoints);

        Assert.Equal((FitStatus.Converged, 13), (result.Status, result.Statistics!.FreeParameters));
        Close.Printed("0.166556", result.Statistics.Rss);
        Close.Printed("3.931", result.Statistics.AardPercent);
    }

    [SkippableFact]
    public void Nrtl_SixtyPointsRefitted_PassesTheReferenceWhichLiesAgainstAJump()
    {
        // Where SciPy's trust-region solver stops from the published values, with its gradient still large.
        double[] stalled =
        [
            0.4124912910952101,
            -1.0414578730781165,
            5035.115288113119,
            -0.10174642704490774,
            -0.8148252456978149,
            4894.2512293852615,
            0.015733941028548748,
            -1895.8340720103615,
            6.735125231948036,
            -22.597798311935534,
            0,
            -0.005882520396757741,
            3.0012284106036864,
            2207.8519873424125,
        ];
        Model model = ModelCatalog.Create("nrtl");
        var starts = model
            .Info.Parameters.Zip(stalled)
            .ToDictionary(p => p.First.Name, p => new ParameterSetting { Start = p.Second });
        FitResult there = Fitter.Fit(new("nrtl", model, SixtyPoints) { Parameters = starts, Free = [] });
        FitResult ours = Fit("nrtl", SixtyPoints);

        Close.Printed("4.894", there.Statistics!.AardPercent);
        Close.Relative(0.249719, there.Statistics.Rss, 1e-5);
        Assert.InRange(
            model.Predict([.. SixtyPoints.Select(row => new Query(row.Conditions, model.JumpMargin!))], stalled).Min(),
            0,
            1e-5
        );
        Assert.Equal((FitStatus.Converged, 13), (ours.Status, ours.Parameters.Count(p => p.StandardError is not null)));
        Assert.InRange(ours.Statistics!.Rss!.Value, 0, 0.249719);
    }

    [SkippableFact]
    public void Nrtl_Manning1994_MatchesBelowAndAboveTheSplit()
    {
        FitStatistics low = Fit(
            "nrtl",
            Study("manning-1994").Where(row => row.Conditions["P"] <= 12500),
            []
        ).Statistics!;
        FitStatistics high = Fit(
            "nrtl",
            Study("manning-1994").Where(row => row.Conditions["P"] > 12500),
            []
        ).Statistics!;

        Assert.Equal((41, 11), (low.Count, high.Count));
        Close.Printed("15.99", low.AardPercent);
        Close.Printed("18.67", high.AardPercent);
    }

    [SkippableTheory]
    [InlineData("density", "manning-1994", "5.32")]
    [InlineData("density", "van-lier-1960", "4.89")]
    [InlineData("akinfiev-diamond-2009", "manning-1994", "6.80")]
    [InlineData("akinfiev-diamond-2009", "van-lier-1960", "21.66")]
    public void PureWater_OneStudy_MatchesTable3OfDeng(string model, string study, string aard) =>
        Close.Printed(aard, Fit(model, Study(study), []).Statistics!.AardPercent);

    [SkippableFact]
    public void Density_AllPureWaterRows_MatchBeforeAndAfterTheRefit()
    {
        FitResult result = Fit("density", PureWater);

        Assert.Equal(
            (FitStatus.Converged, 354, 13),
            (result.Status, result.Statistics!.Count, result.Statistics.FreeParameters)
        );
        Close.Printed("9.62", result.Statistics.AardPercentBefore);
        Close.Printed("8.32", result.Statistics.AardPercent);
        Close.Printed("9.98497", result.Statistics.Rss);
    }

    // The reference for NaCl is 4.39 to two decimals; ours, 4.3951, lies just across the rounding boundary.
    [SkippableTheory]
    [InlineData("NaCl", 62, "C0 C1 C3 C5", "4.395", "7.78")]
    [InlineData("CO2", 10, "D0 D4", "5.62", "20.3")]
    public void Density_MixedFluidTermsRefitted_MatchTheReference(
        string solute,
        int count,
        string free,
        string aard,
        string akinfiev
    )
    {
        Model model = ModelCatalog.Create("density");
        var zeros = model
            .Info.Parameters.Where(p => p.Name[0] is not ('A' or 'B'))
            .ToDictionary(p => p.Name, _ => new ParameterSetting { Start = 0 });
        FitResult result = Fitter.Fit(new("mixed", model, With(solute)) { Free = free.Split(' '), Parameters = zeros });

        Assert.Equal(count, result.Statistics!.Count);
        Close.Printed(aard, result.Statistics.AardPercent);
        Close.Printed(akinfiev, Fit("akinfiev-diamond-2009", With(solute), []).Statistics!.AardPercent);
        Assert.Contains(result.Warnings, warning => warning.Contains("Mao et al. (2010)", StringComparison.Ordinal));
    }

    [SkippableFact]
    public void Density_PublishedSaltTerms_MissByElevenPerCentAndSaySo()
    {
        FitResult result = Fit("density", With("NaCl"), []);

        Close.Printed("11.4", result.Statistics!.AardPercent);
        Assert.Contains(result.Warnings, warning =>
            warning.StartsWith("62 rows: the published NaCl terms", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void EvansSalt_TwelveIsotherms_GiveTheReferenceRegressions()
    {
        FitResult result = Fit(
            "evans-salt",
            new Fitting.Datasets.Database.StudyDatabase()
                .Select("evans-2007")[0]
                .Rows.Where(row => row.Conditions["regressed"] == 1)
        );

        Assert.All(
            new[]
            {
                ("c0", "37.148"),
                ("cT", "-0.013978"),
                ("cRho", "-24.431"),
                ("d0", "2.7693"),
                ("dP", "-2.7188"),
                ("dRho", "2.3347"),
            },
            expected => Close.Printed(expected.Item2, result[expected.Item1].Value)
        );

        // c and d each have their own scatter and their own nine degrees of freedom.
        Assert.All(result.Parameters.Where(p => !p.Fixed), p => Close.Relative(9, p.DegreesOfFreedom));
        Close.Relative(result.Findings[0].Rows[1].Values[2]!.Value, result.Statistics!.NoiseLevels["c"]);
    }

    [Theory]
    [InlineData(800, 10, 0.2, "0.372929")]
    [InlineData(700, 2, 0.1, "1.272853")]
    public void EvansSalt_Regressed_GivesTheReferenceRatio(double celsius, double kbar, double salt, string ratio) =>
        Close.Printed(ratio, ModelCatalog.Create("evans-salt").Predict(At(celsius, kbar, ("x_NaCl", salt))));

    [SkippableTheory]
    [InlineData(500, 5, 7, 4.96, "4.98", "23.98")]
    [InlineData(400, 1, 3, 12.27, "12.31", "5.90")]
    public void EvansSalt_OneIsothermOfShmulovich_GivesTheReferenceCoefficients(
        double celsius,
        double kbar,
        int count,
        double published,
        string c,
        string d
    )
    {
        var rows = Study("shmulovich-2006")
            .Where(row => Math.Abs(row.Conditions["T"] - celsius - 273.15) < 0.1 && row.Conditions["P"] == kbar * 1000);
        FitResult result = Fitter.Fit(
            new("isotherm", ModelCatalog.Create("evans-salt"), [.. rows]) { Residual = ResidualKind.Absolute }
        );

        Assert.Equal((count, published), (result.Statistics!.Count, result["c"].Start));
        Close.Printed(c, result["c"].Value);
        Close.Printed(d, result["d"].Value);
    }

    [Fact]
    public void VanLaar_EqualFractions_GivesTheReferenceActivities()
    {
        Close.Printed("0.659857", ModelCatalog.Create("van-laar").Predict(At(800, 10, ("x_CO2", 0.5)), "a_H2O"));
        Close.Printed("0.583112", ModelCatalog.Create("van-laar").Predict(At(800, 10, ("x_CO2", 0.5)), "a_CO2"));
    }

    [Theory]
    [InlineData("manning-1994", "quartz_pure_water", "m_manning94")]
    [InlineData("fournier-potter-1982", "quartz_pure_water", "m_fournier_potter82")]
    [InlineData("von-damm-1991", "quartz_pure_water", "m_von_damm91")]
    [InlineData("dolejs-manning-2010", "quartz_pure_water", "m_dolejs_manning10")]
    [InlineData("fournier-1983", "quartz_brine", "m_fournier83")]
    [InlineData("akinfiev-diamond-2009", "quartz_brine", "m_akinfiev_diamond09")]
    public void ComparisonModels_CheckValues_Match(string model, string table, string column) =>
        Assert.All(Repository.CheckValues(table), row =>
            Close.Relative(
                row[column],
                ModelCatalog
                    .Create(model)
                    .Predict(
                        Conditions.Of(
                            ("T", row["T_K"]),
                            ("P", row["P_bar"]),
                            ("x_NaCl", row.Text.ContainsKey("x_NaCl") ? row["x_NaCl"] : 0)
                        )
                    )
            )
        );

    [Fact]
    public void Dew_MonomerAndDimer_MatchTheCheckValues() =>
        Assert.All(Repository.CheckValues("quartz_pure_water").Where(row => row.Has("m_dew_dimer")), row =>
            Close.Relative(
                row["m_dew_monomer"] + 2 * row["m_dew_dimer"],
                ModelCatalog.Create("dew-2014").Predict(Conditions.Of(("T", row["T_K"]), ("P", row["P_bar"])))
            )
        );

    private static FitResult Fit(string model, IEnumerable<Observation> rows, string[]? free = null) =>
        Fitter.Fit(new(model, ModelCatalog.Create(model), [.. rows]) { Free = free });
}

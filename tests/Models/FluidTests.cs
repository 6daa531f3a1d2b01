using Fitting.Derivatives;
using Fitting.Models;
using Fitting.Models.Fluids;
using static Fitting.Tests.Support.Repository;

namespace Fitting.Tests.Models;

public class FluidTests
{
    [Fact]
    public void Iapws95_HelmholtzEnergy_MatchesTheRelease()
    {
        double delta = 838.025 / 322,
            tau = 647.096 / 500;
        double[] Unscaled(Helmholtz h) =>
            [h.F, h.D / delta, h.DD / (delta * delta), h.T / tau, h.TT / (tau * tau), h.DT / (delta * tau)];

        Assert.All(
            Unscaled(Iapws95.Ideal(500, 0.838025))
                .Zip([2.04797733, 0.384236747, -0.147637878, 9.04611106, -1.93249185, 0]),
            pair => Close.Relative(pair.Second, pair.First, 1e-8)
        );
        Assert.All(
            Unscaled(Iapws95.Residual(500, 0.838025))
                .Zip([-3.42693206, -0.364366650, 0.856063701, -5.81403435, -2.23440737, -1.12176915]),
            pair => Close.Relative(pair.Second, pair.First, 1e-8)
        );
    }

    [Fact]
    public void Iapws95_SinglePhase_MatchesTheRelease() => Assert.All(CheckValues("iapws95_single_phase"), row =>
        {
            WaterState state = Iapws95.State(row["T_K"], row["rho_kg_m3"] / 1000);
            Close.Relative(row["P_MPa"] * 10, state.Pressure, 1e-8);
            Close.Relative(row["cv_kJ_kgK"], state.Cv, 1e-8);
            Close.Relative(row["w_m_s"], state.SoundSpeed, 1e-8);
            Close.Relative(row["s_kJ_kgK"], state.Entropy, 1e-8);
            Close.Relative(row["rho_kg_m3"] / 1000, Iapws95.Density(row["T_K"], state.Pressure), 1e-9);
        });

    [Fact]
    public void Iapws95_Saturation_MatchesTheRelease() => Assert.All(CheckValues("iapws95_saturation"), row =>
        {
            SaturationState boiling = WaterSaturation.At(row["T_K"]);
            Close.Relative(row["P_MPa"] * 10, boiling.Pressure, 1e-8);
            foreach (var (phase, density) in new[] { ("liq", boiling.LiquidDensity), ("vap", boiling.VapourDensity) })
            {
                Close.Relative(row[$"rho_{phase}_kg_m3"] / 1000, density, 1e-8);
                Close.Relative(row[$"h_{phase}_kJ_kg"], Iapws95.State(row["T_K"], density).Enthalpy, 1e-8);
                Close.Relative(row[$"s_{phase}_kJ_kgK"], Iapws95.State(row["T_K"], density).Entropy, 1e-8);
            }
        });

    [Fact]
    public void Iapws95_BesideTheBoilingCurve_TakesTheStablePhase() => Seeded.Repeat(300, random =>
        {
            double t = 647.096 - 373.9 * Math.Pow(random.Between(0.03, 1), 3);
            SaturationState boiling = WaterSaturation.At(t);

            Close.Absolute(
                Iapws95.State(t, boiling.VapourDensity).Gibbs,
                Iapws95.State(t, boiling.LiquidDensity).Gibbs,
                1e-7
            );
            Close.Relative(boiling.LiquidDensity, Iapws95.Density(t, boiling.Pressure));
            Close.Relative(boiling.VapourDensity, Iapws95.Density(t, boiling.Pressure * (1 - 1e-10)), 1e-5);
        });

    [Fact]
    public void Iapws95_AnyState_InvertsItsPressure() => Seeded.Repeat(2000, random =>
        {
            double t = random.Between(274, 1700),
                p = Math.Pow(10, random.Between(0, t < 400 ? 3.8 : 4.5));

            Close.Relative(p, Iapws95.State(t, Iapws95.Density(t, p)).Pressure, 1e-7);
        });

    [Fact]
    public void WaterDensity_FourEquations_MatchTheCheckValues() => Assert.All(CheckValues("water_density"), row =>
        {
            var (t, p) = (row["T_K"], row["P_bar"]);
            Close.Relative(row["rho_iapws95_g_cm3"], Iapws95.Density(t, p));
            Close.Relative(
                row["rho_cork91_g_cm3"],
                Physical.WaterMass / Cork.Water(t, p, CorkVersion.HollandPowell1991).Volume
            );
            Close.Relative(
                row["rho_cork98_g_cm3"],
                Physical.WaterMass / Cork.Water(t, p, CorkVersion.HollandPowell1998).Volume
            );
            if (row.Has("rho_zd05_g_cm3"))
            {
                Close.Relative(row["rho_zd05_g_cm3"], ZhangDuan.MolarMass / ZhangDuan.Volume(t, p));
            }
        });

    [Fact]
    public void Cork_BothFluidsAndVersions_MatchTheCheckValues() => Assert.All(CheckValues("cork"), row =>
        {
            CorkVersion version =
                row["version"] == 1991 ? CorkVersion.HollandPowell1991 : CorkVersion.HollandPowell1998;
            CorkState state =
                row.Text["species"] == "H2O"
                    ? Cork.Water(row["T_K"], row["P_bar"], version)
                    : Cork.CarbonDioxide(row["T_K"], row["P_bar"], version);
            Close.Relative(row["V_cm3_mol"], state.Volume);
            Close.Relative(row["ln_fugacity_bar"], state.LogFugacity);
        });

    [Fact]
    public void DewWater_DensityAndDielectricConstant_MatchTheSpreadsheet() =>
        Assert.All(CheckValues("zd05_dew"), row =>
        {
            double density = ZhangDuan.MolarMass / ZhangDuan.Volume(row["T_K"], row["P_bar"], 83.144);
            Close.Relative(row["rho_g_cm3"], density, 2e-6);
            Close.Relative(row["dielectric_constant"], Dielectric.Constant(row["T_K"], density), 2e-6);
        });

    [Fact]
    public void BrineVolume_Driesner_MatchesTheCheckValues() => Assert.All(CheckValues("driesner_volume"), row =>
        {
            Close.Relative(
                row["t_star_C"],
                BrineVolume.ScaledCelsius<Real>(row["t_C"], row["P_bar"], row["x_NaCl"]).Value
            );
            Close.Relative(row["V_cm3_mol"], BrineVolume.At(row["t_C"] + 273.15, row["P_bar"], row["x_NaCl"]).Molar);
        });

    [Fact]
    public void BrinePhases_Boundaries_MatchTheCheckValues()
    {
        Assert.All(CheckValues("driesner_phase"), row =>
        {
            var (t, p) = (row["t_C"], row["P_bar"]);
            Close.Relative(row["P_crit_bar"], BrinePhases.CriticalPressure(t));
            Close.Relative(row["x_crit"], BrinePhases.CriticalComposition(t));
            Close.Relative(row["x_liquid"], BrinePhases.Liquid(t, p));
            Close.Relative(row["x_vapour"], BrinePhases.Vapour(t, p));
            if (row.Has("P_VLH_bar"))
            {
                Close.Relative(row["P_VLH_bar"], BrinePhases.ThreePhasePressure(t));
                Close.Relative(row["x_halite_liquidus"], BrinePhases.HaliteLiquidus(t, p));
            }
        });
        Close.Relative(9.746070e-9, BrinePhases.Vapour(400, 50));
        Close.Relative(2.505982e-7, BrinePhases.Vapour(600, 50));
        Close.Relative(0.5365587, BrinePhases.Liquid(1000, 1057.796));
        Close.Relative(7.658204e-3, BrinePhases.Vapour(1000, 1057.796));
    }

    [Fact]
    public void CarbonicVolume_Gernert_MatchesTheCheckValues()
    {
        Assert.All(CheckValues("h2o_co2_volume"), row =>
            Close.Relative(row["V_helmholtz_cm3_mol"], CarbonicVolume.At(row["T_K"], row["P_bar"], row["x_CO2"]).Molar)
        );
        Close.Relative(20.806696, CarbonicVolume.At(293.15, 10, 0.1742127426126829).Molar);
    }

    [Fact]
    public void PartialMolarVolume_OfWater_IsTheSlopeOfTheTotalVolume() => Seeded.Repeat(30, random =>
        {
            double t = random.Between(400, 900),
                p = random.Between(2, 5),
                salt = random.Between(0, 0.2),
                gas = random.Between(0, 0.3);
            MixtureVolume With(double water) =>
                FluidVolume.At(Literature.At(t, p, ("x_NaCl", salt / (1 + water)), ("x_CO2", gas / (1 + water))));

            Close.Relative((1.0001 * With(1e-4).Molar - 0.9999 * With(-1e-4).Molar) / 2e-4, With(0).PartialOfWater);
        });

    [Fact]
    public void WaterActivity_Aranovich_MatchesTheCheckValues() => Assert.All(CheckValues("aranovich_2010"), row =>
        {
            Close.Relative(
                row["a_H2O"],
                Aranovich2010.WaterActivity(row["T_K"], row["P_bar"], row["x_CO2"], row["x_NaCl"], limited: false)
            );
            Close.Relative(
                row["a_H2O_alpha_limited"],
                Aranovich2010.WaterActivity(row["T_K"], row["P_bar"], row["x_CO2"], row["x_NaCl"])
            );
        });
}

using Fitting.Derivatives;
using Fitting.Models;
using Fitting.Models.Minerals;
using static Fitting.Tests.Support.Repository;

namespace Fitting.Tests.Models;

public class MineralTests
{
    [Fact]
    public void SilicaPhases_GibbsEnergyEntropyAndVolume_MatchTheCheckValues() =>
        Assert.All(CheckValues("silica_phases"), row =>
        {
            Func<Jet<Real>, Jet<Real>, Jet<Real>> gibbs = row.Text["phase"] switch
            {
                "berman_alpha" => BermanQuartz.Alpha,
                "berman_beta" => BermanQuartz.Beta,
                "hp98_quartz" => HollandPowellSilica.Quartz,
                _ => HollandPowellSilica.Liquid,
            };
            Close.Absolute(row["G_J_mol"], gibbs(row["T_K"], row["P_bar"]).Value, 0.006);
            Close.Relative(row["S_J_molK"], -gibbs(Scalar.Varying<Real>(row["T_K"]), row["P_bar"]).D1.Value, 1e-4);
            Close.Relative(row["V_J_bar"], gibbs(row["T_K"], Scalar.Varying<Real>(row["P_bar"])).D1.Value, 1e-4);
        });

    [Fact]
    public void DryMelting_Jackson_MatchesTheCheckValues() =>
        Assert.All(CheckValues("quartz_melting"), row =>
            Close.Relative(row["T_melt_K"], MeltingEnergy.Jackson.Energy<Real>(0, row["P_bar"]).Value / 5.53)
        );

    [Fact]
    public void AqueousSpecies_HollandPowell_MatchTheCheckValues() =>
        Assert.All(CheckValues("hp98_aqueous").Where(row => row.Text["species"] != "NaCl"), row =>
        {
            AqueousSpecies species = row.Text["species"] switch
            {
                "SiO2" => AqueousSpecies.Silica,
                "Na+" => AqueousSpecies.Sodium,
                _ => AqueousSpecies.Chloride,
            };
            Close.Absolute(row["G_J_mol"], species.Gibbs(row["T_K"], row["P_bar"], row["rho_water_g_cm3"]), 0.01);
        });

    [Fact]
    public void QuartzSolubility_HollandPowell_MatchesTheCheckValues() =>
        Assert.All(CheckValues("quartz_pure_water"), row =>
        {
            double gap =
                AqueousSpecies.Silica.Gibbs(row["T_K"], row["P_bar"], row["rho_g_cm3"])
                - HollandPowellSilica.Quartz<Real>(row["T_K"], row["P_bar"]).Value;
            Close.Relative(row["m_hp98"], Math.Exp(-gap / (Physical.R * row["T_K"])));
        });
}

using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Datasets.Reading;
using static Fitting.Tests.Support.Tables;

namespace Fitting.Tests.Datasets;

/// <summary>No row becomes quartz in pure water by default.</summary>
public class FluidAndSolidTests
{
    private const string Header = "T (C),P (kbar),m_SiO2 (mol/kg)";

    // Molar masses are summed here from the atomic weights.
    [Theory]
    [InlineData("Na2SO4 (wt%)", "5", "Na2SO4", 1000 / 19.0 / (2 * 22.98977 + 32.065 + 4 * 15.9994))]
    [InlineData("Ca(NO3)2 (g/kg H2O)", "50", "Ca(NO3)2", 50 / (40.078 + 2 * (14.0067 + 3 * 15.9994)))]
    [InlineData("(NH4)2SO4 (m)", "1", "(NH4)2SO4", 1)]
    [InlineData("NaF (mmol/kg)", "20", "NaF", 0.02)]
    [InlineData("X(Ar)", "0.2", "Ar", WaterMoles / 4)]
    [InlineData("x_Glycerol", "0.2", "Glycerol", WaterMoles / 4)]
    [InlineData("Sodium chloride (g/100 g H2O)", "5.8443", "NaCl", 1)]
    [InlineData("NaCl (mol/kg solution)", "1", "NaCl", 1000 / (1000 - 58.443))]
    [InlineData("H2O (mg),NaCl (mg)", "20,1.16886", "NaCl", 1)]
    [InlineData("Fluid", "NaCl 3 molal", "NaCl", 3)]
    [InlineData("Fluid", "H2O + 20 mol% CO2", "CO2", WaterMoles / 4)]
    [InlineData("Fluid,X_H2O", "H2O-CO2,0.8", "CO2", WaterMoles / 4)]
    [InlineData("Salt,m", "KCl,2", "KCl", 2)]
    [InlineData("Series", "2 molal sodium chloride", "NaCl", 2)]
    [InlineData("Description", "quartz in 2 m NaCl", "NaCl", 2)]
    [InlineData("Starting materials", "Qtz + 2 m NaCl", "NaCl", 2)]
    public void Solute_HoweverWritten_IsRead(string headers, string cells, string formula, double molality)
    {
        Observation row = Assert.Single(RunWith(headers, cells).Usable());
        var solute = Assert.Single(Solutes.In(row.Conditions));

        Assert.Equal((formula, "quartz"), (solute.Formula, Solubility.SolidOf(row)));
        Close.Relative(Fraction(molality), solute.Fraction);
    }

    [Theory]
    [InlineData("HF (M)|Conc (M)|NaCl (mol/L)", "molar, not molal")]
    [InlineData("KF|Na|CO2|nacl", "no unit")]
    [InlineData("log fO2|aNaCl|NaCl (mg)|NaCl eq. (wt%)|Na2CO3·10H2O (wt%)", "may mean that the fluid holds")]
    [InlineData("log aH2O|P_H2O (kbar)|a_w|Xw", "not pure water")]
    [InlineData(
        "Salinity|Ionic strength|I (m)|Salt (wt%)|X_gas|Glycerol (wt%)|na2so4 (m)|S (‰)|Albite (mg)",
        "without naming its formula"
    )]
    public void Column_ThatMayBeASolute_IsRefusedUnlessEmptyOrIgnored(string headers, string cause) =>
        Assert.All(headers.Split('|'), header =>
        {
            string message = Refusal(() => RunWith(header, "0.3"));
            Says($"'{header}'", message);
            Says(cause, message);
            Assert.Single(RunWith(header, "0").Usable());
            Assert.Single(RunWith(header, "0.3", new() { Ignore = [header] }).Usable());
        });

    [Theory]
    [InlineData("Fluid", "H2O-CO2|brine|seawater|1M KCl|D2O")]
    [InlineData("Type", "NaCl|KCl solution|SiO2-H2O-NaCl|brine")]
    [InlineData("Charge", "Qtz + H2O + NaCl|Qz + H2O + halite")]
    [InlineData("Notes", "3 m NaCl|seawater|run in 2 m KCl|halite-saturated")]
    [InlineData("Run", "2 m NaCl")]
    [InlineData("pH", "11|2")]
    [InlineData("Water activity", "0.7")]
    [InlineData("a_CO2", "0.5")]
    [InlineData("H2O (wt%)", "80")]
    [InlineData("x_NaCl,X_H2O", "0.1,0.6")]
    [InlineData("x_CO2,Salinity", "0.1,5")]
    [InlineData("x_NaCl,NaCl (wt%)", "0.100,5")]
    [InlineData("T (K)", "773")]
    public void Row_WhoseFluidIsInDoubt_IsLeftOutAloud(string headers, string alternatives) =>
        Assert.All(alternatives.Split('|'), cells =>
        {
            ReadResult table = RunWith(headers, cells);
            Assert.Empty(table.Usable());
            Notices("line 2: left out", table);
        });

    [Theory]
    [InlineData($"Quartz in H2O-NaCl // {Header} // 700,10,0.5 // 800,10,0.9", "")]
    [InlineData($"Quartz in sodium chloride solutions // {Header} // 700,10,0.5 // 800,10,0.9", "")]
    [InlineData($"{Header} // 700,10,0.5 // 800,10,0.9 // All runs in 1 m KCl solution.", "")]
    [InlineData($"{Header} // 700,10,0.5 // 800,10,0.9* // * run in 2 m NaCl", "1")]
    [InlineData($"{Header} // X(CO2) = 0 // 700,10,0.5 // X(CO2) = 0.3 // 800,10,0.9", "1")]
    [InlineData($"{Header} // Seawater // 700,10,0.5 // Pure water // 800,10,0.9", "2")]
    [InlineData($"Series,{Header} // 2 m NaCl,700,10,0.5 // ,800,10,0.9", "1")]
    [InlineData(
        $"Quartz in water; NaCl furnace assemblies // {Header} // 700,10,0.5 // 800,10,0.9 // Diluted in 0.1 M HCl.",
        "1 2"
    )]
    [InlineData($"Quartz in H2O-NaCl // {Header},x_NaCl // 700,10,0.5,0 // 800,10,0.9,0.1", "1 2")]
    public void TextAroundTheRows_ThatNamesASolute_StopsThoseItIsAbout(string text, string usableRuns) =>
        Assert.Equal(usableRuns, string.Join(' ', Read(text).Usable().Select(row => row.Run)));

    [Theory]
    [InlineData("solid", "Qtz|β-quartz|Arkansas quartz|quartz + fluid", "quartz")]
    [InlineData("Solid phase", "am. silica|fused quartz|SiO2(am)", "amorphous silica")]
    [InlineData("Material", "glass", "amorphous silica")]
    [InlineData("Products", "coesite + quench glass", "coesite")]
    [InlineData("Products", "qtz + amorphous silica|fluid only", "quartz")]
    [InlineData("Form", "amorphous", "amorphous silica")]
    [InlineData("Run products", "Crs", "cristobalite")]
    [InlineData("Container", "silica glass", "quartz")]
    [InlineData("Sample", "cristobalite", "cristobalite")]
    [InlineData("Notes", "amorphous silica", "amorphous silica")]
    [InlineData("Notes", "quench amorphous silica|glass", "quartz")]
    [InlineData("Mineral", "Albite", "albite")]
    [InlineData("solid", "qtz + albite", "qtz + albite")]
    [InlineData("solid", "no quartz", "no quartz")]
    public void Solid_HoweverNamed_IsKept(string header, string cells, string solid) =>
        Assert.All(cells.Split('|'), cell => Assert.Equal(solid, Solubility.SolidOf(RunWith(header, cell).Rows[0])));

    [Theory]
    [InlineData($"Solubility of amorphous silica // {Header} // 700,10,0.5")]
    [InlineData($"{Header} // 700,10,0.5a // a Starting material was silica glass")]
    [InlineData("T (C),P (kbar),Amorphous silica (mol/kg) // 700,10,0.5")]
    public void Solid_InATitleFootnoteOrHeader_IsKept(string text) =>
        Assert.Equal("amorphous silica", Read(text).Rows[0].Solid);

    [Theory]
    [InlineData($"{Header},Al (ppm),Na (ppm) // 700,10,0.5,0.1,<0.5")]
    [InlineData($"{Header},Fluid,Buffer // 700,10,0.5,Milli-Q,NNO")]
    [InlineData($"Run,{Header} // CO2,700,10,0.5")]
    [InlineData($"Silica in H2O below the coesite transition // {Header} // 700,10,0.5")]
    [InlineData($"Quartz in water, for comparison with the NaCl runs // {Header} // 700,10,0.5")]
    [InlineData($"{Header} // 700,10,0.5 // Samples were collected in 0.1 M NaOH.")]
    [InlineData($"{Header} // 700,10,0.5 // Runs in NaCl solutions are listed in Table 2.")]
    [InlineData($"{Header} // 700,10,0.5 // Amorphous silica is more soluble.")]
    public void PassingMention_LeavesQuartzInWater(string text)
    {
        Observation row = Assert.Single(Read(text).Usable());

        Assert.Equal("quartz", Solubility.SolidOf(row));
        Assert.Empty(Solutes.In(row.Conditions));
    }

    [Fact]
    public void Element_InMoreThanTraces_IsASolute() =>
        Assert.NotEmpty(Solutes.In(RunWith("Na (ppm)", "500").Rows[0].Conditions));

    [Fact]
    public void Solubility_BelowAHeaderForTheCharge_IsRefused() =>
        Says("what was loaded", Refusal(() => Read(",,Starting solution // T (C),P (kbar),SiO2 (ppm) // 700,10,100")));

    [Fact]
    public void Curve_BesideChemistry_IsNotHeldUpByIt()
    {
        ReadResult table = Read("x,y,Solution,NaCl (M),Al2O3 (wt%),x_B // 1,2,3 m NaCl,1,4,7", OfCurve);

        Assert.Single(table.Usable());
        Assert.Empty(table.Notices);
    }

    [Fact]
    public void Solute_ThatAFormulaTakesAsWritten_StillEntersTheConversion()
    {
        var options = new ReadOptions { Observables = ["x_SiO2"], Conditions = ["m_NaCl"] };
        Observation row = Read("m_NaCl,m_SiO2 // 2,1", options).Rows[0];

        Assert.Equal(Conditions.Of(("m_NaCl", 2)), row.Conditions);
        Close.Relative(1 / (3 + WaterMoles), row.Value);
    }
}

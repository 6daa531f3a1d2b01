using Fitting.Data;
using Fitting.Datasets.Reading;
using static Fitting.Tests.Support.Tables;

namespace Fitting.Tests.Datasets;

public class ErrorColumnTests
{
    [Theory]
    [InlineData(
        "±|Unc.|s.d.|Std. error|SE|1s|STDEV.S|u(m_SiO2)|m_SiO2_err|SiO2 error|σ(m)|SD (n=3)|error (1σ; mol/kg)",
        0.02
    )]
    [InlineData("2σ|±2Σ|2 s.d.|2SE|±2 sigma|two sigma|Uncertainty (2σ)|U (k = 2)", 0.01)]
    [InlineData("Error (%)|% error|RSD (%)|CV (%)", 0.0001)]
    [InlineData("rel. error", 0.01)]
    [InlineData("2σ (%)", 0.00005)]
    [InlineData("error (mmol/kg)", 0.00002)]
    public void Header_AfterTheSolubility_GivesItsSigma(string headers, double sigma) =>
        Assert.All(headers.Split('|'), header => Close.Relative(sigma, RunWith(header, "0.02").Rows[0].Sigma));

    [Theory]
    [InlineData("σ(T)|T err|Terr|T_sd|± (°C)|sigma_T", "T", 2)]
    [InlineData("error in P (MPa)", "P", 20)]
    [InlineData("2σ P", "P", 1000)]
    [InlineData("P error (%)", "P", 200)]
    public void Header_ThatNamesACondition_GivesItsSigma(string headers, string name, double sigma) =>
        Assert.All(headers.Split('|'), header =>
        {
            Observation row = RunWith(header, "2").Rows[0];
            Assert.Null(row.Sigma);
            Close.Relative(sigma, row.ConditionSigmas![name]);
        });

    [Theory]
    [InlineData("m_SiO2", "1.23(4)e-2", 0.0123, 0.0004)]
    [InlineData("m_SiO2", "(1.23 ± 0.04)×10⁻²", 0.0123, 0.0004)]
    [InlineData("m_SiO2", "0.69 (±0.04)", 0.69, 0.04)]
    [InlineData("m_SiO2", "12.3(1.2)", 12.3, 1.2)]
    [InlineData("m_SiO2", "\"0,69(4)\"", 0.69, 0.04)]
    [InlineData("SiO2 (mmol/kg)", "690(40)", 0.69, 0.04)]
    [InlineData("m_SiO2 ± 2σ", "0.69 ± 0.04", 0.69, 0.02)]
    [InlineData("m_SiO2 (±5%)", "0.69", 0.69, 0.0345)]
    [InlineData("m_SiO2,,", "0.69,±,0.04", 0.69, 0.04)]
    [InlineData("m_SiO2,n,sd", "0.69,3,0.04", 0.69, 0.04)]
    [InlineData("10^3 m_SiO2,±", "690,40", 0.69, 0.04)]
    [InlineData("-log m_SiO2,±", "1,0.01", 0.1, 0.002302585)]
    [InlineData("log m_SiO2,RSD (%)", "-1,5", 0.1, 0.005)]
    public void Error_InOrBesideItsCell_ConvertsWithIt(string headers, string cells, double value, double sigma)
    {
        Observation row = Read($"T (C),P (kbar),{headers} // 700,10,{cells}").Rows[0];

        Close.Relative(value, row.Value);
        Close.Relative(sigma, row.Sigma);
    }

    [Fact]
    public void Error_OfASaltByMass_BecomesOneOfItsMoleFraction()
    {
        static double X(double share) => Fraction(Molality(share, 58.443));

        Observation row = RunWith("NaCl (wt%),±", "10,0.5").Rows[0];

        Close.Relative(0.005 * (X(0.1001) - X(0.0999)) / 0.0002, row.ConditionSigmas!["x_NaCl"]);
    }

    [Fact]
    public void Bound_UnderANegativeLogarithm_TurnsRound() =>
        Assert.Equal(ObservationKind.UpperBound, Read("T (C),P (kbar),-log m_SiO2 // 700,10,>1").Rows[0].Kind);

    [Theory]
    [InlineData("x,y,xerr,yerr // 1,2,0.1,0.2", 0.1, 0.2)]
    [InlineData("x,sigma,y // 1,0.1,2", 0.1, null)]
    [InlineData("y,x,sigma // 2,1,0.2", null, 0.2)]
    [InlineData("x,y,y_sd,z,z_sd // 1,2,0.2,5,1", null, 0.2)]
    [InlineData("x,y,sd,z,sd // 1,2,0.2,5,1", null, 0.2)]
    [InlineData("x,y,error code,Stress σ (MPa) // 1,2,0,30", null, null)]
    public void Curve_EachError_FindsItsOwner(string text, double? ofX, double? ofY)
    {
        Observation row = Read(text, OfCurve).Rows[0];

        Assert.Equal((ofX, ofY), (row.ConditionSigmas?.Find("x"), row.Sigma));
    }

    [Theory]
    [InlineData("95% CI|variance", "no standard deviation follows")]
    [InlineData("RSD", "fraction or in per cent")]
    [InlineData("±2", "count of standard deviations")]
    [InlineData("err+|+", "one side")]
    [InlineData("dm|Δm_SiO2|dT", "difference")]
    [InlineData("upper error|error (ppm)", "neither another column nor a unit")]
    [InlineData("sigma_x_SiO2", "no unit that suits")]
    public void Header_WithTwoMeanings_IsRefused(string headers, string cause) =>
        Assert.All(headers.Split('|'), header => Says(cause, Refusal(() => RunWith(header, "0.02"))));

    [Fact]
    public void Error_AfterABystander_IsRefusedUnlessTheMeasurementHasItsOwn()
    {
        Says("follows 'density'", Refusal(() => RunWith("density,±", "0.9,0.02")));
        Assert.Equal(0.03, RunWith("±,density,±", "0.03,0.9,0.02").Rows[0].Sigma);
    }

    [Fact]
    public void Errors_TwoForOneValue_MustAgree()
    {
        Assert.Equal(0.01, RunWith("1σ,2σ", "0.01,0.02").Rows[0].Sigma);
        Says("different errors", Refusal(() => RunWith("SD,SE", "0.03,0.01")));
    }

    [Theory]
    [InlineData("m_SiO2,± // 700,10,0.69,0.02 // Uncertainties are two standard deviations.", 0.01)]
    [InlineData("m_SiO2,1σ // 700,10,0.69,0.02 // Errors are 2σ.", 0.02)]
    [InlineData("m_SiO2,sigma // 700,10,0.69,0.02 // Uncertainty in temperature is ±5 °C (2σ).", 0.02)]
    [InlineData("m_SiO2,sigma // 700,10,0.69,0.02 // Errors are 1σ. Runs that differ by 2σ were repeated.", 0.02)]
    [InlineData("m_SiO2 // 700,10,0.69(2) // Numbers in parentheses are 2σ errors in the last digit", 0.01)]
    [InlineData("m_SiO2 // 700,10,0.69(2) // Numbers in parentheses are the number of replicates", null)]
    public void Footnote_OnErrors_IsHeeded(string rest, double? sigma) =>
        Assert.Equal(sigma, Read("T (C),P (kbar)," + rest).Rows[0].Sigma);

    [Theory]
    [InlineData("Errors are 95% confidence limits")]
    [InlineData("Errors are in percent")]
    public void Footnote_ThatMakesErrorsSomethingElse_IsRefusedUntilIgnored(string footnote)
    {
        string text = $"T (C),P (kbar),m_SiO2,± // 700,10,0.69,0.02 // {footnote}";

        Says("--ignore \"line 3\"", Refusal(() => Read(text)));
        Assert.Equal(0.02, Read(text, new ReadOptions { Ignore = ["line 3"] }).Rows[0].Sigma);
    }

    [Theory]
    [InlineData("2.5 ± 0.2 × 10-3", 0.0025, 0.0002)]
    [InlineData("2.5 ± 0.2 × 10⁻³", 0.0025, 0.0002)]
    [InlineData("4.51±0.03E-03", 0.00451, 0.00003)]
    [InlineData("1.23 ± 4e-2", 1.23, 0.04)]
    [InlineData("0.0025 ± 0.2e-3", 0.0025, 0.0002)]
    [InlineData("17.4 ± 5e-1", 17.4, 0.5)]
    [InlineData("12.5 (± 1.2e-3)", 12.5, 0.0012)]
    [InlineData("2.5e-3 ± 0.2e-3", 0.0025, 0.0002)]
    public void PowerOfTen_AfterTheError_BelongsToWhatItWasWrittenFor(string cell, double value, double sigma)
    {
        Observation row = Read($"x,y // 1,{cell}", OfCurve).Rows[0];

        Close.Relative(value, row.Value);
        Close.Relative(sigma, row.Sigma!.Value);
    }

    [Theory]
    [InlineData("12.5 ± 1.2 × 10-3")]
    [InlineData("25 ± 2e-3")]
    [InlineData("2.51 ± 0.2e-3")]
    public void PowerOfTen_ThatMayBelongToBothOrToTheError_IsRefused(string cell) =>
        Says("ambiguous", Refusal(() => Read($"x,y // 1,{cell}", OfCurve)));

    [Fact]
    public void TwoErrors_AfterACount_AreBothOfTheMeasuredValue() =>
        Says("give different errors", Refusal(() => RunWith("n,SD,SE", "4,0.04,0.02")));
}

using Fitting.Reports.Documents;
using Fitting.Reports.Supplements;
using Fitting.Reports.Typesetting;

namespace Fitting.Tests.Reports;

public class TypographyTests
{
    private static readonly Glossary Names = new(
        ["gPP", "A1", "a", "b", "K", "rate", "k[1e5]"],
        new Dictionary<string, string> { ["gPP"] = "g_PP" },
        new Dictionary<string, string>
        {
            ["morey-hesselgesser-1951"] = "Morey & Hesselgesser (1951)",
            ["12e3"] = "12e3",
        }
    );

    [Theory]
    [InlineData("1.1114(34)e5", "1.1114(34) × 10^{5}")]
    [InlineData("goes to 2.47E+11 %.", "goes to 2.47 × 10^{11} %.")]
    [InlineData("p < 1e-6", "/p/ < 10^{−6}")]
    [InlineData("from -2.5e-05 to -3", "from −2.5 × 10^{−5} to −3")]
    [InlineData("600-1000 °C", "600–1000 °C")]
    [InlineData("m_SiO2 (mol/kg)", "/m/_{SiO₂} (mol kg^{−1})")]
    [InlineData("J K/(mol bar²)", "J K mol^{−1} bar^{−2}")]
    [InlineData("1/K⁴", "K^{−4}")]
    [InlineData("cm³/mol", "cm^{3} mol^{−1}")]
    [InlineData("in H2O-CO2 and SiO₂", "in H_{2}O–CO_{2} and SiO_{2}")]
    [InlineData("T (K)", "/T/ (K)")]
    [InlineData("gPP and A1", "/g/_{/PP/} and /A/_{1}")]
    [InlineData("a row cannot determine a, b or rate", "a row cannot determine /a/, /b/ or rate")]
    [InlineData("K is 5 K", "/K/ is 5 K")]
    [InlineData("k[1e5]", "/k/[1e5]")]
    [InlineData("Without morey-hesselgesser-1951.", "Without Morey & Hesselgesser (1951).")]
    [InlineData("(see morey-hesselgesser-1951)", "(see Morey & Hesselgesser 1951)")]
    public void Label_IsSetAsAJournalWould(string text, string styled) =>
        Assert.Equal(styled, AsRead.Styles(Names.Label(text)));

    [Theory]
    [InlineData("at run A1, run 1e5 and run 12-3")]
    [InlineData("models/gPP_2-1e5.py")]
    [InlineData("data/m_SiO2.csv")]
    [InlineData("doi:10.1111/j.1468-8123.2007.00199.x")]
    [InlineData("on 2024-03-05 in lab-A1")]
    [InlineData("\"m_SiO2\": 1e-3x")]
    [InlineData("12e3")]
    public void Label_NamesOfRunsFilesAndKeys_StayAsTheyAre(string text) =>
        Assert.Equal(text, AsRead.Styles(Names.Label(text)));

    [Theory]
    [InlineData("Run", "A1")]
    [InlineData("Run", "1e5")]
    [InlineData("Study", "A1")]
    [InlineData("Fit", "gPP")]
    [InlineData("Reason", "capsule 12E3, of batch b, leaked at 5-10 h")]
    public void Cell_ThatAUserWrote_IsNoSymbolAndNoNumber(string header, string text)
    {
        var table = new Table("", "", [header], [new([text])]) { Glossary = Names };

        Assert.Equal(text, AsRead.Styles(table.Content(table.Rows[0], 0)));
    }

    [Fact]
    public void State_HasTheTemperatureFirst_AndNoSoluteThatIsAbsent()
    {
        var given = Fitting.Data.Conditions.Of(("x_NaCl", 0), ("P", 2000), ("T", 773.15));

        Assert.Equal("500 °C, 2 kbar", Fitting.Reports.Pages.FitTables.State(given));
        Assert.Equal("160 °C, sat", Fitting.Reports.Pages.FitTables.State(new([new("T", 433.15)], isSaturated: true)));
    }

    [Theory]
    [InlineData("Evans K. (2007) Quartz. Geofluids 7, 451-467.", "Evans (2007)")]
    [InlineData("Hunt J. D. & Manning C. E. (2012) A model.", "Hunt & Manning (2012)")]
    [InlineData("Van Lier J. A., De Bruyn P. L. & Overbeek J. T. G. (1960) The solubility.", "Van Lier et al. (1960)")]
    [InlineData("Sverjensky D. A. et al. (2014) Water.", "Sverjensky et al. (2014)")]
    [InlineData("Pascal & Anderson (1989); only author and year are known.", "Pascal & Anderson (1989)")]
    [InlineData("Synthetic, A., and Other, B., 2031b. A title.", "Synthetic & Other (2031b)")]
    [InlineData("Our notebook, page 1999", null)]
    public void AuthorYear_IsTakenFromTheCitation(string citation, string? name) =>
        Assert.Equal(name, AuthorYear.Of(citation)?.ToString());
}

using Fitting.Data;
using Fitting.Datasets.Reading;
using Fitting.Results;
using static Fitting.Tests.Support.Tables;

namespace Fitting.Tests.Cli;

/// <summary>The files of SyntheticCases/tables.</summary>
public class TableCaseTests
{
    private static string PathOf(string file) => Repository.PathOf($"tests/SyntheticCases/tables/{file}");

    private static ReadResult Case(string file, ReadOptions? options = null) =>
        TableReader.ReadFile(PathOf(file), options, file);

    private static (FitResult Result, string Said) Fit(string file, string model, string more = "", string entry = "")
    {
        using var workspace = new Workspace();
        File.Copy(PathOf(file), workspace.PathOf(file));
        workspace.Configure(
            $$"""{ "name": "a", "model": {{model}}, "data": [{ "file": "{{file}}"{{entry}} }]{{more}} }"""
        );
        string said = workspace.Run("fit").Succeeded().Error;
        return (workspace.Result("a"), said);
    }

    private static FitResult Evaluate(string file, string model = "manning-1994") =>
        Fit(file, $"\"{model}\"", ", \"free\": []").Result;

    [Theory]
    [InlineData("shifted-run-no.txt", 700, 10_000, 0.69)]
    [InlineData("shifted-blank.txt", 700, 10_000, 0.69)]
    [InlineData("footnote-in-header.csv", 1000, 15_000, 0.0975)]
    [InlineData("times-1000.csv", 700, 10_000, 0.0123)]
    [InlineData("minus-log.csv", 500, 5000, 0.151356125)]
    [InlineData("per-100-g.csv", 400, 1000, 1.9 / SilicaMass)]
    [InlineData("per-kg-solution.csv", 700, 10_000, 0.66 / (1 - 0.66 * SilicaMass / 1000))]
    [InlineData("psi.csv", 400, 1034.213594, 1.9 / 0.9981 / SilicaMass)]
    [InlineData("si-and-silica.csv", 400, 1000, 1.9 / 0.9981 / SilicaMass)]
    [InlineData("superscript.xlsx", 700, 10_000, 0.68)]
    public void FirstRow_IsReadAsWritten(string file, double celsius, double bar, double value)
    {
        Observation row = Case(file).Rows[0];

        Close.Relative(celsius + 273.15, row.Conditions["T"]);
        Close.Relative(bar, row.Conditions["P"]);
        Close.Relative(value, row.Value);
    }

    [Fact]
    public void Footnotes_OnCells_AreNoPartOfTheNumber()
    {
        Assert.Equal(0.30, Case("footnote-letter.csv").Rows[1].Value);
        Assert.Equal(10_000, Case("superscript.xlsx").Rows[1].Conditions["P"]);
    }

    [Fact]
    public void PowerOfTen_ItsSense_IsInTheAccount() =>
        Says("1e-3 mole fraction", Case("times-1000.csv").Columns[2].Reason);

    [Fact]
    public void HeaderBehindAHash_GivesNumPysSlope()
    {
        FitResult fit = Fit(
            "hash-header.txt",
            """{ "formula": "y = a + b*x" }""",
            """, "parameters": { "a": 1, "b": 1 }"""
        ).Result;

        Close.Printed("1.970907", fit["b"].Value);
    }

    [Theory]
    [InlineData("hash-header.csv", 2, 4.74, null)]
    [InlineData("r-row-names.txt", 20, 5.09, null)]
    [InlineData("yerr.csv", 2, 4.74, 0.1)]
    public void Curve_SecondRow_IsAsItsProgramWroteIt(string file, double x, double y, double? sigma)
    {
        Observation row = Case(file, OfCurve).Rows[1];

        Assert.Equal((x, y, sigma), (row.Conditions["x"], row.Value, row.Sigma));
    }

    [Theory]
    [InlineData("sigma-after-m.csv", "0.00035")]
    [InlineData("sigma-named.csv", "0.00035")]
    [InlineData("sigma-after-each.csv", "0.0003000")]
    public void Error_OnTwoScales_ReachesSubregularAsAMoleFraction(string file, string sigma)
    {
        RowResult row = Evaluate(file, "subregular").Rows[0];

        Assert.Equal(0.0123, row.Measured);
        Close.Printed(sigma, row.Sigma);
    }

    [Fact]
    public void Error_AfterTheTemperature_IsTheTemperatures()
    {
        Observation row = Case("sigma-after-T.csv").Rows[0];

        Assert.Null(row.Sigma);
        Assert.Equal(Conditions.Of(("T", 5)), row.ConditionSigmas);
    }

    [Theory]
    [InlineData("sigma-of-solute.csv")]
    [InlineData("sigma-in-solute-cell.csv")]
    public void Error_OfASolute_IsKept(string file) =>
        Assert.All(Case(file).Rows, row =>
            Assert.Equal((0.005, Conditions.Of(("x_NaCl", 0.015))), (row.Sigma, row.ConditionSigmas))
        );

    [Theory]
    [InlineData("two-sigma.csv", 0, 0.01)]
    [InlineData("relative-error.csv", 0, 0.69 * 0.02 / 100)]
    [InlineData("parenthesis-error.csv", 0, 0.0003)]
    [InlineData("parenthesis-error.csv", 1, 0.0012)]
    [InlineData("parenthesis-error.csv", 2, 0.0005)]
    public void Error_AsPublished_BecomesOneSigma(string file, int row, double sigma) =>
        Close.Relative(sigma, Case(file).Rows[row].Sigma);

    [Theory]
    [InlineData("carbonate.csv", 1, "Na2CO3", 1)]
    [InlineData("fluid-as-text.csv", 1, "NaOH", 0.5)]
    [InlineData("fluid-as-text.csv", 2, "NaCl", 3)]
    [InlineData("solute-and-amount.csv", 0, "NaCl", 3)]
    [InlineData("solute-and-amount.csv", 1, "KCl", 1)]
    [InlineData("solute-times-100.csv", 0, "NaCl", WaterMoles / 9)]
    [InlineData("gemsfits-mole.csv", 0, "NaCl", 0.5)]
    [InlineData("gemsfits-no-units.csv", 0, "NaCl", 10 / 58.443)]
    [InlineData("gemsfits-species.csv", 0, "NaCl", 10 / 58.443)]
    public void Solute_IsRead(string file, int row, string solute, double molality) =>
        Close.Relative(Fraction(molality), Case(file).Usable().ElementAt(row).Conditions["x_" + solute]);

    [Theory]
    [InlineData("carbonate.csv", "manning-1994", "Na2CO3")]
    [InlineData("fluid-as-text.csv", "manning-1994", "the fluid holds Na")]
    [InlineData("water-activity.csv", "manning-1994", "'aH2O'")]
    [InlineData("water-activity.csv", "density", "'aH2O'")]
    [InlineData("water-fraction.csv", "density", "'X_H2O'")]
    [InlineData("other-solid.csv", "manning-1994", ", not quartz")]
    [InlineData("other-solid.csv", "subregular", ", not quartz")]
    public void QuartzModel_TakesOnlyTheRowOfQuartzInWater(string file, string model, string reason)
    {
        FitResult fit = Evaluate(file, model);

        Assert.Equal("1", Assert.Single(fit.Rows).Run);
        Assert.NotEmpty(fit.LeftOut);
        Assert.All(fit.LeftOut, row => Says(reason, row.Reason));
    }

    [Fact]
    public void Gemsfits_WithQuartzSuppressed_IsNoRowOfQuartz()
    {
        var (used, leftOut) = Screening.Split(
            Fitting.Models.ModelCatalog.Create("manning-1994"),
            Case("gemsfits-suppressed.csv").Rows
        );

        Assert.Empty(used);
        Says("not quartz", Assert.Single(leftOut).Exclusion);
    }

    [Theory]
    [InlineData("side-by-side.csv", "two tables", "'T (K)'")]
    [InlineData("stacked.csv", "two tables", "line 7")]
    [InlineData("molar.csv", "molar, not molal", "'M NaCl'")]
    [InlineData("in-and-out.csv", "what was loaded", "'SiO2 in (wt%)'")]
    public void Refusal_NamesCauseAndPlace(string file, string cause, string place)
    {
        using var workspace = new Workspace();

        workspace.Run("data", "export", "--file", PathOf(file)).Refused(cause, place);
    }

    [Theory]
    [InlineData("scales-disagree.csv", "Q2", "line 2: left out, since 'm_SiO2 (mol/kg)' and 'X_SiO2' disagree")]
    [InlineData("summary-rows.csv", "Q1 Q2", "lines 4-6: left out as a summary")]
    [InlineData("error-cells.xlsx", "d", "line 3: left out, since 'sigma' holds the error #REF!")]
    [InlineData("formula-no-value.xlsx", "", "never calculated")]
    [InlineData("formula-stale-zero.xlsx", "", "never calculated")]
    [InlineData("hidden-row.xlsx", "a b c d", "line 3: hidden")]
    [InlineData("struck-row.xlsx", "a c d", "line 3: struck through")]
    public void DoubtfulRows_AreNamed(string file, string usableRuns, string notice)
    {
        ReadResult table = Case(file);

        Assert.Equal(usableRuns, string.Join(' ', table.Usable().Select(row => row.Run)));
        Notices(notice, table);
    }

    [Fact]
    public void ValuesWrittenOnce_AreCarriedDownWithANotice()
    {
        Assert.Equal(["lab-a", "lab-a", "lab-b", "lab-b"], Case("study-once.csv").Rows.Select(row => row.Study));
        Assert.Equal([973.15, 973.15, 973.15, 1073.15], Case("ditto.tsv").Rows.Select(row => row.Conditions["T"]));
        Notices("carried down", Case("study-once.csv"));
        Notices("carried down", Case("ditto.tsv"));
    }

    [Fact]
    public void Weight_ShownAsAPercentage_IsAFraction() =>
        Assert.All(Case("percent-weight.xlsx").Rows, row => Assert.Equal(0.5, row.Weight));

    [Fact]
    public void Weight_ThatMayBeAMass_IsSpelledOutOnTheTerminal() =>
        Says(
            "'Weight' (it weighs the fit, from 3.2 to 152.31)",
            Fit("weight-in-mg.csv", "\"manning-1994\"", ", \"free\": []").Said
        );

    [Fact]
    public void Pressure_UnderAFormulasOwnName_StaysInItsUnitAndSaysSo()
    {
        ReadResult table = Read("p/kPa,y // 100,2", OfCurve with { Conditions = ["p"] });

        Assert.Equal(100, table.Rows[0].Conditions["p"]);
        Notices("as written, in kPa", table);
    }
}

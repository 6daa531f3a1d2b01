using System.Text.RegularExpressions;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;
using Fitting.Models;
using Fitting.Reports.Documents;
using Fitting.Reports.Supplements;
using Fitting.Results;

namespace Fitting.Tests.Reports;

/// <summary>What a supplement says to the reader of a paper, and what it spares them.</summary>
public class ReadersSupplementTests
{
    private const string Binary = """
        { "name": "sub", "model": "subregular", "free": ["ws0", "wh0"],
          "data": [{ "study": "hunt-manning-2012" }, { "study": "newton-manning-2008", "role": "validation" }] },
        { "name": "again", "model": "subregular", "free": ["ws0"], "data": [{ "study": "hunt-manning-2012" }] },
        { "name": "nrtl", "model": "nrtl", "free": ["b1"], "data": [{ "study": "hunt-manning-2012" }, { "study": "kennedy-1962", "role": "validation" }] }
        """;

    private const string Formula = """
        { "name": "own", "data": [{ "file": "synthetic.csv" }],
          "model": { "formula": ["u_1 = if(x < 3, sqrt(abs(x)), x^(1/2))/2", "y = a + b*u_1^2 + 0*温度"] },
          "parameters": { "a": { "start": 1, "per": "batch" }, "b": 1, "温度": { "fixed": 0 } }, "derived": { "half": "ln(2)/b^2" } }
        """;

    private static Workspace Fitted(string fits, string supplement = "{}")
    {
        var workspace = new Workspace();
        workspace.Write(
            "synthetic.csv",
            "x,y,batch\n1,2.1,$\\x{\n2,3.9,$\\x{\n3,6.2,<b>&\n4,7.8,<b>&\n5,10.3,<b>&\n6,11.6,$\\x{\n"
        );
        workspace.Write("fit-config.json", $$"""{ "supplement": {{supplement}}, "fits": [{{fits}}] }""");
        workspace.Run("fit").Succeeded();
        return workspace;
    }

    private static string Markdown(Workspace workspace, params string[] flags)
    {
        workspace.Run(["report", "--format", "markdown", .. flags]).Succeeded();
        return workspace.Read("out/supplement/supplement.md");
    }

    private static string Limits(params string[] warnings)
    {
        FitResult result = Fitter.Fit(Synthetic.Problem("y = b*x", Synthetic.D, ("b", Synthetic.At(1))));
        Provenance read = result.Provenance with { Inputs = [new("file", "runs.csv", "")] };
        return Limitations.Of(result with { Warnings = warnings, CalibratedRange = [], Provenance = read }, null);
    }

    [Fact]
    public void SeveralFits_ReadAsOneDocument()
    {
        using Workspace workspace = Fitted(Binary);
        string text = Markdown(workspace);
        string references = text[text.IndexOf("## References", StringComparison.Ordinal)..];
        int[] Numbers(string pattern) =>
            [
                .. Regex
                    .Matches(text, pattern)
                    .Select(match =>
                        int.Parse(match.Groups[1].Value, System.Globalization.CultureInfo.InvariantCulture)
                    ),
            ];

        Assert.Single(Regex.Matches(text, "### Subregular"));
        Assert.Single(Regex.Matches(text, @"\| &gt;0\.1687 \|"));
        Assert.Subset(Numbers(@"\\tag\{S(\d+)\}").ToHashSet(), Numbers(@"\(S(\d+)\)").ToHashSet());
        Assert.Subset(Numbers(@"\*\*Table S(\d+)\.").ToHashSet(), Numbers(@"(?<!\*)Table S(\d+)").ToHashSet());
        Assert.DoesNotMatch(
            @"Warning|hunt-manning|x\\?_SiO2|\d[eE][-+−]?\d+ |result\.json|residuals\.csv|[Ee]quation A?\d|-trace",
            text
        );
        Assert.Contains("The fit rests on a substitute: the liquid", text, StringComparison.Ordinal);
        Assert.All(
            ["Jackson I. (1976)", "Berman R. G. (1988)", "Powell R. (1998)", "Mao H. H.", "Gao H.", "Kennedy G. C."],
            work => Assert.Contains(work, references, StringComparison.Ordinal)
        );
        Assert.Contains("the Python module models/sub\\_model.py", text, StringComparison.Ordinal);
        Assert.Equal(
            workspace.Run("export", "out/sub", "--format", "python").Out,
            workspace.Read("out/supplement/models/sub_model.py")
        );
        Assert.DoesNotContain("Wagner", references, StringComparison.Ordinal);
        Assert.Contains(
            "@article{Jackson1976,",
            workspace.Read("out/supplement/references.bib"),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(
        "1 row: water is a vapour here; write P as sat if the boiling liquid is meant.",
        "For 1 row, water is a vapour."
    )]
    [InlineData(
        "3 rows: extrapolated below 15 kbar, the end of the calibration rows.",
        "For 3 rows the model is extrapolated below 15 kbar, the end of the calibration rows."
    )]
    [InlineData(
        "Its errors are too small. Set \"studyEffects\": [\"offset\"] to allow for it.",
        "Its errors are too small."
    )]
    [InlineData(
        "The data cannot determine b: other values fit as well. Fix parameters, or add rows.",
        "The data cannot determine b: other values fit as well."
    )]
    [InlineData(
        "A kind of warning that nobody has thought of yet.",
        "A kind of warning that nobody has thought of yet."
    )]
    [InlineData("runs.csv, line 4: fewer cells than headers.", "")]
    [InlineData("'solfit data fetch' would add rows to this selection, from 9 studies.", "")]
    public void Limits_KeepTheFactAndDropTheAdvice(string warning, string told) => Assert.Equal(told, Limits(warning));

    [Theory]
    [InlineData("not the paper's equation 6.", "not equation 6 of Evans (2007).")]
    [InlineData(
        "unweighted: Table 3 of the paper. Equation 21 is used.",
        "unweighted: Table 3 of Evans (2007). Equation 21 of Evans (2007) is used."
    )]
    [InlineData(
        "Equations 15, 17 and 18 differ from Table S2.",
        "Equations 15, 17 and 18 of Evans (2007) differ from Table S2."
    )]
    [InlineData("as in Table 1 of Deng et al. (2021).", "as in Table 1 of Deng et al. (2021).")]
    public void NumbersOfTheSource_GetItsAuthors(string text, string told) =>
        Assert.Equal(told, new ReaderText(ParameterSets.Load("evans-salt", "consensus").Result!).Attributed(text));

    [SkippableFact]
    public void PureWater_LeavesTheTermsOfMixedFluidsToTheWorkbook_AndCitesItsWater()
    {
        FitProblem problem = new("density", ModelCatalog.Create("density"), Literature.PureWater)
        {
            Free = ["A*", "B*"],
        };
        Document document = new Supplement([Fitter.Fit(problem)], _ => problem.Model).Document;
        Table parameters = document.Blocks.OfType<Table>().First();

        Assert.Equal(34, parameters.Rows.Count);
        Assert.Equal(13, parameters.PageRows.Count());
        Assert.Contains(
            "The other 21 parameters have no effect on these rows",
            parameters.Caption,
            StringComparison.Ordinal
        );
        Assert.Contains(document.Blocks, block => block is Paragraph { IsReference: true, Text: ['W', 'a', 'g', ..] });
    }

    [Fact]
    public void Configuration_SetsWhatAppears_AndMakesNoFitStale()
    {
        using Workspace workspace = Fitted(Binary);
        const string Choices = """
            { "title": "Quartz in H2O *revisited*", "authors": ["A. Synthetic", "B. <Other>"], "fits": ["sub", "again"],
              "tables": { "except": ["deviations", "data"] }, "figures": ["parity", "trace"], "columnWidth": "3.5 in",
              "references": ["Jackson I. (1976) A synthetic replacement. J. Synth. 1, 2-3."] }
            """;
        workspace.Write("fit-config.json", $$"""{ "supplement": {{Choices}}, "fits": [{{Binary}}] }""");
        string text = Markdown(workspace, "--format", "latex");

        Assert.StartsWith(
            "# Quartz in H<sub>2</sub>O \\*revisited\\*\n\nA. Synthetic and B. &lt;Other&gt;\n",
            text,
            StringComparison.Ordinal
        );
        Assert.Equal(["sub", "again"], Regex.Matches(text, "## Fit ‘(.*)’").Select(match => match.Groups[1].Value));
        Assert.Equal(
            ["fit-1-parity", "fit-1-trace", "fit-2-parity", "fit-2-trace"],
            Regex.Matches(text, @"figures/(.*)\.png").Select(match => match.Groups[1].Value)
        );
        Assert.DoesNotMatch(@"Deviations of|\. Data\.|The rows are listed|Melting of silica", text);
        Assert.Contains("A synthetic replacement", text, StringComparison.Ordinal);
        Assert.Contains("[width=252.0bp]", workspace.Read("out/supplement/supplement.tex"), StringComparison.Ordinal);
        Assert.Contains("## Fit ‘nrtl’", Markdown(workspace, "--only", "nrtl"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("""{ "tables": ["paramters"] }""", "parameters")]
    [InlineData("""{ "figures": { "except": "posterior" } }""", "no figure 'posterior'")]
    [InlineData("""{ "fits": ["onw"] }""", "no result 'onw'")]
    [InlineData("""{ "columnWidth": "9 mm" }""", "from 60 to 200 mm")]
    [InlineData("""{ "author": "A" }""", "authors")]
    public void Configuration_Faulty_IsRefusedWithItsPlace(string supplement, string remedy)
    {
        using Workspace workspace = Fitted(Formula);
        workspace.Write("fit-config.json", $$"""{ "supplement": {{supplement}}, "fits": [{{Formula}}] }""");

        workspace.Run("report").Refused("fit-config.json", remedy);
        Assert.False(Directory.Exists(workspace.PathOf("out/supplement")));
    }

    [Fact]
    public void WordAndHtml_HaveNativeEquations_AndLabelsStayText()
    {
        using Workspace workspace = Fitted($"{Formula}, {Binary}", """{ "figures": [] }""");
        workspace.Run("report").Succeeded();
        using var word = WordprocessingDocument.Open(workspace.PathOf("out/supplement/supplement.docx"), false);
        var body = word.MainDocumentPart!.Document!;
        string html = workspace.Read("out/supplement/supplement.html");

        Assert.Empty(
            new OpenXmlValidator(DocumentFormat.OpenXml.FileFormatVersions.Microsoft365)
                .Validate(word)
                .Select(error => error.Description)
        );
        Assert.Equal(Regex.Count(html, "<math "), body.Descendants<DocumentFormat.OpenXml.Math.OfficeMath>().Count());
        Assert.Equal(Regex.Count(html, "<mfrac>"), body.Descendants<DocumentFormat.OpenXml.Math.Fraction>().Count());
        Assert.InRange(Regex.Count(html, "<mfrac>"), 15, 40);
        Assert.Contains("a[<b>&]", body.InnerText, StringComparison.Ordinal);
        Assert.Contains("<i>a</i>[&lt;b&gt;&amp;]", html, StringComparison.Ordinal);
        Assert.Contains("ln(2)/<i>b</i><sup>2</sup>", html, StringComparison.Ordinal);
        Assert.Contains("<math ", workspace.Read("out/sub/report.html"), StringComparison.Ordinal);
    }

    [Fact]
    public void Formula_KeepsTheUnitsAndLabelsOfItsTable()
    {
        using var workspace = new Workspace();
        workspace.Write(
            "synthetic.csv",
            "study,t (h),c (mg),batch\n2e3,1,5.1,1E3\n2e3,2,3.9,1E3\n2e3,4,2.4,1E3\nExp 4E2,1,8.1,A\nExp 4E2,3,5.2,A\nExp 4E2,5,3.1,A\n"
        );
        workspace.Configure(
            """
            { "name": "decay", "model": { "formula": "c = a*exp(-k*t)" }, "data": [{ "file": "synthetic.csv" }],
              "parameters": { "a": { "start": 5, "per": "batch" }, "k": 0.2 } }
            """
        );
        workspace.Run("fit").Succeeded();
        string text = Markdown(workspace);
        List<string> drawn = Pictures.Texts(workspace.Read("out/supplement/figures/fit-1-curves-1.svg"));

        Assert.Contains("In the equations, <i>t</i> is in h and <i>c</i> is in mg.", text, StringComparison.Ordinal);
        Assert.Contains("| <i>t</i> (h) | batch | <i>c</i> (mg) |", text, StringComparison.Ordinal);
        Assert.Contains("batch = 1E3", text, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"10<sup>[23]|<i>A</i>|batch\\\[", text);
        Assert.Superset(new HashSet<string>(["batch = 1E3", "t (h)", "c (mg)"]), drawn.ToHashSet());
        Assert.Matches("[\"']t[\"']: [\"']h[\"']", workspace.Read("out/supplement/models/decay_model.py"));
    }

    [Theory]
    [InlineData("T<=900C&&P>=5 kbar", "T ≤ 900 °C and P ≥ 5 kbar")]
    [InlineData("run != 'a>=1 C' || x_2C == 1", "run ≠ 'a>=1 C' or x_2C = 1")]
    public void Selection_IsPrintedInTheSignsOfAPage(string selection, string printed) =>
        Assert.Equal(printed, SelectionText.Printed(selection));

    [Fact]
    public void Limits_GiveTheSelections_AndASecondFormRefersToTheFirst()
    {
        using Workspace workspace = Fitted(
            """
            { "name": "first", "model": "subregular", "free": ["ws0"],
              "data": [{ "study": "hunt-manning-2012", "where": "T <= 1000 C" },
                       { "study": "hunt*", "where": "P > 15 kbar" },
                       { "study": ["n*", "kennedy-1962"], "except": "nak*", "role": "validation" }] },
            { "name": "second", "model": { "id": "subregular", "melting": "hp98" }, "free": ["ws0"],
              "data": [{ "study": "hunt-manning-2012" }] }
            """
        );
        string text = Markdown(workspace);

        Assert.Matches(
            @"The selection was: the rows with <i>T</i> ≤ 1000\s°C of Hunt &amp; Manning \(2012\); and also the rows "
                + @"with <i>P</i> &gt; 15\skbar of the studies named ‘hunt\\?\*’\. Held out for validation",
            text
        );
        Assert.Contains("Kennedy et al. (1962), except the studies named ‘nak", text);
        Assert.Contains("in the form given above for the fit ‘second’", text);
        Assert.Matches(@"This form begins with Eqs\. \(S1\)–\(S\d\)", text);
        Assert.Single(Regex.Matches(text, @"(?m)^G_\{\\mathrm\{ex\}\} ="));
    }

    // Through the origin, b = Σxy/Σx²: 79.5/41 and 101.3/50. The sums of squares are 0.02756 and 0.1362.
    [Fact]
    public void Groups_StandSideBySide()
    {
        using Workspace workspace = Fitted(
            """
            { "name": "line", "data": [{ "file": "synthetic.csv" }], "model": { "formula": "y = b*x" },
              "parameters": { "b": 1 }, "groupBy": "batch" }
            """
        );
        string text = Markdown(workspace);

        Assert.All([text, workspace.Read("out/index.html")], page =>
            Assert.Matches(@"(?s)Parameters by group.*1\.939\(18\).*2\.026\(37\)", page)
        );
    }

    [Fact]
    public void EvansModel_SaysWhichSaltsItsRegressionLeavesToTheTable()
    {
        using Workspace workspace = Fitted(
            """{ "name": "salt", "model": "evans-salt", "data": [{ "study": "evans-2007", "where": "regressed = 1" }] }"""
        );

        Assert.Matches(@"those of NaCl\. For every other salt, .* Table 2 of Evans \(2007\)", Markdown(workspace));
    }

    [Fact]
    public void Limits_OfALaterStage_GiveTheRangeOfTheEarlierOne()
    {
        static CalibratedRegion Region(double hottest, params string[] present) =>
            new(present, new Dictionary<string, Modelling.Interval> { ["T"] = new(673.15, hottest) });
        FitResult fit = Fitter.Fit(Synthetic.Problem("y = b*x", Synthetic.D, ("b", Synthetic.At(1))));
        FitResult water = fit with { CalibratedRange = [Region(1173.15), Region(873.15, "x_NaCl")] };

        Assert.StartsWith(
            "The fitted rows cover T from 400 °C to 500 °C. The rows behind the fixed parameters also cover T from "
                + "400 °C to 900 °C in pure water. Beyond them",
            Limitations.Of(fit with { CalibratedRange = [Region(773.15, "x_NaCl")], Basis = water }, null)
        );
    }

    [Theory]
    [InlineData("Manning, C. (1994). Synthetic title.", true)]
    [InlineData("Manning (1994) Synthetic title.", true)]
    [InlineData("Manning D. A. (1994) Synthetic title.", false)]
    public void GivenReference_ReplacesOnlyTheSameAuthorsWork(string given, bool replaces) =>
        Assert.Equal(replaces, AuthorYear.AreOneWork(given, "Manning C. E. (1994) Another synthetic title."));

    [Fact]
    public void ShippedSet_IsNotTakenForAFitOfTheDocument()
    {
        using Workspace workspace = Fitted(
            """{ "name": "mine", "model": "subregular", "parameterSet": "consensus", "free": ["ws0"], "data": [{ "study": "hunt-manning-2012" }] }"""
        );
        string text = Markdown(workspace);

        Assert.Contains("came from the ‘consensus’ set of solfit", text, StringComparison.Ordinal);
        Assert.Matches(@"The fixed parameters rest on the rows of .*Manning \(1994\)", text);
        Assert.DoesNotContain("fit ‘subregular’", text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("温度", true)]
    [InlineData("Наклон_α", false)]
    public void CharactersThatTheFiguresLack_AreWarnedOf(string name, bool warns)
    {
        using Workspace workspace = Fitted(
            $$"""
            { "name": "own", "data": [{ "file": "synthetic.csv" }], "model": { "formula": "y = a + {{name}}*x" },
              "parameters": { "a": 1, "{{name}}": 1 }, "uncertainty": "profile" }, {{Binary}}
            """
        );

        string warnings = workspace.Run("report", "--format", "markdown").Succeeded().Error;

        Assert.Equal(warns, warnings.Contains("The figures' font lacks", StringComparison.Ordinal));
    }

    [SkippableFact]
    public void Latex_WithEquationsOfEveryKind_CompilesInOneRun()
    {
        string pdflatex = Tools.Need("pdflatex");
        string sum = string.Join(" + ", Enumerable.Range(1, 30).Select(k => $"x^{k}/{k + 1}e9"));
        string wide =
            $$"""{ "name": "wide", "data": [{ "file": "synthetic.csv" }], "model": { "formula": "y = a*sqrt(x^2 + {{sum}})/(1 + {{sum}})^0.001" }, "parameters": { "a": 1 } }""";
        using Workspace workspace = Fitted(
            $"{Formula}, {wide}, {Binary}",
            """{ "figures": "parity", "title": "50 % & \\more" }"""
        );
        workspace.Run("report", "--format", "latex").Succeeded();

        Tools
            .Run(
                pdflatex,
                ["-interaction=nonstopmode", "-halt-on-error", "supplement.tex"],
                workspace.PathOf("out/supplement")
            )
            .Succeeded();

        Assert.DoesNotMatch("Overfull|Missing character|Warning", workspace.Read("out/supplement/supplement.log"));
    }
}

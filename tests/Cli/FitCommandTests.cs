using System.Text.Json.Nodes;
using Fitting.Data;
using Fitting.Optimizers;
using Fitting.Results;

namespace Fitting.Tests.Cli;

public class FitCommandTests
{
    private const string Line =
        """{ "name": "line", "model": { "formula": "y = b*x" }, "data": [{ "file": "d.csv" }], "parameters": { "b": { "start": 1 } } }""";

    [Fact]
    public void InitThenFit_BuiltInData_FitsAllFourModelsWithErrorsAndReports()
    {
        using var workspace = new Workspace();
        workspace.Run("init").Succeeded();
        Outcome outcome = workspace.Run("fit").Succeeded();

        Assert.Equal(File.ReadAllText(Repository.PathOf("fit-config.json")), workspace.Read("fit-config.json"));
        foreach (string name in (string[])["subregular", "nrtl", "density", "evans-salt"])
        {
            FitResult result = workspace.Result(name);
            Assert.Equal((name, FitStatus.Converged), (result.Model, result.Status));
            Assert.All(result.Parameters.Where(p => !p.Fixed), p => Assert.True(p.StandardError > 0));
            Assert.Equal(
                result.Rows.Count + 1,
                File.ReadAllLines(workspace.PathOf($"out/{name}/residuals.csv")).Length
            );
            Assert.All(
                ["parity", "residuals-t", "residuals-p", "residuals-composition", "curves-1", "correlation"],
                plot => Assert.True(File.Exists(workspace.PathOf($"out/{name}/{plot}.svg")), plot)
            );
            Assert.DoesNotMatch(
                "<script|<link|<img|src=",
                Pictures.WithoutOurScript(workspace.Read($"out/{name}/report.html"))
            );
            Assert.Contains($"href=\"{name}/report.html\"", workspace.Read("out/index.html"), StringComparison.Ordinal);
            Assert.Matches($"{name} +converged", outcome.Out);
        }

        Assert.Contains(
            "A bracket counts once, at its midpoint",
            workspace.Read("out/subregular/report.html"),
            StringComparison.Ordinal
        );
        Assert.Contains("Mao et al. (2001)", workspace.Read("out/nrtl/report.html"), StringComparison.Ordinal);
        Assert.DoesNotContain('\u001b', outcome.Out + outcome.Error);
        workspace.Run("init").Refused("exists already");
    }

    [Fact]
    public void ResultJson_HasTheAgreedFields()
    {
        using Workspace workspace = new Workspace().Write("d.csv", Synthetic.CsvD).Configure(Line);
        workspace.Run("fit", "--seed", "7", "--out", "elsewhere").Succeeded();
        JsonNode json = JsonNode.Parse(workspace.Read("elsewhere/line/result.json"))!,
            b = json["parameters"]![0]!;

        Assert.Equal(
            (1, "line", "formula", "converged"),
            ((int)json["formatVersion"]!, (string?)json["name"], (string?)json["model"], (string?)json["status"])
        );
        Assert.Equal(
            ("b", false, false, true, 2),
            (
                (string?)b["name"],
                (bool)b["fixed"]!,
                (bool)b["atBound"]!,
                (bool)b["identifiable"]!,
                b["intervals"]!["covariance"]!.AsArray().Count
            )
        );
        Close.Relative(Math.Sqrt(0.097 / 3 / 30), (double)b["standardError"]!);
        Close.Relative(0.097, (double)json["statistics"]!["rss"]!);
        Close.Relative(0.145, (double)json["statistics"]!["aad"]!);
        Assert.Equal(
            ("d", "calibration", 4),
            (
                (string?)json["studies"]![0]!["study"],
                (string?)json["studies"]![0]!["role"],
                (int)json["studies"]![0]!["count"]!
            )
        );
        Assert.Equal(
            (7, "absolute"),
            ((int)json["provenance"]!["seed"]!, (string?)json["provenance"]!["configuration"]!["residual"])
        );
        Assert.Equal(
            Convert.ToHexStringLower(
                System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(workspace.PathOf("d.csv")))
            ),
            (string?)json["provenance"]!["inputs"]![0]!["sha256"]
        );
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void Output_UnderAnyCulture_IsTheSame(string culture)
    {
        using var workspace = new Workspace();
        workspace.Run("init").Succeeded();
        Outcome plain = workspace.Run("fit");
        var files = workspace.Snapshot("out");
        using var _ = new Culture(culture);

        Outcome local = workspace.Run("fit");

        // Lines of progress come with the clock, and not with the culture.
        static IEnumerable<string> Messages(Outcome outcome) =>
            outcome.Error.Split('\n').Where(line => !line.EndsWith(" s", StringComparison.Ordinal));
        Assert.Equal(plain.Succeeded().Out, local.Succeeded().Out);
        Assert.Equal(Messages(plain), Messages(local));
        Assert.Equal(files, workspace.Snapshot("out"));
    }

    [Theory]
    [InlineData(
        "\"model\": \"subregular\", \"data\": [{ \"study\": \"hunt*\" }], \"fre\": []",
        "fit-config.json, line 2",
        "Did you mean 'free'"
    )]
    [InlineData(
        "\"model\": \"subregluar\", \"data\": [{ \"study\": \"hunt*\" }]",
        "fit-config.json, line 2",
        "Did you mean 'subregular'"
    )]
    [InlineData(
        "\"model\": { \"id\": \"nrtl\", \"meltng\": \"hp98\" }, \"data\": [{ \"study\": \"hunt*\" }]",
        "line 2",
        "Did you mean 'melting'"
    )]
    [InlineData(
        "\"model\": \"subregular\", \"data\": [{ \"study\": \"hunt*\" }], \"free\": [\"ws9\"]",
        "fit-config.json, line 2",
        "no parameter 'ws9'"
    )]
    [InlineData(
        "\"model\": \"subregular\", \"data\": [{ \"study\": \"hunt*\" }],\n\"parameters\": { \"gO\": { \"start\": 1 } "
            + "}",
        "fit-config.json, line 3",
        "Did you mean 'g0'"
    )]
    [InlineData(
        "\"model\": \"subregular\", \"data\": [{ \"study\": \"hunt*\" }],\n\"parameters\": { \"g0\": { \"start\": -1, "
            + "\"min\": 0 } }",
        "line 3",
        "outside its bounds"
    )]
    [InlineData(
        "\"model\": \"subregular\", \"data\": [{ \"study\": \"hunt*\" }],\n\"parameters\": { \"g0\": { \"start\": "
            + "\"1\" } }",
        "line 3",
        "Write a number"
    )]
    [InlineData(
        "\"model\": \"subregular\", \"data\": [{ \"study\": \"hunt*\" }], \"loss\": \"hubert\"",
        "line 2",
        "Did you mean 'huber'"
    )]
    [InlineData(
        "\"model\": \"subregular\", \"data\": [{ \"study\": \"newton-manning-2008\" }]",
        "line 2",
        "3 calibration rows for 13 free parameters"
    )]
    [InlineData(
        "\"model\": \"subregular\", \"data\": [{ \"study\": \"shmulovich-2001\" }]",
        "line 2",
        "the fluid holds CO2"
    )]
    [InlineData(
        "\"model\": \"subregular\", \"data\": [{ \"study\": \"manning-1994\" }]",
        "line 2",
        "solfit data fetch"
    )]
    [InlineData(
        "\"model\": \"subregular\", \"data\": [\n{ \"study\": \"hunt*\", \"where\": \"T > 500\" }]",
        "line 3",
        "unit"
    )]
    [InlineData("\"model\": \"subregular\", \"data\": [{ \"file\": \"none.csv\" }]", "none.csv", "no such file")]
    [InlineData(
        "\"model\": \"subregular\", \"data\": [{ \"file\": \"d.csv\" }]",
        "d.csv, line 1",
        "no column for x_SiO2"
    )]
    [InlineData(
        "\"model\": \"subregular\", \"data\": [{ \"file\": \"zero.csv\" }], \"free\": [\"g0\"]",
        "zero.csv, line 3",
        "no log residual"
    )]
    [InlineData(
        "\"model\": { \"formula\": \"y = b*z\" }, \"data\": [{ \"file\": \"d.csv\" }], \"parameters\": { \"b\": 1 }",
        "d.csv, line 1",
        "no column for z"
    )]
    [InlineData(
        "\"model\": { \"formula\": \"y = b*\" }, \"data\": [{ \"file\": \"d.csv\" }], \"parameters\": { \"b\": 1 }",
        "line 2",
        "at the end"
    )]
    [InlineData("\"model\": \"subregular\"", "line 2", "'data' is missing")]
    public void BadFit_ExitsTwoWithPlaceAndCause_AndTheOthersStillRun(string body, string place, string cause)
    {
        using Workspace workspace = new Workspace()
            .Write("d.csv", Synthetic.CsvD)
            .Write("zero.csv", "T (C),P (kbar),x_SiO2\n900,15,0.06\n950,15,0\n")
            .Configure($"{{ \"name\": \"bad\", {body} }},\n{Line}");

        workspace.Run("fit").Refused(place, cause);
        Assert.Equal(FitStatus.Converged, workspace.Result("line").Status);
        Assert.False(Directory.Exists(workspace.PathOf("out/bad")));
    }

    [Theory]
    [InlineData("{\n\"fit\": [] }", "line 2", "Did you mean 'fits'")]
    [InlineData("{ \"fits\": [\n{ \"name\": \"a\" \"model\": 1 }] }", "line 2", "not valid JSON")]
    [InlineData("", "line 1", "not valid JSON")]
    [InlineData("{ \"seed\": 1,\n\"seed\": 2 }", "line 2", "twice")]
    [InlineData("{ \"version\": 2 }", "line 1", "newer")]
    [InlineData("{ \"fits\": [{ \"name\": \"../x\" }] }", "line 1", "cannot name a fit")]
    [InlineData("{ \"fits\": [{ \"name\": \"a\" },\n{ \"name\": \"A\" }] }", "line 2", "Two fits")]
    public void BadConfiguration_ExitsTwoAndWritesNothing(string text, string place, string cause)
    {
        using Workspace workspace = new Workspace().Write("fit-config.json", text);

        workspace.Run("fit").Refused($"fit-config.json, {place}", cause);
        Assert.Single(workspace.Snapshot("."));
    }

    [Theory]
    [InlineData("fti", "Did you mean 'fit'")]
    [InlineData("fit --outt x", "Did you mean '--out'")]
    [InlineData("fit --seed x", "--seed")]
    [InlineData("fit", "solfit init")]
    [InlineData("models nrlt", "Did you mean 'nrtl'")]
    public void BadCommandLine_ExitsTwo(string line, string cause)
    {
        using var workspace = new Workspace();
        workspace.Run(line.Split(' ')).Refused(cause);
    }

    [Fact]
    public void FailingFit_ExitsOne_AndTheOthersStillRun()
    {
        using Workspace workspace = new Workspace()
            .Write("d.csv", Synthetic.CsvD)
            .Configure(
                """{ "name": "fails", "model": { "formula": "y = ln(-b*x)" }, "data": [{ "file": "d.csv" }], "parameters": { "b": 1 } },"""
                    + Line
            );

        Assert.Equal(1, workspace.Run("fit").Exit);
        Assert.Equal(
            (FitStatus.Failed, FitStatus.Converged),
            (workspace.Result("fails").Status, workspace.Result("line").Status)
        );
        Assert.Equal(0, workspace.Run("fit", "--only", "line").Exit);
        Assert.Contains("fails", workspace.Read("out/index.html"), StringComparison.Ordinal);
    }

    [Fact]
    public void Rows_SelectedTwice_AreTakenOnceAndHeldOut()
    {
        using Workspace workspace = new Workspace().Configure(
            """
            { "name": "a", "model": "subregular", "free": ["g0"], "data": [{ "study": "nakamura-1974", "role": "validation" }, { "study": ["hunt*", "naka*"] }, { "study": "hunt*" }] }
            """
        );
        workspace.Run("fit").Succeeded();

        Assert.Equal(
            [("hunt-manning-2012", Role.Calibration, 9), ("nakamura-1974", Role.Validation, 1)],
            workspace.Result("a").Studies.Select(s => (s.Study, s.Role, s.Count))
        );
    }

    [SkippableFact]
    public void Rows_ThatTheModelCannotDescribe_AreCountedWithTheirReason()
    {
        using Workspace workspace = Workspace
            .WithLiterature()
            .Configure(
                """{ "name": "a", "model": "manning-1994", "free": ["a"], "data": [{ "study": "anderson-burnham-1967" }] }"""
            );

        Assert.Contains(
            "Left out 26 rows: the fluid holds KCl, which the model does not describe (10); the fluid holds KOH",
            workspace.Run("fit").Succeeded().Error,
            StringComparison.Ordinal
        );
        Assert.Equal(26, workspace.Result("a").LeftOut.Count);
    }
}

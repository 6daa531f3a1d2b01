using Fitting.Data;
using Fitting.Results;

namespace Fitting.Tests.Cli;

public class ExampleTests
{
    [SkippableFact]
    public void Literature_RefitsThreeModelsWithWholeStudiesHeldOut()
    {
        using Workspace workspace = Workspace.WithLiterature();
        workspace.Run("fit", Repository.PathOf("examples/literature.json")).Succeeded();

        Assert.All(((string[])["subregular", "nrtl", "density"]).Select(name => workspace.Result(name)), result =>
        {
            Assert.True(result.Statistics!.AardPercent < result.Statistics.AardPercentBefore);
            Assert.Contains(result.Studies, study => study.Role == Role.Validation);
            Assert.All(result.Studies.GroupBy(study => (study.Study, study.Observable)), roles => Assert.Single(roles));
        });
    }

    [SkippableFact]
    public void Evans_FitsIsothermsThenTheirRegressionAndAllAtOnce()
    {
        using Workspace workspace = Workspace.WithLiterature();
        workspace.Run("fit", Repository.PathOf("examples/evans.json")).Succeeded();
        FitResult isotherm = workspace.Result("isotherm-500C-5kbar"),
            second = workspace.Result("two-stage");

        Close.Printed("4.98", isotherm["c"].Value);
        Assert.Contains(second.Rows, row =>
            row.Run == isotherm.Name && row.Observable == "c" && row.Measured == isotherm["c"].Value
        );
        Assert.Equal(["Predictors of c", "Predictors of d"], second.Findings.Take(2).Select(table => table.Title));
        Assert.InRange(workspace.Result("one-stage").Statistics!.AardPercent!.Value, 0, 4);
    }

    [SkippableFact]
    public void Corundum_ShowsHowFarItsStudiesDisagree()
    {
        using var workspace = new Workspace();
        workspace.Run("data", "fetch", "corundum", "--from", Repository.Shared("literature")).Succeeded();
        workspace.Run("fit", Repository.PathOf("examples/corundum.json")).Succeeded();
        var offsets = workspace.Result("as-published").StudyEffects!.Studies.ToDictionary(s => s.Study, s => s.Offset);
        double Coverage(string fit) => workspace.Result(fit).CrossValidations[0].Pooled.Coverage95!.Value;

        // An offset is a shrunk mean, and so only near the median ratio to the published model.
        Close.Relative(63, Math.Exp(offsets["walther-1997"]!.Value), 0.15);
        Close.Relative(5.7, Math.Exp(offsets["ragnarsdottir-walther-1985"]!.Value), 0.15);
        Close.Relative(1.35, Math.Exp(offsets["becker-1983"]!.Value), 0.15);
        Close.Relative(0.79, Math.Exp(offsets["tropper-manning-2007"]!.Value), 0.15);
        Assert.Matches(@"× [56]\d<", workspace.Read("out/as-published/studies.svg"));
        Assert.Contains("its transcription is not known", workspace.Read("out/by-study/report.html"));
        Assert.All(workspace.Result("plain").Clustering!.Factors.Values, factor => Assert.InRange(factor, 3, 6));
        Assert.InRange(Coverage("plain"), 0, 0.5);
        Assert.InRange(Coverage("by-study"), 0.9, 1);
    }

    [Fact]
    public void DefaultJob_EvansSpecies_AgreesWithEquation22WithinItsStatedUncertainty()
    {
        using var workspace = new Workspace();
        workspace.Run("fit", Repository.PathOf("fit-config.json"), "--only", "evans-salt").Succeeded();

        Assert.All(workspace.Result("evans-salt").Findings[2].Rows.Take(3), row =>
            Close.Absolute(row.Values[2]!.Value, row.Values[0], row.Values[3]!.Value)
        );
    }

    [Fact]
    public void LibraryProgram_FitsPredictsAndWritesAReport()
    {
        using var workspace = new Workspace();
        string built = Path.GetRelativePath(Repository.PathOf("tests"), AppContext.BaseDirectory);
        Outcome outcome = Workspace
            .Finish(
                workspace.StartProgram(
                    "dotnet",
                    Path.Combine(Repository.PathOf("examples/library"), built, "LibraryExample.dll")
                )
            )
            .Succeeded();

        Assert.Contains(
            Invariant($"ws0 = {workspace.Result("library")["ws0"].Value:F0} ±"),
            outcome.Out,
            StringComparison.Ordinal
        );
        Assert.Matches(@"17\.5 kbar: 0\.[12]\d{3}", outcome.Out);
    }

    [Fact]
    public void VanLaar_SyntheticActivitiesInAFile_GiveBackTheirParameters()
    {
        using var workspace = new Workspace();
        string states =
            "T (C),P (kbar),x_CO2\n"
            + string.Concat(from t in (int[])[600, 800, 1000] from p in (int[])[6, 10, 14] select $"{t},{p},0.4\n");
        var activities = workspace.Write("states.csv", states).Run("predict", "van-laar", "states.csv").Csv;
        workspace.Write(
            "synthetic.csv",
            "T (C),P (kbar),x_CO2,a_H2O\n"
                + string.Concat(
                    activities.Select(row => $"{row.Text["T (C)"]},{row.Text["P (kbar)"]},0.4,{row.Text["a_H2O"]}\n")
                )
        );
        workspace
            .Configure(
                """{ "name": "a", "model": "van-laar", "data": [{ "file": "synthetic.csv" }], "parameters": { "A": 9000, "B": 1, "C": 1 } }"""
            )
            .Run("fit")
            .Succeeded();

        Assert.All(workspace.Result("a").Parameters, p => Close.Relative(p.Published!.Value, p.Value, 1e-6));
    }
}

using Fitting.Data;
using Fitting.Datasets.Database;
using Fitting.Models;
using Fitting.Models.Fluids;

namespace Fitting.Tests.Models;

public class WeakRegionTests
{
    private const string Weaker = "is the weaker choice near the end point";

    private static bool IsWeak(IEnumerable<string> notes) =>
        notes.Any(note => note.Contains(Weaker, StringComparison.Ordinal));

    [Theory]
    [InlineData(1050, 10, true)]
    [InlineData(901, 5, true)]
    [InlineData(1149, 14.9, true)]
    [InlineData(900, 10, false)]
    [InlineData(1050, 15, false)]
    [InlineData(1200, 6, false)]
    public void Note_IsOnTheRecalibratedSetsAndInTheRegionOnly(double celsius, double kbar, bool expected)
    {
        foreach (string id in (string[])["subregular", "nrtl"])
        {
            foreach (string set in ParameterSets.Of(id))
            {
                var notes = ParameterSets.Load(id, set).Notes(Literature.At(celsius, kbar));

                Assert.Equal(expected && set == "recalibrated", IsWeak(notes));
            }
        }
    }

    [Theory]
    [InlineData("subregular")]
    [InlineData("nrtl")]
    [InlineData("density")]
    public void ValuesByWhichASetIsRecognised_AreThoseOfTheLoadedSet(string id)
    {
        foreach (string set in ParameterSets.Of(id).Except([ParameterSets.Published]))
        {
            FittedModel loaded = ParameterSets.Load(id, set);

            Assert.Equal(
                loaded.Model.Info.Parameters.Select(parameter => parameter.Name).Zip(loaded.Parameters),
                ParameterSets.Values(id, set)
            );
        }
    }

    [Fact]
    public void Set_IsRecognisedAsPrintedButNotOnceAValueHasMoved()
    {
        FittedModel fitted = ParameterSets.Load("subregular", "recalibrated");
        double[] moved = [.. fitted.Parameters];
        moved[^1] *= 1.01;

        Assert.True(IsWeak(fitted.Model.Notes(Literature.At(1050, 10), fitted.Result!.Printing!.Values)));
        Assert.False(IsWeak(fitted.Model.Notes(Literature.At(1050, 10), moved)));
    }

    [Theory]
    [InlineData("subregular", "published", "12.5")]
    [InlineData("subregular", "recalibrated", "25.1")]
    [InlineData("nrtl", "published", "18.8")]
    [InlineData("nrtl", "recalibrated", "23.0")]
    public void MeasurementsInTheRegion_GiveTheFiguresOfTheManual(string id, string set, string aard)
    {
        FittedModel weak = ParameterSets.Load("subregular", "recalibrated");
        FittedModel fitted = ParameterSets.Load(id, set);
        Observation[] rows =
        [
            .. new StudyDatabase()
                .Studies.SelectMany(study => study.Rows)
                .Where(row => row.Observable == "x_SiO2" && IsWeak(weak.Notes(row.Conditions))),
        ];

        Assert.Equal(4, rows.Length);
        Close.Printed(aard, 100 * rows.Average(row => Math.Abs(fitted.Predict(row.Conditions) / row.Value - 1)));
    }

    [Theory]
    [InlineData("models", "subregular")]
    [InlineData("predict", "subregular:recalibrated", "T=1050 C", "P=10 kbar")]
    [InlineData("compare", "subregular:recalibrated", "--study", "newton-manning-2008")]
    [InlineData("phase", "end-point", "subregular:recalibrated", "--samples", "10")]
    [InlineData("phase", "path", "subregular:recalibrated", "--T", "1050 C", "--P", "12..9 kbar", "--bulk", "0.5")]
    [InlineData("phase", "isopleths", "subregular:recalibrated", "--T", "1000 C", "--levels", "0.08")]
    public void Commands_SaySoAndNameTheOtherSets(params string[] arguments)
    {
        using var workspace = new Workspace();
        Outcome outcome = workspace.Run(arguments).Succeeded();

        Assert.Contains(Weaker, outcome.Out + outcome.Error, StringComparison.Ordinal);
        Assert.Contains("'consensus' or 'published'", outcome.Out + outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void FitThatKeepsTheValues_AndItsExport_SaySo()
    {
        using var workspace = new Workspace();
        workspace
            .Configure(
                """
                { "name": "kept", "model": "subregular", "parameterSet": "recalibrated", "free": [],
                  "data": [{ "study": "newton-manning-2008" }] }
                """
            )
            .Run("fit")
            .Succeeded();
        workspace.Write("copy.json", workspace.Run("export", "out/kept").Succeeded().Out);

        Assert.True(IsWeak(workspace.Result("kept").Warnings));
        Assert.True(IsWeak([workspace.Run("predict", "copy.json", "T=1050 C", "P=10 kbar").Succeeded().Out]));
    }

    [Fact]
    public void CompareInRange_KeepsTheRowsOnWhichTheSetIsWeak()
    {
        using var workspace = new Workspace();
        string[] arguments = ["compare", "subregular:recalibrated", "--study", "newton-manning-2008", "--in-range"];
        var study = workspace.Run([.. arguments, "--format", "json"]).Json[0]!;

        Assert.Equal(3, (int)study["count"]!);
        Assert.Equal(0, (int)study["noted"]!);
    }

    [Theory]
    [InlineData(500, 0.001, 0, "prefer the set 'published'")]
    [InlineData(200, 0.01, 0, "prefer the set 'published'")]
    [InlineData(400, 0.033, 0, null)]
    [InlineData(25, 0.001, 0, null)]
    [InlineData(1000, 20, 0, "prefer 'subregular:consensus'")]
    [InlineData(900, 20, 0, null)]
    [InlineData(1000, 2, 0, null)]
    [InlineData(1000, 10, 0.1, null)]
    public void DensityRefits_NameTheBetterSet(double celsius, double kbar, double salt, string? advice)
    {
        foreach (string set in ParameterSets.Of("density"))
        {
            FittedModel fitted = ParameterSets.Load("density", set);
            var advices = fitted
                .Notes(Literature.At(celsius, kbar, ("x_NaCl", salt)))
                .Where(note => note.StartsWith("the set", StringComparison.Ordinal))
                .Select(note => note.Split("; ")[^1]);

            Assert.Equal(set == ParameterSets.Published ? null : advice, advices.SingleOrDefault());
        }
    }

    [SkippableFact]
    public void ThinSteam_BeginsJustBelowTheThinnestRow()
    {
        double thinnest = Literature.PureWater.Min(row => Water.Density(row.Conditions));

        Assert.InRange(thinnest / WeakRegion.ThinnestSteam, 1, 1.02);
    }

    [Theory]
    [InlineData("C0", true)]
    [InlineData("B3", false)]
    public void ThinSteam_IsNotedWhileTheTermsOfWaterAreKept(string moved, bool isNoted)
    {
        FittedModel fitted = ParameterSets.Load("density", "consensus");
        double[] values =
        [
            .. fitted.Model.Info.Parameters.Zip(fitted.Parameters, (p, v) => p.Name == moved ? 2 * v : v),
        ];

        Assert.Equal(isNoted, fitted.Model.Notes(Literature.At(500, 0.001), values).Any());
    }

    [Fact]
    public void Isopleths_WarnOfTheNotesOfTheirRoots()
    {
        using var workspace = new Workspace();
        Outcome outcome = workspace.Run(
            "phase",
            "isopleths",
            "density:consensus",
            "--T",
            "500 C",
            "--levels",
            "1 mmol/kg"
        );

        Assert.Equal([true, false], outcome.Csv.Select(root => root.Text["note"].Contains("in steam")));
        Assert.Contains("in steam", outcome.Error);
    }
}

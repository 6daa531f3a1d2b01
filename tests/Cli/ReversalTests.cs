using Fitting.Data;
using Fitting.Datasets.Database;
using Fitting.Models;
using Fitting.Results;

namespace Fitting.Tests.Cli;

public sealed class ReversalTests : IDisposable
{
    private const string Study = """ "data": { "study": "aranovich-newton-1996" } """;
    private const string Brine = """ "model": { "id": "reaction", "fluid": "H2O", "activity": "aranovich-2010" } """;
    private const string Printed = """ "file": "runs.csv", "rename": { "X(H2O) fin.": "x_H2O" } """;

    private static readonly IReadOnlyList<Observation> Runs = new StudyDatabase()
        .Select("aranovich-newton-1996")[0]
        .Rows;

    private readonly Workspace workspace = new();

    // The built-in runs, laid out as their paper has them.
    public ReversalTests() =>
        workspace.Write(
            "runs.csv",
            "Run #,P kbar,T C,X(H2O) st.,X(H2O) fin.,Phase grown\n"
                + string.Concat(
                    Runs.Select(row =>
                        Invariant($"{row.Run},{row.Conditions["P"] / 1000},{Display.Value("T", row.Conditions["T"])},")
                        + Invariant($"{row.Conditions["start"]},{row.Value},{row.Labels!["grown"]}\n")
                    )
                )
        );

    public void Dispose() => workspace.Dispose();

    [Fact]
    public void Study_HasEveryRunWithItsReason_AndNoWildcardOfQuartzReachesIt()
    {
        Assert.Equal(67, Runs.Count);
        Assert.Equal(
            [1, 3, 10],
            Runs.Select(row => row.Exclusion).OfType<string>().CountBy(why => why).Select(c => c.Value).Order()
        );

        FitResult quartz = Fit(""" "model": "manning-1994", "free": [], "data": { "study": "*" } """);
        Outcome check = workspace.Run("data", "check").Succeeded();

        Assert.DoesNotContain(quartz.Provenance.Inputs, input => input.Name == "aranovich-newton-1996");
        Assert.DoesNotContain("aranovich", check.Out, StringComparison.Ordinal);
        Assert.Contains("crossed", workspace.Run("data", "check", "aranovich-*").Out, StringComparison.Ordinal);
    }

    // The reference values here and below are those of an independent implementation.
    [Theory]
    [InlineData("ideal", "60231", "120.245", "-1.64909", "0.0343")]
    [InlineData("aranovich-2010", "71390", "132.728", "-1.35152", "0.0187")]
    public void BoundsAsPoints_GiveTheReferenceFit(string activity, string dH, string dS, string dV, string rms)
    {
        FitResult fit = Fit(
            $$""" "model": { "id": "reaction", "activity": "{{activity}}" }, "brackets": "points", {{Study}} """
        );

        Assert.Equal(["dH", "dS", "dV"], fit.FreeParameters.Select(p => p.Name));
        Assert.All(fit.FreeParameters.Zip([dH, dS, dV]), pair => Close.Printed(pair.Second, pair.First.Value));
        Close.Printed(rms, Math.Sqrt(fit.Statistics!.Rss!.Value / 53));
    }

    [Fact]
    public void TableAsPrinted_Censored_GivesTheReferenceFit()
    {
        FitResult fit = Fit(
            $$"""
            {{Brine}}, "scaleCovariance": false, "data": { {{Printed}}, "sigma": 0.01, "where": "run != PB-66",
              "bounds": { "column": "Phase grown", "lower": "Per", "upper": ["Br"] } }
            """
        );

        Assert.All(fit.FreeParameters.Zip(["73205", "134.860", "-1.32451"]), pair =>
            Close.Printed(pair.Second, pair.First.Value)
        );
        Assert.Equal(53, fit.Statistics!.Bounds!.Count);
        Assert.Equal(33, fit.Statistics.Bounds.Met);
        Assert.Equal(41, fit.Statistics.Bounds.WithinSigma);
        Assert.Equal(13, fit.LeftOut.Count(row => row.Reason.Contains("neither bound", StringComparison.Ordinal)));
        Assert.Contains("meets 33 of 53 bounds", workspace.Read("out/fit/report.html"), StringComparison.Ordinal);
    }

    [Fact]
    public void MeasuredTemperature_WithItsSidesExchanged_MeetsTheSameBounds()
    {
        FitResult ByOneWay(string entry) =>
            Fit(
                $$"""
                {{Brine}}, "free": [], "parameters": { "dH": 73205, "dS": 134.86, "dV": -1.32451 },
                "data": { {{Printed}}, "sigma": 1, {{entry}} }
                """
            );
        static IEnumerable<bool> Met(FitResult fit) =>
            fit.Rows.Select(row => row.Calculated > row.Measured == (row.Kind == ObservationKind.LowerBound));

        FitResult inX = ByOneWay(""" "bounds": { "column": "Phase grown", "lower": "Per", "upper": "Br" } """);
        FitResult inT = ByOneWay(
            """ "observables": "T", "bounds": { "column": "Phase grown", "lower": "Br", "upper": "Per" } """
        );

        Assert.Equal("T", inT.Statistics!.Observable);
        Assert.Equal(Met(inX), Met(inT));
    }

    [Fact]
    public void BoundsTheWrongWayRound_AreWarnedOf()
    {
        FitResult fit = Fit(
            $$"""
            {{Brine}},
            "data": { {{Printed}}, "bounds": { "column": "Phase grown", "lower": "Br", "upper": "Per" } }
            """
        );

        Assert.Contains(fit.Warnings, warning => warning.Contains("exchanged", StringComparison.Ordinal));
        Assert.DoesNotContain(Fit($"{Brine}, {Study}").Warnings, warning =>
            warning.Contains("exchanged", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData(""" "column": "Phase", "lower": "Per" """, "no single column 'Phase'")]
    [InlineData(""" "column": "Phase grown", "lower": "Per", "upper": "per" """, "both a lower and an upper")]
    public void Bounds_ThatCannotBeMeant_AreRefused(string bounds, string message) =>
        workspace
            .Configure($$"""{ "name": "fit", {{Brine}}, "data": { {{Printed}}, "bounds": { {{bounds}} } } }""")
            .Run("fit")
            .Refused(message);

    [Theory]
    [InlineData("H2O")]
    [InlineData("H2O in H2O-CO2")]
    public void Dehydration_TabulatedByCO2_IsTheSameFit(string fluid)
    {
        FitResult ByColumn(string header, Func<double, double> value, string lower, string upper)
        {
            var lines = Runs.Select(row =>
                Invariant($"{row.Conditions["T"]},{row.Conditions["P"]},{value(row.Value)},{row.Labels!["grown"]}\n")
            );
            workspace.Write("synthetic.csv", $"T (K),P (bar),{header},grown\n{string.Concat(lines)}");
            return Fit(
                $$"""
                "model": { "id": "reaction", "fluid": "{{fluid}}", "activity": "van-laar" },
                "data": { "file": "synthetic.csv",
                  "bounds": { "column": "grown", "lower": "{{lower}}", "upper": "{{upper}}" } }
                """
            );
        }

        FitResult byWater = ByColumn("x_H2O", x => x, "Per", "Br");
        FitResult byGas = ByColumn("CO2 (mol %)", x => 100 * (1 - x), "Br", "Per");

        Close.Same(byWater["dH"], byGas["dH"]);
    }

    [Theory]
    [InlineData(""" "free": ["W2"] """, "dS = 140, dV = -1.5.", true)]
    [InlineData(""" "parameters": { "dV": { "fixed": true } } """, "starting guess", true)]
    [InlineData(""" "parameters": { "dV": { "fixed": true, "start": -1.5 } } """, "starting guess", false)]
    [InlineData(""" "parameters": { "W2": { "prior": { "mean": 906, "sd": 90 } } } """, "prior of W2", true)]
    [InlineData(""" "parameters": { "dV": { "prior": { "mean": -1.4, "sd": 0.1 } } } """, "prior of", false)]
    public void FixedParameter_WithNoValueOrAnIdlePrior_IsNamed(string settings, string warning, bool expected) =>
        Assert.Equal(expected, Warns(Fit($"{Brine}, {Study}, {settings}"), warning));

    [Theory]
    [InlineData("H2O", true)]
    [InlineData("brine", false)]
    public void SystemThatNothingNames_IsSaidToBeAssumed(string fluid, bool expected)
    {
        string model = $$""" "model": { "id": "reaction", "fluid": "{{fluid}}", "activity": "aranovich-2010" } """;
        string bounds = """ "bounds": { "column": "Phase grown", "lower": "Per", "upper": "Br" } """;

        FitResult own = Fit($$"""{{model}}, "data": { {{Printed}}, {{bounds}} }""");

        Assert.Equal(expected, Warns(own, "taken as H2O-NaCl"));
        Assert.False(Warns(Fit($"{model}, {Study}"), "taken as H2O-NaCl"));
    }

    [Theory]
    [InlineData("Per", "Br", false)]
    [InlineData("Br", "Per", true)]
    public void HalfBracketsWithoutPartners_OnExchangedSides_AreSuspected(string lower, string upper, bool expected)
    {
        // Each run lies 0.05 further on its own side, and at a temperature of its own.
        var lines = Runs.Where(row => row.Exclusion is null)
            .Select(
                (row, i) =>
                    Invariant($"{row.Conditions["T"] + i / 50.0},{row.Conditions["P"]},{row.Labels!["grown"]},")
                    + Invariant($"{Math.Min(1, row.Value + (row.Labels["grown"] == "Per" ? -0.05 : 0.05))}\n")
            );
        workspace.Write("synthetic.csv", $"T (K),P (bar),grown,x_H2O\n{string.Concat(lines)}");

        FitResult fit = Fit(
            $$"""
            {{Brine}}, "data": { "file": "synthetic.csv", "sigma": 0.01,
              "bounds": { "column": "grown", "lower": "{{lower}}", "upper": "{{upper}}" } }
            """
        );

        Assert.Equal(expected, Warns(fit, "are not exchanged"));
    }

    [Fact]
    public void NoiseOfBrackets_IsTheScatterOfTheirMidpoints_InThePosteriorToo()
    {
        FitResult fit = Fit(
            $$"""
            {{Brine}}, {{Study}},
            "uncertainty": { "method": "posterior", "samples": 400, "chains": 2, "warmup": 100 }
            """
        );
        double Width(string method) => (fit["dS"].Intervals[method][1] - fit["dS"].Intervals[method][0])!.Value;

        Close.Relative(
            Math.Sqrt(4 / Math.PI * fit.Statistics!.Rss!.Value / (23 - 3)),
            fit.Statistics.NoiseLevels["x_H2O"],
            0.03
        );
        Close.Relative(Width("covariance"), Width("posterior"), 0.3);
    }

    [Fact]
    public void Suggest_ProposesNoRunBeyondThePureFluid()
    {
        Fit($"{Brine}, {Study}");
        string[] suggest =
        [
            "suggest",
            "out/fit/result.json",
            "--T",
            "600..800 C",
            "--P",
            "2..15 kbar",
            "--format",
            "json",
        ];
        FittedModel fitted = ParameterSets.Restore(workspace.Result("fit"));

        Assert.All(workspace.Run(suggest).Json.AsArray(), run =>
            Assert.InRange(
                fitted.Predict(Conditions.Of(("T", (double)run!["T_K"]!), ("P", (double)run["P_bar"]!))),
                0,
                1
            )
        );
    }

    [Fact]
    public void BrineRuns_WithAnActivityOfCarbonicFluids_AreRefused() =>
        workspace
            .Configure($$"""{ "name": "fit", "model": { "id": "reaction", "activity": "van-laar" }, {{Study}} }""")
            .Run("fit")
            .Refused("H2O-NaCl");

    [Fact]
    public void DataAdd_WithBounds_StoresThem()
    {
        string[] flags =
        [
            "--rename",
            "X(H2O) fin.=x_H2O",
            "--bounds",
            "Phase grown",
            "--lower",
            "Per",
            "--upper",
            "Br",
        ];
        workspace.Run(["data", "add", "runs.csv", "--study", "mine", "--force", .. flags]).Succeeded();
        var stored = new StudyDatabase(workspace.Home).Select("mine")[0].Rows;

        Assert.Equal(
            Runs.Select(row => (row.Observable, row.Kind, row.Value)),
            stored.Select(row => (row.Observable, row.Kind, row.Value))
        );
        Assert.Equal(13, stored.Count(row => row.Exclusion is not null));
    }

    [Fact]
    public void Example_PredictsUnseenIsobarsBetterThanAnIdealFluid()
    {
        workspace.Run("fit", Repository.PathOf("examples/reversals.json")).Succeeded();
        CrossValidation HeldOut(string fit) => workspace.Result(fit).CrossValidations[0];
        CsvRow activity = workspace
            .Run(
                "predict",
                "out/brine/result.json",
                "T=700 C",
                "P=10 kbar",
                "x_NaCl=0.3",
                "--observable",
                "a_H2O",
                "--bands"
            )
            .Csv[0];

        Assert.Equal(
            ["2 kbar", "4.2 kbar", "7 kbar", "10 kbar", "15 kbar"],
            HeldOut("brine").Folds.Select(fold => fold.Label)
        );
        Assert.Equal(0, HeldOut("brine").Pooled.Bounds!.Unpredicted);
        Assert.True(HeldOut("brine").Pooled.Aad < HeldOut("ideal").Pooled.Aad);

        // At 10 kbar the activity is near the square of the mole fraction.
        Close.Absolute(0.49, activity["a_H2O"], 0.06);
        Assert.InRange(activity["a_H2O_high"] - activity["a_H2O_low"], 0.005, 0.2);
    }

    [Fact]
    public void Density_TakesAFittedActivity_IntoItsResultAndBundle()
    {
        Fit($$""" {{Brine}}, {{Study}}, "free": ["d?", "W2"] """);
        File.Copy(workspace.PathOf("out/fit/result.json"), workspace.PathOf("brine.json"));
        FittedModel brine = ParameterSets.Restore(workspace.Result("fit"));
        Conditions state = Literature.At(700, 8, ("x_NaCl", 0.2));
        workspace
            .Write("synthetic.csv", "T (C),P (kbar),x_NaCl,m_SiO2 (mol/kg)\n700,8,0.2,0.3\n")
            .Configure(
                """
                { "name": "quartz", "model": { "id": "density", "activity": "brine.json" }, "free": [],
                  "data": { "file": "synthetic.csv" } }
                """
            )
            .Run("fit")
            .Succeeded();
        FitResult quartz = workspace.Result("quartz");
        double expected = ParameterSets.Load("density").Predict(state.With("a_H2O", brine.Predict(state, "a_H2O")));

        Close.Relative(expected, quartz.Rows[0].Calculated, 1e-12);
        Close.Relative(expected, ParameterSets.Restore(quartz).Predict(state), 1e-12);
        Assert.NotEqual(expected, ParameterSets.Load("density").Predict(state), 1e-4);
        Assert.Contains(quartz.Warnings, warning => warning.Contains("is not carried", StringComparison.Ordinal));
        Assert.Contains(quartz.Provenance.Inputs, input => input is { Kind: "parameters", Name: "brine.json" });

        workspace.Run("bundle", "--to", "quartz.zip").Succeeded();
        File.Delete(workspace.PathOf("brine.json"));
        workspace.Run("verify", "quartz.zip").Succeeded();
    }

    private static bool Warns(FitResult fit, string text) =>
        fit.Warnings.Any(warning => warning.Contains(text, StringComparison.Ordinal));

    private FitResult Fit(string settings)
    {
        workspace.Configure($$"""{ "name": "fit", {{settings}} }""").Run("fit").Succeeded();
        return workspace.Result("fit");
    }
}

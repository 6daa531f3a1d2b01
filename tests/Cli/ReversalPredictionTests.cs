using Fitting.Data;
using Fitting.Models;
using Fitting.Results;

namespace Fitting.Tests.Cli;

/// <summary>Fits of reversals however they were tabulated: their notes, diagrams and refusals.</summary>
public sealed class ReversalPredictionTests : IDisposable
{
    private const string Each = """
        "parameters": { "dH": { "per": "reaction" }, "dS": { "per": "reaction" }, "dV": { "per": "reaction" } }
        """;
    private const string VanLaar = """ "model": { "id": "reaction", "activity": "van-laar" } """;
    private const string Mixed = """ "model": { "id": "reaction", "activity": "van-laar", "dehydrations": "third" } """;

    private static readonly IReadOnlyList<RowResult> Runs = SyntheticReversals.Fit(1, 0).Rows;

    private readonly Workspace workspace = new();

    // Three reactions on three isobars, all by x_CO2, with pressures that are up to 0.1 kbar off.
    public ReversalPredictionTests()
    {
        static string Line(RowResult row, int i)
        {
            string? reaction = Modelling.RowLabels.In(row.Conditions, "reaction");
            double x = row.Observable == "x_CO2" ? row.Measured : 1 - row.Measured;
            return Invariant($"{reaction},{row.Conditions["T"]},{row.Conditions["P"] + 50 * (i % 5 - 2)},{x}\n");
        }

        workspace.Write("runs.csv", "reaction,T (K),P (bar),x_CO2\n" + string.Concat(Runs.Select(Line)));
    }

    public void Dispose() => workspace.Dispose();

    [Theory]
    [InlineData("x_H2O")]
    [InlineData("T")]
    public void Notes_HoldWhatIsGivenAndWhatIsPredicted_AgainstTheRuns(string measured)
    {
        string lines = string.Concat(
            Runs.Where(row => row.Observable == "x_H2O")
                .Select(row => Invariant($"{row.Conditions["T"]},{row.Conditions["P"]},{row.Measured}\n"))
        );
        workspace.Write("water.csv", "T (K),P (bar),x_H2O\n" + lines);
        FittedModel fitted = ParameterSets.Restore(
            Fit($$""" {{VanLaar}}, "data": { "file": "water.csv", "observables": "{{measured}}" } """)
        );
        Conditions dry = Conditions.Of(("P", 10_000), ("x_CO2", 0.99));
        Conditions within = Conditions.Of(("P", 10_000), ("x_CO2", 0.3));
        string Notes(Conditions state) => string.Join("; ", fitted.Notes(state));

        Assert.Matches("below [0-9.]+ °C, the end of the calibration", Notes(dry));
        Assert.Contains("van Laar", Notes(dry), StringComparison.Ordinal);
        Assert.Matches("above x_CO2", Notes(dry.With("T", fitted.Predict(within, "T"))));
        Assert.Matches("below x_H2O", Notes(Conditions.Of(("P", 10_000), ("T", fitted.Predict(dry, "T")))));
        Assert.DoesNotContain("calibration", Notes(within), StringComparison.Ordinal);
    }

    [Fact]
    public void MeasuredTemperature_IsHeldAgainstTheRangeOfTheActivity()
    {
        workspace.Write("cold.csv", "T (C),P (kbar),x_CO2\n500,10,0.1\n560,10,0.3\n620,10,0.7\n");
        FitResult fit = Fit($$""" {{VanLaar}}, "free": ["dH"], "data": { "file": "cold.csv", "observables": "T" } """);

        Assert.Equal(
            [true, true, false],
            fit.Rows.Select(row => $"{row.Note}".Contains("van Laar", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void Diagrams_OfBothSpeciesAtMeasuredPressures_HaveEveryRunOnItsIsobar()
    {
        FitResult fit = Fit($$""" {{Mixed}}, {{Each}}, "data": { "file": "runs.csv", "observables": "T" } """);
        Curve[] curves = [.. fit.Curves.Where(set => set.Axis != "P").SelectMany(set => set.Curves)];

        Assert.Equal(9, curves.Length);
        Assert.Equal([6000, 10_000, 14_000], curves.Select(curve => curve.Held["P"]).Distinct().Order());
        Assert.Equal(Runs.Count, curves.Sum(curve => curve.Rows.Count));
        Assert.Contains("lie up to 100 bar", workspace.Read("out/fit/report.html"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("x_NaCl")]
    [InlineData("NaCl (wt%)")]
    public void BrineGivenByItsSalt_IsRefusedWithoutAdviceToRenameIt(string header) =>
        workspace
            .Write("salt.csv", $"T (C),P (kbar),{header}\n586,2,0.4\n606,2,0.3\n")
            .Configure("""{ "name": "fit", "model": "reaction", "data": { "file": "salt.csv" } }""")
            .Run("fit")
            .Refused("1 − x_NaCl", "\"observables\": \"T\"");

    [Fact]
    public void SeveralReactionsFittedAsOne_AreWarnedOf()
    {
        const string Data = """ "data": { "file": "runs.csv", "where": "reaction != third" } """;
        static bool SuggestsPer(string warning) => warning.Contains("\"per\": \"reaction\"", StringComparison.Ordinal);

        Assert.Contains(Fit($"{VanLaar}, {Data}").Warnings, SuggestsPer);
        Assert.DoesNotContain(Fit($"{VanLaar}, {Each}, {Data}").Warnings, SuggestsPer);
    }

    [Fact]
    public void LabelsOfRowsThatAreAllLeftOut_AreRefusedWithTheReason() =>
        workspace
            .Configure(
                $$"""
                { "name": "fit", "model": { "id": "reaction", "activity": "aranovich-2010" }, {{Each}},
                  "data": [{ "file": "runs.csv" }, { "study": "aranovich-newton-1996" }] }
                """
            )
            .Run("fit")
            .Refused("no row that has one is fitted", "H2O-NaCl");

    [Fact]
    public void SetOfSeveralReactions_ServesAFitOfOne_WhichPredictsOnlyThat()
    {
        workspace
            .Configure(
                $$"""
                { "name": "all", {{Mixed}}, {{Each}}, "data": { "file": "runs.csv" } },
                { "name": "one", {{VanLaar}}, "parameterSet": "all", "free": ["dH", "dS", "dV"],
                  "data": { "file": "runs.csv", "where": "reaction = first" } }
                """
            )
            .Run("fit")
            .Succeeded();
        FittedModel one = ParameterSets.Restore(workspace.Result("one"));
        Conditions third = Modelling.RowLabels.WithLabel(
            Conditions.Of(("P", 10_000), ("x_CO2", 0.4)),
            "reaction",
            "third"
        );

        Close.Relative(workspace.Result("all")["dH[first]"].Value, one.Result!["dH[first]"].Value, 1e-3);
        Assert.True(one.Result["dH[third]"].Fixed);
        Assert.Equal(workspace.Result("all")["dH[third]"].Value, one.Result["dH[third]"].Value);
        Assert.Throws<InputException>(() => one.Predict(third, "T"));
    }

    private FitResult Fit(string settings)
    {
        workspace.Configure($$"""{ "name": "fit", {{settings}} }""").Run("fit").Succeeded();
        return workspace.Result("fit");
    }
}

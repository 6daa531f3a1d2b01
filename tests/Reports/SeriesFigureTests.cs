using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Fitting.Cli.Verification;
using Fitting.Reports.Documents;
using Fitting.Reports.Plots;
using Fitting.Results;
using static Fitting.Tests.Support.SyntheticSurface;

namespace Fitting.Tests.Reports;

/// <summary>Which rows the figures of a fit show, in which series, and how those look.</summary>
public partial class SeriesFigureTests
{
    // The figures along T, whose legends name isobars.
    private static Figure[] Isobars(FitResult result) =>
        [
            .. FitFigures
                .Of(result)
                .Where(f =>
                    f.Name.StartsWith("curves", StringComparison.Ordinal)
                    && f.Caption.Contains("against T", StringComparison.Ordinal)
                ),
        ];

    private static Figure Named(FitResult result, string name) => FitFigures.Of(result).Single(f => f.Name == name);

    private static IEnumerable<string> Runs(params Figure[] figures) =>
        figures.SelectMany(Pictures.Marks).Select(mark => RunLabel().Match(mark).Groups[1].Value).Order();

    private static IEnumerable<string> Runs(FitResult result) => result.Rows.Select(row => row.Run).Order();

    private static IEnumerable<string> Names(Figure figure) => Pictures.Legend(figure).Select(entry => entry.Name);

    private static IEnumerable<double> Steps(int count) => Enumerable.Range(1, count).Select(k => 500.0 * k);

    private static IEnumerable<(double, double)> Scattered(int count)
    {
        var random = new Random(2);
        return Enumerable
            .Range(0, count)
            .Select(_ => ((double)random.Next(400, 900), 1000 + 19_000 * random.NextDouble()));
    }

    [GeneratedRegex(@"run (\d+)")]
    private static partial Regex RunLabel();

    [Theory]
    [InlineData(3, 1)]
    [InlineData(20, 1)]
    [InlineData(60, 2)]
    [InlineData(120, 3)]
    public void AnyNumberOfIsobars_ShowsEveryRowOnce_OnPagesWhereNoLookRepeats(int isobars, int pages)
    {
        FitResult result = Fit(
            Grid(Enumerable.Range(0, isobars).Select(k => Math.Round(100 * Math.Pow(1.04, k))), 400, 500, 600)
        );
        Figure[] figures = Isobars(result);

        Assert.Equal(pages, figures.Length);
        Assert.Distinct(figures.Select(figure => figure.Name));
        Assert.Equal(Runs(result), Runs(figures));
        Assert.All(figures, figure => Assert.Distinct(Pictures.Legend(figure).Select(entry => entry.Colour)));
        Assert.All(figures, figure => Assert.InRange(figure.Height * 25.4 / 96, 50, 215));
        Assert.All(figures, figure => Assert.InRange(figure.Width * 25.4 / 96, 169, 170));
    }

    [Fact]
    public void Isobars_GivenInAnyOrder_RunFromDarkToLight()
    {
        var legend = Pictures.Legend(Isobars(Fit(Grid([5000, 500, 10_000, 2000, 1000], 400, 500, 600)))[0]);
        double[] lightness = [.. legend.Select(entry => Pictures.Lightness(entry.Colour))];

        Assert.Equal(["500 bar", "1 kbar", "2 kbar", "5 kbar", "10 kbar"], legend.Select(entry => entry.Name));
        Assert.All(lightness.Zip(lightness.Skip(1)), pair => Assert.True(pair.Second > pair.First + 15));
    }

    [Fact]
    public void NearlyEqualPressures_AreOneSeries_AndTheCaptionSaysHowFarTheyAreOff()
    {
        FitResult result = Fit([
            .. Grid([1000], 400, 500, 600, 700),
            .. Grid([1013], 450, 550, 650),
            (400, 4930),
            (500, 5040),
            (600, 4980),
            (700, 5080),
        ]);
        Figure figure = Assert.Single(Isobars(result));

        Assert.Equal(["1 kbar", "5 kbar"], Names(figure));
        Assert.Contains("lie up to 80 bar (at most 1.6 %)", figure.Caption, StringComparison.Ordinal);
        Assert.Contains(Pictures.Marks(figure), mark => mark.Contains("1.013 kbar", StringComparison.Ordinal));
    }

    [Fact]
    public void CloseIsobarsThatWereEachAimedAt_StayApart()
    {
        Figure figure = Assert.Single(Isobars(Fit(Grid([2000, 10_000, 10_400], 400, 500, 600))));

        Assert.Equal(["2 kbar", "10 kbar", "10.4 kbar"], Names(figure));
        Assert.DoesNotContain("lie up to", figure.Caption, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(30)]
    [InlineData(200)]
    [InlineData(1000)]
    [InlineData(4000)]
    public void ScatteredStates_AreAllShown_InClassesOfPressureAndWithoutCurves(int count)
    {
        FitResult result = Fit(Scattered(count));
        Figure figure = Named(result, "curves-1");

        Assert.Empty(result.AllCurves ?? result.Curves);
        Assert.Equal(Runs(result), Runs(figure));
        Assert.All(Names(figure), name => Assert.Matches(@"\A[\d.]+–[\d.]+ kbar\z", name));
    }

    [Fact]
    public void ResultOfTheFirstRelease_ShowsTheRowsThatHaveNoCurve()
    {
        FitResult result = Fit(Grid(Steps(12), 400, 500, 600)) with { AllCurves = null };
        Figure figure = Assert.Single(Isobars(result));

        Assert.Equal(Runs(result), Runs(figure));
        Assert.Contains("The last panel holds the 12 rows", figure.Caption, StringComparison.Ordinal);
    }

    [Fact]
    public void Verify_ComparesAllCurvesWithinTolerance_ButLetsAnOlderResultLackThem()
    {
        FitResult result = Fit(Grid(Steps(9), 400, 500, 600));
        bool Verifies(Action<JsonObject> alter)
        {
            JsonObject stored = ResultComparison.ToJson(result);
            alter(stored);
            return new ResultComparison(new Dictionary<string, List<FitResult>>()).Of(stored, result).IsVerified;
        }

        static void Scale(JsonObject stored, double factor)
        {
            JsonNode fitted = stored["allCurves"]![0]!["curves"]![0]!["fitted"]!;
            fitted[3] = factor * (double)fitted[3]!;
        }

        Assert.True(Verifies(stored => Assert.True(stored.Remove("allCurves"))));
        Assert.True(Verifies(stored => Scale(stored, 1 + 1e-10)));
        Assert.False(Verifies(stored => Scale(stored, 1.001)));
    }

    [Theory]
    [InlineData(60, 60)]
    [InlineData(200, 61)]
    public void ManyStudies_EachHaveALookOfTheirOwn_UntilTheSmallestShareOne(int studies, int entries)
    {
        FitResult result = Fit(Scattered(400), i => Invariant($"synthetic-{i % studies}"));
        Figure parity = Named(result, "parity");

        Assert.Equal(entries, Pictures.Legend(parity).DistinctBy(entry => entry.Colour).Count());
        Assert.Equal(studies > 60, Names(parity).Contains("140 smaller studies"));
        Assert.Equal(Runs(result), Runs(parity));
    }

    [Fact]
    public void TooManyRows_AreThinnedAndSaidToBe_ButNoOutlierOrLoneRowOrStudyIsLost()
    {
        const int Count = 12_000;
        FitResult fit = Fit(Scattered(Count - 1).Append((1500, 5000)), i => i == 4321 ? "synthetic-rare" : "synthetic");
        RowResult Altered(RowResult row, int i) =>
            i switch
            {
                777 => row with { Measured = row.Measured + 0.5, Residual = -0.5 },
                4321 or Count - 1 => row with { Measured = row.Calculated!.Value, Residual = 0 },
                _ => row,
            };

        Figure figure = Named(fit with { Rows = [.. fit.Rows.Select(Altered)] }, "residuals-t");

        string[] drawn = [.. Runs(figure)];
        Assert.InRange(drawn.Length, 1000, 4000);
        Assert.Contains($"Of 12000 rows, {drawn.Length} are drawn", figure.Caption, StringComparison.Ordinal);
        Assert.Subset(drawn.ToHashSet(), new HashSet<string> { "777", "4321", "11999" });
    }

    [Fact]
    public void RowThatTheModelHasNoValueFor_IsOnItsIsobar_AndCountedWhereItHasNoPlace()
    {
        FitResult fit = Fit(Grid(Steps(2), 400, 500, 600));
        FitResult result = fit with { Rows = [fit.Rows[0] with { Calculated = null }, .. fit.Rows.Skip(1)] };

        Assert.Equal(Runs(result), Runs(Isobars(result)));
        Assert.Contains("One row has no place", Named(result, "parity").Caption, StringComparison.Ordinal);
    }
}

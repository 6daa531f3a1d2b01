using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Models.Comparison;
using Fitting.Models.Fluids;
using Fitting.Models.Formulas;
using Fitting.Results;
using static Fitting.Tests.Support.Literature;

namespace Fitting.Tests.Models;

/// <summary>Every row here is synthetic.</summary>
public class LocalComparerTests
{
    private static Observation Row(Conditions state, double m, string study = "synthetic") =>
        new(state, "m_SiO2", m) { Study = study };

    private static Candidate Shipped(string id, string set = "published") =>
        new($"{id}:{set}", set, ParameterSets.Load(id, set));

    private static LocalComparison Compare(Conditions state, Observation[] rows, params Candidate[] candidates) =>
        new LocalComparer(candidates, rows, "m_SiO2", "quartz").At(state);

    // Equation of Manning (1994), typed anew.
    private static double Manning(Conditions state)
    {
        double t = state["T"];
        double a = 4.2620 - 5764.2 / t + 1.7513e6 / (t * t) - 2.2869e8 / (t * t * t);
        return Math.Pow(10, a) * Math.Pow(Water.Density(state), 2.8454 - 1006.9 / t + 3.5689e5 / (t * t));
    }

    [Fact]
    public void Record_IsTheMeanDeviationOnTheNearRowsOfThatFluidAndSolid()
    {
        Observation[] near =
        [
            .. Enumerable
                .Range(0, 10)
                .Select(i => At(775 + 5 * i, 10))
                .Select((state, i) => Row(state, Manning(state) / (i < 6 ? 1.1 : 0.8))),
        ];
        Observation[] others =
        [
            Row(At(600, 10), 9),
            Row(At(800, 5), 9),
            Row(At(800, 10, ("x_NaCl", 0.001)), 9),
            Row(At(800, 10), 9) with
            {
                Solid = "cristobalite",
            },
            Row(At(800, 10), 9) with
            {
                Exclusion = "leaked",
            },
            Row(At(800, 10), 9) with
            {
                Weight = 0,
            },
            Row(At(800, 10), 9) with
            {
                Kind = ObservationKind.LowerBound,
            },
            Row(At(800, 10), 9) with
            {
                Observable = "m_Al",
            },
        ];

        LocalComparison comparison = Compare(At(800, 10), [.. others, .. near], Shipped("manning-1994"));
        Assessment only = Assert.Single(comparison.Assessments);

        Assert.Equal(10, comparison.Rows.Count);
        Close.Relative(Manning(At(800, 10)), only.Value, 1e-10);
        Close.Relative((6 * 10 + 4 * 20) / 10.0, only.Record!.AardPercent, 1e-9);
        Close.Relative((6 * 10 - 4 * 20) / 10.0, only.Record.BiasPercent, 1e-9);
        Assert.Null(only.Record.RowsFitted);
        Assert.Null(only.Band);
        Assert.Contains("all from synthetic", Assert.Single(comparison.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Distance_FollowsTheStatedRule()
    {
        Conditions state = At(500, 2, ("x_NaCl", 0.04));
        Conditions there = At(600, 3, ("x_NaCl", 0.09));
        double inDensity = Math.Log(Water.Density(there) / Water.Density(state)) / 0.2;
        double inPressure = Math.Log(4.0 / 3) / 0.2;

        NearRow row = Assert.Single(Compare(state, [Row(there, 0.2)], Shipped("fournier-1983")).Rows);

        Close.Relative(Math.Sqrt(2 * 2 + inPressure * inPressure + inDensity * inDensity + 1), row.Distance, 1e-10);
    }

    [Fact]
    public void Steam_IsFarFromTheLiquidBesideIt()
    {
        LocalComparison comparison = Compare(At(300, 0.06), [Row(At(300, 0.1), 0.01)], Shipped("manning-1994"));

        Assert.StartsWith("Even the nearest row is far away", comparison.Warnings[0], StringComparison.Ordinal);
    }

    [Fact]
    public void FewRowsNearby_AreMadeUpToEightWithTheReplicatesOfTheLast()
    {
        int[] celsius = [800, 780, 700, 690, 680, 670, 660, 600, 600, 600, 590];

        var comparison = Compare(At(800, 10), [.. celsius.Select(t => Row(At(t, 10), 1))], Shipped("manning-1994"));

        Assert.Equal(celsius[..10], comparison.Rows.Select(near => (int)Math.Round(near.Row.Conditions["T"] - 273.15)));
        Assert.Contains("10 nearest rows, 3 lie far away", comparison.Warnings[0], StringComparison.Ordinal);
    }

    [Fact]
    public void BracketInMoleFraction_IsOneRowOfMolality()
    {
        Observation bound = new(At(800, 10), "x_SiO2", 0.02) { Kind = ObservationKind.LowerBound };
        Observation[] rows = [bound, bound with { Value = 0.03, Kind = ObservationKind.UpperBound }];

        NearRow row = Assert.Single(Compare(At(800, 10), rows, Shipped("subregular")).Rows);

        Close.Relative(55.5084 * (0.02 / 0.98 + 0.03 / 0.97) / 2, row.Row.Value, 1e-5);
    }

    [Fact]
    public void ModelOutsideItsRange_ComesLastHoweverWellItFits()
    {
        Observation[] rows = [Row(At(950, 15), Manning(At(950, 15)))];
        Candidate[] candidates = [Shipped("manning-1994"), Shipped("subregular"), Shipped("dolejs-manning-2010")];

        var ranked = Compare(At(950, 15), rows, candidates).Assessments;
        var inRange = new LocalComparer(candidates, rows, "m_SiO2", "quartz") { InRangeOnly = true }.At(At(950, 15));

        Assert.Equal([candidates[2], candidates[1], candidates[0]], ranked.Select(entry => entry.Candidate));
        Close.Absolute(0, ranked[^1].Record!.AardPercent, 1e-8);
        Assert.Equal(candidates[0], Assert.Single(inRange.Inapplicable).Candidate);
    }

    [Fact]
    public void ModelWithoutAValueOnOneRow_GetsNoRecordRatherThanAnEasierOne()
    {
        Observation[] rows = [.. ((int[])[780, 800, 820]).Select(t => Row(At(t, 10), 1.2))];
        var problem = new FitProblem("root", new FormulaModel("m_SiO2 = a*sqrt(T - 1060)", ["a"]), rows[1..]);
        var partial = new Candidate("root", "root", new(problem.Model, Fitter.Fit(problem)));

        LocalComparison comparison = Compare(At(800, 10), rows, partial, Shipped("manning-1994"));

        Assert.Equal(3, comparison.Rows.Count);
        Assert.Equal(partial, comparison.Assessments[1].Candidate);
        Assert.Null(comparison.Assessments[1].Record);
        Assert.Contains("no record: it has no value on 1 of the 3 nearest rows", comparison.Assessments[1].Notes);
    }

    // A constant fitted by its logarithm is the geometric mean, so each figure can be worked out by hand.
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void FittedSet_HasItsBandItsRowsAndItsStudiesLeftOut(bool keepsRows)
    {
        Observation[] Study(string id, double celsius, double m, int count) =>
            [.. Enumerable.Range(0, count).Select(i => Row(At(celsius + i, 10), m, $"synthetic-{id}"))];
        Observation[] fittedRows = [.. Study("a", 800, 1, 6), .. Study("b", 810, 2, 2), .. Study("far", 400, 4, 4)];
        var problem = new FitProblem("constant", new FormulaModel("m_SiO2 = a + 0*T", ["a"]), fittedRows)
        {
            Residual = ResidualKind.Log,
            CrossValidations = [new(Folds: null)],
        };
        FitResult result = Fitter.Fit(problem);
        var candidate = new Candidate("fit", "fit", new(problem.Model, keepsRows ? result : result.WithoutRows()));

        var found = Compare(At(800, 10), [.. fittedRows, .. Study("new", 801, 3, 3)], candidate).Assessments[0];

        double mean = Math.Pow(2, 10.0 / 12);
        double withoutA = Math.Pow(2, 10.0 / 6);
        double withoutB = Math.Pow(2, 8.0 / 10);
        Assert.Equal(8, found.Record!.RowsFitted);
        Close.Relative(
            100 * (6 * (withoutA - 1) + 2 * (1 - withoutB / 2)) / 8,
            found.Record.HeldOut!.AardPercent,
            1e-6
        );
        Close.Relative(100 * (6 * (mean - 1) + 2 * (1 - mean / 2)) / 8, found.Record.HeldOut.InSampleAardPercent, 1e-6);

        const double Student11 = 2.200985;
        double sd = Math.Sqrt(fittedRows.Sum(row => Math.Pow(Math.Log(row.Value / mean), 2)) / 11);
        Close.Relative(mean * Math.Exp(-Student11 * sd / Math.Sqrt(12)), found.Band!.Value.Low, 1e-5);
        Close.Relative(mean * Math.Exp(Student11 * sd * Math.Sqrt(13.0 / 12)), found.Band.Value.PredictionHigh, 1e-5);

        var asFraction = new LocalComparer([candidate], [], "x_SiO2", "quartz").At(At(800, 10)).Assessments[0];
        Close.Relative(found.Band.Value.Low / (found.Band.Value.Low + 55.5084), asFraction.Band!.Value.Low, 1e-5);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.05)]
    public void SetFittedInStages_AnswersWithTheStageThatSawTheRows(double salt)
    {
        Candidate density = Shipped("density", "recalibrated");
        FitResult stage = salt > 0 ? density.Fitted.Result! : density.Fitted.Result!.Basis!;
        Conditions state = At(500, 2, ("x_NaCl", salt));

        // The set knows a study by its id; this one has rows in both stages.
        var record = Compare(state, [Row(state, 0.08, "shmulovich-2006")], density).Assessments[0].Record!;

        Fold fold = stage.CrossValidations.SelectMany(v => v.Folds).Single(f => f.Label == "shmulovich-2006");
        Assert.Equal(1, record.RowsFitted);
        Assert.Equal(fold.AardPercent, record.HeldOut!.AardPercent);
    }

    [Fact]
    public void RatioModel_AppliesInSaltOnly_AndHasNoBandWhereItsFitDoesNotAct()
    {
        Candidate evans = Shipped("evans-salt", "recalibrated");
        Conditions brine = At(500, 2, ("x_NaCl", 0.05));
        double x = evans.Fitted.Predict(brine) * ParameterSets.Load("density").Predict(At(500, 2), "x_SiO2");

        Assessment inSalt = Compare(brine, [], evans).Assessments[0];

        Close.Relative(55.5084 / 0.95 * x / (1 - x), inSalt.Value, 1e-5);
        Assert.Contains(inSalt.Notes, note => note.StartsWith("the band is that of the", StringComparison.Ordinal));
        Assert.Single(Compare(At(500, 2), [], evans).Inapplicable);
        Assert.Null(Compare(At(700, 4, ("x_KCl", 0.02)), [], evans).Assessments[0].Band);
    }
}

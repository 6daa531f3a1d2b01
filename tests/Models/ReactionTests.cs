using Fitting.Data;
using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Models.Fluids;
using Fitting.Results;
using static Fitting.Tests.Support.Literature;

namespace Fitting.Tests.Models;

public class ReactionTests
{
    private const string Margules = "a = x*exp((W + WT*T)*(1 - x)^2/(R*T))";

    private static readonly double[] Brucite = [73205, 134.86, -1.3245];
    private static readonly double[] Carbonate = [90_000, 160, -1.9];

    [Theory]
    [InlineData("H2O", "ideal")]
    [InlineData("H2O", "aranovich-2010")]
    [InlineData("H2O in H2O-CO2", "aranovich-2010")]
    [InlineData("H2O", "van-laar")]
    [InlineData("CO2", "van-laar")]
    [InlineData("H2O", Margules)]
    [InlineData("H2O-NaCl", "a_H2O = x_H2O^n/(1 + alpha*x_NaCl)")]
    [InlineData("H2O", "a = x*exp((1 - x)^2*V_H2O/100)")]
    public void Derivatives_OfEveryObservable_AgreeWithDifferences(string fluid, string activity)
    {
        Model model = Create(fluid, activity);
        string fraction = model.Info.Observables[0].Name;
        double[] p = With(fraction == "x_CO2" ? Carbonate : Brucite, model);
        Query[] queries =
        [
            .. from celsius in (double[])[450, 650, 750, 850, 1000, 1200]
            from observable in model.Info.Observables
            select new Query(At(celsius, 7, (fraction, 0.6)), observable.Name),
        ];
        queries = Array.FindAll(queries, query => double.IsFinite(model.Predict([query], p)[0]));
        var values = new double[queries.Length];
        var jacobian = new ColumnMatrix(queries.Length, p.Length);
        model.Prepare(queries).Differentiate(p, [.. Enumerable.Range(0, p.Length)], values, jacobian);

        Assert.Contains(queries, query => query.Observable == "T");
        Assert.Contains(queries.Zip(values), pair => pair.First.Observable == fraction && pair.Second > 1.3);
        Assert.Contains(queries.Zip(values), pair => pair.First.Observable == fraction && pair.Second < 0.7);
        for (int k = 0; k < p.Length; k++)
        {
            double step = 1e-4 * Math.Max(Math.Abs(p[k]), 0.1) * (k < 2 ? 0.1 : 1);
            double[] Shifted(double by) =>
                model.Predict(queries, [.. p.Select((value, j) => j == k ? value + by : value)]);
            foreach (var (i, (up, down)) in Shifted(step).Zip(Shifted(-step)).Index())
            {
                double tolerance = 1e-5 * Math.Abs(jacobian[i, k]) + 1e-10 * Math.Abs(values[i]) / step;
                Close.Absolute((up - down) / (2 * step), jacobian[i, k], tolerance, $"{queries[i]} by {k}");
            }
        }
    }

    [Theory]
    [InlineData("H2O-NaCl", 0, 0.3)]
    [InlineData("H2O-CO2", 0.3, 0)]
    public void Activity_OfAranovich2010_IsThatOfItsTernaryEquation(string fluid, double xCO2, double xNaCl)
    {
        Model model = Create(fluid, "aranovich-2010");

        Close.Relative(
            Aranovich2010.WaterActivity(973.15, 7000, xCO2, xNaCl),
            model.Predict(At(700, 7, ("x_H2O", 0.7)), "a_H2O", With(Brucite, model)),
            1e-12
        );
    }

    [Fact]
    public void Activities_OfVanLaar_AreTheReferenceValues()
    {
        Model model = Create("H2O-CO2", "van-laar");

        Close.Printed("0.659857", model.Predict(At(800, 10, ("x_CO2", 0.5)), "a_H2O", With(Brucite, model)));
        Close.Printed("0.583112", model.Predict(At(800, 10, ("x_H2O", 0.5)), "a_CO2", With(Brucite, model)));
    }

    [Fact]
    public void Formula_OfBothSpecies_GivesEachItsOwnActivity()
    {
        Model model = Create("H2O-CO2", "a = 2*w\na_H2O = x_H2O*exp(a*x_CO2^2)\na_CO2 = x_CO2*exp(w*x_H2O^2)");
        Conditions state = At(800, 10, ("x_CO2", 0.3));

        Close.Relative(0.7 * Math.Exp(0.09), model.Predict(state, "a_H2O", [.. Brucite, 0.5]), 1e-12);
        Close.Relative(0.3 * Math.Exp(0.245), model.Predict(state, "a_CO2", [.. Brucite, 0.5]), 1e-12);
    }

    [Fact]
    public void TemperatureAndComposition_AreInverses_ByEitherSpecies()
    {
        Model model = Create("H2O", "van-laar");
        double[] p = With(Brucite, model);
        double xCO2 = model.Predict(At(720, 10), "x_CO2", p);

        Close.Absolute(1 - model.Predict(At(720, 10), "x_H2O", p), xCO2, 1e-14);
        Close.Absolute(993.15, model.Predict(Conditions.Of(("P", 10_000), ("x_CO2", xCO2)), "T", p), 1e-8);
    }

    [Fact]
    public void Composition_PassesThroughPureFluid_WithoutAKink()
    {
        Model model = Create("H2O", "a = x/(1 + alpha*(1 - x))");
        double[] p = With(Brucite, model);
        double t = model.Predict(Conditions.Of(("P", 7000), ("x_H2O", 1)), "T", p) - Display.ZeroCelsius;
        double X(double celsius) => model.Predict(At(celsius, 7), "x_H2O", p);

        Close.Relative(1 - X(t - 0.01), X(t + 0.01) - 1, 1e-3);
        Assert.Contains(model.Notes(At(t + 1, 7), p), note => note.Contains("above 1", StringComparison.Ordinal));
    }

    // A symmetric fluid with W = 3 RT splits into x = 0.0707202 and 0.9292798.
    [Theory]
    [InlineData(-1e-6, 0.0707202)]
    [InlineData(1e-6, 0.9292798)]
    public void Composition_WhereTheFluidUnmixes_JumpsAcrossTheSolvus(double excess, double limb)
    {
        Model model = Create("H2O", "a = x*exp(w*(1 - x)^2)");
        double logActivity = Math.Log(0.0707202) + 3 * Math.Pow(1 - 0.0707202, 2) + excess;
        double dH =
            -Physical.R * 1000 * (logActivity + Cork.Water(1000, 5000, CorkVersion.HollandPowell1998).LogFugacity);
        var state = Conditions.Of(("T", 1000), ("P", 5000));

        Close.Absolute(limb, model.Predict(state, "x_H2O", [dH, 0, 0, 3]), 1e-5);
        Assert.Contains(model.Notes(state, [dH, 0, 0, 3]), note => note.Contains("unmixes", StringComparison.Ordinal));
        Assert.DoesNotContain(model.Notes(state, [dH, 0, 0, 1]), note =>
            note.Contains("unmixes", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void WithoutARoot_ThereIsNoValue()
    {
        Assert.True(double.IsNaN(Create("H2O", "a = 0.5 + x/2").Predict(At(400, 7), "x_H2O", Brucite)));
        Assert.True(double.IsNaN(Create("H2O", "ideal").Predict(At(400, 7, ("x_H2O", 0.5)), "T", [1e6, 100, 0])));
    }

    [Theory]
    [InlineData("water", "H2O")]
    [InlineData("NaCl–H₂O", "H2O in H2O-NaCl")]
    [InlineData("co2", "CO2 in H2O-CO2")]
    [InlineData("H2O, CO2-H2O", "H2O in H2O-CO2")]
    public void Fluid_InAnySpelling_IsStoredInOne(string written, string stored) =>
        Assert.Equal(stored, Create(written, "ideal").Info.Options["fluid"]);

    [Theory]
    [InlineData("CH4", "ideal", "no fluid 'CH4'")]
    [InlineData("CO2 in H2O-NaCl", "ideal", "no fluid")]
    [InlineData("H2O-NaCl", "van-laar", "does not describe")]
    [InlineData("H2O", "vanlaar", "no activity model")]
    [InlineData("H2O", "y = x^2", "must give a")]
    [InlineData("CO2", "a_H2O = x^2", "does not give a_CO2")]
    public void Settings_ThatMakeNoSense_AreRefused(string fluid, string activity, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Create(fluid, activity)).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Runs_GivenByTheOtherSpecies_AreTurnedRound_OrElseWarnedOf()
    {
        Model truth = Create("H2O", "van-laar");
        Observation[] synthetic =
        [
            .. from kbar in (double[])[6, 10, 14]
            from celsius in (double[])[660, 700, 740]
            from side in (int[])[-1, 1]
            let x = truth.Predict(At(celsius, kbar), "x_CO2", With(Brucite, truth))
            select new Observation(At(celsius, kbar), "x_CO2", x + 0.01 * side)
            {
                Kind = side < 0 ? ObservationKind.LowerBound : ObservationKind.UpperBound,
            },
        ];
        FitResult told = Fitter.Fit(new("synthetic", truth, synthetic));
        FitResult untold = Fitter.Fit(new("synthetic", Create("H2O-CO2", "van-laar"), synthetic));

        Close.Relative(Brucite[0], told["dH"].Value, 1e-5);
        Assert.Equal(18, told.Statistics!.Bounds!.Met);
        Assert.DoesNotContain(told.Warnings, warning => warning.Contains("on cooling", StringComparison.Ordinal));
        Assert.Contains(untold.Warnings, warning => warning.Contains("on cooling", StringComparison.Ordinal));
    }

    private static Model Create(string fluid, string activity) =>
        ModelCatalog.Create("reaction", new Dictionary<string, string> { ["fluid"] = fluid, ["activity"] = activity });

    private static double[] With(double[] reaction, Model model) =>
        [.. reaction, .. model.Info.Parameters.Skip(3).Select(p => p.Published ?? (p.Name == "W" ? 6000 : 0.8))];

    [Fact]
    public void FormulaOnTheBrineActivity_MustSayWhichFluidItMeans()
    {
        Model called = Create("H2O", "a = a_H2O(T, P, 1 - x, 0)");
        Model builtIn = Create("H2O", "aranovich-2010");

        Close.Relative(
            builtIn.Predict(At(700, 10), "x_H2O", With(Brucite, builtIn)),
            called.Predict(At(700, 10), "x_H2O", With(Brucite, called))
        );
        Assert.Throws<InputException>(() => Create("H2O", "a = x*a_H2O"));
    }
}

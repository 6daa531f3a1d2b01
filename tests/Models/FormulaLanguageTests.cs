using Fitting.Data;
using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Models.Fluids;
using Fitting.Models.Formulas;

namespace Fitting.Tests.Models;

/// <summary>Several lines, branches, fluid properties and implicit equations.</summary>
public class FormulaLanguageTests
{
    private static readonly Conditions Deep = Conditions.Of(("T", 1073.15), ("P", 10_000), ("x_NaCl", 0.2));

    [Theory]
    [InlineData("y = sinh(a*b) + cosh(a - 2*b) + asin(a/3) + acos(b/2)*a")]
    [InlineData("y = min(a, b^2, 3) + max(a*b, 1.2)*min(2*b, a)")]
    [InlineData("y = if(a < b, a*b, ln(a - 9)) + if(a >= b, sqrt(-a), b^2) + if(a != b, a, 1/(a - a))")]
    [InlineData("y = V_H2O(900*a, 5000*b) + V_CO2(900*a, 6000*b) + V_H2O(600*a, 900*b)")]
    [InlineData("y = ln(f_H2O(900*a, 5000*b)*f_CO2(900*a, 6000*b)*f_H2O(500*a, 900*b)*f_H2O(600*a, 9*b))")]
    [InlineData("y = a_H2O(1000*a, 8000*b, 0.2*a, 0.1*b) + a_H2O(1000*a, 8000*b, 0, 0.3*b)")]
    [InlineData("y = eps_H2O(900*a, 5000*b)")]
    [InlineData("y = solve(ln(y) + a*(1 - y)^2 = -b, 0, 1)")]
    [InlineData("g = a*(1 - x)^2; x = solve(ln(x) + g = -b, 0, 2*a); y = g*x*b")]
    [InlineData("u = solve(u^3 = a, 0, 5); y = solve(y*exp(y) = u*b, -u, 9)")]
    [InlineData("P = 4000*b; T = solve(V_H2O = 24*a, 700, 2000); y = T/1000")]
    [InlineData("x = solve(x = 9*a, 0, 1); y = if(a < 5, a*b, x)")]
    public void Gradient_AgreesWithDifferences(string formula)
    {
        var model = new FormulaModel(formula, "a", "b");
        double At(double a, double b) => model.Predict(Conditions.Of(), "y", [a, b]);
        Seeded.Repeat(6, random =>
        {
            const double H = 1e-6;
            double a = random.Between(0.9, 1.05);
            double b = random.Between(1.1, 1.4);
            var jacobian = new ColumnMatrix(1, 2);
            model.Prepare([new(Conditions.Of(), "y")]).Differentiate([a, b], [0, 1], new double[1], jacobian);

            Assert.True(double.IsFinite(At(a, b)));
            Close.Relative((At(a + H, b) - At(a - H, b)) / (2 * H), jacobian[0, 0], 2e-6);
            Close.Relative((At(a, b + H) - At(a, b - H)) / (2 * H), jacobian[0, 1], 2e-6);
        });
    }

    [Fact]
    public void Gradient_OfOneObservable_HasNothingOfAnothersParameters()
    {
        var jacobian = new ColumnMatrix(3, 2);
        var state = Conditions.Of(("x", 5));
        new FormulaModel("y = a*x\nz = b*x^2", "a", "b")
            .Prepare([new(state, "y"), new(state, "z"), new(state, "y")])
            .Differentiate([1, 1], [0, 1], new double[3], jacobian);

        Assert.Equal([5, 0, 5], jacobian.Column(0).ToArray());
        Assert.Equal([0, 25, 0], jacobian.Column(1).ToArray());
    }

    [Theory]
    [InlineData("ln(y) = -200, 0, 1", 1.3838965267367376e-87, null)]
    [InlineData("ln(y/(1 - y)) = 0.5, 0, 1", 0.6224593312018546, null)]
    [InlineData("y*ln(y) + y = 0, 0, 1", 0.36787944117144233, null)]
    [InlineData("sqrt(y - 0.3) = 0.01, 0, 1", 0.3001, null)]
    [InlineData("y - 1, 0, 1", 1.0, null)]
    [InlineData("1/(y - 0.3) = 4, 0, 1", 0.55, null)]
    [InlineData("1/(y - 0.3) = 1000, 0, 1", 0.301, null)]
    [InlineData("tan(y) = 1, 1, 4.5", 3.9269908169872414, null)]
    [InlineData("y^2 = 2, -5, 5", -1.4142135623730951, "several roots")]
    [InlineData("(y - 0.401)*(y - 0.402), 0, 1", 0.401, "several roots")]
    [InlineData("(y - 1e-9)*(y - 1e-6)*(y - 0.5), 0, 1", 1e-9, "several roots")]
    [InlineData("1/(y - 0.3), 0, 1", double.NaN, "no root")]
    [InlineData("1/(y - 0.5), 0, 1", double.NaN, "no root")]
    [InlineData("if(y < 0.3, y - 1, y), 0, 1", double.NaN, "no root")]
    [InlineData("y^2 = -1, -5, 5", double.NaN, "no root")]
    [InlineData("y = 0.5, 1, 1 - 1", double.NaN, "no root")]
    public void Solve_TakesTheLowestRoot_AndSaysIfThereAreMoreOrNone(string arguments, double root, string? note)
    {
        var model = new FormulaModel($"y = solve({arguments})");
        double found = model.Predict(Conditions.Of(), "y", []);
        string[] notes = [.. model.Notes(Conditions.Of(), [])];

        Assert.Equal(double.IsNaN(root), double.IsNaN(found));
        if (!double.IsNaN(root))
        {
            Close.Relative(root, found, 1e-12);
        }

        Assert.Equal(note is null ? 0 : 1, notes.Length);
        Assert.All(notes, said => Assert.Contains(note!, said, StringComparison.Ordinal));
    }

    [Fact]
    public void Solve_OnManyThreads_GivesTheSameBits()
    {
        var model = new FormulaModel("y = solve(ln(y) + a*(1 - y)^2 = -x, 0, 1)", "a");
        IPreparedModel prepared = model.Prepare([
            new(Conditions.Of(("x", 0.1)), "y"),
            new(Conditions.Of(("x", 3)), "y"),
        ]);
        double[] At(int k)
        {
            var values = new double[2];
            prepared.Evaluate([k / 100.0], values);
            return values;
        }

        double[][] parallel = [.. Enumerable.Range(0, 400).AsParallel().AsOrdered().Select(At)];

        Assert.Equal(Enumerable.Range(0, 400).Reverse().Select(At).Reverse(), parallel);
    }

    [Fact]
    public void If_OnAComparisonWithNaN_HasNoValue() =>
        Assert.True(double.IsNaN(new FormulaModel("y = if(ln(a) < 0, 1, 2)", "a").Predict(Conditions.Of(), "y", [-1])));

    [Fact]
    public void Fluids_BareAndCalled_AreThoseOfTheOtherModels()
    {
        CorkState water = Cork.Water(1073.15, 10_000, CorkVersion.HollandPowell1998);
        CorkState gas = Cork.CarbonDioxide(1073.15, 10_000, CorkVersion.HollandPowell1998);
        (string Right, double Expected)[] cases =
        [
            ("V_H2O", water.Volume),
            ("V_CO2(T, P)", gas.Volume),
            ("ln(f_H2O)", water.LogFugacity),
            ("ln(f_CO2)", gas.LogFugacity),
            ("a_H2O", Aranovich2010.WaterActivity(1073.15, 10_000, 0, 0.2)),
            ("a_H2O(T, P, 0.1, 0.3)", Aranovich2010.WaterActivity(1073.15, 10_000, 0.3, 0.1)),
            ("eps_H2O", Dielectric.Constant(1073.15, Water.Density(Deep))),
        ];

        Assert.All(cases, c =>
            Close.Relative(c.Expected, new FormulaModel($"y = {c.Right}").Predict(Deep, "y", []), 1e-13)
        );
    }

    [Theory]
    [InlineData(400)]
    [InlineData(500)]
    [InlineData(600)]
    public void WaterVolume_OnTheBoilingCurve_IsTheLiquids(double t) =>
        Assert.InRange(new FormulaModel("y = V_H2O").Predict(new Conditions([new("T", t)], true), "y", []), 15, 35);

    [Fact]
    public void Fluids_CarryTheirRefusalsNotesAndSubstitutes_ButNotFromABranchNotTaken()
    {
        var cold = Conditions.Of(("T", 260), ("P", 1000));
        var activity = new FormulaModel("y = a_H2O");

        Assert.Contains("below 0 °C", new FormulaModel("y = f_H2O").Refusal(cold), StringComparison.Ordinal);
        Assert.Null(new FormulaModel("y = if(T > 300, f_H2O*rho_H2O, 1)").Refusal(cold));
        Assert.Contains("KCl", activity.Refusal(Deep.With("x_KCl", 0.1)), StringComparison.Ordinal);
        Assert.Contains("Aranovich", Assert.Single(activity.Substitutes(new(Deep, "y"))), StringComparison.Ordinal);
        Assert.Single(new FormulaModel("y = if(T < a, a_H2O, 1)", "a").Substitutes(new(Deep, "y")));
        Assert.Empty(activity.Substitutes(new(Deep.With("x_NaCl", 0), "y")));
        Assert.Empty(new FormulaModel("y = V_CO2").Notes(Deep, []));
        Assert.Contains(
            "CORK is extrapolated",
            Assert.Single(new FormulaModel("y = V_CO2(a*T, P)", "a").Notes(Deep, [2])),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("y = a*R + min - max*if + solve + sinh", 6 + 3 - 9 + 3 + 3)]
    [InlineData("y = a*V_H2O*f_H2O\n + a_H2O", 21)]
    [InlineData("pi = a*cos(pi)", -2)]
    [InlineData("exp = a*exp(0)", 2)]
    public void NamesOfAReleasedFormula_KeepTheirMeaning(string formula, double expected)
    {
        var model = new FormulaModel(formula, "a");
        string[] columns = ["R", "min", "max", "if", "solve", "sinh", "V_H2O", "f_H2O", "a_H2O"];

        Assert.Equal(
            expected,
            model.Predict(new Conditions(columns.Select(name => KeyValuePair.Create(name, 3.0))), null, [2])
        );
    }

    [Fact]
    public void Fit_WhereSomeRowsHaveR_LeavesOutTheOthers()
    {
        Observation[] rows =
        [
            .. Synthetic.D.Select((row, i) => i == 0 ? row : row with { Conditions = row.Conditions.With("R", 1) }),
        ];
        var result = Fitter.Fit(Synthetic.Problem("y = a*R*x", rows, ("a", Synthetic.At(1))));

        Assert.Equal("no value of R", Assert.Single(result.LeftOut).Reason);
        Assert.Throws<InputException>(() =>
            Fitting.Models.ParameterSets.Restore(result).Predict(Conditions.Of(("x", 1)))
        );
    }

    [Theory]
    [InlineData("y = 2 a", "character 7")]
    [InlineData("y = (a", "')' is missing")]
    [InlineData("y = a)", "closes nothing")]
    [InlineData("y = log(a)", "ln or log10")]
    [InlineData("y = epx(a)", "Did you mean 'exp'")]
    [InlineData("ln(y) = a", "\"residual\": \"log\"")]
    [InlineData("y = a*y", "both sides")]
    [InlineData("y = 1,5*a", "a point in decimal numbers")]
    [InlineData("y = b", "no parameter 'a'")]
    [InlineData("", "left side")]
    [InlineData("y = a*u\nu = 2", "line 1 of the formula, \"y = a*u\", at character 7: 'u' is used before line 2")]
    [InlineData("u = a\nu = 2\ny = u", "line 2 of the formula, \"u = 2\", at character 1: 'u' is defined already")]
    [InlineData("u = v; v = a*u", "cycle")]
    [InlineData("u = 2\na = u", "'a' is a parameter")]
    [InlineData("u = (a\ny = u", "line 1 of the formula, \"u = (a\", at character 7: a ')' is missing")]
    [InlineData("u = a y = u", "an operator is needed")]
    [InlineData("x = solve(x = z, 0, 1); z = solve(z = a*x, 0, 1)", "cycle")]
    [InlineData("x = solve(a = 1, 0, 1)", "does not hold its unknown")]
    [InlineData("x = solve(a = x, 0, 2*x)", "limits of 'x' depend")]
    [InlineData("x = solve(a = x, 1, 0)", "lower limit")]
    [InlineData("x = solve(a = x)", "two limits")]
    [InlineData("x = 2*solve(a = x, 0, 1)", "whole right side")]
    [InlineData("y = 2*x; x = solve(a = x, 0, 1)", "no part of its equation")]
    [InlineData("y = if(a, 1, 2)", "needs a comparison")]
    [InlineData("y = a < 1", "first part of an if")]
    [InlineData("y = min(a)", "two values or more")]
    [InlineData("y = a_H2O(a, 2)", "a_H2O(T, P, x_NaCl, x_CO2)")]
    [InlineData("pi = 3; y = a*pi", "both built in and a left side")]
    public void Formula_Faulty_IsExplained(string formula, string explanation) =>
        Assert.Contains(
            explanation,
            Assert.Throws<InputException>(() => new FormulaModel(formula, "a")).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Limits_HoldOverAllLines()
    {
        static string Lines(int count) =>
            "u0 = a\n" + string.Join('\n', Enumerable.Range(0, count).Select(k => $"u{k + 1} = u{k}+1"));

        Assert.Equal(1001, new FormulaModel(Lines(1000), "a").Predict(Conditions.Of(), null, [1]));
        Assert.Contains(
            "limit",
            Assert.Throws<InputException>(() => new FormulaModel(Lines(2000), "a")).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "nested",
            Assert
                .Throws<InputException>(() =>
                    new FormulaModel("u = a\ny = " + string.Concat(Enumerable.Repeat("if(u<", 3000)), "a")
                )
                .Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Parser_RandomLines_ParseOrExplain()
    {
        string[] atoms =
        [
            "a",
            "a",
            "x",
            "y",
            "u",
            "T",
            "R",
            "0",
            "1",
            "700",
            "min",
            "f_H2O",
            "a_H2O",
            "eps_H2O",
            "b[A, 2]",
        ];
        string[] forms =
        [
            "#+#",
            "#*#",
            "#/#",
            "(#-#)",
            "#^#",
            "-#",
            "min(#,#)",
            "if(#<=#,#,#)",
            "acos(#)",
            "ln(#)",
            "V_CO2(#,#)",
            "rho_H2O(#,#)",
            "a_H2O(#,#,#,#)",
        ];
        string[] litter = [";", "\n", "=", "==", "<", ",", "(", ")", "[", "]", "solve(", "if(", "\r\n", "\ud800"];
        int parsed = 0;
        int solved = 0;
        Seeded.Repeat(1200, random =>
        {
            string Any(string[] choices) => choices[random.Next(choices.Length)];
            string Expression(int depth) =>
                depth == 0 || random.Next(3) == 0
                    ? Any(atoms)
                    : string.Concat(Any(forms).Select(c => c == '#' ? Expression(depth - 1) : $"{c}"));
            string Line(string name) =>
                random.Next(3) == 0
                    ? $"{name} = solve({name}*{Expression(1)} = {Expression(2)}, 0, {Expression(1)})"
                    : $"{name} = a*{Expression(2)}";

            string text = Line("u") + Any([";", "\n"]) + Line("y");
            text = random.Next(2) == 0 ? text : text.Insert(random.Next(text.Length + 1), Any(litter));
            try
            {
                var model = new FormulaModel(text, "a");
                var state = new Conditions(
                    model
                        .Info.Conditions.Where(c => !c.Optional || c.Name is "T" or "P")
                        .Select(c => KeyValuePair.Create(c.Name, 500.0))
                );
                Query[] queries = [new(state, model.Info.Observables[0].Name)];
                var values = new double[1];
                model.Prepare(queries).Differentiate([2], [0], values, new ColumnMatrix(1, 1));

                Assert.Equal(model.Predict(queries, [2]), values);
                Assert.All(model.Notes(state, [2]).Append(model.Refusal(state) ?? "none"), Assert.NotEmpty);
                parsed++;
                solved += text.Contains("solve", StringComparison.Ordinal) && double.IsFinite(values[0]) ? 1 : 0;
            }
            catch (InputException error)
            {
                Assert.NotEmpty(error.Remedy);
            }
        });

        Assert.InRange(parsed, 200, 1000);
        Assert.InRange(solved, 20, 1000);
    }
}

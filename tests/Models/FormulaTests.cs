using Fitting.Data;
using Fitting.LinearAlgebra;
using Fitting.Modelling;
using Fitting.Models.Fluids;
using Fitting.Models.Formulas;

namespace Fitting.Tests.Models;

public class FormulaTests
{
    [Theory]
    [InlineData("-a^2", -9)]
    [InlineData("2^a^2", 512)]
    [InlineData("a^-1", 1 / 3.0)]
    [InlineData("-2^2 + a", -1)]
    [InlineData("12/a/2", 2)]
    [InlineData("10 - a - 2", 5)]
    [InlineData("2*-a + .5e1", -1)]
    [InlineData("a**2 − x", 7)]
    [InlineData("cos(pi) + a*0", -1)]
    [InlineData("log10(1000)*a + abs(-x)", 11)]
    public void Formula_Operators_BindAsInMathematics(string right, double expected) =>
        Close.Relative(
            expected,
            new FormulaModel($"y = {right}", "a").Predict(Conditions.Of(("x", 2)), null, [3]),
            1e-14
        );

    [Fact]
    public void Formula_OfSeveralLinesWithLabelsAndR_IsEvaluated() =>
        Close.Relative(
            6 * 8.314462618 + 2,
            new FormulaModel(
                "u = a[A]*dH[brucite, run 2]\nv = u*R; y = v + a[A]",
                "a[A]",
                "dH[brucite, run 2]"
            ).Predict(Conditions.Of(), null, [2, 3]),
            1e-14
        );

    [Theory]
    [InlineData("exp(a*x) + ln(a + b) + log10(a*b)")]
    [InlineData("sqrt(a*b)/(a - 3*b) - abs(b - 2*a)")]
    [InlineData("sin(a)*cos(b*x) + tan(a/b) + atan(a*b)")]
    [InlineData("tanh(a - b) + erf(a*x/b)")]
    [InlineData("a^b + x^a + b^3 + (a*a)^2")]
    [InlineData("rho_H2O(900*a, 5000*b)")]
    public void Gradient_EveryOperation_AgreesWithFiniteDifferences(string right) => Seeded.Repeat(10, random =>
        {
            var model = new FormulaModel($"y = {right}", "a", "b");
            var state = Conditions.Of(("x", random.Between(0.5, 2)));
            double a = random.Between(0.8, 1.2),
                b = random.Between(1, 1.4);
            var jacobian = new ColumnMatrix(1, 2);
            model.Prepare([new(state, "y")]).Differentiate([a, b], [1, 0], new double[1], jacobian);

            Close.Absolute(
                (model.Predict(state, null, [a + 1e-6, b]) - model.Predict(state, null, [a - 1e-6, b])) / 2e-6,
                jacobian[0, 1],
                1e-7
            );
            Close.Absolute(
                (model.Predict(state, null, [a, b + 1e-6]) - model.Predict(state, null, [a, b - 1e-6])) / 2e-6,
                jacobian[0, 0],
                1e-7
            );
        });

    [Theory]
    [InlineData("y = a*x^b")]
    [InlineData("y = sqrt(a*x) + b*x")]
    public void Gradient_AtZero_IsFinite(string formula) =>
        Assert.Equal(
            Optimizers.FitStatus.Converged,
            Fitter
                .Fit(
                    Synthetic.Problem(
                        formula,
                        [.. Synthetic.Points((0, 0)), .. Synthetic.D],
                        ("a", Synthetic.At(1, min: 0)),
                        ("b", Synthetic.At(0.5))
                    )
                )
                .Status
        );

    [Fact]
    public void WaterDensity_OnTheBoilingCurve_IsTheLiquids() =>
        Close.Relative(
            WaterSaturation.At(450).LiquidDensity,
            new FormulaModel("y = a*rho_H2O", "a").Predict(
                new Conditions([new("T", 450)], isSaturated: true),
                null,
                [1]
            ),
            1e-10
        );

    [Fact]
    public void Formula_BeyondTheLimits_IsRefused()
    {
        Assert.Contains(
            "nested",
            Assert.Throws<InputException>(() => new FormulaModel("y = " + new string('(', 9000) + "a", "a")).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "nested",
            Assert.Throws<InputException>(() => new FormulaModel("y = " + new string('-', 9000) + "a", "a")).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "limit",
            Assert
                .Throws<InputException>(() => new FormulaModel("y = a" + new string(' ', Limits.ExpressionLength), "a"))
                .Message,
            StringComparison.Ordinal
        );
        string[] many = [.. Enumerable.Range(0, Limits.Parameters + 1).Select(k => $"p{k}")];
        Assert.Contains(
            "limit is 500",
            Assert.Throws<InputException>(() => new FormulaModel("y = " + string.Join('+', many), many)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Formula_AsLongAsAllowed_Compiles()
    {
        int terms = (Limits.ExpressionLength - 10) / 2;
        var jacobian = new ColumnMatrix(1, 1);
        new FormulaModel("y = a" + string.Concat(Enumerable.Repeat("+a", terms)), "a")
            .Prepare([new(Conditions.Of(), "y")])
            .Differentiate([1], [0], new double[1], jacobian);

        Assert.Equal(terms + 1, jacobian[0, 0]);
    }

    [Fact]
    public void Parser_RandomText_ParsesOrExplains()
    {
        string[] pieces =
        [
            "a",
            "x",
            "1",
            ".5",
            "1e",
            "9e999",
            "+",
            "-",
            "*",
            "/",
            "^",
            "**",
            "(",
            ")",
            "exp(",
            "ln",
            "rho_H2O",
            "rho_H2O(",
            ",",
            "pi",
            " ",
            "=",
            "é",
            "\0",
            "\ud800",
            "−",
        ];
        int parsed = 0;
        Seeded.Repeat(6000, random =>
        {
            try
            {
                var model = new FormulaModel("y = a*" + string.Concat(random.GetItems(pieces, random.Next(1, 9))), "a");
                model.Predict(
                    [new(new Conditions(model.Info.Conditions.Select(c => KeyValuePair.Create(c.Name, 500.0))), "y")],
                    [2]
                );
                parsed++;
            }
            catch (InputException error)
            {
                Assert.NotEmpty(error.Remedy);
            }
        });

        Assert.InRange(parsed, 100, 5000);
    }
}

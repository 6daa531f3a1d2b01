using Fitting.Data;
using Fitting.Models.Formulas;
using Fitting.Objectives;
using Fitting.Results;
using static Fitting.Tests.Support.Synthetic;

namespace Fitting.Tests.Engine;

public class DerivedQuantityTests
{
    private static readonly Observation[] Decay = Points([
        .. Enumerable.Range(0, 10).Select(i => (1.0 * i, 3 * Math.Exp(-0.3 * i) + 0.2 * Math.Sin(7 * i))),
    ]);

    private static DerivedQuantity Quantity(string expression, params string[] parameters) =>
        new("q", new FormulaModel($"q = {expression}", parameters));

    private static FitProblem Of(string formula, params string[] parameters) =>
        Problem(formula, Decay, [.. parameters.Select(name => (name, At(1)))]);

    [Fact]
    public void FunctionOfOneParameter_HasItsLimitsFromEveryMethod()
    {
        FitResult result = Fitter.Fit(
            Of("y = a*exp(-k*x)", "a", "k") with
            {
                Derived = [Quantity("ln(2)/k", "k")],
                Profile = true,
                Bootstrap = new(400),
                Posterior = new(1000, Chains: 2, Warmup: 100),
            }
        );

        ParameterEstimate k = result["k"];
        DerivedEstimate half = result.Derived![0];
        Close.Relative(Math.Log(2) / k.Value, half.Value);
        Close.Relative(Math.Log(2) / (k.Value * k.Value) * k.StandardError!.Value, half.StandardError);
        Assert.Equal(8, half.DegreesOfFreedom);
        Assert.Equal(k.Intervals.Keys, half.Intervals.Keys);
        Assert.All(["profile", "bootstrap", "posterior"], method =>
        {
            Close.Relative(Math.Log(2) / k.Intervals[method][1]!.Value, half.Intervals[method][0], 1e-4);
            Close.Relative(Math.Log(2) / k.Intervals[method][0]!.Value, half.Intervals[method][1], 1e-4);
        });
        Assert.Equal(2, result.Profiles.Count);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void FunctionOfSeveral_IsAsAParameterOfTheModelRewritten(bool hasOffsets)
    {
        Observation[] rows = Laboratories.Unbalanced(new(1));
        FitResult Fit(FitProblem problem) =>
            Fitter.Fit(problem with { Profile = true, StudyEffects = hasOffsets ? Laboratories.Offsets : null });

        ParameterEstimate root = Fit(Problem("y = b*(x - q)", rows, ("q", At(-4)), ("b", At(2))))["q"];
        DerivedEstimate derived = Fit(
            Laboratories.Line(rows, null) with
            {
                Derived = [Quantity("-a/b", "a", "b")],
            }
        ).Derived![0];

        Close.Same(
            root,
            new("q", derived.Value!.Value) { StandardError = derived.StandardError, Intervals = derived.Intervals }
        );
    }

    [Fact]
    public void ProductOfUndeterminedFactors_HasAnError_AndTheirRatioHasNone()
    {
        FitResult result = Fitter.Fit(
            Of("y = a*b*exp(-k*x)", "a", "b", "k") with
            {
                Derived = [Quantity("a*b", "a", "b"), Quantity("a/b", "a", "b") with { Name = "ratio" }],
            }
        );

        Close.Relative(
            Fitter.Fit(Of("y = a*exp(-k*x)", "a", "k"))["a"].StandardError!.Value,
            result.Derived![0].StandardError,
            1e-5
        );
        Assert.Null(result.Derived[1].StandardError);
        result.Warns("ratio: not identifiable");
    }

    [Fact]
    public void KeptParameter_BringsItsError()
    {
        FitProblem problem = Of("y = a*exp(-k*x)", "a", "k");
        FitResult first = Fitter.Fit(problem);

        FitResult result = Fitter.Fit(
            new("synthetic", problem.Model, Decay)
            {
                Basis = first,
                Free = ["a"],
                Derived = [Quantity("2*k", "k")],
                Bootstrap = new(1000),
            }
        );

        DerivedEstimate twice = result.Derived![0];
        Close.Relative(2 * first["k"].StandardError!.Value, twice.StandardError);
        Close.Absolute(
            twice.Intervals["covariance"][1]!.Value,
            twice.Intervals["bootstrap"][1],
            0.4 * twice.StandardError!.Value
        );
    }

    [Fact]
    public void Profile_IsOpenOrEndsWhereTheQuantityDoes()
    {
        Observation[] flat = Points((0, 1.0), (1, 1.3), (2, 0.8), (3, 1.2), (4, 1.1));

        FitResult result = Fitter.Fit(
            Laboratories.Line(flat, null) with
            {
                Profile = true,
                Derived = [Quantity("b^2", "b"), Quantity("1/b", "b") with { Name = "inverse" }],
            }
        );

        Assert.InRange(result.Derived![0].Intervals["profile"][0]!.Value, 0, 1e-6);
        Close.Relative(
            Math.Pow(result["b"].Intervals["profile"][1]!.Value, 2),
            result.Derived[0].Intervals["profile"][1],
            1e-4
        );
        Close.Relative(1 / result["b"].Intervals["profile"][1]!.Value, result.Derived[1].Intervals["profile"][0], 3e-3);
        Assert.Null(result.Derived[1].Intervals["profile"][1]);
    }

    [Fact]
    public void NoValue_IsSaid()
    {
        FitResult result = Fitter.Fit(
            Of("y = a*exp(-k*x)", "a", "k") with
            {
                Derived = [Quantity("ln(-k)", "k")],
                Profile = true,
            }
        );

        Assert.Null(result.Derived![0].Value);
        result.Warns("no value at the fitted parameters");
    }
}

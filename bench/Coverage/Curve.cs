using Fitting.Data;
using Fitting.Models.Formulas;
using Fitting.Objectives;
using Fitting.Running;

namespace Fitting.Bench.Coverage;

/// <summary>A true curve, the standard deviation of its measurements, and the x at which they are made.</summary>
internal sealed record Curve(
    FormulaModel Model,
    Func<double, double, double, double> Function,
    double A,
    double B,
    double Sigma,
    double[] Design
)
{
    public static Curve Line { get; } =
        new(
            new FormulaModel("y = a + b*x", "a", "b"),
            (a, b, x) => a + b * x,
            A: 1,
            B: 2,
            Sigma: 0.5,
            Design: [.. Enumerable.Range(0, 30).Select(i => (double)i)]
        );

    public static Curve Saturation { get; } =
        new(
            new FormulaModel("y = a*(1 - exp(-b*x))", "a", "b"),
            (a, b, x) => a * (1 - Math.Exp(-b * x)),
            A: 5,
            B: 0.3,
            Sigma: 0.15,
            Design: [.. Enumerable.Range(1, 20).Select(i => i / 2.0)]
        );

    public double At(double x) => Function(A, B, x);

    public double Measure(double x, RandomSequence random) => At(x) + Sigma * random.Normal();

    public FitProblem ProblemOf(IEnumerable<Observation> rows, Prior? priorOfA = null, Prior? priorOfB = null) =>
        new("synthetic", Model, [.. rows])
        {
            Parameters = new Dictionary<string, ParameterSetting>
            {
                ["a"] = new() { Start = 3, Prior = priorOfA },
                ["b"] = new() { Start = 0.5, Prior = priorOfB },
            },
        };
}

using Fitting.Data;
using Fitting.Models.Formulas;
using Fitting.Objectives;

namespace Fitting.Tests.Support;

/// <summary>Small made-up problems. None of these numbers is a measurement.</summary>
internal static class Synthetic
{
    public const string CsvD = "x,y\n1,2.1\n2,3.9\n3,6.2\n4,7.8\n";

    /// <summary>Four points whose least-squares slope through the origin is 1.99.</summary>
    public static Observation[] D => Points((1, 2.1), (2, 3.9), (3, 6.2), (4, 7.8));

    public static Observation[] Points(params IEnumerable<(double X, double Y)> points) =>
        [
            .. points.Select(
                (p, i) => new Observation(Conditions.Of(("x", p.X)), "y", p.Y) { Study = "synthetic", Run = $"{i + 1}" }
            ),
        ];

    public static Observation Bound(double x, char sign, double y, double? sigma = null) =>
        Points((x, y))[0] with
        {
            Kind = sign == '>' ? ObservationKind.LowerBound : ObservationKind.UpperBound,
            Sigma = sigma,
        };

    public static Observation[] WithSigma(this IEnumerable<Observation> rows, double sigma) =>
        [.. rows.Select(row => row with { Sigma = sigma })];

    public static FitProblem Problem(
        string formula,
        IReadOnlyList<Observation> rows,
        params (string Name, ParameterSetting Setting)[] parameters
    ) =>
        new("synthetic", new FormulaModel(formula, parameters.Select(p => p.Name)), rows)
        {
            Parameters = parameters.ToDictionary(),
        };

    public static ParameterSetting At(double start, double? min = null, double? max = null) =>
        new()
        {
            Start = start,
            Min = min,
            Max = max,
        };

    public static double Gaussian(this Random random) => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1);
}

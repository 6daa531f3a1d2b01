using Fitting.Data;
using Fitting.Results;

namespace Fitting.Tests.Support;

/// <summary>A made-up quantity y over T and P, fitted at whatever states a test chooses.</summary>
internal static class SyntheticSurface
{
    /// <param name="states">In °C and bar. The run of each row is its index.</param>
    public static FitResult Fit(IEnumerable<(double Celsius, double Bar)> states, Func<int, string>? study = null)
    {
        var random = new Random(1);
        Observation Row((double Celsius, double Bar) at, int i)
        {
            double t = at.Celsius + Display.ZeroCelsius;
            double y = 0.01 * t + 0.001 * at.Bar + 0.05 * random.Gaussian();
            return new(Conditions.Of(("T", t), ("P", at.Bar)), "y", y)
            {
                Study = study?.Invoke(i) ?? "synthetic",
                Run = Invariant($"{i}"),
            };
        }

        return Fitter.Fit(
            Synthetic.Problem(
                "y = a*T + b*P",
                [.. states.Select(Row)],
                ("a", Synthetic.At(0.01)),
                ("b", Synthetic.At(0.001))
            )
        );
    }

    /// <summary>Each temperature on each isobar.</summary>
    public static IEnumerable<(double Celsius, double Bar)> Grid(IEnumerable<double> bars, params double[] celsius) =>
        bars.SelectMany(bar => celsius.Select(t => (t, bar)));
}

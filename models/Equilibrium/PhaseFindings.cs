using Fitting.Data;
using Fitting.Modelling;

namespace Fitting.Models.Equilibrium;

/// <summary>Says what a refit has done to the end point, which solubilities alone hardly hold in place.</summary>
internal static class PhaseFindings
{
    // Roughly the spread between the published estimates of the end point.
    private const double FarPressure = 2000,
        FarTemperature = 40;

    public static Findings Of(BinaryFluidModel model, FitOutcome outcome)
    {
        PhasePoint? before = new BinarySystem(model, outcome.Baseline).EndPoint(),
            after = new BinarySystem(model, outcome.Fitted).EndPoint();
        static FindingRow Row(string label, PhasePoint? point) =>
            new(label, [point?.T - Display.ZeroCelsius, point?.P / 1000, point?.X]);
        static string Place(PhasePoint point) =>
            Invariant($"{point.T - Display.ZeroCelsius:F0} °C and {point.P / 1000:F1} kbar");

        const string Remedy =
            "To hold it in place, add the end point as an observation (the study kennedy-1962, with a sigma).";
        return new(
            [
                new(
                    "Upper critical end point",
                    "Where the wet melting curve meets the critical curve. A dash means that there is none between 1 and 40 kbar.",
                    ["", "T (°C)", "P (kbar)", "x_SiO2"],
                    [Row("Before", before), Row("After", after)]
                ),
            ],
            (before, after) switch
            {
                ({ } was, null) =>
                [
                    $"The refit has lost the upper critical end point, which lay at {Place(was)}. {Remedy}",
                ],
                ({ } was, { } now)
                    when Math.Abs(now.P - was.P) > FarPressure || Math.Abs(now.T - was.T) > FarTemperature =>
                [
                    $"The refit has displaced the upper critical end point from {Place(was)} to {Place(now)}. {Remedy}",
                ],
                _ => [],
            }
        );
    }
}

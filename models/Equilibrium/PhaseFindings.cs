using Fitting.Data;
using Fitting.Modelling;

namespace Fitting.Models.Equilibrium;

/// <summary>Says what a refit has done to the end point, which solubilities alone hardly hold in place.</summary>
internal static class PhaseFindings
{
    // Roughly the spread between the published estimates of the end point, in bar and K.
    private const double FarPressure = 2000;
    private const double FarTemperature = 40;

    private const double BarPerKbar = 1000;

    private const string Remedy =
        "To hold it in place, add the end point as an observation (the study kennedy-1962, with a sigma).";

    public static Findings Of(BinaryFluidModel model, FitOutcome outcome)
    {
        PhasePoint? before = new BinarySystem(model, outcome.Baseline).EndPoint();
        PhasePoint? after = new BinarySystem(model, outcome.Fitted).EndPoint();
        var table = new FindingTable(
            "Upper critical end point",
            "Where the wet melting curve meets the critical curve. "
                + "A dash means that there is none between 1 and 40 kbar.",
            ["", "T (°C)", "P (kbar)", "x_SiO2"],
            [Row("Before", before), Row("After", after)]
        );
        return new([table], Warnings(before, after));
    }

    private static string[] Warnings(PhasePoint? before, PhasePoint? after)
    {
        if (before is not { } was)
        {
            return [];
        }

        if (after is not { } now)
        {
            return [$"The refit has lost the upper critical end point, which lay at {Place(was)}. {Remedy}"];
        }

        bool isFar = Math.Abs(now.P - was.P) > FarPressure || Math.Abs(now.T - was.T) > FarTemperature;
        return isFar
            ? [$"The refit has displaced the upper critical end point from {Place(was)} to {Place(now)}. {Remedy}"]
            : [];
    }

    private static FindingRow Row(string label, PhasePoint? point) =>
        new(label, [point?.T - Display.ZeroCelsius, point?.P / BarPerKbar, point?.X]);

    private static string Place(PhasePoint point) =>
        Invariant($"{point.T - Display.ZeroCelsius:F0} °C and {point.P / BarPerKbar:F1} kbar");
}

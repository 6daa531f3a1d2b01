using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models.Fluids;

namespace Fitting.Models;

/// <summary>
/// Lines of constant solubility, or of any other observable, in T (K) and P (bar) at one fluid composition.
/// The model need not be monotonic, and a jump, as across a boiling or melting curve, is not a root. Where H2O-NaCl is
/// not one fluid there is no value.
/// </summary>
/// <param name="fluid">The conditions other than T and P.</param>
/// <param name="pressures">Where to look.</param>
public sealed class Isopleths(FittedModel fitted, string observable, Conditions fluid, Interval pressures)
{
    private const int PressureSteps = 70;

    private readonly System.Collections.Concurrent.ConcurrentDictionary<(double T, double P), double> known = new();

    // Even in the square root, since most happens at low pressure.
    private readonly double[] grid =
    [
        .. Enumerable
            .Range(0, PressureSteps + 1)
            .Select(i =>
                Math.Pow(
                    Math.Sqrt(pressures.Min)
                        + (Math.Sqrt(pressures.Max) - Math.Sqrt(pressures.Min)) * i / PressureSteps,
                    2
                )
            ),
    ];

    /// <summary>The conditions at a point.</summary>
    public Conditions At(double t, double p) => fluid.With("T", t).With("P", p);

    /// <summary>The observable at a point; NaN where the model has none or the point is masked.</summary>
    public double Value(double t, double p) =>
        known.GetOrAdd((t, p), _ =>
            IsMasked(t, p) || fitted.Model.Obstacle(At(t, p)) is not null
                ? double.NaN
                : fitted.Predict(At(t, p), observable)
        );

    /// <summary>
    /// The span of pressure over which H2O-NaCl of this composition is not one fluid; null if it is one throughout.
    /// </summary>
    public Interval? Masked(double t)
    {
        int first = Array.FindIndex(grid, p => IsMasked(t, p)),
            last = Array.FindLastIndex(grid, p => IsMasked(t, p));
        double End(int inside, int outside) =>
            outside < 0 || outside >= grid.Length
                ? grid[inside]
                : Edge(p => IsMasked(t, p), grid[inside], grid[outside]);
        return first < 0 ? null : new(End(first, first - 1), End(last, last + 1));
    }

    /// <summary>Every pressure at which the observable has this value, in rising order.</summary>
    public IReadOnlyList<double> Pressures(double t, double level)
    {
        // Two roots can hide between nodes only about a turning point, so each of those becomes a node too.
        double Along(double p) => Value(t, p);
        var turns = Enumerable
            .Range(1, grid.Length - 2)
            .Where(i => (Along(grid[i]) - Along(grid[i - 1])) * (Along(grid[i + 1]) - Along(grid[i])) < 0)
            .Select(i => Turn(Along, grid[i - 1], grid[i + 1], Math.Sign(Along(grid[i]) - Along(grid[i - 1]))));
        double[] nodes = [.. grid.Concat(turns).Order()];
        return
        [
            .. nodes.Zip(nodes.Skip(1), (low, high) => Crossing(Along, level, low, high)).OfType<double>().Distinct(),
        ];
    }

    /// <summary>
    /// The isopleth as short segments whose ends lie on it exactly: marching squares, with a root search on every edge.
    /// </summary>
    public IEnumerable<((double T, double P) From, (double T, double P) To)> Segments(
        IReadOnlyList<double> temperatures,
        double level
    )
    {
        (double, double)? Upright(double t, int k) =>
            Crossing(p => Value(t, p), level, grid[k], grid[k + 1]) is { } p ? (t, p) : null;
        (double, double)? Lying(int i, double p) =>
            Crossing(t => Value(t, p), level, temperatures[i], temperatures[i + 1]) is { } t ? (t, p) : null;
        return Enumerable
            .Range(0, temperatures.Count - 1)
            .AsParallel()
            .AsOrdered()
            .SelectMany(i =>
                Enumerable
                    .Range(0, PressureSteps)
                    .SelectMany(k =>
                        (
                            ((double, double)?[])
                                [
                                    Upright(temperatures[i], k),
                                    Lying(i, grid[k + 1]),
                                    Upright(temperatures[i + 1], k),
                                    Lying(i, grid[k]),
                                ]
                        )
                            .OfType<(double, double)>()
                            .Chunk(2)
                            .Where(pair => pair.Length == 2)
                            .Select(pair => (pair[0], pair[1]))
                    )
            );
    }

    // The last point from inside at which a test still holds.
    private static double Edge(Func<double, bool> holds, double inside, double outside)
    {
        for (int k = 0; k < 24; k++)
        {
            (inside, outside) =
                (inside + outside) / 2 is var middle && holds(middle) ? (middle, outside) : (inside, middle);
        }

        return inside;
    }

    private static double Turn(Func<double, double> function, double low, double high, int sign)
    {
        for (int k = 0; k < 40; k++)
        {
            double third = (high - low) / 3;
            (low, high) =
                sign * function(low + third) > sign * function(high - third)
                    ? (low, high - third)
                    : (low + third, high);
        }

        return (low + high) / 2;
    }

    private static double? Crossing(Func<double, double> function, double level, double a, double b)
    {
        // An end without a value is drawn in to the last point that has one.
        if (double.IsNaN(function(a)) != double.IsNaN(function(b)))
        {
            var (inside, outside) = double.IsNaN(function(a)) ? (b, a) : (a, b);
            (a, b) = (inside, Edge(at => !double.IsNaN(function(at)), inside, outside));
        }

        double fa = function(a) - level,
            fb = function(b) - level,
            tolerance = 1e-10 * (level != 0 ? Math.Abs(level) : Math.Abs(fa - fb));
        if (!(fa * fb <= 0))
        {
            return null;
        }

        for (int k = 0; k < 110 && Math.Min(Math.Abs(fa), Math.Abs(fb)) > tolerance && Math.Abs(b - a) > 1e-13 * a; k++)
        {
            double at = k % 3 == 2 ? (a + b) / 2 : a + (b - a) * fa / (fa - fb),
                value = function(at) - level;
            (a, fa, b, fb) = value * fa > 0 ? (at, value, b, fb) : (a, fa, at, value);
        }

        return Math.Abs(fa) <= 1e3 * tolerance && !(Math.Abs(fb) < Math.Abs(fa)) ? a
            : Math.Abs(fb) <= 1e3 * tolerance ? b
            : null;
    }

    private bool IsMasked(double t, double p) =>
        Solutes.In(fluid).Count() == 1 && BrinePhases.State(At(t, p)) != BrineState.OneFluid;
}

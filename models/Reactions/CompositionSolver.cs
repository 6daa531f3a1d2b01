using MathNet.Numerics.Integration;

namespace Fitting.Models.Reactions;

/// <summary>Finds the mole fraction x at which a species has a given activity a*.</summary>
/// <remarks>
/// <para>
/// Where a* is more than any fluid has, x exceeds 1. Beyond the reach of its equation, ln a goes on as a straight line
/// in ln x, with the slope that it has there. A fit can so weigh a run near pure fluid from either side.
/// </para>
/// <para>
/// Where the fluid unmixes, a(x) has a loop, and a* may be met on both its flanks. The stable fluid is that in which
/// the other component has the lower activity. By the Gibbs-Duhem relation, the logarithm of that activity changes
/// between two roots by ∫ (ln a − ln a*)/(1 − x)² dx. A loop narrower than the grid, as beside a critical point, is not
/// seen.
/// </para>
/// </remarks>
internal sealed class CompositionSolver(ActivityCurve curve, double[] parameters)
{
    private const int Cells = 32;
    private const int QuadratureOrder = 64;
    private const double LeastLogFraction = -700;
    private const double Tolerance = 1e-15;

    // The slope at the reach is that of a chord this long in ln x, which needs no second derivatives.
    private const double Chord = 1e-5;

    // ln x, closest near the pure fluids.
    private static readonly double[] Grid =
    [
        .. Enumerable.Range(1, Cells).Select(k => 2 * Math.Log(Math.Sin(Math.PI / 2 * k / Cells))),
    ];

    // ln a at each node. It does not depend on the target.
    private double[] OnGrid => field ??= Array.ConvertAll(Grid, At);

    public bool HasParameters(ReadOnlySpan<double> others) => others.SequenceEqual(parameters);

    /// <summary>Whether the activity falls with x anywhere, so that the fluid splits in two.</summary>
    public bool Unmixes() => OnGrid.Zip(OnGrid.Skip(1)).Any(pair => pair.Second < pair.First);

    /// <summary>NaN if no stable fluid has this activity.</summary>
    /// <param name="target">ln a*.</param>
    public double Solve(double target)
    {
        double pure = At(0);
        if (target < pure)
        {
            return StableRoot(target);
        }

        double end = Math.Log(curve.Reach);
        double atEnd = At(end);
        if (target < atEnd)
        {
            return Refine(target, new(0, pure - target), new(end, atEnd - target));
        }

        double slope = SlopeAtReach();
        return slope > 0 ? Math.Exp(end + (target - atEnd) / slope) : double.NaN;
    }

    /// <summary>As <see cref="ActivityCurve.Differentiate"/>, on the curve as it is continued.</summary>
    public double Differentiate(double x, Span<double> gradient)
    {
        if (x <= curve.Reach)
        {
            return curve.Differentiate(x, parameters, gradient);
        }

        Span<double> inner = stackalloc double[parameters.Length];
        curve.Differentiate(curve.Reach * Math.Exp(-Chord), parameters, inner);
        curve.Differentiate(curve.Reach, parameters, gradient);
        double chords = Math.Log(x / curve.Reach) / Chord;
        for (int k = 0; k < parameters.Length; k++)
        {
            gradient[k] += chords * (gradient[k] - inner[k]);
        }

        return SlopeAtReach() / x;
    }

    private double At(double logX) => curve.LogActivity(Math.Exp(logX), parameters);

    private double SlopeAtReach() => (At(Math.Log(curve.Reach)) - At(Math.Log(curve.Reach) - Chord)) / Chord;

    private double StableRoot(double target)
    {
        double stable = double.NaN;
        Roots.Sample low = new(Grid[0], OnGrid[0] - target);
        if (low.Value > 0)
        {
            stable = DiluteRoot(target, low);
        }

        for (int k = 1; k < Grid.Length; k++)
        {
            Roots.Sample high = new(Grid[k], OnGrid[k] - target);
            if (low.Value <= 0 && high.Value > 0)
            {
                double root = Refine(target, low, high);
                stable = double.IsNaN(stable) || GainOfOther(target, stable, root) < 0 ? root : stable;
            }

            low = high;
        }

        return stable;
    }

    private double DiluteRoot(double target, Roots.Sample high)
    {
        while (high.X > LeastLogFraction)
        {
            double logX = Math.Max(2 * high.X, LeastLogFraction);
            Roots.Sample low = new(logX, At(logX) - target);
            if (low.Value <= 0)
            {
                return Refine(target, low, high);
            }

            high = low;
        }

        return double.NaN;
    }

    private double Refine(double target, Roots.Sample low, Roots.Sample high)
    {
        double? logX = Roots.FalsePosition(at => At(at) - target, low, high, Tolerance, Tolerance);
        return Math.Exp(logX ?? double.NaN);
    }

    // The change of ln a of the other component from one root to another. In v = −ln(1 − x) the integrand is smooth.
    private double GainOfOther(double target, double from, double to)
    {
        double Integrand(double v) => (At(Math.Log(1 - Math.Exp(-v))) - target) * Math.Exp(v);

        return GaussLegendreRule.Integrate(Integrand, -Math.Log(1 - from), -Math.Log(1 - to), QuadratureOrder);
    }
}

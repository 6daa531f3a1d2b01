namespace Fitting.Models;

/// <summary>Roots of a function of one variable, inside a bracket.</summary>
internal static class Roots
{
    /// <summary>The relative width at which a bracket is spent: about two units in the last place.</summary>
    public const double NarrowestBracket = 4e-16;

    /// <summary>
    /// The root of a function that is negative at <paramref name="low"/> and positive at <paramref name="high"/>:
    /// Newton's method, x − f/f′, with bisection wherever a step would leave the bracket or fails to shrink.
    /// NaN if the function is NaN on the way. The signs at the ends are not checked: without a root between them, the
    /// search closes in on an end.
    /// </summary>
    public static double Rising(
        Func<double, (double Value, double Slope)> function,
        double low,
        double high,
        double start
    )
    {
        const int MostIterations = 300;
        const double RelativeStepTolerance = 1e-13;
        const double LargestStepRatio = 0.75;

        double x = Math.Clamp(start, low, high);
        double lastStep = high - low;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            var (value, slope) = function(x);
            if (double.IsNaN(value))
            {
                return double.NaN;
            }

            if (value == 0)
            {
                return x;
            }

            if (value < 0)
            {
                low = x;
            }
            else
            {
                high = x;
            }

            double newton = x - value / slope;
            double newtonStep = Math.Abs(newton - x);
            if (slope > 0 && newtonStep <= RelativeStepTolerance * Math.Abs(x))
            {
                return newton;
            }

            bool isInside = newton > low && newton < high;
            bool shrinks = newtonStep < LargestStepRatio * lastStep;
            double next = isInside && shrinks ? newton : (low + high) / 2;
            lastStep = Math.Abs(next - x);
            x = next;
            if (high - low <= NarrowestBracket * Math.Abs(x))
            {
                break;
            }
        }

        return x;
    }

    /// <summary>
    /// The root between two samples of opposite sign, by false position: the next point is where their chord crosses
    /// zero. The value at an end that stays is halved (the Illinois rule), so that both ends close in.
    /// Null if the function is NaN on the way. A jump across zero is taken for a root.
    /// </summary>
    public static double? FalsePosition(
        Func<double, double> function,
        Sample first,
        Sample second,
        double widthTolerance,
        double valueTolerance
    )
    {
        const int MostIterations = 100;

        Sample retained = first;
        Sample latest = second;
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            bool isWide = Math.Abs(latest.X - retained.X) > widthTolerance;
            bool isOffZero = Math.Abs(latest.Value) > valueTolerance;
            if (!isWide || !isOffZero)
            {
                break;
            }

            double x = latest.X + (retained.X - latest.X) * latest.Value / (latest.Value - retained.Value);
            double value = function(x);
            bool changesSign = value * latest.Value < 0;
            retained = changesSign ? latest : new(retained.X, retained.Value / 2);
            latest = new(x, value);
        }

        return double.IsNaN(latest.Value) ? null : latest.X;
    }

    /// <summary>The value of a function at one point.</summary>
    public readonly record struct Sample(double X, double Value);
}

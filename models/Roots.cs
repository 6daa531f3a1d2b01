namespace Fitting.Models;

/// <summary>Root finding where the slope comes with the value.</summary>
internal static class Roots
{
    /// <summary>
    /// The root of a function that is negative at <paramref name="low"/> and positive at <paramref name="high"/>:
    /// Newton's method, with bisection wherever a step would leave the bracket or fails to shrink.
    /// </summary>
    public static double Rising(
        Func<double, (double Value, double Slope)> function,
        double low,
        double high,
        double start
    )
    {
        double x = Math.Clamp(start, low, high),
            last = high - low;
        for (int iteration = 0; iteration < 300; iteration++)
        {
            var (value, slope) = function(x);
            if (double.IsNaN(value))
            {
                return double.NaN;
            }

            (low, high) = value < 0 ? (x, high) : (low, x);
            double next = x - value / slope;
            if (value == 0 || (slope > 0 && Math.Abs(next - x) <= 1e-13 * Math.Abs(x)))
            {
                return value == 0 ? x : next;
            }

            next = next > low && next < high && Math.Abs(next - x) < 0.75 * last ? next : (low + high) / 2;
            (last, x) = (Math.Abs(next - x), next);
            if (high - low <= 4e-16 * Math.Abs(x))
            {
                break;
            }
        }

        return x;
    }
}

namespace Fitting.Numerics;

/// <summary>
/// The minimum of a function with one dip, by golden sections. It needs no bracket, so the minimum may lie at an end.
/// </summary>
internal static class GoldenSection
{
    private static readonly double Ratio = (Math.Sqrt(5) - 1) / 2;

    public static double Minimize(Func<double, double> function, double low, double high, double tolerance)
    {
        double inner = high - Ratio * (high - low);
        double innerValue = function(inner);
        while (high - low > tolerance)
        {
            bool innerIsLeft = inner < (low + high) / 2;
            double other = innerIsLeft ? low + Ratio * (high - low) : high - Ratio * (high - low);
            double otherValue = function(other);
            double worse = otherValue < innerValue ? inner : other;
            if (otherValue < innerValue)
            {
                inner = other;
                innerValue = otherValue;
            }

            if (worse < inner)
            {
                low = worse;
            }
            else
            {
                high = worse;
            }
        }

        return inner;
    }
}

using System.Runtime.CompilerServices;
using Fitting.Results;

namespace Fitting.Tests.Support;

internal static class Close
{
    public static void Relative(
        double expected,
        double? actual,
        double tolerance = 1e-6,
        [CallerArgumentExpression(nameof(actual))] string? what = null
    ) => Absolute(expected, actual, tolerance * Math.Abs(expected), what);

    public static void Absolute(
        double expected,
        double? actual,
        double tolerance,
        [CallerArgumentExpression(nameof(actual))] string? what = null
    ) =>
        Assert.True(
            actual is { } value && Math.Abs(value - expected) <= tolerance,
            Invariant($"{what} is {actual:R}, not {expected:R} ± {tolerance:G3}")
        );

    /// <summary>Equal to a figure as it was printed: within half a unit of its last digit.</summary>
    public static void Printed(
        string figure,
        double? actual,
        [CallerArgumentExpression(nameof(actual))] string? what = null
    ) =>
        Absolute(
            double.Parse(figure, System.Globalization.CultureInfo.InvariantCulture),
            actual,
            0.5000001 * Math.Pow(10, -(figure.Split('.') is [_, var decimals] ? decimals.Length : 0)),
            what
        );

    /// <summary>
    /// The same value, error and intervals, in another unit and to a thousandth of the standard error.
    /// </summary>
    public static void Same(ParameterEstimate expected, ParameterEstimate actual, double unit = 1)
    {
        double tolerance = 1e-3 * expected.StandardError!.Value * unit;
        Absolute(expected.Value * unit, actual.Value, tolerance);
        Absolute(expected.StandardError.Value * unit, actual.StandardError, tolerance);
        Assert.Equal(expected.Intervals.Keys, actual.Intervals.Keys);
        foreach (var (method, ends) in expected.Intervals)
        {
            Absolute(ends[0]!.Value * unit, actual.Intervals[method][0], tolerance, $"the low {method} limit");
            Absolute(ends[1]!.Value * unit, actual.Intervals[method][1], tolerance, $"the high {method} limit");
        }
    }
}

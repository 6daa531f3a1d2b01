using System.Runtime.CompilerServices;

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
}

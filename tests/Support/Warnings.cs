using Fitting.Results;

namespace Fitting.Tests.Support;

internal static class Warnings
{
    public static void Warns(this FitResult result, string part) =>
        Assert.Contains(result.Warnings, warning => warning.Contains(part, StringComparison.Ordinal));

    public static void DoesNotWarn(this FitResult result, string part) =>
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains(part, StringComparison.Ordinal));
}

using Fitting.Estimation;
using Fitting.Results;

namespace Fitting.Analyses;

/// <summary>The profile of one parameter, below and above its estimate.</summary>
/// <param name="Critical">The τ at which the interval ends.</param>
internal sealed record Profile(string Parameter, double Critical, ProfileSide Below, ProfileSide Above)
{
    public IReadOnlyList<double?> Interval => [Below.End, Above.End];

    public bool Either(Func<ProfileSide, bool> test) => test(Below) || test(Above);

    public ParameterProfile Curve()
    {
        var points = Below
            .Points.Concat(Above.Points)
            .DistinctBy(point => point.Value)
            .OrderBy(point => point.Value)
            .ToList();
        return new(
            Parameter,
            Critical,
            [.. points.Select(point => point.Value)],
            [.. points.Select(point => point.Tau)]
        );
    }
}

/// <summary>
/// Profile intervals: one parameter is moved and the others refitted, until τ, the square root of the rise in cost,
/// reaches the critical t. For a linear model that is the t interval. Where τ never gets there, the end is open.
/// </summary>
internal static class Profiler
{
    /// <summary>
    /// One profile for each free parameter, and then for each derived quantity that they can change. Null if the fit
    /// was interrupted.
    /// </summary>
    public static IReadOnlyList<Profile>? Run(Estimate estimate)
    {
        LinearisedQuantity[] derived =
        [
            .. estimate
                .Fit.Derived.Select(function => new LinearisedQuantity(estimate, function))
                .Where(quantity => double.IsFinite(quantity.Value) && !quantity.IsFlat),
        ];
        int free = estimate.Fit.Free.Length;
        string[] names = [.. estimate.Fit.FreeNames, .. derived.Select(quantity => quantity.Function.Quantity.Name)];
        IProfiled Profiled(int k) =>
            k < free ? new ProfiledParameter(estimate, k) : new ProfiledQuantity(estimate, derived[k - free]);
        double[] Walk(int task) => new ProfileWalk(estimate, Profiled(task / 2), task % 2 == 0 ? -1 : 1).Run().Pack();

        double[]?[] sides = estimate.Fit.Context.Map("profile", 2 * names.Length, () => Walk);
        if (estimate.Fit.Context.Cancellation.IsCancellationRequested)
        {
            return null;
        }

        Profile Of(string name, int k) =>
            new(
                name,
                ProfileWalk.Critical(Profiled(k)),
                ProfileSide.Unpack(sides[2 * k]!),
                ProfileSide.Unpack(sides[2 * k + 1]!)
            );

        return [.. names.Select(Of)];
    }
}

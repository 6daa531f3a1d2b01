using System.Text.Json.Nodes;
using Fitting.Results;
using MathNet.Numerics.Interpolation;

namespace Fitting.Cli.Verification;

/// <summary>
/// The search for the end of a profile may take a step more or less. Two profiles with different numbers of points are
/// compared as the lines that are drawn through them.
/// </summary>
internal static class ProfileCurves
{
    public const string Interpolated = "tauBetweenPoints";

    /// <summary>In τ, for the bend of a profile between two of its points.</summary>
    public const double Tolerance = 0.01;

    /// <summary>In standard errors from the estimate.</summary>
    private const int Reach = 10;

    /// <summary>
    /// A profile that stops rising, or goes beyond <see cref="Reach"/>, is flat, and rounding decides the steps along it.
    /// Its limits, and whether they are open, are compared with the parameter.
    /// </summary>
    public static void DropFlatEnds(JsonObject result, FitResult rerun)
    {
        foreach (var (profile, own) in result["profiles"].Items().Zip(rerun.Profiles))
        {
            if (Points.Of(profile) is { } points)
            {
                Range rising = RisingPart(own, rerun[own.Parameter], points.Values);
                profile!["values"] = JsonValues.ListOf(points.Values[rising]);
                profile["tau"] = JsonValues.ListOf(points.Tau[rising]);
            }
        }
    }

    public static void Align(JsonObject stored, JsonObject rerun)
    {
        foreach (var (first, second) in stored["profiles"].Items().Zip(rerun["profiles"].Items()))
        {
            if (Points.Of(first) is { } a && Points.Of(second) is { } b && a.Values.Length != b.Values.Length)
            {
                double[] everyValue = [.. a.Values, .. b.Values];
                Resample(first!.AsObject(), a, everyValue);
                Resample(second!.AsObject(), b, everyValue);
            }
        }
    }

    // The rerun alone says where the flat ends begin.
    private static Range RisingPart(ParameterProfile rerun, ParameterEstimate parameter, double[] values)
    {
        double reach = Reach * (parameter.StandardError ?? double.PositiveInfinity);
        int centre = rerun.Values.Index().MinBy(point => Math.Abs(point.Item - parameter.Value)).Index;
        double StartOfFlat(int step)
        {
            for (int i = centre + step; i >= 0 && i < rerun.Values.Count; i += step)
            {
                if (
                    rerun.Tau[i] < rerun.Tau[i - step] - Tolerance
                    || Math.Abs(rerun.Values[i] - parameter.Value) > reach
                )
                {
                    return (rerun.Values[i] + rerun.Values[i - step]) / 2;
                }
            }

            return step * double.PositiveInfinity;
        }

        var (low, high) = (StartOfFlat(-1), StartOfFlat(1));
        return values.Count(value => value < low)..values.Count(value => value <= high);
    }

    private static void Resample(JsonObject profile, Points points, double[] values)
    {
        IInterpolation line = LinearSpline.InterpolateSorted(points.Values, points.Tau);
        profile["values"] = JsonValues.ListOf([points.Values[0], points.Values[^1]]);
        profile["tau"] = JsonValues.ListOf([points.Tau[0], points.Tau[^1]]);
        profile[Interpolated] = JsonValues.ListOf(values.Select(line.Interpolate));
    }

    private sealed record Points(double[] Values, double[] Tau)
    {
        public static Points? Of(JsonNode? profile) =>
            profile.At("values").Numbers() is { Length: > 1 } values
            && profile.At("tau").Numbers() is { } tau
            && tau.Length == values.Length
                ? new(values, tau)
                : null;
    }
}

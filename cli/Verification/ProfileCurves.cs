using System.Text.Json.Nodes;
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

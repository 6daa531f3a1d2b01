using System.Runtime.CompilerServices;
using Fitting.Data;

namespace Fitting.Modelling;

/// <summary>The three kinds of residual, before any weight.</summary>
internal static class Misfit
{
    /// <summary>The residual of a calculated value, and its derivative by that value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double Residual, double Slope) Of(ResidualKind kind, double calculated, double measured) =>
        kind switch
        {
            ResidualKind.Log => (Math.Log(calculated / measured), 1 / calculated),
            ResidualKind.Relative => ((calculated - measured) / Math.Abs(measured), 1 / Math.Abs(measured)),
            _ => (calculated - measured, 1),
        };

    /// <summary>What an amount of the observable is worth in residual units, near the measured value.</summary>
    public static double InResidualUnits(ResidualKind kind, double amount, double measured) =>
        kind == ResidualKind.Absolute ? amount : amount / Math.Abs(measured);

    /// <summary>The residual times √weight, over the row's sigma if it states one.</summary>
    public static double Weighted(ResidualKind kind, double calculated, Observation row) =>
        Of(kind, calculated, row.Value).Residual
        * Math.Sqrt(row.Weight)
        / (row.Sigma is { } sigma ? InResidualUnits(kind, sigma, row.Value) : 1);
}

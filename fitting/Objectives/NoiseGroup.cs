using Fitting.Data;

namespace Fitting.Objectives;

/// <summary>
/// Rows whose noise is known in the same way: all that state a sigma, or all of one observable that do not.
/// The latter share one noise level, which is estimated from their scatter.
/// </summary>
/// <param name="Observable">Null for the rows with stated sigmas.</param>
internal sealed record NoiseGroup(string? Observable, int[] Rows)
{
    public bool IsEstimated => Observable is not null;

    /// <param name="unitSigmas">Takes a sigma of 1 where none is stated, in place of an estimate.</param>
    public static NoiseGroup[] Of(IReadOnlyList<Observation> rows, bool unitSigmas) =>
        [
            .. Enumerable
                .Range(0, rows.Count)
                .GroupBy(i => rows[i].Sigma is null && !unitSigmas ? rows[i].Observable : null)
                .Select(group => new NoiseGroup(group.Key, [.. group])),
        ];
}

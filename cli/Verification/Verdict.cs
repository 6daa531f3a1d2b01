namespace Fitting.Cli.Verification;

/// <summary>What the comparison of one fit came to.</summary>
/// <param name="Numbers">How many were compared.</param>
internal sealed record Verdict(string Fit, int Numbers, IReadOnlyList<Difference> Differences)
{
    public bool IsVerified => Differences.Count == 0;

    /// <summary>For a result of release 0.1: the corrections since then that bear on what differs.</summary>
    public IReadOnlyList<Correction> Corrections { get; init; } = [];

    /// <summary>What the reviewer should know, whether or not the fit is verified.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The verdict on a fit that has nothing to compare.</summary>
    public static Verdict Refuted(string fit, string why) => new(fit, 0, [new(Place.Root, why)]);
}

namespace Fitting.Cli.Verification;

/// <summary>The fields of a result that must be there, but whose values an honest rerun need not repeat.</summary>
internal static class Uncompared
{
    public const string Statement =
        "the optimiser's trace and count of evaluations, the flat ends of a profile, the version and the fingerprint";

    private static readonly HashSet<string> Patterns =
    [
        // The last steps to an optimum are decided by rounding.
        "statistics.evaluations",
        "search.trace",
        // These name the build that made the result. All else that the fingerprint covers is compared by itself.
        "provenance.version",
        "provenance.fingerprint",
    ];

    public static bool Holds(Place place) => Patterns.Contains(place.Pattern);
}

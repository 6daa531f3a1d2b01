using System.Text.RegularExpressions;

namespace Fitting.Datasets.Substances;

/// <summary>
/// Tells from the words after a substance that it is part of the equipment, as in "NaCl furnace" or "talc sleeve".
/// Some words tell that only of one kind: an "albite assemblage" and a "NaCl solution tube" belong to the run.
/// </summary>
internal static partial class Apparatus
{
    // At most one word between, then the words that serve both kinds. Each pattern adds its own, and the bracket.
    private const string Shared = @"(?:\w+[- ])?(?:furnace|cells?\b|sleeve|free\b|";

    public static bool IsMadeOfSolute(ReadOnlySpan<char> after) => AfterSolute().IsMatch(after);

    public static bool IsMadeOfMineral(ReadOnlySpan<char> after) => AfterMineral().IsMatch(after);

    // In lower case only, since a title such as "Quartz in NaCl at Pressure" is about the fluid.
    [GeneratedRegex($@"\A[-– ]{Shared}assembl|medi|pressure|atmosphere)")]
    private static partial Regex AfterSolute();

    [GeneratedRegex(
        $@"\A[-–/ ]{Shared}assembl(?:y|ies)|medium|media|sheath|tube|mortar|spacer|crucible)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex AfterMineral();
}

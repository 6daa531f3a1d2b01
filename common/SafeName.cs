using System.Text.RegularExpressions;

namespace Fitting.Common;

/// <summary>The rule for the few names that become the name of a file or folder.</summary>
internal static partial class SafeName
{
    public const string Rule =
        "Use up to 100 letters, digits, spaces and - _ . + ( ), starting with a letter or digit and not ending in a "
        + "point or space.";

    public static bool IsValid(string name) =>
        Allowed().IsMatch(name) && !Device().IsMatch(name) && System.Text.Encoding.UTF8.GetByteCount(name) <= 200;

    [GeneratedRegex(@"\A[\p{L}\p{N}][\p{L}\p{N}\p{M} _.+()-]{0,99}(?<![. ])\z")]
    private static partial Regex Allowed();

    // Windows reserves these, with any extension.
    [GeneratedRegex(@"\A(con|prn|aux|nul|com\d|lpt\d)(\.|\z)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Device();
}

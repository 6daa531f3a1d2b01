using System.Globalization;
using System.Text.RegularExpressions;

namespace Fitting.Cli.Verification;

/// <summary>
/// Compares text. It must be the same, but for the folders of files, and for the last digits of the computed numbers
/// in a message. Whole numbers are counts, and must be equal there too.
/// </summary>
internal sealed partial class Wording(BundledPaths paths)
{
    public static bool IsMessage(Place place) =>
        place.IsWithin("reason", "warnings", "rows[].note", "parameters[].note", "leftOut[].reason");

    public bool Agrees(Place place, string stored, string rerun)
    {
        if (stored == rerun)
        {
            return true;
        }

        string restored = paths.AsAuthorWroteThem(rerun);
        bool holdsResults = IsMessage(place) || place.IsWithin("combinations[].expression");
        return stored == restored || (holdsResults && AgreeButForDigits(stored, restored));
    }

    private static bool AgreeButForDigits(string stored, string rerun)
    {
        // The parts are words and numbers in turn.
        string[] storedParts = Number().Split(stored);
        string[] rerunParts = Number().Split(rerun);
        bool Agree(string part, int i) => part == storedParts[i] || (i % 2 == 1 && AreClose(storedParts[i], part));

        return storedParts.Length == rerunParts.Length && rerunParts.Select(Agree).All(agrees => agrees);
    }

    private static bool AreClose(string stored, string rerun)
    {
        if (stored.All(char.IsAsciiDigit) && rerun.All(char.IsAsciiDigit))
        {
            return false;
        }

        double expected = double.Parse(rerun, CultureInfo.InvariantCulture);
        return Math.Abs(double.Parse(stored, CultureInfo.InvariantCulture) - expected) <= Tolerances.Share * expected;
    }

    // Not the digits within a name, such as A10.
    [GeneratedRegex(@"(?<![\w.])([0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?)")]
    private static partial Regex Number();
}

namespace Fitting.Common;

/// <summary>
/// What other programs leave beside a table: macOS its ._NAME, editors their hidden locks, and Excel its ~$NAME.
/// </summary>
internal static class Litter
{
    public static bool Includes(string path) => Path.GetFileName(path) is ['.', ..] or ['~', '$', ..];
}

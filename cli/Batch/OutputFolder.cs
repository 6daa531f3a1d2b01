using Fitting.Reports;
using Fitting.Results;

namespace Fitting.Cli.Batch;

/// <summary>Reads back what earlier runs left in an output folder.</summary>
internal static class OutputFolder
{
    /// <summary>The result in a fit's folder; null if there is none that can be read.</summary>
    public static FitResult? TryRead(string fitFolder)
    {
        try
        {
            return ResultFiles.Read(fitFolder);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>The results in the subfolders whose names pass a test.</summary>
    public static IEnumerable<FitResult> Results(string folder, Func<string, bool> wanted) =>
        Directory.GetDirectories(folder).Where(path => wanted(Path.GetFileName(path))).Order(StringComparer.Ordinal).Select(TryRead).OfType<FitResult>();
}

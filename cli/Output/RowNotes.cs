using System.Text.RegularExpressions;
using Fitting.Data;
using Fitting.Results;

namespace Fitting.Cli.Output;

/// <summary>
/// The warnings that only keep account of a fit's rows, and put none of its numbers in doubt. The terminal names their
/// kinds in one line, and leaves their text to the report.
/// </summary>
internal static partial class RowNotes
{
    /// <summary>Null for a warning that is printed in full.</summary>
    public static string? KindOf(FitResult result, string warning)
    {
        if (BeyondTheFittedRows().IsMatch(warning))
        {
            return "held-out rows that are extrapolated beyond the fitted ones";
        }

        // Among reversals these are the rule. Among other rows they may be a slip.
        bool areAllBounds = result.Rows.All(row => row.Kind != ObservationKind.Point);
        return areAllBounds
            ? Kinds.FirstOrDefault(kind => warning.Contains(kind.Words, StringComparison.Ordinal)).Name
            : null;
    }

    /// <summary>Null if the fits have no such warning.</summary>
    public static string? Line(IReadOnlyList<FitResult> results)
    {
        var notes = results
            .SelectMany(result => result.Warnings.Select(warning => (Fit: result.Name, Kind: KindOf(result, warning))))
            .Where(note => note.Kind is not null)
            .GroupBy(note => note.Kind, note => note.Fit)
            .Select(kind => $"{kind.Key} ({string.Join(", ", kind.Distinct())})")
            .ToList();
        return notes.Count == 0 ? null : $"note: the reports also tell of {string.Join("; ", notes)}.";
    }

    private static (string Words, string Name)[] Kinds =>
        [
            (" is crossed: ", "crossed brackets"),
            ("half-brackets outside any bracket have no midpoint", "bounds without a partner"),
            ("are all half-brackets without a sigma", "noise that was estimated from bounds"),
            ("so the mole fraction is continued above 1", "mole fractions continued above 1"),
        ];

    [GeneratedRegex(@"\A[0-9]+ rows?: extrapolated (?:above|below) .*, the end of the calibration rows\.\z")]
    private static partial Regex BeyondTheFittedRows();
}

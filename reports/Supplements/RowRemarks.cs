using Fitting.Data;
using Fitting.Results;

namespace Fitting.Reports.Supplements;

/// <summary>What there is to say about a row: its own note, how its value was obtained, and any correction.</summary>
internal static class RowRemarks
{
    public static IEnumerable<string> Of(RowResult row)
    {
        if (row.Note is not null)
        {
            yield return row.Note;
        }

        if (
            row.Origin is { Standing: not Standing.Measured } origin
            && row.Note?.StartsWith(origin.Standing.Word(), StringComparison.Ordinal) != true
        )
        {
            yield return origin.Standing.Word();
        }

        if (row.Origin?.Corrections is { } correction)
        {
            yield return $"corrected: {correction}";
        }
    }
}

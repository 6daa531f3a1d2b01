using System.Text.RegularExpressions;

namespace Fitting.Datasets.Reading;

/// <summary>Rows that hold the mean or the spread of other rows, and are no runs themselves.</summary>
internal static partial class SummaryRows
{
    public const string Reason = "a summary of other rows";

    /// <summary>Their lines. A table of nothing but means has none: there, the means are the measurements.</summary>
    public static HashSet<int> Find(IReadOnlyList<RawRow> body, Column[] columns, ReadOptions options)
    {
        Column? run = Array.Find(columns, column => column.IsMeta(Fields.Run));
        bool IsSummary(RawRow row)
        {
            if (run is not null && row[run.Index].Length > 0)
            {
                return Names(row[run.Index], isRunLabel: true);
            }

            // Without a run's label, the word stands in the first cell that is filled, or just left of the numbers.
            int first = Array.FindIndex(row.Cells, cell => cell.Length > 0);
            return first < columns.Length
                && !columns[first].IsMeta(Fields.Note)
                && Names(row[first], columns[first].HoldsNumbers(options) || columns[first].MayNameRuns);
        }

        HashSet<int> lines = [.. body.Where(IsSummary).Select(row => row.Line)];
        return lines.Count < body.Count ? lines : [];
    }

    // As 700, Q12 or 3-4: most labels, and so worth settling at once.
    private static bool IsNumbered(string cell) =>
        cell.Length > 1 && !cell.AsSpan(1).ContainsAnyExceptInRange('-', '9');

    private static bool Names(string cell, bool isRunLabel) =>
        cell.Length < 60
        && !IsNumbered(cell)
        && (Statistic().IsMatch(cell) || (isRunLabel && Abbreviation().IsMatch(cell)));

    [GeneratedRegex(
        @"(?<![\p{L}\p{N}_])(?:means?|averages?|avg|aver?|median|st(?:d|andard)?[ ._]*(?:dev\w*|err\w*))(?![\p{L}\p{N}_]|-[0-9])|\A(?:total|sum)\b[ :.]*\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Statistic();

    // These could also be somebody's initials, or a method.
    [GeneratedRegex(
        @"\A(?:[±%] *)?(?:[123] *)?(?:s\.?d|s\.?e\.?m?|std|rsd|σ|sigma|error|variance|min|minimum|max|maximum|range|count|av|±)[ .:]*(?:\(.*\)|%)?\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Abbreviation();
}

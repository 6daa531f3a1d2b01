using System.Text.RegularExpressions;

namespace Fitting.Datasets.Reading;

/// <summary>Rows that hold the mean or the spread of other rows, and are no runs themselves.</summary>
internal static partial class SummaryRows
{
    public const string Reason = "a summary of other rows";

    /// <summary>Their lines. A table of nothing but means has none: there, the means are the measurements.</summary>
    public static HashSet<int> Find(IReadOnlyList<RawRow> body, Column[] columns, ReadOptions options, Remarks remarks)
    {
        Column? run = Array.Find(columns, column => column.IsMeta(Fields.Run));
        Column? note = Array.Find(columns, column => column.IsMeta(Fields.Note));
        HashSet<int> certain = [];
        List<RawRow> possible = [];
        foreach (RawRow row in body)
        {
            if (
                note is not null
                && (run is null || row[run.Index].Length == 0)
                && NoteOfAMean().IsMatch(row[note.Index])
            )
            {
                certain.Add(row.Line);
                continue;
            }

            // Without a run's label, the word stands in the first cell that is filled.
            int first =
                run is not null && row[run.Index].Length > 0
                    ? run.Index
                    : Array.FindIndex(row.Cells, cell => cell.Length > 0);
            string label = row[first];
            if (label.Length > 60 || IsNumbered(label) || first >= columns.Length || columns[first].IsMeta(Fields.Note))
            {
                continue;
            }

            bool displacesANumber = columns[first].HoldsNumbers(options);
            if (Statistic().IsMatch(label) || (displacesANumber && Abbreviation().IsMatch(label)))
            {
                certain.Add(row.Line);
            }
            else if ((columns[first] == run || columns[first].MayNameRuns) && Abbreviation().IsMatch(label))
            {
                possible.Add(row);
            }
        }

        // SD or Max is a summary beside a mean, and otherwise as likely the name of a sample.
        foreach (RawRow row in possible.Where(_ => certain.Count == 0))
        {
            remarks.Add(
                row.Line,
                "read as a run, although its name may be that of a statistic. If it is one, remove it or give a reason in a column headed 'exclude'."
            );
        }

        certain.UnionWith(certain.Count > 0 ? possible.Select(row => row.Line) : []);
        return certain.Count < body.Count ? certain : [];
    }

    // As 700, Q12 or 3-4: most labels, and so worth settling at once.
    private static bool IsNumbered(string cell) =>
        cell.Length > 1 && !cell.AsSpan(1).ContainsAnyExceptInRange('-', '9');

    [GeneratedRegex(
        @"(?<![\p{L}\p{N}_])(?:means?|averages?|mittelwert|moyenne|x̄|avg|aver?|median"
            + @"|st(?:d|andard)?[ ._]*(?:dev\w*|err\w*))(?![\p{L}\p{N}_]|-[0-9])"
            + @"|\A(?:total|sum|variance|std|[%]? ?rsd|[±123 ]*(?:σ|sigma|s\.[de])|[123] ?s[de])[ :.]*(?:\(.*\)|%)?\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Statistic();

    // A mean of analyses is one run's value; a mean of runs is not.
    [GeneratedRegex(
        @"\A(?:mean|average)(?: of (?:the )?(?:runs|above|experiments)\b|\z)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NoteOfAMean();

    // These could also be somebody's initials, or a method.
    [GeneratedRegex(
        @"\A(?:sd|sem?|error|min|minimum|max|maximum|range|count|av|±)[ .:]*(?:\(.*\))?\z",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Abbreviation();
}

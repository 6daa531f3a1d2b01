using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace Fitting.Datasets.Reading;

/// <summary>
/// Splits text into cells. Cells stay text: a library's own number conversion would read "0,125" as 125.
/// </summary>
internal static partial class DelimitedText
{
    private const int SampleRows = 120;

    // On a tie the earlier wins: a file of semicolons is full of decimal commas, but not the other way round.
    private static readonly string[] Delimiters = ["\t", ";", "|", ",", " "];

    /// <param name="recognise">
    /// How many of a table's headers are understood; the delimiter that gives most is taken.
    /// </param>
    public static RawTable Parse(string text, string source, Func<RawTable, int> recognise)
    {
        if (text.AsSpan().Count('\n') > 3 * Limits.Rows)
        {
            throw new RawTable(source).TooManyRows();
        }

        string delimiter = Delimiters.MaxBy(candidate =>
        {
            RawTable sample = Split(text, source, candidate, sampling: true);
            int alike = sample
                .Rows.Where(row => row.Cells.Length > 1)
                .CountBy(row => row.Cells.Length)
                .Select(width => width.Value)
                .DefaultIfEmpty(0)
                .Max();

            // Spaces also cut headers such as "log m SiO2" into words that mean something else, so they need rows that
            // split alike.
            return (
                candidate != " " ? recognise(sample)
                : sample.Rows.Any(row => row.Cells.Count(NumberCell.IsNumeric) > 1) && alike > 1
                    ? recognise(sample) - 0.5
                : -1,
                alike
            );
        })!;
        return Split(text, source, delimiter, sampling: false);
    }

    // A word, with any bracketed unit that follows it.
    [GeneratedRegex(@"[<>]?\s?[^\s(\[]+(?:\s*[(\[][^()\[\]]*[)\]])*|\S+")]
    private static partial Regex Word();

    private static RawTable Split(string text, string source, string delimiter, bool sampling)
    {
        var table = new RawTable(source);
        try
        {
            using var reader = new StringReader(sampling && text.Length > 1 << 18 ? text[..(1 << 18)] : text);
            foreach (var (line, cells) in delimiter == " " ? Words(reader) : Records(reader, table, delimiter))
            {
                table.Add(line, cells);
                if (sampling && table.Rows.Count == SampleRows)
                {
                    break;
                }
            }
        }
        catch (InputException) when (sampling)
        {
            // The rows so far are sample enough; if this delimiter wins, the full pass reports the fault.
        }

        return table;
    }

    private static IEnumerable<(int Line, string[] Cells)> Words(StringReader reader)
    {
        for (int line = 1; reader.ReadLine() is { } text; line++)
        {
            yield return (line, [.. Word().Matches(text).Take(Limits.Columns + 1).Select(word => word.Value)]);
        }
    }

    private static IEnumerable<(int Line, string[] Cells)> Records(
        StringReader reader,
        RawTable table,
        string delimiter
    )
    {
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter,
            BadDataFound = null,
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = [' '],
        };
        using var parser = new CsvParser(reader, settings);
        for (int line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            // A quotation mark that never closes would swallow the rows after it.
            if (parser.RawRow > line && parser.RawRecord.AsSpan().Count('"') % 2 == 1)
            {
                throw new InputException(
                    table.Where(line),
                    "A quotation mark is never closed.",
                    "Close it or remove it."
                );
            }

            yield return (line, parser.Record ?? []);
        }
    }
}

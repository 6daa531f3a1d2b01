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
    private const int SampleCharacters = 1 << 18;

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

        (string Delimiter, double Score, int Alike) best = (Delimiters[0], -1, 0);
        bool isBeyondDoubt = false;
        string? givesWidestRows = null;
        foreach (
            string candidate in Delimiters.Where(mark =>
                mark == Delimiters[0] || text.Contains(mark, StringComparison.Ordinal)
            )
        )
        {
            // Cut into words, the headers of a delimited table may well seem to be more.
            if (candidate == " " && isBeyondDoubt)
            {
                break;
            }

            RawTable sample = Split(text, source, candidate, sampling: true);
            if (sample.Rows.Any(row => row.Cells.Length == Limits.Columns))
            {
                givesWidestRows ??= candidate;
            }

            int alike = RowsAlike(sample);
            double score = candidate == " " ? ScoreOfSpaces(text, sample, alike, recognise) : recognise(sample);
            if (score > best.Score || (score == best.Score && alike > best.Alike))
            {
                best = (candidate, score, alike);
                isBeyondDoubt = score > 1 && alike > 1 && (2 * alike > sample.Rows.Count || candidate == "\t");
            }
        }

        // The sample of a very wide table may lack the known headers, or end before the first row of numbers.
        bool splitsNothing = best.Alike == 0;
        string delimiter = splitsNothing ? givesWidestRows ?? best.Delimiter : best.Delimiter;
        return Split(text, source, delimiter, sampling: false);
    }

    // How many rows have the commonest number of cells.
    private static int RowsAlike(RawTable sample)
    {
        int[] rowsByWidth = new int[Limits.Columns + 1];
        foreach (RawRow row in sample.Rows.Where(row => row.Cells.Length > 1))
        {
            rowsByWidth[row.Cells.Length]++;
        }

        return rowsByWidth.Max();
    }

    // Spaces also cut headers such as "log m SiO2" into words that mean something else, so they need rows that split
    // alike, or are laid out in columns.
    private static double ScoreOfSpaces(string text, RawTable sample, int alike, Func<RawTable, int> recognise)
    {
        bool hasNumbers = sample.Rows.Any(row => row.Cells.Count(NumberCell.IsNumeric) > 1);
        return hasNumbers && (alike > 1 || text.Contains("  ", StringComparison.Ordinal))
            ? recognise(sample) - 0.5
            : -1;
    }

    private static RawTable Split(string text, string source, string delimiter, bool sampling)
    {
        var table = new RawTable(source);
        try
        {
            string part = sampling && text.Length > SampleCharacters ? text[..SampleCharacters] : text;
            foreach (RawRow row in delimiter == " " ? SpacedText.Rows(part) : Records(part, table, delimiter))
            {
                // A row that is too wide still speaks for its delimiter. The full pass refuses it.
                bool isCropped = sampling && row.Cells.Length > Limits.Columns;
                table.Add(isCropped ? row with { Cells = row.Cells[..Limits.Columns] } : row);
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

    // A quotation mark alone in its cell is a ditto mark, which a CSV parser would take to open a quoted cell. That is
    // assumed only on a line with no other quotation mark, outside any quoted cell.
    private static string WithDittoMarks(string text, string delimiter)
    {
        if (!text.Contains('"', StringComparison.Ordinal))
        {
            return text;
        }

        bool IsDitto(string cell) => cell.AsSpan().Trim() is "\"";
        string[] lines = text.Split(text.Contains('\n', StringComparison.Ordinal) ? '\n' : '\r');
        bool inQuotes = false;
        bool changed = false;
        for (int i = 0; i < lines.Length; i++)
        {
            int quotes = lines[i].AsSpan().Count('"');
            bool mayBeDitto = quotes > 0 && !inQuotes && i > 0 && LoneQuote().IsMatch(lines[i]);
            if (mayBeDitto && lines[i].Split(delimiter) is var cells && cells.Count(IsDitto) == quotes)
            {
                lines[i] = lines[i].Replace('"', '〃');
                changed = true;
            }
            else
            {
                inQuotes ^= quotes % 2 == 1;
            }
        }

        return changed ? string.Join('\n', lines) : text;
    }

    [GeneratedRegex("""(?<![^\t;|, ])"(?![^\t;|, \r])""")]
    private static partial Regex LoneQuote();

    private static IEnumerable<RawRow> Records(string text, RawTable table, string delimiter)
    {
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter,
            BadDataFound = null,
            IgnoreBlankLines = false,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = [' '],
        };
        using var reader = new StringReader(WithDittoMarks(text, delimiter));
        using var parser = new CsvParser(reader, settings);
        bool hasQuotes = text.Contains('"', StringComparison.Ordinal);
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

            yield return new(line, parser.Record ?? []) { StartsQuoted = hasQuotes && parser.RawRecord is ['"', ..] };
        }
    }
}

using System.Buffers;
using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;

namespace Fitting.Common;

/// <summary>Writes CSV in which numbers keep every digit and text stays text when a spreadsheet opens it.</summary>
internal static class CsvText
{
    private static readonly SearchValues<char> Special = SearchValues.Create(",;\t\"\r\n");

    /// <summary>Each cell is a string, a number, a boolean or null.</summary>
    public static void Write(TextWriter writer, IEnumerable<string> header, IEnumerable<IEnumerable<object?>> rows)
    {
        using var csv = new CsvWriter(
            writer,
            new CsvConfiguration(CultureInfo.InvariantCulture) { NewLine = "\n", ShouldQuote = NeedsQuotes },
            leaveOpen: true
        );
        foreach (IEnumerable<object?> row in rows.Prepend(header))
        {
            foreach (object? cell in row)
            {
                csv.WriteField(
                    cell switch
                    {
                        null => "",
                        string text => Guard(text),
                        double number => double.IsFinite(number)
                            ? number.ToString("R", CultureInfo.InvariantCulture)
                            : "",
                        bool flag => flag ? "true" : "false",
                        _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
                    }
                );
            }

            csv.NextRecord();
        }
    }

    /// <summary>
    /// Takes off the apostrophe that <see cref="Write"/> puts before text that a spreadsheet would run as a formula.
    /// </summary>
    public static string Unguard(string cell) => cell.StartsWith('\'') && LooksLikeFormula(cell) ? cell[1..] : cell;

    private static string Guard(string text) =>
        LooksLikeFormula(text) && !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _)
            ? "'" + text
            : text;

    private static bool LooksLikeFormula(string text) =>
        text.AsSpan().TrimStart('\'').TrimStart() is ['=' or '+' or '-' or '@', ..];

    // A spreadsheet in another locale splits at semicolons and tabs too.
    private static bool NeedsQuotes(ShouldQuoteArgs args) => args.Field.AsSpan().ContainsAny(Special);
}

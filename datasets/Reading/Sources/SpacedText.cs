using System.Text.RegularExpressions;

namespace Fitting.Datasets.Reading;

/// <summary>
/// Text whose cells are parted by spaces. Neither a header of several words nor an empty cell leaves a trace in a list
/// of words, so where the counts differ the positions on the line must decide.
/// </summary>
internal static partial class SpacedText
{
    public static IEnumerable<RawRow> Rows(string text)
    {
        using var reader = new StringReader(text);
        for (int line = 1; reader.ReadLine() is { } content; line++)
        {
            yield return new(line, TextsOf(Words(content)))
            {
                Spaced = content,
                StartsQuoted = content.AsSpan().TrimStart() is ['"', not ' ', ..],
            };
        }
    }

    /// <summary>
    /// The header and the rows below it, split so that every row of numbers has a cell for each header. If no way of
    /// splitting achieves that, they come back as they are.
    /// </summary>
    /// <param name="recognise">How many of some headers are understood.</param>
    public static List<RawRow> Align(IReadOnlyList<RawRow> rows, Func<string[], int> recognise)
    {
        // NumPy writes its header as a comment.
        string line = rows[0].Spaced!;
        List<string> headers = CommentSign().IsMatch(line)
            ? [CommentSign().Replace(line, sign => new(' ', sign.Length)), line]
            : [line];
        foreach (string header in headers)
        {
            Field[] words = Words(header);
            Field[] phrases = Phrases(header);
            bool phrasesWillDo = phrases.Length > 1 && recognise(TextsOf(phrases)) >= recognise(TextsOf(words));
            if (phrasesWillDo && Fit(rows, phrases, Phrases) is { } wide)
            {
                return wide;
            }

            if (Fit(rows, words, Words) is { } narrow)
            {
                return narrow;
            }
        }

        return [rows[0] with { Cells = TextsOf(Words(headers[0])) }, .. rows.Skip(1)];
    }

    private static List<RawRow>? Fit(IReadOnlyList<RawRow> rows, Field[] header, Func<string, Field[]> split)
    {
        List<RawRow> fitted = [rows[0] with { Cells = TextsOf(header) }];
        foreach (RawRow row in rows.Skip(1))
        {
            // As many numbers as headers leave no doubt.
            if (row.Cells.Length == header.Length && row.Cells.Skip(1).All(NumberCell.IsNumeric))
            {
                fitted.Add(row);
                continue;
            }

            Field[] fields = split(row.Spaced!);
            string[]? cells = fields.Length == header.Length ? TextsOf(fields) : ByPosition(row.Spaced!, header);
            if (cells is null && IsData(row))
            {
                return null;
            }

            // A sentence may have as many words as the header by chance, but then hardly any numbers.
            bool belongs = fitted.Count == 1 || row.Cells.Count(NumberCell.IsNumeric) > 1;
            fitted.Add(cells is not null && belongs ? row with { Cells = cells } : row);
        }

        return fitted;
    }

    private static bool IsData(RawRow row) =>
        !row.Cells[0].StartsWith('#')
        && row.Cells.Count(NumberCell.IsNumeric) is var numbers
        && numbers > 1
        && 3 * numbers > row.Cells.Length;

    // Each phrase must stand under exactly one header, and no header above two. A line with single spaces throughout
    // is not laid out in columns, whatever its positions.
    private static string[]? ByPosition(string line, Field[] header)
    {
        Field[] phrases = Phrases(line);
        if (phrases.Length < 2 || line.Contains('\t', StringComparison.Ordinal))
        {
            return null;
        }

        string[] cells = [.. header.Select(_ => "")];
        foreach (Field phrase in phrases)
        {
            int[] above = [.. Enumerable.Range(0, header.Length).Where(i => header[i].Overlaps(phrase))];
            if (above is not [var column] || cells[column].Length > 0)
            {
                return null;
            }

            cells[column] = phrase.Text;
        }

        return cells;
    }

    private static string[] TextsOf(Field[] fields) => Array.ConvertAll(fields, field => field.Text);

    private static Field[] Words(string line) => FieldsOf(Word(), line);

    private static Field[] Phrases(string line) => FieldsOf(Phrase(), line);

    private static Field[] FieldsOf(Regex pattern, string line)
    {
        List<Field> fields = [];
        foreach (ValueMatch match in pattern.EnumerateMatches(line))
        {
            ReadOnlySpan<char> text = line.AsSpan(match.Index, match.Length);
            bool quoted = text is ['"', .., '"'] && text.Count('"') == 2;
            fields.Add(new((quoted ? text[1..^1] : text).ToString(), match.Index, match.Index + match.Length));
            if (fields.Count > Limits.Columns)
            {
                break;
            }
        }

        return [.. fields];
    }

    // A quoted text, "Run no.", a number with its ±, or a word with any bracketed unit that follows it.
    [GeneratedRegex(
        """
            "[^"\s][^"]*"
            |(?i:(?:run|sample|expt?\.?)\ (?:no\.?|number|id|\#)(?!\S))
            |[-+]?[0-9][0-9.,eE+-]*\ (?:±|\+/?-)\ ?[0-9][0-9.,eE+-]*(?!\S)
            |(?:[<>]\s?)?[^\s(\[]+(?:\s*[(\[][^()\[\]]*[)\]](?:[^\s(\[]+)?)*
            |\S+
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Word();

    // Words with single spaces between them.
    [GeneratedRegex(@"\S+(?: \S+)*")]
    private static partial Regex Phrase();

    [GeneratedRegex(@"\A\s*[#%]+")]
    private static partial Regex CommentSign();

    private readonly record struct Field(string Text, int Start, int End)
    {
        public bool Overlaps(Field other) => Start < other.End && other.Start < End;
    }
}

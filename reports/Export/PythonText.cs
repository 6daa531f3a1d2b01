using System.Globalization;
using System.Text;

namespace Fitting.Reports.Export;

/// <summary>Literals and lines of Python. A user's text enters a module only through <see cref="Quoted"/>.</summary>
internal static class PythonText
{
    /// <summary>Marks a space at which a line may be broken. No literal holds it.</summary>
    public const char Break = '\u0001';

    public const string Indent = "    ";

    private const int Width = 100;
    private const int LongestPiece = 84;

    /// <summary>The shortest literal that reads back as the same number.</summary>
    public static string Number(double value)
    {
        if (!double.IsFinite(value))
        {
            return double.IsNaN(value) ? "math.nan"
                : value < 0 ? "-math.inf"
                : "math.inf";
        }

        // Python's integers are exact at any size, and so would round otherwise than doubles do.
        string digits = value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');
        bool isLargeInteger = Math.Abs(value) >= 1e8 && !digits.AsSpan().ContainsAny('.', 'e');
        return isLargeInteger ? digits + ".0" : digits;
    }

    /// <summary>A string literal on one line. Whatever is invisible, or could reorder the text, is escaped.</summary>
    public static string Quoted(string text) => $"\"{string.Concat(text.EnumerateRunes().Select(Escaped))}\"";

    /// <summary>Adjacent literals, which Python joins, so that a long text can be broken.</summary>
    public static string Prose(string text)
    {
        List<string> pieces = [""];
        foreach (string word in text.Split(' '))
        {
            if (pieces[^1].Length > 0 && pieces[^1].Length + word.Length > LongestPiece)
            {
                pieces.Add("");
            }

            pieces[^1] += word + " ";
        }

        pieces[^1] = pieces[^1][..^1];
        return string.Join(Break, pieces.Select(Quoted));
    }

    public static string Joined(IEnumerable<string> items) => string.Join($",{Break}", items);

    public static string Tuple(IReadOnlyList<string> items) => $"({Joined(items)}{(items.Count == 1 ? "," : "")})";

    public static string Dictionary(IEnumerable<(string Key, string Value)> entries) =>
        $"{{{Joined(entries.Select(entry => $"{Quoted(entry.Key)}: {entry.Value}"))}}}";

    /// <summary>A statement whose expression gets parentheses and lines of its own if it is too long for one.</summary>
    public static string Statement(string indent, string head, string expression, string tail = "") =>
        Fits(indent + head + expression + tail)
            ? Plain(indent + head + expression + tail) + "\n"
            : Bracketed(indent, head + "(", expression, ")" + tail);

    /// <summary>The same where the head opens a bracket and the tail closes it.</summary>
    public static string Bracketed(string indent, string head, string inside, string tail) =>
        Fits(indent + head + inside + tail)
            ? Plain(indent + head + inside + tail) + "\n"
            : $"{indent}{Plain(head)}\n{Filled(indent + Indent, inside)}{indent}{Plain(tail)}\n";

    /// <summary>A list or a dict with each item on lines of its own.</summary>
    /// <param name="brackets">The opening and the closing one.</param>
    public static string Collection(string indent, string head, string brackets, IEnumerable<string> items)
    {
        string inside = string.Concat(items.Select(item => Filled(indent + Indent, item + ",", Indent)));
        return inside.Length == 0
            ? $"{indent}{head}{brackets}\n"
            : $"{indent}{head}{brackets[0]}\n{inside}{indent}{brackets[1]}\n";
    }

    // Each line ends at the least deeply nested break in its latter half.
    private static string Filled(string indent, string text, string hanging = "")
    {
        var lines = new StringBuilder();
        List<(int Position, int Depth)> breaks = BreaksIn(text);
        int start = 0;
        for (string margin = indent; ; margin = indent + hanging)
        {
            int room = Width - margin.Length;
            var ahead = breaks.Where(place => place.Position > start).ToList();
            if (text.Length - start <= room || ahead.Count == 0)
            {
                return lines.Append(margin).Append(Plain(text[start..])).Append('\n').ToString();
            }

            var fitting = ahead.Where(place => place.Position - start <= room).DefaultIfEmpty(ahead[0]).ToList();
            var late = fitting.Where(place => place.Position - start > room / 3).DefaultIfEmpty(fitting[^1]);
            int end = late.Reverse().MinBy(place => place.Depth).Position;
            lines.Append(margin).Append(Plain(text[start..end])).Append('\n');
            start = end + 1;
        }
    }

    private static List<(int Position, int Depth)> BreaksIn(string text)
    {
        List<(int, int)> breaks = [];
        int depth = 0;
        bool isQuoted = false;
        for (int i = 0; i < text.Length; i++)
        {
            switch (text[i])
            {
                case '\\':
                    i++;
                    break;
                case '"':
                    isQuoted = !isQuoted;
                    break;
                case '(' or '[' or '{' when !isQuoted:
                    depth++;
                    break;
                case ')' or ']' or '}' when !isQuoted:
                    depth--;
                    break;
                case Break:
                    breaks.Add((i, depth));
                    break;
            }
        }

        return breaks;
    }

    private static bool Fits(string line) => line.Length <= Width;

    private static string Plain(string text) => text.Replace(Break, ' ');

    private static string Escaped(Rune rune) =>
        rune.Value switch
        {
            '"' or '\\' => $"\\{rune}",
            '\n' => "\\n",
            >= ' ' and <= '~' => rune.ToString(),
            _ when Rune.IsLetter(rune) || Rune.IsNumber(rune) || Rune.IsSymbol(rune) || Rune.IsPunctuation(rune) =>
                rune.ToString(),
            _ => rune.IsBmp ? Invariant($"\\u{rune.Value:x4}") : Invariant($"\\U{rune.Value:x8}"),
        };
}

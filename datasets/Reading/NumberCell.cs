using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Fitting.Data;

namespace Fitting.Datasets.Reading;

/// <summary>A number as people write it in a table, with any bound sign, uncertainty and per cent sign.</summary>
internal readonly partial record struct NumberCell(
    double Value,
    ObservationKind Kind = ObservationKind.Point,
    double? Sigma = null,
    bool Percent = false
)
{
    private static readonly HashSet<string> MissingMarks = new(
        [
            "",
            "-",
            "--",
            "–",
            "—",
            "−",
            "?",
            "na",
            "n/a",
            "n.a.",
            "n.a",
            "#n/a",
            "nan",
            "null",
            "nd",
            "n.d.",
            "n.d",
            "n/d",
            "n.m.",
            "bd",
            "b.d.",
            "bdl",
            "b.d.l.",
            "<dl",
            "<lod",
        ],
        StringComparer.OrdinalIgnoreCase
    );

    public static bool IsMissing(string cell) => MissingMarks.Contains(cell);

    /// <summary>Whether the cell is a number under either decimal mark.</summary>
    public static bool IsNumeric(string cell) => Plain(cell) is not null || Shape().IsMatch(Normalise(cell));

    /// <summary>A number that is known exactly, in a form that no decimal mark could take for thousands.</summary>
    public static string Write(double number) =>
        number.ToString("R", CultureInfo.InvariantCulture) is var text && Open().IsMatch(text) ? text + "0" : text;

    /// <summary>The decimal mark that the cell proves its file to use, if it does.</summary>
    public static char? Evidence(string cell)
    {
        if (
            cell.AsSpan().IndexOfAny('.', ',') < 0
            || (Plain(cell) is not null ? cell : Shape().Match(Normalise(cell)).Groups["digits"].Value)
                is not { Length: > 0 } digits
            || Open().IsMatch(digits)
        )
        {
            return null;
        }

        int last = digits.LastIndexOfAny(['.', ',']);
        return last < 0 ? null
            : digits.IndexOf(digits[last], StringComparison.Ordinal) == last ? digits[last]
            : Other(digits[last]);
    }

    /// <summary>Reads a cell.</summary>
    /// <exception cref="InputException">
    /// It is no number, or an ambiguous one. The exception has no place yet.
    /// </exception>
    public static NumberCell Parse(string cell, DecimalStyle style)
    {
        if (!style.DoubtsPoints && Plain(cell) is { } plain)
        {
            return new(plain);
        }

        Match match = Shape().Match(Normalise(cell));
        if (!match.Success)
        {
            throw new InputException(
                null,
                $"'{Names.Shorten(cell)}' is not a number.",
                "Write a number, >x or <x for a bound, or NA for a missing value."
            );
        }

        // Each number keeps the exponent that is written on it.
        double Number(string digits, string power) =>
            double.Parse(
                $"{Ungroup(digits, cell, style)}e{(power.Length > 0 ? power : "0")}",
                CultureInfo.InvariantCulture
            )
                is var number
            && double.IsFinite(number)
                ? number
                : throw new InputException(null, $"'{Names.Shorten(cell)}' is too large.", "Correct it.");

        double value =
            Number(match.Groups["digits"].Value, match.Groups["power"].Value)
            * (match.Groups["sign"].Value == "-" ? -1 : 1);
        double? sigma = match.Groups["error"].Success
            ? Number(match.Groups["error"].Value, match.Groups["errorPower"].Value)
            : null;
        ObservationKind kind = match.Groups["bound"].Value switch
        {
            ">" or "≥" => ObservationKind.LowerBound,
            "" => ObservationKind.Point,
            _ => ObservationKind.UpperBound,
        };
        return match.Groups["tail"].Success && sigma is not null && !match.Groups["percent"].Success
            ? new(value, kind, Math.Abs(value) * sigma / 100)
            : new(value, kind, sigma, match.Groups["percent"].Success || match.Groups["tail"].Success);
    }

    private static double? Plain(string cell) =>
        double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : null;

    private static char Other(char mark) => mark == '.' ? ',' : '.';

    private static string Ungroup(string digits, string cell, DecimalStyle style)
    {
        int last = digits.LastIndexOfAny(['.', ',']);
        char mark =
            last < 0
                ? '.'
                : style.Declared
                    ?? Evidence(digits)
                    ?? style.Resolve(digits[last])
                    ?? throw new InputException(
                        null,
                        $"'{Names.Shorten(cell)}' is ambiguous: the {(digits[last] == ',' ? "comma" : "point")} may "
                            + "be a decimal mark or separate thousands.",
                        "Write it without a thousands separator, or state the decimal mark with \"decimal\" in the "
                            + "configuration or --decimal."
                    );

        string[] parts = digits.Split(mark);
        string[] groups = parts[0].Split(Other(mark), ' ', '\'');
        bool sound =
            parts.Length <= 2
            && parts[^1].All(c => parts.Length == 1 || char.IsAsciiDigit(c))
            && (
                groups.Length == 1
                || (
                    groups[0] is [not '0', ..]
                    && groups[0].Length <= 3
                    && groups.Skip(1).All(group => group.Length == 3)
                )
            );
        return sound
            ? $"{string.Concat(groups)}.{(parts.Length > 1 ? parts[1] : "")}"
            : throw new InputException(
                null,
                $"'{Names.Shorten(cell)}' is not a number with the decimal mark '{mark}'.",
                "Correct the cell or the decimal mark."
            );
    }

    private static string Normalise(string cell)
    {
        if (cell.Length > 100)
        {
            return "";
        }

        var text = new StringBuilder();
        bool raised = false;
        foreach (char c in cell.TrimStart('\'').TrimEnd("*†‡§ᵃᵇᶜᵈᵉᶠ ".ToCharArray()))
        {
            int superscript = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺".IndexOf(c, StringComparison.Ordinal);
            text.Append(superscript >= 0 && !raised ? "^" : "")
                .Append(
                    c switch
                    {
                        _ when superscript >= 0 => "0123456789-+"[superscript],
                        '−' or '–' or '‐' or '‑' => '-',
                        '’' => '\'',
                        >= '！' and <= '～' => (char)(c - '！' + '!'),
                        _ => char.IsWhiteSpace(c) ? ' ' : c,
                    }
                );
            raised = superscript >= 0;
        }

        return text.ToString();
    }

    [GeneratedRegex(
        """
            \A(?<bound>[<>≤≥])?=?\ *(?<sign>[+-])?\ *
            (?<digits>[0-9](?:[0-9.,]|[ '][0-9])*|[.,][0-9]+)(?:(?:[eEdD]|\ *[x×·*]\ *10\^)(?<power>[+-]?[0-9]{1,4}))?(?:\ *(?<percent>%))?
            (?:\ *(?:±|\+/?-)\ *(?<error>[0-9][0-9.,]*|[.,][0-9]+)(?:(?:[eEdD]|\ *[x×·*]\ *10\^)(?<errorPower>[+-]?[0-9]{1,4}))?(?:\ *(?<tail>%))?)?\z
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Shape();

    // One to three digits, a mark and exactly three more: a decimal number or thousands.
    [GeneratedRegex(@"\A[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}\z")]
    private static partial Regex Open();
}

/// <summary>What is known of a table's decimal mark.</summary>
internal readonly record struct DecimalStyle(char? Declared, bool SeenPoint = false, bool SeenComma = false)
{
    /// <summary>Whether 1.250 might be a thousand and more.</summary>
    public bool DoubtsPoints => Declared == ',' || (Declared is null && SeenComma);

    public static DecimalStyle Of(char? declared, IEnumerable<string> cells)
    {
        var marks = cells.Select(NumberCell.Evidence).ToHashSet();
        return new(declared, marks.Contains('.'), marks.Contains(','));
    }

    /// <summary>The decimal mark of a number like 1,250 or 1.250, if the rest of the table settles it.</summary>
    public char? Resolve(char mark) =>
        mark == ',' ? (SeenComma && !SeenPoint ? ',' : null)
        : SeenComma && !SeenPoint ? null
        : '.';
}

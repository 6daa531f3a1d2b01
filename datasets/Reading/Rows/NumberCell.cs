using System.Buffers;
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
    private static readonly SearchValues<char> DigitsAndPoint = SearchValues.Create("0123456789.");

    private static readonly HashSet<string> MissingMarks = new(
        [
            "",
            "-",
            "--",
            "'-",
            "'--",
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

    /// <summary>What stands for a formula that was saved without its value.</summary>
    public const string Uncalculated = "#UNCALCULATED";

    public static bool IsMissing(string cell) =>
        cell.Length == 0 || (!char.IsAsciiDigit(cell[0]) && MissingMarks.Contains(cell));

    /// <summary>Whether the cell is an error value of a spreadsheet, such as #DIV/0! or Err:502.</summary>
    public static bool IsSpreadsheetError(string cell) =>
        cell is Uncalculated or ['#', >= 'A' and <= 'Z', .., '!' or '?'] or ['E', 'r', 'r', ':', ..];

    /// <summary>Whether a pressure is given as that of boiling water.</summary>
    public static bool IsSaturation(string cell) =>
        cell.Length is > 2 and < 12
        && !char.IsAsciiDigit(cell[0])
        && HeaderText.Key(cell) is "sat" or "psat" or "svp" or "saturation" or "saturated";

    /// <summary>Whether the cell is missing or 0, and so adds nothing to a fluid.</summary>
    public static bool IsNothing(string cell) =>
        IsMissing(cell) || (cell.Contains('0', StringComparison.Ordinal) && !cell.AsSpan().ContainsAnyExcept("0.,% "));

    /// <summary>Half a unit in the last place that the cell shows.</summary>
    public static double Rounding(string cell, DecimalStyle style)
    {
        Match match = Shape().Match(Normalise(cell));
        return match.Success ? Math.Pow(10, ExponentOfLastPlace(match, cell, style)) / 2 : 0;
    }

    /// <summary>Whether the cell is a number under either decimal mark.</summary>
    public static bool IsNumeric(string cell) =>
        IsDigits(cell)
        || Plain(cell) is not null
        || (cell.Length > 0 && !char.IsLetter(cell[0]) && Shape().IsMatch(Normalise(cell)));

    /// <summary>A number that is known exactly, in a form that no decimal mark could take for thousands.</summary>
    public static string Write(double number) =>
        number.ToString("R", CultureInfo.InvariantCulture) is var text
        && text is [.., '.', _, _, _]
        && Open().IsMatch(text)
            ? text + "0"
            : text;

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

        string power = match.Groups["power"].Value;
        double value =
            Number(match.Groups["digits"].Value, power, cell, style) * (match.Groups["sign"].Value == "-" ? -1 : 1);
        double? sigma = ErrorOf(match, cell, style);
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

    /// <summary>Reads a cell that need not be a number; null if it is none, or an ambiguous one.</summary>
    public static NumberCell? TryParse(string cell, DecimalStyle style)
    {
        if (!style.DoubtsPoints && Plain(cell) is { } plain)
        {
            return new(plain);
        }

        try
        {
            return IsNumeric(cell) ? Parse(cell, style) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    // After ±, an error keeps its own exponent. In brackets it shares the value's; and there, without a decimal mark, it
    // counts in the value's last place, so that 0.0612(3) is 0.0612 ± 0.0003.
    private static double? ErrorOf(Match match, string cell, DecimalStyle style)
    {
        string error = match.Groups["error"].Value;
        if (error.Length == 0)
        {
            return null;
        }

        if (match.Groups["tail"].Success)
        {
            return Number(error, match.Groups["errorPower"].Value, cell, style);
        }

        bool inLastPlace =
            match.Groups["concise"].Success && error.All(char.IsAsciiDigit) && !match.Groups["errorPower"].Success;
        if (inLastPlace)
        {
            return Number(error, Invariant($"{ExponentOfLastPlace(match, cell, style)}"), cell, style);
        }

        RefuseDoubtfulPower(match, cell, style);
        bool sharesPower = match.Groups["shared"].Success && !match.Groups["errorPower"].Success;
        return Number(error, match.Groups[sharesPower ? "power" : "errorPower"].Value, cell, style);
    }

    // In 12.5 ± 1.2e-3 the power may be the error's, or that of both. In 1.23 ± 4e-2 it can only be the error's.
    private static void RefuseDoubtfulPower(Match match, string cell, DecimalStyle style)
    {
        string power = match.Groups["errorPower"].Value;
        if (power.Length == 0 || match.Groups["power"].Success || match.Groups["bracket"].Success)
        {
            return;
        }

        var (digits, error) = (match.Groups["digits"].Value, match.Groups["error"].Value);
        double mantissa = Number(error, "", cell, style);
        double own = Number(error, power, cell, style);
        bool isOddAlone =
            mantissa < 1
            || Decimals(error, cell, style) == Decimals(digits, cell, style)
            || own < Math.Pow(10, -Decimals(digits, cell, style)) / 2;
        if (isOddAlone && own != mantissa && mantissa < Number(digits, "", cell, style))
        {
            throw new InputException(
                null,
                $"'{Names.Shorten(cell)}' is ambiguous: the power of ten may belong to the error, or to both numbers.",
                $"Write ({digits} ± {error})e{power} for both, or {digits} (± {error}e{power}) for the error alone."
            );
        }
    }

    private static int Decimals(string digits, string cell, DecimalStyle style)
    {
        string plain = Ungroup(digits, cell, style);
        return plain.Length - plain.IndexOf('.', StringComparison.Ordinal) - 1;
    }

    private static int ExponentOfLastPlace(Match match, string cell, DecimalStyle style)
    {
        int decimals = Decimals(match.Groups["digits"].Value, cell, style);
        return (
                match.Groups["power"].Success ? int.Parse(match.Groups["power"].Value, CultureInfo.InvariantCulture) : 0
            ) - decimals;
    }

    private static double Number(string digits, string power, string cell, DecimalStyle style)
    {
        string text = $"{Ungroup(digits, cell, style)}e{(power.Length > 0 ? power : "0")}";
        double number = double.Parse(text, CultureInfo.InvariantCulture);
        return double.IsFinite(number)
            ? number
            : throw new InputException(null, $"'{Names.Shorten(cell)}' is too large.", "Correct it.");
    }

    private static bool IsDigits(string cell) =>
        cell is [>= '0' and <= '9', ..] and { Length: < 100 } && !cell.AsSpan().ContainsAnyExcept(DigitsAndPoint);

    private static double? Plain(string cell) =>
        cell.Length > 0
        && !char.IsLetter(cell[0])
        && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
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
        foreach (char c in Footnote().Replace(cell.TrimStart('\''), ""))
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

        return WithSharedPower(text.ToString());
    }

    // In 2.5 ± 0.2e-3 the error is written to the value's last place, and so the power is that of both.
    private static string WithSharedPower(string cell) =>
        UnbracketedPower().Match(cell) is { Success: true } match
        && match.Groups["places"].Length == match.Groups["errorPlaces"].Length
            ? match.Result("${bound}(${pair})${power}")
            : cell;

    [GeneratedRegex(
        @"\A(?<bound>[<>≤≥]?=? *)(?<pair>[+-]?[0-9]+[.,](?<places>[0-9]+)"
            + @" *(?:±|\+/?-) *0[.,](?<errorPlaces>[0-9]+))"
            + @"(?<power>(?:[eEdD]| *[x×·*] *10\^?)[+-]?[0-9]{1,4})\z"
    )]
    private static partial Regex UnbracketedPower();

    // Marks and raised letters. A raised digit too, unless it may be an exponent: of 10, only the first power is the
    // same number either way.
    [GeneratedRegex(@"(?:[*†‡§¶ᵃᵇᶜᵈᵉᶠᵍʰ ]|(?<=[ᵃᵇᶜᵈᵉᶠᵍʰ]),)+\z|(?<=[0-9)])(?<!(?<![0-9.,])10)[¹²³⁴-⁹]\z|(?<=\A10)¹\z")]
    private static partial Regex Footnote();

    // The value, then its error in one of three forms: 1.23 ± 0.04, 1.23(4)e-3, or (1.23 ± 0.04)e-3.
    [GeneratedRegex(
        """
            \A(?<bound>[<>≤≥])?=?\ *(?<open>\()?(?<sign>[+-])?\ *
            (?<digits>[0-9](?:[0-9.,]|[ '][0-9])*|[.,][0-9]+)
            (?(open)
              \ *(?:±|\+/?-)\ *(?<error>[0-9][0-9.,]*)\)(?<shared>)(?:(?:\ *[eEdD]|\ *[x×·*]\ *10(?:\^|(?=-)))(?<power>[+-]?[0-9]{1,4}))?(?:\ *(?<percent>%))?
            |
              (?:
                \ *\((?<concise>)(?<error>[0-9][0-9.,]*)\)(?<shared>)(?:[eEdD]|\ *[x×·*]\ *10(?:\^|(?=-)))(?<power>[+-]?[0-9]{1,4})
              |
                (?:(?:[eEdD]|\ *[x×·*]\ *10(?:\^|(?=-)))(?<power>[+-]?[0-9]{1,4}))?(?:\ *(?<percent>%))?
                (?:
                  \ *(?:(?<bracket>\()\ *(?:±|\+/?-|(?<concise>))|±|\+/?-)\ *(?<error>[0-9][0-9.,]*|[.,][0-9]+)
                  (?:(?:[eEdD]|\ *[x×·*]\ *10(?:\^|(?=-)))(?<errorPower>[+-]?[0-9]{1,4}))?(?:\ *(?<tail>%))?(?(bracket)\))
                )?
              )
            )\z
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Shape();

    // One to three digits, a mark and exactly three more: a decimal number or thousands.
    [GeneratedRegex(@"\A[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}\z")]
    private static partial Regex Open();
}

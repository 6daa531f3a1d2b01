using System.Globalization;

namespace Fitting.Reports.Documents;

/// <summary>Numbers as tables show them, the same under every culture.</summary>
public static class Numbers
{
    /// <summary>What stands where there is no number.</summary>
    public const string None = "–";

    /// <summary>
    /// To a number of significant digits, trailing zeros kept; with an exponent if very large or small.
    /// </summary>
    public static string Text(double value, int digits)
    {
        if (value == 0 || !double.IsFinite(value))
        {
            return value == 0 ? "0" : None;
        }

        string[] parts = value.ToString("e" + (digits - 1), CultureInfo.InvariantCulture).Split('e');
        int exponent = int.Parse(parts[1], CultureInfo.InvariantCulture);
        return exponent < -4 || exponent > Math.Max(5, digits - 1)
            ? Invariant($"{parts[0]}e{exponent}")
            : double.Parse($"{parts[0]}e{parts[1]}", CultureInfo.InvariantCulture)
                .ToString("F" + Math.Max(0, digits - 1 - exponent), CultureInfo.InvariantCulture);
    }

    /// <summary>With as many digits as it has, up to a limit: for values that were given and not computed.</summary>
    public static string AsGiven(double value, int most = 10)
    {
        string mantissa = value.ToString("e" + (most - 1), CultureInfo.InvariantCulture).Split('e')[0].TrimEnd('0');
        return Text(value, Math.Max(1, mantissa.Count(char.IsAsciiDigit)));
    }

    /// <summary>A cell to a number of significant digits.</summary>
    public static Cell Significant(double? value, int digits = 4) =>
        value is { } number ? new Cell(Text(number, digits), number) : None;

    /// <summary>A cell with a value as it was given.</summary>
    public static Cell Given(double? value, int most = 10) =>
        value is { } number ? new Cell(AsGiven(number, most), number) : None;

    /// <summary>
    /// A cell with a value as it was given, or rounded if it is so long that it was computed or converted.
    /// </summary>
    internal static Cell GivenOrRounded(double? value)
    {
        const int MostGiven = 6;
        return value is { } number && AsGiven(number, MostGiven) == AsGiven(number, 12)
            ? Given(number)
            : Significant(value);
    }

    /// <summary>A cell to a number of decimals.</summary>
    public static Cell Decimals(double? value, int decimals = 2) =>
        value is not { } number ? None
        : Math.Abs(number) < 1e6
            ? new Cell(
                (Math.Round(number, decimals) + 0.0).ToString("F" + decimals, CultureInfo.InvariantCulture),
                number
            )
        : Significant(number, 3);

    /// <summary>A cell with a value and its error, as <see cref="WithError"/> writes them.</summary>
    internal static Cell Estimate(double value, double error) =>
        new(WithError(value, error).Replace('-', '−')) { Style = CellText.Figure };

    /// <summary>A value with two digits of its error in its last places, as 238.9(27) or 2.68(85)e-5.</summary>
    public static string WithError(double value, double error)
    {
        int last =
            int.Parse(error.ToString("e1", CultureInfo.InvariantCulture).Split('e')[1], CultureInfo.InvariantCulture)
            - 1;
        int size = (int)Math.Floor(Math.Log10(Math.Max(Math.Abs(value), error))),
            exponent = last > 0 || size < -3 ? Math.Max(size, last) : 0;
        return (value / Math.Pow(10, exponent)).ToString("F" + (exponent - last), CultureInfo.InvariantCulture)
            + Invariant($"({error / Math.Pow(10, last):F0}){(exponent == 0 ? "" : Invariant($"e{exponent}"))}");
    }

    /// <summary>The significant digits that show a value down to the second digit of its error.</summary>
    public static int DigitsFor(double value, double? error) =>
        error > 0 && value != 0
            ? (int)Math.Clamp(Math.Floor(Math.Log10(Math.Abs(value))) - Math.Floor(Math.Log10(error.Value)) + 2, 2, 15)
            : 6;
}

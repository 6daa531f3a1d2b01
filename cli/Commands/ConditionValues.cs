using System.Globalization;
using System.Text.RegularExpressions;

namespace Fitting.Cli.Commands;

/// <summary>
/// What the command line says of one condition: a value as in "900 C", a list as in "5, 10, 15 kbar", or a range as in
/// "500..900 C" and "500..900 by 25 C". The numbers stay text in their own unit, for the reader of tables to judge.
/// </summary>
/// <param name="Where">The option or argument, for messages.</param>
/// <param name="Written">The value, the items of the list, or the two ends of the range.</param>
internal sealed partial record ConditionValues(string Where, string Name, string Unit, IReadOnlyList<string> Written)
{
    private const string Examples = "\"500..900 C\", \"500..900 by 25 C\" or \"5, 10, 15 kbar\"";

    public bool IsRange { get; private init; }

    /// <summary>The step of a range that states one.</summary>
    public double? Step { get; private init; }

    /// <summary>A warning if the text may have been meant otherwise than it was read; or null.</summary>
    public string? Doubt { get; private init; }

    /// <summary>For a reader, as in "T = 500 to 900 C".</summary>
    public string Text => $"{Name} = {string.Join(IsRange ? " to " : ", ", Written)} {Unit}".Trim();

    /// <summary>Its header in a table.</summary>
    public string Header =>
        Unit.Length > 0 ? $"{Name} ({Unit})"
        : this is { Name: "P", Written: ["sat"] } ? "P (bar)"
        : Name;

    /// <summary>From an argument such as "T=500..900 C". A comma with no space after it is in a number.</summary>
    public static ConditionValues OfArgument(string argument)
    {
        string where = $"'{Names.Shorten(argument)}'";
        if (argument.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, var text])
        {
            throw NoCondition(argument);
        }

        string numbers = Quantities.Split(text).Numbers;
        if (!text.Contains("..", StringComparison.Ordinal) && !ListComma().IsMatch(numbers))
        {
            ConditionValues one = One(where, name, text) ?? throw NoCondition(argument);
            return one with { Doubt = DecimalCommaDoubt(where, one.Written[0]) };
        }

        return NumberComma().IsMatch(numbers)
            ? throw new InputException(
                where,
                "A comma here may be a decimal mark or may separate two values.",
                "Write decimals with a point, and a space after each comma of a list."
            )
            : Several(where, name, text);
    }

    /// <summary>From an option such as --T "500..900 C". As for phase, each comma separates values.</summary>
    public static ConditionValues OfOption(string option, string name, string text) =>
        text.Contains("..", StringComparison.Ordinal) || text.Contains(',', StringComparison.Ordinal)
            ? Several(option, name, text) with
            {
                Doubt = ThousandsDoubt(option, text),
            }
            : One(option, name, text.Trim()) ?? throw Malformed(option, name, text);

    /// <summary>Its values as cells of a table, in the order written.</summary>
    /// <param name="steps">
    /// A range without a step gets its ends and the round values between them: this many steps, or up to twice as many.
    /// </param>
    public IReadOnlyList<string> Cells(int steps)
    {
        if (!IsRange)
        {
            return Written;
        }

        var (from, to) = (Number(Written[0]), Number(Written[1]));
        double length = Math.Abs(to - from);
        if (length == 0)
        {
            return [Written[0]];
        }

        double step = Step ?? RoundStep(length / steps);
        if (length / step > ConditionGrid.MostStates)
        {
            throw ConditionGrid.TooLarge(Where, Math.Ceiling(length / step) + 1);
        }

        // Decimals keep 0.1 + 0.2 from printing as 0.30000000000000004; they count in units of the step's last digit.
        int exponent = (int)Math.Floor(Math.Log10(step));
        decimal Scaled(double value) => (decimal)(value / Math.Pow(10, exponent));
        string Cell(decimal scaled) => Invariant($"{Number(Invariant($"{scaled}e{exponent}")):R}");
        if (step < 1e-12 * Math.Max(Math.Abs(from), Math.Abs(to)))
        {
            throw new InputException(Where, "The steps of this range are lost in rounding.", "Make them longer.");
        }

        decimal stride = Scaled(step) * Math.Sign(to - from);
        decimal origin = Step is null ? Math.Floor(Scaled(from) / stride) * stride : Scaled(from);
        int count = (int)Math.Ceiling((Scaled(to) - origin) / stride);
        string[] cells =
        [
            Written[0],
            .. Enumerable.Range(1, count - 1).Select(k => Cell(origin + k * stride)),
            Written[1],
        ];
        return Name == "P" && Unit.Length > 0 ? AboveVacuum(cells) : cells;
    }

    // No state has a pressure of 0, but a range may be written from there. As in the phase commands, that is 1 bar,
    // unless the next value is no higher: then the range starts with that.
    private string[] AboveVacuum(string[] cells)
    {
        string oneBar = Invariant($"{1 / Quantities.Read(Where, Name, $"1 {Unit}")[0].Value:G12}");
        bool hasRoom = !cells.Select(Number).Any(value => value > 0 && value <= Number(oneBar));
        return hasRoom
            ? Array.ConvertAll(cells, cell => Number(cell) == 0 ? oneBar : cell)
            : Array.FindAll(cells, cell => Number(cell) != 0);
    }

    private static string? ThousandsDoubt(string option, string text) =>
        Thousands().Match(text) is { Success: true, Value: var pair }
            ? $"{option}: '{pair}' is read as two values, {pair.Replace(",", " and ", StringComparison.Ordinal)}. "
                + "Write one number without a comma, and a list with a space after each comma."
            : null;

    // No item of a list has a leading 0, so "1,05" is beyond doubt. The reader of tables refuses "1,500" itself.
    private static string? DecimalCommaDoubt(string where, string value) =>
        TwoWholeNumbers().IsMatch(value) && !Thousands().IsMatch(value)
            ? $"{where}: '{value}' is read as one value, {value.Replace(',', '.')}. "
                + "Write decimals with a point, and a list with a space after each comma."
            : null;

    // The longest of 1, 2 and 5 times a power of ten that is no longer than this.
    private static double RoundStep(double most)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(most * (1 + 1e-9))));
        return power * ((int[])[5, 2, 1]).First(digit => digit * power <= most * (1 + 2e-9));
    }

    private static ConditionValues? One(string where, string name, string text) =>
        OneValue().Match(text) is { Success: true } match
            ? new(where, name, match.Groups["unit"].Value, [match.Groups["value"].Value])
            : null;

    private static ConditionValues Several(string where, string name, string text)
    {
        Match by = By().Match(text);
        string rest = by.Success ? text.Remove(by.Index, by.Length) : text;
        var (numbers, unit) = Quantities.Split(rest.Replace('−', '-'));
        bool isRange = numbers.Contains("..", StringComparison.Ordinal);
        string[] written = numbers.Split(isRange ? ".." : ",", StringSplitOptions.TrimEntries);
        if (
            (isRange ? written.Length != 2 : by.Success)
            || !written.All(number => Math.Abs(Number(number)) < 1e300)
            || numbers.Contains("...", StringComparison.Ordinal)
            || unit.Contains("..", StringComparison.Ordinal)
            || unit.Contains(',', StringComparison.Ordinal)
            || (by.Success && HasUnitTwice(text, by))
        )
        {
            throw Malformed(where, name, text);
        }

        double? step = by.Success ? Number(by.Groups["step"].Value) : null;
        return step is null or (> 0 and < 1e300)
            ? new(where, name, unit, written) { IsRange = isRange, Step = step }
            : throw new InputException(where, "The step is not a number above 0.", $"Write it like {Examples}.");
    }

    private static bool HasUnitTwice(string text, Match by) =>
        Quantities.Split(text[..by.Index].Replace('−', '-')).Unit.Length > 0
        && !string.IsNullOrWhiteSpace(text[(by.Index + by.Length)..]);

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    private static InputException Malformed(string where, string name, string text) =>
        new(
            where,
            $"'{Names.Shorten(text)}' does not give values of {name}.",
            $"Write numbers and then one unit, as in {Examples}."
        );

    private static InputException NoCondition(string argument) =>
        new(
            null,
            $"'{Names.Shorten(argument)}' is not a condition.",
            "Write it like \"T=900 C\", with the quotation marks; or name one file."
        );

    [GeneratedRegex(@"\A(?<value>[-+−]?[0-9.,]+(?:[eE][-+]?[0-9]+)?|\S+\z|\p{L}.*\z)\s*(?<unit>.*?)\s*\z")]
    private static partial Regex OneValue();

    [GeneratedRegex(@"\sby\s+(?<step>[-+]?[0-9.,]+(?:[eE][-+]?[0-9]+)?)")]
    private static partial Regex By();

    [GeneratedRegex(@",\s+\S")]
    private static partial Regex ListComma();

    [GeneratedRegex(@"[0-9.]+,[0-9]{3}(?![0-9])(?:\.[0-9]+)?")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"\A[-+−]?[0-9]+,(?:[1-9][0-9]*|0)\z")]
    private static partial Regex TwoWholeNumbers();

    [GeneratedRegex(@",\S")]
    private static partial Regex NumberComma();
}

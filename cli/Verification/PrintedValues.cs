using System.Globalization;
using System.Text.Json.Nodes;
using Fitting.Results;

namespace Fitting.Cli.Verification;

/// <summary>
/// The parameters as a stored result prints them. They may have more digits than the optimum is known to, so an honest
/// rerun may print others; but they must be the stored estimates, to the last digit.
/// </summary>
internal sealed class PrintedValues
{
    private const int AllDigits = 17;

    // How many digits suffice depends on how the errors of rounding cancel, which may be worth a factor of 100.
    private const int DigitsOfLuck = 2;

    private readonly double[] estimates;
    private readonly double[] printed;
    private readonly int digits;

    public PrintedValues(JsonObject stored, FitResult rerun)
    {
        estimates = [.. stored["parameters"].Items().Select(parameter => parameter.At("value").Number() ?? 0)];
        printed = stored.At("printing", "values").Numbers() ?? [];
        digits = (int)Math.Clamp(stored.At("printing", "digits").Number() ?? AllDigits, 1, AllDigits);
        AreAlike = printed.SequenceEqual(rerun.Printing?.Values ?? []);

        int rerunDigits = rerun.Printing?.Digits ?? AllDigits;
        int fewer = Math.Min(digits, rerunDigits);
        bool RoundAlike(int count) =>
            estimates
                .Zip(rerun.Parameters)
                .All(pair => Rounded(pair.First, count) == Rounded(pair.Second.Value, count));

        // A count of digits is tried together with the next.
        DigitsTolerance = RoundAlike(fewer) && RoundAlike(fewer + 1) ? 0 : DigitsOfLuck;
        LastDigit = Math.Pow(10, 1 - Math.Max(fewer, rerunDigits - DigitsTolerance));
    }

    /// <summary>Whether the rerun prints the same.</summary>
    public bool AreAlike { get; }

    /// <summary>By how much the numbers of digits may differ.</summary>
    public int DigitsTolerance { get; }

    /// <summary>The most that a unit of the last digit is of a value, in the result that prints fewer.</summary>
    public double LastDigit { get; }

    public IEnumerable<Difference> Misprints()
    {
        foreach (var (k, (estimate, shown)) in estimates.Zip(printed).Index())
        {
            // A published value is printed as its source prints it.
            if (shown != estimate && shown != Rounded(estimate, digits))
            {
                Place place = Place.Root.Member("printing").Member("values").Item(k);
                yield return new(place, Invariant($"{place.Path} is {shown:R}, which is not {estimate:R} rounded"));
            }
        }
    }

    private static double Rounded(double value, int digits)
    {
        string text = value.ToString(Invariant($"e{digits - 1}"), CultureInfo.InvariantCulture);
        return double.Parse(text, CultureInfo.InvariantCulture);
    }
}

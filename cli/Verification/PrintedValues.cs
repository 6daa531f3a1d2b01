using System.Globalization;
using System.Text.Json.Nodes;

namespace Fitting.Cli.Verification;

/// <summary>Checks, to the last digit, that the values which a result prints are its own estimates.</summary>
internal static class PrintedValues
{
    private const int AllDigits = 17;

    public static IEnumerable<Difference> Misprints(JsonObject result)
    {
        double[] printed = result.At("printing", "values").Numbers() ?? [];
        int digits = (int)Math.Clamp(result.At("printing", "digits").Number() ?? AllDigits, 1, AllDigits);
        foreach (var (k, (parameter, shown)) in result["parameters"].Items().Zip(printed).Index())
        {
            // A published value is printed as its source prints it.
            if (parameter.At("value").Number() is { } value && shown != value && shown != Rounded(value, digits))
            {
                Place place = Place.Root.Member("printing").Member("values").Item(k, parameter.At("name").Text());
                yield return new(place, Invariant($"{place.Path} is {shown:R}, which is not {value:R} rounded"));
            }
        }
    }

    private static double Rounded(double value, int digits)
    {
        string text = value.ToString(Invariant($"e{digits - 1}"), CultureInfo.InvariantCulture);
        return double.Parse(text, CultureInfo.InvariantCulture);
    }
}

using System.Globalization;
using System.Text.RegularExpressions;
using Fitting.Datasets.Units;

namespace Fitting.Datasets.Reading;

/// <summary>
/// A power of ten in a header. "X × 10³" is written both for cells that have been multiplied by a thousand and for cells
/// that are still to be, so only the values can tell.
/// </summary>
internal static partial class PowerOfTen
{
    private const string Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";

    /// <summary>The header without its power of ten, and the exponent; 0 if it has none.</summary>
    public static (string Text, int Exponent) Remove(string header)
    {
        Match match = header.Contains('1', StringComparison.Ordinal) ? Power().Match(header) : Match.Empty;
        if (!match.Success)
        {
            return (header, 0);
        }

        string digits = string.Concat(
            match
                .Groups["n"]
                .Value.Select(c =>
                    Raised.IndexOf(c, StringComparison.Ordinal) is >= 0 and int i ? "0123456789-+"[i]
                    : c is '−' or '–' ? '-'
                    : c
                )
        );
        int exponent = int.TryParse(digits, CultureInfo.InvariantCulture, out int written)
            ? written
            : match.Groups["zeros"].Length;
        string rest = EmptyBrackets().Replace(header.Remove(match.Index, match.Length).Insert(match.Index, " "), "");
        return exponent == 0 ? (header, 0) : (rest.Trim(), exponent);
    }

    /// <summary>The unit of the cells: of the two senses, the one under which all the values are plausible.</summary>
    /// <exception cref="InputException">Both are, or neither.</exception>
    public static Unit Resolve(string header, Unit unit, int exponent, IReadOnlyList<double> values)
    {
        Unit Scaled(int power) =>
            unit with
            {
                Name = Invariant($"1e{power} {unit.Name}"),
                Factor = unit.Factor * double.Parse(Invariant($"1e{power}"), CultureInfo.InvariantCulture),
            };

        Unit[] senses = [Scaled(-Math.Abs(exponent)), Scaled(Math.Abs(exponent))];
        double[] stated = [.. values.Where(value => value != 0)];
        Unit[] plausible = Array.FindAll(senses, sense => stated.All(value => IsPlausible(sense, sense.ToBase(value))));
        if (plausible.Length == 1 || stated.Length == 0)
        {
            return plausible[0];
        }

        throw new InputException(
            null,
            $"The power of ten in '{header}' may mean cells in {senses[0].Name} or in {senses[1].Name}, and the values "
                + (plausible.Length == 0 ? "suit neither." : "suit both."),
            "Rename the column to a unit without one: "
                + $"{Unit.Choices(u => u.IsAmount == unit.IsAmount && (u.IsAmount || u.Dimension == unit.Dimension))}."
        );
    }

    // Generous limits of what has been measured: from a trace to a hydrous melt, and from a vacuum to a megabar.
    private static bool IsPlausible(Unit unit, double value) =>
        unit.Dimension switch
        {
            Dimension.Pressure => value is >= 0.5 and <= 1e6,
            Dimension.MoleFraction or Dimension.MassFraction => value is >= 1e-12 and < 1,
            Dimension.MassPerWater => value is >= 1e-9 and <= 5000,
            _ => value is >= 1e-10 and <= 100,
        };

    // 10^3, 10³, 1e3 and 10-3, with any sign of multiplication; 1000 only with such a sign or at the very start.
    [GeneratedRegex(
        """
            (?:(?:[×*·/]|(?<![\p{L}_])[xX])\ *|(?<![\p{L}\p{N}]))
            (?:10\ ?(?:\^|\*\*)\ ?\(?(?<n>[-+−–]?[0-9]{1,2})(?:(?<=\(.{1,3})\))?
              |10(?<n>[⁻⁺]?[⁰¹²³⁴-⁹]{1,2})
              |10(?<n>[-−–][0-9]{1,2})
              |1(?:\.0)?[eE](?<n>[-+−–]?[0-9]{1,2}))(?![0-9])(?:\ *[×*·])?
            |(?:[×*·]|(?<![\p{L}_])[xX])\ *1(?<zeros>0{2,9})(?![0-9])
            |\A1(?<zeros>0{2,9})(?:\ *[×*·]|(?=\ *\p{L}))
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Power();

    [GeneratedRegex(@"[(\[] *[)\]]")]
    private static partial Regex EmptyBrackets();
}

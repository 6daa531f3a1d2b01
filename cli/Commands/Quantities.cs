using System.CommandLine;
using System.Text.RegularExpressions;
using Fitting.Datasets.Reading;
using Fitting.Modelling;

namespace Fitting.Cli.Commands;

/// <summary>
/// Reads "300..500 C" and "5, 10, 15 kbar" from the command line, through the reader that tables use.
/// </summary>
internal static partial class Quantities
{
    /// <summary>The two ends in the order written, in K or bar; both the same if one value is written.</summary>
    public static (double From, double To)? Ends(ParseResult given, Option<string> option, string name) =>
        given.GetValue(option) is not { } text
            ? null
            : Read(option.Name, name, text, "..") switch
            {
                [var only] => (only.Value, only.Value),
                [var from, var to] => (from.Value, to.Value),
                _ => throw new InputException(option.Name, "A range has two ends.", "Write it like \"300..500 C\"."),
            };

    /// <param name="single">Whether one value will do.</param>
    public static Interval? Range(ParseResult given, Option<string> option, string name, bool single = false) =>
        Ends(given, option, name) is not var (from, to) ? null
        : from != to || single ? new(Math.Min(from, to), Math.Max(from, to))
        : throw new InputException(
            option.Name,
            "This takes a range.",
            "Write it like \"5..20 kbar\" or \"300..500 C\"."
        );

    /// <summary>Each value of a list as it was written, and in the unit of the code.</summary>
    /// <param name="where">The option, for messages.</param>
    public static (string Text, double Value)[] Read(string where, string name, string text, string separator = ",")
    {
        var (numbers, unit) = Split(text);
        string header = unit.Length > 0 ? $"{name} ({unit})" : name;
        bool condition = name is "T" or "P";
        var options = new ReadOptions
        {
            Observables = condition ? [] : [name],
            Conditions = condition ? [name] : [],
            DecimalMark = '.',
        };
        var wrong = new InputException(
            where,
            $"'{Names.Shorten(text)}' does not give values of {name}.",
            $"Write numbers separated by '{separator}', then one unit of {name}."
        );
        double Value(string number)
        {
            try
            {
                return
                    number.Length > 0
                    && TableReader
                        .ReadCells(
                            [
                                [header],
                                [number],
                            ],
                            where,
                            options
                        )
                        .Rows
                        is [{ Exclusion: null } row]
                    && (condition || row.Observable == name)
                    ? (condition ? row.Conditions[name] : row.Value)
                    : throw wrong;
            }
            catch (InputException error) when (error != wrong)
            {
                throw new InputException(where, error.Cause, wrong.Remedy);
            }
        }

        // No state has a pressure of 0, but a range may be written from there. It starts at 1 bar.
        return
        [
            .. numbers
                .Split(separator, StringSplitOptions.TrimEntries)
                .Select(
                    (number, i) => (number, (name, number, separator, i) is ("P", "0", "..", 0) ? 1 : Value(number))
                ),
        ];
    }

    /// <summary>The unit at the end of a list, if any.</summary>
    public static string UnitOf(string text) => Split(text).Unit;

    /// <summary>The numbers with what separates them, and the unit after them.</summary>
    public static (string Numbers, string Unit) Split(string text)
    {
        Match parts = Unit().Match(text);
        return (parts.Groups["numbers"].Value, parts.Groups["unit"].Value);
    }

    [GeneratedRegex(@"\A(?<numbers>(?:[-+0-9.,\s]|[eE][-+]?[0-9])*)(?<unit>.*?)\s*\z", RegexOptions.Singleline)]
    private static partial Regex Unit();
}

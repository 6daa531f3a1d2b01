using Fitting.Results;

namespace Fitting.Cli.Batch;

/// <summary>
/// A formula's own columns are taken as written, since their units are unknown to the reader. Two files can then bring
/// one name in two units.
/// </summary>
internal static class UnconvertedUnits
{
    private const string Prefixes = "pnµμumcdkMG";

    /// <summary>Refuses units that differ by a prefix, such as mg and g, and warns of any other difference.</summary>
    public static IEnumerable<string> Check(IEnumerable<InputRecord> inputs)
    {
        var byName = inputs
            .SelectMany(input => (input.Columns ?? []).Select(column => (File: input.Name, Column: column)))
            .Where(entry => entry.Column is { IsAsWritten: true, Unit.Length: > 0 })
            .GroupBy(entry => entry.Column.Name);
        List<string> warnings = [];
        foreach (var same in byName)
        {
            var units = same.DistinctBy(entry => Compact(entry.Column.Unit)).ToList();
            if (units.Count < 2)
            {
                continue;
            }

            string places = string.Join(" and ", units.Select(entry => $"{entry.Column.Unit} in {entry.File}"));
            string cause = $"{same.Key} is in {places}, and solfit does not convert it.";
            if (units.Any(a => units.Any(b => DifferByPrefix(Compact(a.Column.Unit), Compact(b.Column.Unit)))))
            {
                throw new InputException(null, cause, "Give it in one unit in all files.");
            }

            warnings.Add($"{cause} The numbers are pooled as they stand.");
        }

        return warnings;
    }

    private static string Compact(string unit) =>
        unit.Replace(" ", "", StringComparison.Ordinal).Replace('μ', 'u').Replace('µ', 'u');

    private static bool DifferByPrefix(string first, string second)
    {
        static string Stem(string unit) =>
            unit.Length > 1 && Prefixes.Contains(unit[0], StringComparison.Ordinal) ? unit[1..] : unit;

        return !first.Equals(second, StringComparison.OrdinalIgnoreCase)
            && (Stem(first) == second || Stem(first) == Stem(second));
    }
}

using Fitting.Data;

namespace Fitting.Models.Reactions;

/// <summary>Notices runs that are labelled as several reactions, and are fitted as one.</summary>
internal static class PooledReactions
{
    private const string Column = "reaction";
    private const int MostNamed = 4;

    /// <param name="rows">Rows that share dH, dS and dV.</param>
    /// <returns>Null if they are of one reaction, as far as their labels tell.</returns>
    public static string? Warning(IEnumerable<Observation> rows)
    {
        var labels = rows.SelectMany(row => row.Labels ?? new Dictionary<string, string>())
            .Where(label => label.Key.Equals(Column, StringComparison.OrdinalIgnoreCase))
            .DistinctBy(label => label.Value)
            .ToList();
        if (labels.Count < 2)
        {
            return null;
        }

        string column = labels[0].Key;
        string named = string.Join(", ", labels.Take(MostNamed).Select(label => Names.Shorten(label.Value)));
        string more = labels.Count > MostNamed ? ", …" : "";
        return $"The column '{column}' names {labels.Count} reactions ({named}{more}), "
            + "which are fitted as one. To give each its own dH, dS and dV, "
            + $"write {{ \"per\": \"{column}\" }} for these under \"parameters\".";
    }
}

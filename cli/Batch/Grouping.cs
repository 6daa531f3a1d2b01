using Fitting.Cli.Configuration;
using Fitting.Data;
using Fitting.Datasets.Reading;
using Fitting.Results;

namespace Fitting.Cli.Batch;

/// <summary>Parts the rows of a fit as its "groupBy" says.</summary>
internal static class Grouping
{
    private const int LongestName = 150;

    /// <summary>The names by which a fit's rows are grouped.</summary>
    public static IReadOnlyList<string> KeysOf(ConfigNode fit) =>
        [.. fit["groupBy"]?.Items.Select(key => key.Text) ?? []];

    /// <summary>One job for each combination of values that the rows have; without "groupBy", the job itself.</summary>
    public static IReadOnlyList<Job> Split(Job whole)
    {
        if (whole.Entry.Node["groupBy"] is not { } keys)
        {
            return [whole];
        }

        List<Part> parts = [new(whole.Name, [], whole.Problem.Observations)];
        foreach (ConfigNode key in keys.Items)
        {
            CheckKnown(key, whole.Problem.Observations);
            parts = [.. parts.SelectMany(part => Divide(part, key.Text))];
        }

        // Labels that differ only in what a folder's name cannot hold still get folders of their own.
        var named = parts
            .GroupBy(part => part.Name[..Math.Min(part.Name.Length, LongestName)], StringComparer.OrdinalIgnoreCase)
            .SelectMany(same =>
                same.Select((part, i) => part with { Name = i == 0 ? same.Key : $"{same.Key} ({i + 1})" })
            );
        return
        [
            .. named.Select(
                (part, i) =>
                    new Job(
                        whole.Entry,
                        whole.Problem with
                        {
                            Name = part.Name,
                            Observations = part.Rows,
                        },
                        whole.Inputs,
                        [.. whole.Notices, .. Spellings(part)],
                        whole.Seed
                    )
                    {
                        Group = new FitGroup(part.Labels, i + 1, parts.Count),
                    }
            ),
        ];
    }

    private static void CheckKnown(ConfigNode key, IReadOnlyList<Observation> rows)
    {
        if (rows.All(row => LabelOf(row, key.Text) is null))
        {
            var known = rows.SelectMany(row => row.Conditions.Names.Concat(row.Labels?.Keys ?? []))
                .Concat(["study", "solute", "solid"]);
            throw new InputException(
                key.Where,
                $"The rows cannot be grouped by '{Names.Shorten(key.Text)}', which none of them has.",
                Names.Suggest(key.Text, known)
            );
        }
    }

    private static IEnumerable<Part> Divide(Part whole, string key)
    {
        var byLabel = whole.Rows.ToLookup(row => LabelOf(row, key));

        // Pure water belongs to the series of every solute.
        bool sharesUnlabelled = key == "solute";
        return byLabel
            .Where(rows => rows.Key is not null || !sharesUnlabelled)
            .Select(rows => new Part(
                $"{whole.Name}-{JobConfig.Slug(rows.Key?.InName ?? "none")}",
                new(whole.Labels) { [key] = rows.Key?.Shown ?? "" },
                [.. rows, .. sharesUnlabelled ? byLabel[null] : []]
            ));
    }

    // Numbers are grouped by their value, but 1.1 and 1.10 may be the names of two samples.
    private static IEnumerable<string> Spellings(Part part)
    {
        foreach (var (key, shown) in part.Labels)
        {
            string label = ReadOptions.AsWritten(key);
            string[] written =
            [
                .. part.Rows.Select(row => row.Labels?.GetValueOrDefault(label)).OfType<string>().Distinct(),
            ];
            if (written.Length > 1)
            {
                yield return $"The group {key} = {shown} joins rows written "
                    + $"{string.Join(" and ", written.Select(text => $"'{text}'"))}, which are one number. "
                    + "If they are different labels, add a letter to them.";
            }
        }
    }

    private static Label? LabelOf(Observation row, string key)
    {
        static Label? Word(string? text) => text is null ? null : new(text, text);

        return key switch
        {
            "study" => Word(row.Study),
            "solid" when Chemistry.Solubility.SolidOf(row) is { } solid => Word(solid),
            "solute" => Word(Job.Solutes([row.Conditions])),
            "P" when row.Conditions.IsSaturated => Word("sat"),
            _ when row.Conditions.Find(key) is { } value => Number(key, Invariant($"{Display.Value(key, value):G12}")),
            _ => Word(row.Labels?.GetValueOrDefault(key)),
        };
    }

    private static Label Number(string key, string digits) =>
        key switch
        {
            "T" => new($"{digits}C", $"{digits} °C"),
            "P" => new($"{digits}kbar", $"{digits} kbar"),
            _ => new(key + digits, digits),
        };

    /// <summary>A value as it stands in the name of a fit, and on a page.</summary>
    private sealed record Label(string InName, string Shown);

    private sealed record Part(string Name, Dictionary<string, string> Labels, IReadOnlyList<Observation> Rows);
}

using Fitting.Cli.Configuration;
using Fitting.Data;
using Fitting.Datasets.Reading;
using Fitting.Results;

namespace Fitting.Cli.Batch;

/// <summary>Parts the rows of a fit as its "groupBy" says.</summary>
internal static class Grouping
{
    private const int LongestName = 150;
    private const int MostNamed = 6;

    // Pure water belongs to the series of every solute.
    private const string Solute = "solute";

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
        List<string> notices = [.. whole.Notices];
        foreach (ConfigNode key in keys.Items)
        {
            CheckKnown(key, whole.Problem.Observations);
            notices.AddRange(key.Text == Solute ? WithoutSolute(parts) : []);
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
                        [.. notices, .. Spellings(part)],
                        whole.Seed
                    )
                    {
                        Group = new FitGroup(part.Labels, i + 1, parts.Count) { Values = ValuesOf(part) },
                    }
            ),
        ];
    }

    /// <summary>The result with its group. That of a solute says whether the fitted rows hold any of it.</summary>
    public static FitResult Labelled(FitResult result, Job job)
    {
        FitResult With(FitGroup? group) => result with { Provenance = result.Provenance with { Group = group } };
        if (job.Group is not { } group || !group.Labels.TryGetValue(Solute, out string? solute) || result.Rows is [])
        {
            return With(job.Group);
        }

        FitResult Called(string label) =>
            With(group with { Labels = new Dictionary<string, string>(group.Labels) { [Solute] = label } });

        // A result keeps only the conditions that its model uses.
        var fitted = result
            .Rows.Where(row => row.Role == Role.Calibration)
            .Select(row => (row.Study, row.Run, row.Origin?.Line ?? 0))
            .ToHashSet();
        bool[] arePure =
        [
            .. job
                .Problem.Observations.Where(row => fitted.Contains((row.Study, row.Run, row.Origin.Line)))
                .Select(row => LabelOf(row, Solute) is null),
        ];
        return !arePure.Contains(true) ? With(group)
            : arePure.Contains(false) ? Called($"{solute} or none")
            : Called("none").Warn($"No row with {solute} was fitted: this group rests on rows in pure water alone.");
    }

    private static string[] WithoutSolute(List<Part> parts)
    {
        Part[] lost = [.. parts.Where(part => part.Rows.All(row => LabelOf(row, Solute) is null))];
        if (lost.Length == 0)
        {
            return [];
        }

        string places = string.Join("; ", lost.Take(MostNamed).Select(part => new FitGroup(part.Labels, 0, 0)));
        return
        [
            $"The rows in pure water with {places}{(lost.Length > MostNamed ? "; and others" : "")} are in no group "
                + $"({lost.Sum(part => part.Rows.Count)} in all), since no row with a solute goes with them.",
        ];
    }

    private static Dictionary<string, double> ValuesOf(Part part) =>
        part.Rows[0]
            .Conditions.Where(condition =>
                part.Labels.ContainsKey(condition.Key) && part.Labels[condition.Key] != "sat"
            )
            .ToDictionary();

    private static void CheckKnown(ConfigNode key, IReadOnlyList<Observation> rows)
    {
        if (rows.All(row => LabelOf(row, key.Text) is null))
        {
            var known = rows.SelectMany(row => row.Conditions.Names.Concat(row.Labels?.Keys ?? []))
                .Concat(["study", Solute, "solid"]);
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
        bool sharesUnlabelled = key == Solute;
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
            Solute => Word(Job.Solutes([row.Conditions])),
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

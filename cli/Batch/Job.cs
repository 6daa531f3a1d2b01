using System.Text.Json.Nodes;
using Fitting.Cli.Configuration;
using Fitting.Data;
using Fitting.Results;

namespace Fitting.Cli.Batch;

/// <summary>One fit, ready to run.</summary>
/// <param name="Notices">What loading its data gave rise to.</param>
internal sealed record Job(
    FitEntry Entry,
    FitProblem Problem,
    IReadOnlyList<InputRecord> Inputs,
    IReadOnlyList<string> Notices,
    int Seed
)
{
    /// <summary>A hash of all that determines the result.</summary>
    public string Fingerprint => field ??= Batch.Fingerprint.Of(this);

    public InputRecord? Plugin => Inputs.FirstOrDefault(input => input.Kind == "assembly");

    public string Name => Problem.Name;

    /// <summary>Whether it is one group of a fit with "groupBy".</summary>
    public bool IsGroup => Name != Entry.Name;

    public JsonObject Configuration => (JsonObject)Entry.Node.ToJson()!;

    /// <summary>
    /// The fits that a "groupBy" makes of this one: one for each combination of values that the rows have.
    /// </summary>
    public IReadOnlyList<Job> Split()
    {
        if (Entry.Node["groupBy"] is not { } keys)
        {
            return [this];
        }

        IEnumerable<(string Name, IReadOnlyList<Observation> Rows)> groups = [(Name, Problem.Observations)];
        foreach (ConfigNode key in keys.Items)
        {
            if (Problem.Observations.All(row => Label(row, key.Text) is null))
            {
                var known = Problem
                    .Observations.SelectMany(row => row.Conditions.Names.Concat(row.Labels?.Keys ?? []))
                    .Concat(["study", "solute", "solid"]);
                throw new InputException(
                    key.Where,
                    $"The rows cannot be grouped by '{Names.Shorten(key.Text)}', which none of them has.",
                    Names.Suggest(key.Text, known)
                );
            }

            // Pure water belongs to the series of every solute.
            groups = groups.SelectMany(group =>
            {
                var parts = group.Rows.ToLookup(row => Label(row, key.Text));
                return parts
                    .Where(part => part.Key is not null || key.Text != "solute")
                    .Select(part =>
                        (
                            $"{group.Name}-{JobConfig.Slug(part.Key ?? "none")}",
                            (IReadOnlyList<Observation>)[.. part, .. key.Text == "solute" ? parts[null] : []]
                        )
                    );
            });
        }

        // Labels that differ only in what a folder's name cannot hold still get folders of their own.
        return
        [
            .. groups
                .GroupBy(group => group.Name[..Math.Min(group.Name.Length, 150)], StringComparer.OrdinalIgnoreCase)
                .SelectMany(same =>
                    same.Select(
                        (group, i) =>
                            new Job(
                                Entry,
                                Problem with
                                {
                                    Name = i == 0 ? same.Key : $"{same.Key} ({i + 1})",
                                    Observations = group.Rows,
                                },
                                Inputs,
                                Notices,
                                Seed
                            )
                    )
                ),
        ];
    }

    /// <summary>The solutes of some rows, such as "NaCl"; null for pure water.</summary>
    public static string? Solutes(IEnumerable<Conditions> rows) =>
        string.Join(
            '-',
            rows.SelectMany(Chemistry.Solutes.In)
                .Select(solute => solute.Formula)
                .Distinct()
                .Order(StringComparer.Ordinal)
        )
            is { Length: > 0 } names
            ? names
            : null;

    private static string? Label(Observation row, string key) =>
        key switch
        {
            "study" => row.Study,
            "solid" when Chemistry.Solubility.SolidOf(row) is { } solid => solid,
            "solute" => Solutes([row.Conditions]),
            "P" when row.Conditions.IsSaturated => "sat",
            _ when row.Conditions.Find(key) is { } value => Invariant(
                $"{(key is "T" or "P" ? "" : key)}{Display.Value(key, value):G12}{(key == "T" ? "C" : key == "P" ? "kbar" : "")}"
            ),
            _ => row.Labels?.GetValueOrDefault(key),
        };
}

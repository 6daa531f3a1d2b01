using System.Text.Json.Nodes;

namespace Fitting.Cli.Verification;

/// <summary>
/// Goes through a stored result and its rerun side by side. It knows no field by name, so whatever a result holds is
/// compared unless it is listed in <see cref="Uncompared"/>.
/// </summary>
/// <param name="mayLack">Whether the stored result is from before a member was written.</param>
internal sealed class JsonWalk(Tolerances tolerances, Wording wording, Func<Place, bool> mayLack)
{
    private const int ShownBefore = 20;
    private const int ShownLength = 70;

    private readonly List<Difference> differences = [];

    public IReadOnlyList<Difference> Differences => differences;

    /// <summary>How many numbers have been compared.</summary>
    public int Numbers { get; private set; }

    public void Compare(Place place, JsonNode? stored, JsonNode? rerun)
    {
        if (Uncompared.Holds(place))
        {
            return;
        }

        if (stored is JsonObject storedMembers && rerun is JsonObject rerunMembers)
        {
            CompareMembers(place, storedMembers, rerunMembers);
        }
        else if (stored is JsonArray storedItems && rerun is JsonArray rerunItems)
        {
            CompareItems(place, storedItems, rerunItems);
        }
        else if (stored.Text() is { } storedText && rerun.Text() is { } rerunText)
        {
            CompareText(place, storedText, rerunText);
        }
        else if (stored.Number() is { } storedNumber && rerun.Number() is { } rerunNumber)
        {
            CompareNumbers(place, storedNumber, rerunNumber);
        }
        else if (!JsonNode.DeepEquals(stored, rerun) && !tolerances.IsNoise(place))
        {
            Report(place, $"is stored as {Shown(stored)}, and reruns as {Shown(rerun)}");
        }
    }

    private void CompareMembers(Place place, JsonObject stored, JsonObject rerun)
    {
        foreach (var (key, value) in rerun)
        {
            Place member = place.Member(key);
            if (stored.TryGetPropertyValue(key, out JsonNode? storedValue))
            {
                Compare(member, storedValue, value);
            }
            else if (!mayLack(member))
            {
                Report(member, "is missing from the stored result");
            }
        }

        foreach (var (key, _) in stored.Where(member => !rerun.ContainsKey(member.Key)))
        {
            Report(place.Member(key), "is only in the stored result");
        }
    }

    private void CompareItems(Place place, JsonArray stored, JsonArray rerun)
    {
        if (stored.Count != rerun.Count)
        {
            Report(place, Invariant($"is stored with {stored.Count} entries, and reruns with {rerun.Count}"));
            return;
        }

        for (int i = 0; i < rerun.Count; i++)
        {
            Compare(place.Item(i, rerun[i].At("name").Text()), stored[i], rerun[i]);
        }
    }

    private void CompareText(Place place, string stored, string rerun)
    {
        if (!wording.Agrees(place, stored, rerun))
        {
            int from = Math.Max(0, stored.AsSpan().CommonPrefixLength(rerun) - ShownBefore);
            Report(place, $"is stored as '{Excerpt(stored, from)}', and reruns as '{Excerpt(rerun, from)}'");
        }
    }

    private void CompareNumbers(Place place, double stored, double rerun)
    {
        Numbers++;
        if (stored.Equals(rerun) || tolerances.IsNoise(place))
        {
            return;
        }

        double tolerance = tolerances.At(place, rerun);
        bool agrees = Math.Abs(stored - rerun) <= tolerance;
        if (!agrees)
        {
            Report(
                place,
                Invariant($"is stored as {stored:G10}, and reruns as {rerun:G10} (tolerance {tolerance:G2})")
            );
        }
    }

    private void Report(Place place, string what) => differences.Add(new(place, $"{place.Path} {what}"));

    private static string Shown(JsonNode? node) =>
        node switch
        {
            null => "empty",
            JsonObject or JsonArray => "filled in",
            _ => Excerpt(node.Number() is { } number ? Invariant($"{number:G10}") : node.ToJsonString(), 0),
        };

    private static string Excerpt(string text, int from)
    {
        int to = Math.Min(text.Length, from + ShownLength);
        return (from > 0 ? "..." : "") + text[from..to] + (to < text.Length ? "..." : "");
    }
}

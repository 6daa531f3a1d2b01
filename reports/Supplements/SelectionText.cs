using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Fitting.Data;
using Fitting.Reports.Pages;
using Fitting.Results;

namespace Fitting.Reports.Supplements;

/// <summary>
/// Says how a configuration narrowed its sources. Rows that a selection passes over are in no table of the result, so a
/// reader could not otherwise know of them.
/// </summary>
internal static partial class SelectionText
{
    private static readonly Dictionary<string, string> Signs = new()
    {
        [">="] = "≥",
        ["<="] = "≤",
        ["!="] = "≠",
        ["<>"] = "≠",
        ["=="] = "=",
        ["&&"] = "and",
        ["||"] = "or",
        ["!"] = "not",
    };

    /// <summary>Nothing if every entry takes its source whole. Entries add up, so all are given if one is.</summary>
    public static IEnumerable<string> Sentences(FitResult result)
    {
        JsonObject[] entries =
        [
            .. Items((result.Provenance.Configuration as JsonObject)?["data"]).OfType<JsonObject>(),
        ];
        if (entries.All(entry => entry["where"] is null && entry["except"] is null))
        {
            yield break;
        }

        string Together(bool isHeldOut) =>
            string.Join("; and also ", entries.Where(entry => IsHeldOut(entry) == isHeldOut).Select(Rows).Distinct());

        if (Together(isHeldOut: false) is { Length: > 0 } selected)
        {
            yield return $"The selection was: {selected}.";
        }

        bool hasHeldOut = result.Rows.Any(row => row.Role == Role.Validation);
        if (hasHeldOut && Together(isHeldOut: true) is { Length: > 0 } heldOut)
        {
            yield return $"Held out for validation, whether or not also selected, were: {heldOut}.";
        }
    }

    /// <summary>A selection with the signs and units of a printed page.</summary>
    public static string Printed(string selection)
    {
        static string Set(Match token) =>
            token.Groups["quoted"].Success ? token.Value
            : token.Groups["celsius"].Success ? " °C"
            : $" {Signs.GetValueOrDefault(token.Groups["sign"].Value, token.Groups["sign"].Value)} ";
        return Token().Replace(selection, Set).Trim();
    }

    private static string Rows(JsonObject entry)
    {
        string rows = entry["where"]?.ToString() is { Length: > 0 } selection
            ? $"the rows with {Printed(selection)} of {Source(entry)}"
            : $"all rows of {Source(entry)}";
        string passedOver = MethodText.List(Items(entry["except"]).Select(name => Study(name.ToString())));
        return passedOver == "" ? rows : $"{rows}, except {passedOver}";
    }

    private static bool IsHeldOut(JsonObject entry) => entry["role"]?.ToString() == "validation";

    private static string Study(string name) =>
        name == "*" ? "the studies of the database"
        : name.AsSpan().ContainsAny('*', '?') ? $"the studies named ‘{name}’"
        : name;

    private static string Source(JsonObject entry) =>
        entry["file"]?.ToString() is { } file ? $"the table ‘{file.Split('/', '\\')[^1]}’"
        : entry["fit"] is { } fit ? $"the results of the fit ‘{fit}’"
        : MethodText.List(Items(entry["study"]).Select(name => Study(name.ToString())));

    // One item may stand for a list.
    private static IEnumerable<JsonNode> Items(JsonNode? node) =>
        node switch
        {
            JsonArray list => list.OfType<JsonNode>(),
            null => [],
            _ => [node],
        };

    [GeneratedRegex(
        """(?<quoted>"[^"]*"|'[^']*')|\s*(?<sign><=|>=|==|!=|<>|&&|\|\||[<>=≤≥≠!])\s*"""
            + @"|(?<celsius>(?<=(?<![\w.])[0-9.]+)\s*(?:°|deg)?C\b)"
    )]
    private static partial Regex Token();
}

using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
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

    public static IEnumerable<string> Sentences(FitResult result)
    {
        JsonObject[] entries =
        [
            .. Items((result.Provenance.Configuration as JsonObject)?["data"]).OfType<JsonObject>(),
        ];
        bool hasRoles = entries.Any(IsHeldOut);
        return entries.SelectMany(entry => Of(entry, hasRoles)).Distinct();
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

    private static IEnumerable<string> Of(JsonObject entry, bool hasRoles)
    {
        string purpose =
            !hasRoles ? ""
            : IsHeldOut(entry) ? " for validation"
            : " for calibration";
        if (entry["where"]?.ToString() is { Length: > 0 } selection)
        {
            yield return $"Of {Source(entry)}, only the rows with {Printed(selection)} were selected{purpose}.";
        }

        if (Items(entry["except"]).Select(name => $"'{name}'").ToList() is { Count: > 0 } passedOver)
        {
            yield return $"The studies named {MethodText.List(passedOver)} in the database were not "
                + $"selected{purpose}.";
        }
    }

    private static bool IsHeldOut(JsonObject entry) => entry["role"]?.ToString() == "validation";

    private static string Source(JsonObject entry)
    {
        string[] studies = [.. Items(entry["study"]).Select(name => name.ToString())];
        return entry["file"]?.ToString() is { } file ? $"the table '{file.Split('/', '\\')[^1]}'"
            : entry["fit"] is { } fit ? $"the results of the fit '{fit}'"
            : studies.Length == 0 || studies.Any(name => name.AsSpan().ContainsAny('*', '?'))
                ? "the studies of the database"
            : MethodText.List(studies);
    }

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

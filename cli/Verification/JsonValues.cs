using System.Text.Json;
using System.Text.Json.Nodes;

namespace Fitting.Cli.Verification;

/// <summary>Reads JSON that may have any shape: what is absent, or of another kind, is null.</summary>
internal static class JsonValues
{
    public static JsonNode? At(this JsonNode? node, params ReadOnlySpan<string> keys)
    {
        foreach (string key in keys)
        {
            node = (node as JsonObject)?[key];
        }

        return node;
    }

    public static IEnumerable<JsonNode?> Items(this JsonNode? node) => node as JsonArray ?? [];

    public static string? Text(this JsonNode? node) =>
        node?.GetValueKind() == JsonValueKind.String ? node.GetValue<string>() : null;

    public static double? Number(this JsonNode? node) =>
        node is JsonValue value && value.TryGetValue(out double number) ? number : null;

    public static double[]? Numbers(this JsonNode? node) =>
        node is JsonArray items && items.All(item => item.Number() is not null)
            ? [.. items.Select(item => item.Number()!.Value)]
            : null;

    /// <summary>Rows of numbers, at least one and all of one length.</summary>
    public static double[][]? Table(this JsonNode? node)
    {
        double[]?[] rows = [.. node.Items().Select(Numbers)];
        bool isTable = rows is [{ } first, ..] && rows.All(row => row?.Length == first.Length);
        return isTable ? [.. rows.OfType<double[]>()] : null;
    }

    public static JsonArray ListOf(IEnumerable<double> numbers) => [.. numbers.Select(number => (JsonNode)number)];

    public static JsonArray TableOf(IEnumerable<IEnumerable<double>> rows) => [.. rows.Select(ListOf)];
}

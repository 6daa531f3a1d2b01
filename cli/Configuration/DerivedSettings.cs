using System.Text.RegularExpressions;
using Fitting.Modelling;
using Fitting.Models.Formulas;
using Fitting.Objectives;

namespace Fitting.Cli.Configuration;

/// <summary>
/// Reads a fit's "derived": expressions in its parameters, and in the derived quantities before them.
/// </summary>
internal static partial class DerivedSettings
{
    public static IReadOnlyList<DerivedQuantity> Read(ConfigNode? node, ModelInfo model)
    {
        if (node is { Kind: not System.Text.Json.JsonValueKind.Object })
        {
            throw node.Wrong("expressions by name, such as { \"half\": \"ln(2)/k\" }");
        }

        List<DerivedQuantity> quantities = [];
        Dictionary<string, string> earlier = [];
        foreach (ConfigNode member in node?.Members ?? [])
        {
            string expanded = Name()
                .Replace(member.Text, name =>
                    earlier.TryGetValue(name.Value, out string? text) ? $"({text})" : name.Value
                );
            earlier[member.Key] = expanded;
            Model function = member.Placed(() => Function(expanded, model));
            quantities.Add(new(member.Key, function) { Expression = member.Text, Where = member.Where });
        }

        return quantities;
    }

    // Every name is taken for a parameter, which the fit then checks, except a constant that the model has no use for.
    private static FormulaModel Function(string expression, ModelInfo model)
    {
        bool IsConstant(string name) => name is "pi" or "R" && model.Parameters.All(p => p.Name != name);

        if (expression.AsSpan().ContainsAny(";\n\r"))
        {
            throw new InputException(
                null,
                "A derived quantity is one expression.",
                "Give each part a name of its own."
            );
        }

        var names = Name().Matches(expression).Select(name => name.Value).Where(name => !IsConstant(name));
        return new($"derived_value = {expression}", names);
    }

    // With its label, if it has one; but no function, and no exponent of a number.
    [GeneratedRegex(@"(?<![\p{L}0-9_.])(?>[\p{L}_][\p{L}0-9_]*(?:\[[^\]]*\])?)(?!\s*\()")]
    private static partial Regex Name();
}

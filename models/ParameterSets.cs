using System.Text.Json;
using Fitting.Modelling;
using Fitting.Models.Formulas;
using Fitting.Results;

namespace Fitting.Models;

/// <summary>
/// The named sets of parameter values of the built-in models, and the way from a result back to its model.
/// </summary>
public static class ParameterSets
{
    /// <summary>The name of the set that a model's source gives.</summary>
    public const string Published = "published";

    private const string Prefix = "ParameterSets/";

    /// <summary>
    /// The sets that a model has. A reaction has none, since its parameters are those of its minerals.
    /// </summary>
    public static IReadOnlyList<string> Of(string model) =>
        [
            .. model == Reactions.ReactionModel.Id ? [] : (string[])[Published],
            .. typeof(ParameterSets)
                .Assembly.GetManifestResourceNames()
                .Where(name => name.StartsWith($"{Prefix}{model}.", StringComparison.Ordinal))
                .Select(name => name[(Prefix.Length + model.Length + 1)..])
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>Where a set is known to be the weaker choice, and what to use there; or null.</summary>
    public static string? Caveat(string model, string set) =>
        model == "evans-salt" && set != Published
            ? "on a study that it has not seen it is no better than the set 'published', which is the one to prefer"
            : WeakRegion.NoteOf(model, set);

    /// <summary>A built-in model with one of its sets.</summary>
    /// <exception cref="InputException">There is no such model or set.</exception>
    public static FittedModel Load(string model, string set = Published) =>
        set == Published ? new(ModelCatalog.Create(model)) : Restore(Result(model, set));

    /// <summary>The result, without its rows, of the fit that made a shipped set.</summary>
    public static FitResult Result(string model, string set)
    {
        using Stream stream = Open(model, set);
        return ResultJson.Read(stream, set);
    }

    /// <summary>
    /// The built-in or formula model of a result, with its settings and fitted values. A result never makes a plug-in
    /// load.
    /// </summary>
    public static FittedModel Restore(FitResult result)
    {
        IReadOnlyDictionary<string, string> options = result.Description?.Options ?? new Dictionary<string, string>();
        if (result.Provenance.Inputs.Any(input => input.Kind == "assembly"))
        {
            throw new InputException(
                null,
                $"The fit '{result.Name}' is of the plug-in '{result.Model}', and a result alone never loads code.",
                "Name the plug-in with --assembly."
            );
        }

        Model model =
            result.Model == FormulaModel.Id && options.TryGetValue(FormulaModel.Id, out string? formula)
                ? new FormulaModel(formula, result.ModelParameters)
                : ModelCatalog.Create(result.Model, options);
        return new(model, result);
    }

    /// <summary>
    /// The values of a shipped set, in the model's order. Preparing to read a whole result takes as long as a
    /// prediction does.
    /// </summary>
    internal static (string Name, double Value)[] Values(string model, string set)
    {
        using Stream stream = Open(model, set);
        using var result = JsonDocument.Parse(stream);
        JsonElement parameters = result.RootElement.GetProperty("parameters");
        var values = new (string, double)[parameters.GetArrayLength()];
        for (int j = 0; j < values.Length; j++)
        {
            values[j] = (
                parameters[j].GetProperty("name").GetString()!,
                parameters[j].GetProperty("value").GetDouble()
            );
        }

        return values;
    }

    private static Stream Open(string model, string set) =>
        typeof(ParameterSets).Assembly.GetManifestResourceStream($"{Prefix}{model}.{set}")
        ?? throw new InputException(
            null,
            $"Model '{model}' has no parameter set '{Names.Shorten(set)}'.",
            Names.Suggest(set, Of(model)) + " Or give the path of a result.json."
        );
}

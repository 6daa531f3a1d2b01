using System.Text.Json;
using Fitting.Models.Reactions;
using Fitting.Results;

namespace Fitting.Cli.Configuration;

/// <summary>
/// The setting "activity": a name, the lines of a formula or, for <c>density</c>, a fit of reactions.
/// </summary>
internal static class ActivitySource
{
    public const string Key = "activity";

    private const string Taker = "density";

    /// <summary>The setting of a fit, if it could name an earlier fit or a result.json.</summary>
    public static ConfigNode? Of(ConfigNode fit) =>
        fit["model"] is { Kind: JsonValueKind.Object } model
        && model["id"] is { Kind: JsonValueKind.String, Text: Taker }
        && model[Key] is { Kind: JsonValueKind.String } activity
        && Models.Density.FluidProperty.Activities.All(builtIn => builtIn.Name != activity.Text)
            ? activity
            : null;

    public static bool IsFile(string text) => text.EndsWith(".json", StringComparison.OrdinalIgnoreCase);

    /// <summary>Writes a model's own setting over the one that it inherits from a parameter set.</summary>
    /// <param name="fit">The result that the setting names, if it names one.</param>
    public static void Apply(ConfigNode model, Dictionary<string, string> options, FitResult? fit)
    {
        if (model[Key] is not { } activity)
        {
            return;
        }

        if (
            model[FittedActivity.FluidKey] is null
            && options.Remove(FittedActivity.FluidKey)
            && model[FittedActivity.ParametersKey] is null
        )
        {
            options.Remove(FittedActivity.ParametersKey);
        }

        options[Key] = Text(activity);
        if (fit is not null)
        {
            Resolve(options, activity.Placed(() => FittedActivity.Settings(fit)));
        }
    }

    // A name, or a formula: as text, as a list of lines, or as either under "formula".
    private static string Text(ConfigNode activity)
    {
        ConfigNode lines =
            activity.Kind == JsonValueKind.Object ? activity.Allow("formula").Require("formula") : activity;
        return string.Join('\n', lines.Items.Select(line => line.Text));
    }

    /// <summary>Puts the activity of a fit in the place of the setting that names it.</summary>
    public static void Resolve(Dictionary<string, string> options, IReadOnlyDictionary<string, string> settings)
    {
        foreach (var (key, value) in settings)
        {
            options[key] = value;
        }
    }
}

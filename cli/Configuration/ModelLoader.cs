using System.Text.Json;
using Fitting.Modelling;
using Fitting.Models;
using Fitting.Models.Formulas;
using Fitting.Results;

namespace Fitting.Cli.Configuration;

/// <summary>Makes the model that a fit names: built in, a formula or a plug-in.</summary>
internal static class ModelLoader
{
    /// <param name="basis">The result that the fit starts from, whose settings a bare id takes over.</param>
    /// <param name="activity">The fit that the setting "activity" names, if it names one.</param>
    /// <returns>The model, and for a plug-in the records of its files.</returns>
    public static (Model Model, IReadOnlyList<InputRecord> Files) Load(
        ConfigNode fit,
        JobConfig config,
        FitResult? basis,
        FitResult? activity = null
    )
    {
        ConfigNode node = fit.Require("model").Expanded("id");
        if (node["formula"] is { } formula)
        {
            node.Allow("formula");
            IEnumerable<string> names = FitSettings.ParameterNames(fit, basis);
            string text = string.Join('\n', formula.Items.Select(line => line.Text));
            FormulaModel written = formula.Placed(() => new FormulaModel(text, names));
            return (basis is null ? written : formula.Placed(() => written.AsIn(basis)), []);
        }

        if (node["id"] is null)
        {
            node.Allow("id", "formula", "assembly");
        }

        string id = node.Require("id").Text;
        var options = new Dictionary<string, string>(
            basis?.Model == id && basis.Description is { } earlier ? earlier.Options : new Dictionary<string, string>()
        );
        foreach (ConfigNode option in node.Members.Where(member => member.Key is not ("id" or "assembly")))
        {
            if (option.Key == ActivitySource.Key && node["assembly"] is null)
            {
                continue;
            }

            options[option.Key] = string.Join(
                ", ",
                option.Items.Select(item =>
                    item.Kind is JsonValueKind.True or JsonValueKind.False ? (item.Flag ? "true" : "false") : item.Word
                )
            );
        }

        if (node["assembly"] is null)
        {
            ActivitySource.Apply(node, options, activity);
        }

        return node.Placed(() =>
            node["assembly"] is { } assembly
                ? Plugin.Load(config.PathOf(assembly.Text), assembly.Text, id, options)
                : (ModelCatalog.Create(id, options), (IReadOnlyList<InputRecord>)[])
        );
    }
}

using System.CommandLine;
using Fitting.Chemistry;
using Fitting.Cli.Configuration;
using Fitting.Models;
using Fitting.Models.Formulas;
using Fitting.Models.Reactions;
using Fitting.Optimizers;
using Fitting.Reports;
using Fitting.Results;

namespace Fitting.Cli.Commands;

/// <summary>
/// The options of every command that evaluates a model: which parameters, which settings, which plug-in.
/// </summary>
internal sealed class ModelFlags
{
    private readonly Option<string> parameters = new("--parameters")
    {
        Description =
            "A parameter set, such as published, consensus or recalibrated, or a result.json. [default: published]",
    };
    private readonly Option<string[]> settings = new("--set")
    {
        Description = "A setting of the model, as KEY=VALUE; see 'solfit models MODEL'.",
    };
    private readonly Option<string> assembly = new("--assembly")
    {
        Description = "The plug-in that holds the model. Its code is run.",
    };

    public ModelFlags(Command command) => Array.ForEach<Option>([parameters, settings, assembly], command.Add);

    public static bool IsResult(string text) =>
        text.EndsWith(".json", StringComparison.OrdinalIgnoreCase) || text.AsSpan().ContainsAny('/', '\\');

    /// <summary>The value of --parameters, if it is given.</summary>
    public string? Set(ParseResult given) => given.GetValue(parameters);

    /// <summary>Each --set, as it was written.</summary>
    public string[] Settings(ParseResult given) => given.GetValue(settings) ?? [];

    /// <summary>Whether the user chose the parameters, or settings that only published ones allow.</summary>
    public bool NamesSet(ParseResult given, string model) =>
        IsResult(model)
        || model.Contains(':', StringComparison.Ordinal)
        || Set(given) is not null
        || Settings(given).Length > 0;

    /// <param name="model">An id, an id and a set as in density:recalibrated, or the path of a result.</param>
    public FittedModel Load(Terminal terminal, ParseResult given, string model)
    {
        var (id, set) =
            IsResult(model) ? (null, model)
            : model.Split(':', 2) is [var first, var second] ? (first, second)
            : (model, Set(given) ?? ParameterSets.Published);
        if (Set(given) is { } other && !AreOneSet(terminal, set, other))
        {
            terminal.Warn($"--parameters {Names.Shorten(other)} was not used for {model}, which names its own set.");
        }

        FitResult? result =
            IsResult(set) ? ResultFiles.Read(terminal.PathOf(set), set)
            : set == ParameterSets.Published ? null
            : ParameterSets.Result(id!, set);
        if (result is not null && id is not null && id != result.Model && id != result.Name)
        {
            throw new InputException(
                set,
                $"This is a result of model '{result.Model}', not '{Names.Shorten(id)}'.",
                $"Name the model '{result.Model}'."
            );
        }

        var options = Settings(given)
            .Select(text => text.Split('=', 2, StringSplitOptions.TrimEntries))
            .Select(parts =>
                parts is [var key, var value]
                    ? (key, value)
                    : throw new InputException(
                        null,
                        $"'{Names.Shorten(parts[0])}' is not a setting.",
                        "Write --set KEY=VALUE."
                    )
            )
            .DistinctBy(option => option.key)
            .ToDictionary();
        if (result is not null && options.Count > 0)
        {
            throw new InputException(
                set,
                "Fitted parameters belong to the settings they were fitted with.",
                "Leave out --set, or refit."
            );
        }

        if (
            id == "density"
            && options.GetValueOrDefault(ActivitySource.Key) is { } source
            && ActivitySource.IsFile(source)
        )
        {
            ActivitySource.Resolve(options, FittedActivity.Settings(ResultFiles.Read(terminal.PathOf(source), source)));
        }

        if (IsResult(set))
        {
            WarnIfOutdated(terminal, set);
        }

        if (result?.Status == FitStatus.NotConverged)
        {
            terminal.Warn($"The fit '{result.Name}' did not converge: {result.Reason}.");
        }

        if (result is not null && SolubilityWithoutUnit(result) is { } solubility)
        {
            terminal.Warn(
                $"The fit '{result.Name}' gives {solubility} in the unit of its own file, while tables are now read "
                    + "in mol/kg. Unless those are the same, refit it."
            );
        }

        string wanted = result?.Model ?? id!;
        if (
            given.GetValue(assembly) is not { } path
            || (
                ModelCatalog.Ids.Contains(wanted)
                && result?.Provenance.Inputs.Any(input => input.Kind == "assembly") != true
            )
            || wanted == "formula"
        )
        {
            return result is null ? new(ModelCatalog.Create(wanted, options)) : ParameterSets.Restore(result);
        }

        var (plugin, files) = Plugin.Load(terminal.PathOf(path), path, wanted, result?.Description?.Options ?? options);
        var made = result?.Provenance.Inputs.Where(PluginFiles.IsPart) ?? [];
        foreach (InputRecord changed in made.Where(input => files.All(file => file.Sha256 != input.Sha256)))
        {
            terminal.Warn(
                $"{(changed.Kind == PluginFiles.Assembly ? path : changed.Name)} has changed since the fit '{result!.Name}' was made."
            );
        }

        return result is null ? new(plugin) : new(plugin, result);
    }

    /// <param name="result">A result.json, or its folder.</param>
    public static void WarnIfOutdated(Terminal terminal, string result)
    {
        string path = terminal.PathOf(result);
        bool isInItsFolder = Path.GetFileName(path) == ResultFiles.ResultName;
        string folder = isInItsFolder ? Path.GetDirectoryName(path)! : path;
        if (ResultFiles.WhyOutdated(folder) is { } why)
        {
            terminal.Warn($"{result} is outdated. {why}");
        }
        else if (File.Exists(Path.Combine(folder, ResultFiles.Unsaved, ResultFiles.ResultName)))
        {
            terminal.Warn(
                $"{result} is outdated. A later result waits in '{ResultFiles.Unsaved}': run 'solfit refit'."
            );
        }
    }

    // A result may be named by its file or by its folder.
    private static bool AreOneSet(Terminal terminal, string first, string second)
    {
        string FileOf(string result)
        {
            string path = Path.GetFullPath(terminal.PathOf(result));
            return Directory.Exists(path) ? Path.Combine(path, ResultFiles.ResultName) : path;
        }

        return first == second || (IsResult(first) && IsResult(second) && FileOf(first) == FileOf(second));
    }

    // Release 0.1 knew no solubility but that of silica, and left a formula's m_Al as its file had it.
    private static string? SolubilityWithoutUnit(FitResult result) =>
        result is { Model: FormulaModel.Id, Statistics.Observable: var name }
        && Solubility.Dissolved(name) is not null
        && !QuartzSystem.Describes(name)
        && result.Description?.Units.GetValueOrDefault(name) is ""
            ? name
            : null;
}

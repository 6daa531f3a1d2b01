using System.Text.Json;
using System.Text.Json.Nodes;
using Fitting.Modelling;
using Fitting.Objectives;
using Fitting.Results;

namespace Fitting.Cli.Configuration;

/// <summary>Reads the part of a fit's configuration that says how to fit.</summary>
internal static class FitSettings
{
    public static string[] Keys { get; } =
    [
        "name",
        "model",
        "data",
        "free",
        "parameters",
        "derived",
        "parameterSet",
        "residual",
        "loss",
        "studyEffects",
        "anchor",
        "brackets",
        "errorsInVariables",
        "optimizer",
        "uncertainty",
        "scaleCovariance",
        "crossValidation",
        "eliminate",
        "groupBy",
        "sweep",
    ];

    public static string[] ParameterKeys { get; } = ["start", "min", "max", "fixed", "prior", "search", "per"];

    /// <summary>The problem, still without its rows.</summary>
    public static FitProblem Read(FitEntry entry, Model model)
    {
        ConfigNode fit = entry.Node;
        var problem = new FitProblem(entry.Name, model, [])
        {
            Free = fit["free"]?.Items.Select(pattern => pattern.Text).ToList(),
            Parameters = (fit["parameters"]?.Members ?? []).ToDictionary(parameter => parameter.Key, Setting),
            Derived = DerivedSettings.Read(fit["derived"], model.Info),
            Residual = fit["residual"]?.Choice<ResidualKind>(),
            Loss = fit["loss"] is { } loss
                ? ReadLoss(loss.Expanded("function").Allow("function", "tuning"))
                : Loss.Squared,
            Brackets = fit["brackets"] is { Kind: JsonValueKind.String, Text: "midpoints" }
                ? BracketTreatment.Midpoint
                : fit["brackets"]?.Choice<BracketTreatment>() ?? BracketTreatment.Censored,
            ScaleCovariance = fit["scaleCovariance"]?.Flag ?? true,
            ErrorsInVariables = fit["errorsInVariables"]?.Flag ?? true,
        };
        problem = problem with { StudyEffects = StudySettings.Effects(fit["studyEffects"], problem) };
        return MethodSettings.Apply(problem, fit);
    }

    /// <summary>The parameters that a fit and its basis name, without the labels of those that are split.</summary>
    public static IEnumerable<string> ParameterNames(ConfigNode fit, FitResult? basis)
    {
        var written = fit["parameters"]?.Members ?? [];
        var split = written
            .Where(p => p.Kind == JsonValueKind.Object && p["per"] is not null)
            .Select(p => p.Key)
            .Concat(basis?.Splits?.Select(each => each.Parameter) ?? []);
        return ParameterSplit.Unsplit(written.Select(p => p.Key).Concat(basis?.ModelParameters ?? []), split);
    }

    /// <summary>The columns by which a fit and its basis split parameters.</summary>
    public static IReadOnlyList<string> LabelColumns(FitProblem problem) =>
        [
            .. problem
                .Parameters.Values.Select(p => p.Per)
                .OfType<string>()
                .Union(problem.Basis?.Splits?.Select(split => split.By) ?? []),
        ];

    /// <summary>A fit's configuration with what it left to defaults filled in from its result.</summary>
    public static JsonObject Resolved(JsonObject written, FitResult result)
    {
        var resolved = (JsonObject)written.DeepClone();
        if (result.Method is { } method)
        {
            resolved["free"] = new JsonArray([.. (result.Search?.Parameters ?? []).Select(name => (JsonNode)name)]);
            resolved["residual"] ??= method.Residuals.Values.Distinct().ToList() is [var only] ? only.Word() : null;
            resolved["loss"] ??= method.Loss.Kind.Word();
            resolved["brackets"] ??= method.Brackets.Word();
            resolved["optimizer"] ??= method.Optimizer;
            resolved["uncertainty"] ??= new JsonArray("covariance");
            resolved["errorsInVariables"] ??= true;
            resolved["scaleCovariance"] ??= method.ScaleCovariance;
        }

        return resolved;
    }

    private static Loss ReadLoss(ConfigNode node)
    {
        var loss = new Loss(node.Require("function").Choice<LossKind>());
        return loss with { Tuning = node["tuning"]?.Positive() ?? loss.Tuning };
    }

    // A bare number is a start; a number under "fixed" is the value to keep.
    private static ParameterSetting Setting(ConfigNode written)
    {
        ConfigNode node =
            written.Kind == JsonValueKind.Number ? written.Expanded("start") : written.Allow(ParameterKeys);
        ConfigNode? held = node["fixed"],
            prior = node["prior"]?.Allow("mean", "sd");
        if (held?.Kind == JsonValueKind.Number && node["start"] is not null)
        {
            throw held.Wrong("true beside a start, or a number without one");
        }

        return new()
        {
            Start = held?.Kind == JsonValueKind.Number ? held.Number : node["start"]?.Number,
            Min = node["min"]?.Number,
            Max = node["max"]?.Number,
            Fixed = held?.Kind == JsonValueKind.Number ? true : held?.Flag,
            Prior = prior is null ? null : new(prior.Require("mean").Number, prior.Require("sd").Positive()),
            Search =
                node["search"] is not { } box ? null
                : box.Items is [var low, var high] ? new(low.Number, high.Number)
                : throw box.Wrong("[low, high]"),
            Per = node["per"]?.Text,
            Where = written.Where,
        };
    }
}

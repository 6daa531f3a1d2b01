using System.Text.Json;
using Fitting.Cli.Commands;
using Fitting.Modelling;
using Fitting.Objectives;

namespace Fitting.Cli.Configuration;

/// <summary>Reads a fit's "studyEffects" and "anchor".</summary>
internal static class StudySettings
{
    private const string Offset = "offset";
    private const string Scatter = "scatter";
    private const string OffsetSd = "offsetSd";
    private const string Unit = "residual units";

    // The sigma of an anchor that gives none.
    private const double UsualShare = 0.1;

    public static string[] EffectKeys { get; } = [Offset, Scatter, OffsetSd];

    public static string[] AnchorKeys { get; } = ["set", "sigma", "range"];

    /// <summary>A word, a list of words, or an object that may state τ.</summary>
    public static StudyEffects? Effects(ConfigNode? node, FitProblem problem)
    {
        if (node?.Kind != JsonValueKind.Object)
        {
            string[] words = [.. (node?.Items ?? []).Select(item => item.Choice(Offset, Scatter))];
            return words.Length > 0 ? new(words.Contains(Offset), words.Contains(Scatter)) : null;
        }

        ConfigNode? stated = node.Allow(EffectKeys)[OffsetSd];
        var effects = new StudyEffects(node[Offset]?.Flag ?? stated is not null, node[Scatter]?.Flag ?? false);
        if (stated is null)
        {
            return effects;
        }

        var (tau, isShare) = DataEntry.Amount(stated, Unit);
        if (isShare && IsAbsolute(problem))
        {
            throw new InputException(
                stated.Where,
                "The offsets of this fit are plain differences, as its residuals are, so they cannot be a share.",
                "Give a number in the observable's unit, or set \"residual\": \"log\"."
            );
        }

        return effects.Offset ? effects with { OffsetSd = tau } : throw node[Offset]!.Wrong("true beside \"offsetSd\"");
    }

    /// <summary>Where an anchor names its set; null without an anchor, or if it names none.</summary>
    public static ConfigNode? AnchorSet(ConfigNode fit) => fit["anchor"]?.Expanded("set")["set"];

    /// <summary>A sigma that is a bare number is in residual units: beside log residuals, 0.1 is 10 %.</summary>
    /// <param name="set">The set that it names; null for the published one.</param>
    public static Anchor Anchor(ConfigNode written, FittedModel? set, FitProblem problem)
    {
        ConfigNode node = written.Expanded("set").Allow(AnchorKeys);
        var (sigma, isShare) = node["sigma"] is { } amount ? DataEntry.Amount(amount, Unit) : (UsualShare, true);
        string name = node["set"]?.Text ?? Models.ParameterSets.Published;
        return new(sigma)
        {
            Set = set,
            Name = ConfiguredPaths.FileName(name) == "result.json" ? set!.Result!.Name : ConfiguredPaths.FileName(name),
            IsRelative = isShare || !IsAbsolute(problem),
            Range = (node["range"]?.Members ?? []).ToDictionary(range => range.Key, Range),
            Where = written.Where,
        };
    }

    private static bool IsAbsolute(FitProblem problem) =>
        (problem.Residual ?? problem.Model.Info.Observables[0].Residual) == ResidualKind.Absolute;

    // A temperature or a pressure is written with its unit. Any other condition has none to choose.
    private static Interval Range(ConfigNode node)
    {
        bool takesUnit = node.Key is "T" or "P";
        if (takesUnit && node.Kind == JsonValueKind.String && Quantities.UnitOf(node.Text).Length > 0)
        {
            return Quantities.Read(node.Where, node.Key, node.Text, "..") is [var from, var to]
                ? new(from.Value, to.Value)
                : throw node.Wrong("a range with two ends, such as \"500..1100 C\"");
        }

        return !takesUnit && node.Items is [var low, var high]
            ? new(low.Number, high.Number)
            : throw node.Wrong(
                takesUnit ? "a range with its unit, such as \"500..1100 C\" or \"5..20 kbar\"" : "[low, high]"
            );
    }
}

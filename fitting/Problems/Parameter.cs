using Fitting.Modelling;
using Fitting.Objectives;

namespace Fitting.Problems;

/// <summary>A parameter with the model's declaration and the fit's settings merged.</summary>
/// <param name="Box">Where a global optimiser looks.</param>
internal sealed record Parameter(
    ParameterInfo Info,
    double Start,
    double Min,
    double Max,
    bool IsFree,
    Prior? Prior,
    Interval Box
)
{
    public string Name => Info.Name;

    /// <param name="starts">The values of the result that the fit builds on, if there is one.</param>
    public static Parameter[] Resolve(
        ModelInfo model,
        IReadOnlyList<string>? free,
        IReadOnlyDictionary<string, ParameterSetting> settings,
        IReadOnlyList<double>? starts
    )
    {
        if (model.Parameters.Count > Limits.Parameters)
        {
            throw new InputException(
                null,
                $"The model has {model.Parameters.Count} parameters; the limit is {Limits.Parameters}.",
                "Split the problem."
            );
        }

        if (settings.Keys.FirstOrDefault(name => model.Parameters.All(p => p.Name != name)) is { } stray)
        {
            throw Unknown(model, stray, settings[stray].Where);
        }

        HashSet<string>? freed = free?.SelectMany(pattern => Freed(model, pattern)).ToHashSet();
        Parameter Resolved(ParameterInfo info, int k)
        {
            ParameterSetting setting = settings.GetValueOrDefault(info.Name) ?? new();
            bool isFree = freed?.Contains(info.Name) ?? !info.Fixed;
            return Merge(info with { Start = starts?[k] ?? info.Start }, setting, isFree);
        }

        return [.. model.Parameters.Select(Resolved)];
    }

    // A wildcard passes over what the model fixes, unless that is all it matches.
    private static IEnumerable<string> Freed(ModelInfo model, string pattern)
    {
        var matches = model.Parameters.Where(p => Names.Matches(pattern, p.Name)).ToList();
        return matches.Count > 0
            ? matches.Where(p => !p.Fixed || matches.All(m => m.Fixed)).Select(p => p.Name)
            : throw Unknown(model, pattern, null);
    }

    private static Parameter Merge(ParameterInfo info, ParameterSetting setting, bool isFree)
    {
        double min = setting.Min ?? info.Min;
        double max = setting.Max ?? info.Max;
        if (!(min <= max))
        {
            throw new InputException(
                setting.Where,
                Invariant($"Parameter '{info.Name}' has min {min} above max {max}."),
                "Correct the bounds."
            );
        }

        double start = setting.Start ?? Math.Clamp(info.Start, min, max);
        if (!double.IsFinite(start) || start < min || start > max)
        {
            throw new InputException(
                setting.Where,
                Invariant($"Parameter '{info.Name}' starts at {start}, outside its bounds [{min}, {max}]."),
                "Move the start or the bounds."
            );
        }

        if (setting.Prior is { } prior && !(prior.Sd > 0 && double.IsFinite(prior.Sd) && double.IsFinite(prior.Mean)))
        {
            throw new InputException(
                setting.Where,
                $"The prior of '{info.Name}' needs a finite mean and an sd above 0.",
                "To allow no spread at all, fix the parameter."
            );
        }

        isFree = (!setting.Fixed ?? isFree) && min < max;
        return new(info, start, min, max, isFree, setting.Prior, SearchBox(info, setting, start, new(min, max)));
    }

    // By default 100 % about a published value, or 200 % about any other start, widened to hold the start.
    private static Interval SearchBox(ParameterInfo info, ParameterSetting setting, double start, Interval bounds)
    {
        bool published = info.Published is not (null or 0);
        double centre = published ? info.Published!.Value : start;
        double reach = centre == 0 ? 1 : Math.Abs(centre) * (published ? 1 : 2);
        Interval usual = info.Search ?? new(centre - reach, centre + reach);
        double low = setting.Search?.Min ?? setting.Min ?? Math.Min(usual.Min, Math.Min(start, bounds.Max - reach));
        double high = setting.Search?.Max ?? setting.Max ?? Math.Max(usual.Max, Math.Max(start, bounds.Min + reach));
        var box = new Interval(Math.Max(low, bounds.Min), Math.Min(high, bounds.Max));
        if (setting.Search is not null && !(box.Min < box.Max))
        {
            throw new InputException(
                setting.Where,
                $"The search box of '{info.Name}' is empty or lies outside its bounds.",
                "Write it as [low, high] within them."
            );
        }

        return box;
    }

    private static InputException Unknown(ModelInfo model, string name, string? where) =>
        new(
            where,
            $"Model '{model.Id}' has no parameter '{Names.Shorten(name)}'.",
            Names.Suggest(name, model.Parameters.Select(p => p.Name))
        );
}

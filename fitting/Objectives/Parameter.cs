using Fitting.Modelling;

namespace Fitting.Objectives;

/// <summary>A Gaussian belief about a parameter, held before the data.</summary>
public sealed record Prior(double Mean, double Sd);

/// <summary>What a fit says about one parameter. Whatever is null is left to the model.</summary>
public sealed record ParameterSetting
{
    /// <summary>The starting value, or the value to keep if the parameter is fixed.</summary>
    public double? Start { get; init; }

    /// <summary>A lower bound.</summary>
    public double? Min { get; init; }

    /// <summary>An upper bound.</summary>
    public double? Max { get; init; }

    /// <summary>
    /// Where a global optimiser looks; by default between the bounds if both are set, or else where the model says.
    /// </summary>
    public Interval? Search { get; init; }

    /// <summary>Overrides both the model and <see cref="FitProblem.Free"/>.</summary>
    public bool? Fixed { get; init; }

    /// <summary>A prior.</summary>
    public Prior? Prior { get; init; }

    /// <summary>Where the setting was written, for messages.</summary>
    public string? Where { get; init; }
}

/// <summary>A parameter with the model's declaration and the fit's settings merged.</summary>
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

        foreach (var (name, setting) in settings.Where(s => model.Parameters.All(p => p.Name != s.Key)))
        {
            throw Unknown(model, name, setting.Where);
        }

        HashSet<string>? freed = free?.SelectMany(pattern => Freed(model, pattern)).ToHashSet();
        return
        [
            .. model.Parameters.Select(
                (info, k) =>
                    Merge(
                        info with
                        {
                            Start = starts?[k] ?? info.Start,
                        },
                        settings.GetValueOrDefault(info.Name) ?? new(),
                        freed?.Contains(info.Name) ?? !info.Fixed
                    )
            ),
        ];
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
        double min = setting.Min ?? info.Min,
            max = setting.Max ?? info.Max;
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

        return new(
            info,
            start,
            min,
            max,
            (!setting.Fixed ?? isFree) && min < max,
            setting.Prior,
            SearchBox(info, setting, start, new(min, max))
        );
    }

    private static Interval SearchBox(ParameterInfo info, ParameterSetting setting, double start, Interval bounds)
    {
        double centre = info.Published is { } published and not 0 ? published : start,
            reach = centre == 0 ? 1 : Math.Abs(centre) * (centre == info.Published ? 1 : 2);
        Interval usual = info.Search ?? new(centre - reach, centre + reach);
        Interval box = setting.Search
            ?? new(
                setting.Min ?? Math.Min(usual.Min, Math.Min(start, bounds.Max - reach)),
                setting.Max ?? Math.Max(usual.Max, Math.Max(start, bounds.Min + reach))
            );
        box = new(Math.Max(box.Min, bounds.Min), Math.Min(box.Max, bounds.Max));
        return box.Min < box.Max || setting.Search is null
            ? box
            : throw new InputException(
                setting.Where,
                $"The search box of '{info.Name}' is empty or lies outside its bounds.",
                "Write it as [low, high] within them."
            );
    }

    private static InputException Unknown(ModelInfo model, string name, string? where) =>
        new(
            where,
            $"Model '{model.Id}' has no parameter '{Names.Shorten(name)}'.",
            Names.Suggest(name, model.Parameters.Select(p => p.Name))
        );
}

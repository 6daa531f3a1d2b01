using Fitting.Data;
using Fitting.Modelling;
using Fitting.Objectives;
using Fitting.Results;

namespace Fitting.Problems;

/// <summary>
/// Rewrites a problem whose parameters have a value for each label as an ordinary one: on a <see cref="SplitModel"/>,
/// with settings, patterns and a basis that name each value. What is said of a holds for a[A], unless a[A] says
/// otherwise.
/// </summary>
internal static class Splitting
{
    private const string NewLabel = "the mean of the other labels' values";

    /// <summary>Also gives the model the form that suits the fit.</summary>
    public static FitProblem Apply(FitProblem problem)
    {
        Model given = problem.Model is SplitModel earlier ? earlier.Whole : problem.Model;
        given = problem.Basis is not null && given is IRestorable restorable ? restorable.AsIn(problem.Basis) : given;
        string[] named = [.. problem.Free ?? [], .. problem.Parameters.Keys];
        Model whole = given.Specialise([.. named.Union(named.Select(ParameterSplit.Stem))], problem.Observations);
        var splitBy = SplitBy(problem, whole.Info);
        if (splitBy.Count == 0)
        {
            return problem with { Model = whole };
        }

        ScreenedRow[] rows = Screen(problem.Observations, whole);
        var fitted = splitBy.Values.Distinct().ToDictionary(by => by, by => FittedLabels(rows, by));
        var labels = fitted.ToDictionary(of => of.Key, of => Labels(problem, rows, of.Key, of.Value));
        ParameterSplit[] splits =
        [
            .. splitBy.Select(split => new ParameterSplit(split.Key, split.Value, labels[split.Value])),
        ];
        string[] Expanded(IEnumerable<string> patterns) =>
            [
                .. patterns.SelectMany(pattern =>
                    Array.Find(splits, split => split.Parameter == pattern) is { } split ? NamesOf(split) : [pattern]
                ),
            ];

        return problem with
        {
            Model = new SplitModel(whole, splits),
            Free = problem.Free is null ? null : Expanded(problem.Free),
            Parameters = Settings(problem.Parameters, splits, fitted),
            Basis = problem.Basis is { } basis ? Split(basis, splits) : null,
            Elimination = problem.Elimination is { } elimination
                ? elimination with
                {
                    Keep = Expanded(elimination.Keep),
                }
                : null,
        };
    }

    /// <summary>Refuses to hold a value for a label that the fit's basis has never seen.</summary>
    public static void CheckNewLabels(FitProblem problem, IEnumerable<Parameter> parameters)
    {
        bool IsGuessed(Parameter p) =>
            !p.IsFree
            && problem.Basis?[p.Name].Note == NewLabel
            && problem.Parameters.GetValueOrDefault(p.Name)?.Start is null;

        if (problem.Model is SplitModel && parameters.FirstOrDefault(IsGuessed) is { } guessed)
        {
            throw new InputException(
                null,
                $"The fit '{problem.Basis!.Name}' has no value of {guessed.Name} to keep.",
                "Free it, or give it a value."
            );
        }
    }

    private static string[] NamesOf(ParameterSplit split) =>
        [.. split.Labels.Select(label => ParameterSplit.NameOf(split.Parameter, label))];

    // In the model's order. A fit keeps the splits of its basis.
    private static Dictionary<string, string> SplitBy(FitProblem problem, ModelInfo model)
    {
        Dictionary<string, string> splitBy = [];
        foreach (ParameterInfo parameter in model.Parameters)
        {
            ParameterSetting? setting = problem.Parameters.GetValueOrDefault(parameter.Name);
            string? inherited = problem.Basis?.Splits?.FirstOrDefault(split => split.Parameter == parameter.Name)?.By;
            if (inherited is not null && (setting?.Per ?? inherited) != inherited)
            {
                throw new InputException(
                    setting!.Where,
                    $"The fit '{problem.Basis!.Name}' has a value of {parameter.Name} for each {inherited}.",
                    "Keep that, or start from another set."
                );
            }

            if ((setting?.Per ?? inherited) is { } by)
            {
                splitBy[parameter.Name] = by;
            }
        }

        if (
            problem.Parameters.FirstOrDefault(p =>
                p.Value.Per is not null
                && splitBy.ContainsKey(ParameterSplit.Stem(p.Key))
                && !splitBy.ContainsKey(p.Key)
            ) is
            { Key: not null } nested
        )
        {
            throw new InputException(
                nested.Value.Where,
                $"{nested.Key} is one value, and cannot be split again.",
                "Give the rows a column that combines the two labels."
            );
        }

        return splitBy;
    }

    private static ScreenedRow[] Screen(IReadOnlyList<Observation> rows, Model model)
    {
        string? WhyNotFitted(Observation adapted) =>
            adapted.Exclusion
            ?? model.Mismatch(adapted)
            ?? (adapted is { Role: Role.Calibration, Weight: > 0 } ? null : "it is held out, or has no weight");

        return [.. rows.Zip(model.Adapt(rows), (given, adapted) => new ScreenedRow(given, WhyNotFitted(adapted)))];
    }

    private static HashSet<string> FittedLabels(ScreenedRow[] rows, string by) =>
        rows.Where(row => row.WhyNotFitted is null)
            .Select(row => RowLabels.In(row.Given.Conditions, by) ?? RowLabels.Of(row.Given, by))
            .OfType<string>()
            .ToHashSet();

    // Those of the rows that will be fitted, and those that the basis has values for.
    private static string[] Labels(FitProblem problem, ScreenedRow[] rows, string by, HashSet<string> fitted)
    {
        var inherited = problem.Basis?.Splits?.FirstOrDefault(split => split.By == by)?.Labels ?? [];
        string[] labels = RowLabels.Sorted(fitted.Concat(inherited), by);
        string? where = problem.Parameters.Values.FirstOrDefault(setting => setting.Per == by)?.Where;
        if (labels.Length == 0)
        {
            RefuseLeftOutLabels(rows, by, where);
            var columns = problem.Observations.SelectMany(row => row.Conditions.Names.Concat(row.Labels?.Keys ?? []));
            throw new InputException(
                where,
                $"A parameter is to have a value for each '{Names.Shorten(by)}', which none of the fitted rows has.",
                Names.Suggest(by, columns.Append("study"))
            );
        }

        return labels.Length <= Limits.Parameters
            ? labels
            : throw new InputException(
                where,
                $"The rows have {labels.Length} values of '{by}'; the limit on parameters is {Limits.Parameters}.",
                "Split by a column with fewer values or, for studies, use \"studyEffects\"."
            );
    }

    // The column is there, but only in rows that the fit does not use.
    private static void RefuseLeftOutLabels(ScreenedRow[] rows, string by, string? where)
    {
        string? reason = Array.Find(rows, row => RowLabels.Of(row.Given, by) is not null)?.WhyNotFitted;
        if (reason is not null)
        {
            throw new InputException(
                where,
                $"A parameter is to have a value for each '{Names.Shorten(by)}', and no row that has one is fitted. "
                    + $"The first is left out: {reason}.",
                "Fit those rows on their own, or split by a label that the others have, such as \"study\"."
            );
        }
    }

    private static Dictionary<string, ParameterSetting> Settings(
        IReadOnlyDictionary<string, ParameterSetting> written,
        ParameterSplit[] splits,
        Dictionary<string, HashSet<string>> fittedLabels
    )
    {
        var settings = written.ToDictionary();
        foreach (ParameterSplit split in splits)
        {
            settings.Remove(split.Parameter, out ParameterSetting? shared);
            foreach (var (name, label) in NamesOf(split).Zip(split.Labels))
            {
                ParameterSetting own = settings.GetValueOrDefault(name) ?? new();

                // A label that only the basis has keeps its value: no row here could move it.
                bool isKept = !fittedLabels[split.By].Contains(label);
                settings[name] = new()
                {
                    Start = own.Start ?? shared?.Start,
                    Min = own.Min ?? shared?.Min,
                    Max = own.Max ?? shared?.Max,
                    Search = own.Search ?? shared?.Search,
                    Fixed = own.Fixed ?? (isKept ? true : shared?.Fixed),
                    Prior = own.Prior ?? (isKept ? null : shared?.Prior),
                    Where = own.Where ?? shared?.Where,
                };
            }
        }

        return settings;
    }

    // The same result, in which each label repeats the one value and its error.
    private static FitResult Split(FitResult result, ParameterSplit[] splits)
    {
        if (result.Parameters.Count == 0)
        {
            return result;
        }

        string[] Copies(string name) =>
            Array.Find(splits, split => split.Parameter == name) is { } split ? NamesOf(split) : [name];
        T[] Repeated<T>(IReadOnlyList<string> names, IReadOnlyList<T> values) =>
            [.. names.Zip(values).SelectMany(entry => Copies(entry.First).Select(_ => entry.Second))];
        IReadOnlyList<double>[] Both(IReadOnlyList<string> names, IReadOnlyList<IReadOnlyList<double>> matrix) =>
            [.. Repeated(names, matrix).Select(row => Repeated(names, row))];

        List<ParameterEstimate> parameters =
        [
            .. result.Parameters.SelectMany(p => Copies(p.Name).Select(name => p with { Name = name })),
        ];
        foreach (string[] names in splits.Select(NamesOf))
        {
            var known = parameters.FindAll(p => names.Contains(p.Name));
            parameters.AddRange(
                names
                    .Where(name => known.Count > 0 && !known.Exists(p => p.Name == name))
                    .Select(name => new ParameterEstimate(name, known.Average(p => p.Value))
                    {
                        Fixed = true,
                        Note = NewLabel,
                    })
            );
        }

        return result with
        {
            Parameters = parameters,
            Splits = splits,
            Covariance = result.Covariance is { Parameters: var covered } covariance
                ? new(
                    [.. covered.SelectMany(Copies)],
                    Both(covered, covariance.Matrix),
                    Both(covered, covariance.Correlation),
                    Repeated(covered, covariance.Root)
                )
                : null,
            Inherited = result.Inherited is { } inherited
                ? inherited with
                {
                    Parameters = [.. inherited.Parameters.SelectMany(Copies)],
                    Root = Repeated(inherited.Parameters, inherited.Root),
                }
                : null,

            // These name the parameters as they were.
            Profiles = [],
            Bootstrap = null,
            Posterior = null,
            Basis = result.Basis is { } basis ? Split(basis, splits) : null,
        };
    }

    private sealed record ScreenedRow(Observation Given, string? WhyNotFitted);
}

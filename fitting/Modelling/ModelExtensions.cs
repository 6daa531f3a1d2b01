using Fitting.Chemistry;
using Fitting.Data;

namespace Fitting.Modelling;

/// <summary>What can be done with any model, given its declarations.</summary>
public static class ModelExtensions
{
    /// <summary>One prediction; by default of the first observable, with the published parameters.</summary>
    /// <exception cref="InputException">A condition is missing, or the model refuses the state.</exception>
    public static double Predict(
        this Model model,
        Conditions conditions,
        string? observable = null,
        IReadOnlyList<double>? parameters = null
    )
    {
        if (
            !model.Info.Observables.Any(o => o.Name == observable && o.IsGlobal)
            && model.Obstacle(conditions) is { } reason
        )
        {
            throw new InputException(
                null,
                $"Model '{model.Info.Id}' has no value at {conditions}: {reason}.",
                "Change the conditions or the model."
            );
        }

        var query = new Query(model.OwnConditions(conditions), observable ?? model.Info.Observables[0].Name);
        if (model.Info.Observables.All(o => o.Name != query.Observable))
        {
            throw new InputException(
                null,
                $"Model '{model.Info.Id}' does not predict '{query.Observable}'.",
                Names.Suggest(query.Observable, model.Info.Observables.Select(o => o.Name))
            );
        }

        parameters ??= model.Info.PublishedValues();
        return model.Objection(query.Conditions, parameters) is { } objection
            ? throw objection
            : model.Predict([query], parameters)[0];
    }

    /// <summary>One value per query. The queries hold the model's own conditions.</summary>
    public static double[] Predict(this Model model, IReadOnlyList<Query> queries, IReadOnlyList<double> parameters)
    {
        var values = new double[queries.Count];
        model.Prepare(queries).Evaluate([.. parameters], values);
        return values;
    }

    /// <summary>The model in which each parameter has one value, if a fit split some by label; else itself.</summary>
    public static Model Whole(this Model model) => SplitModel.WholeOf(model);

    /// <summary>The first condition that the model needs and that is absent, or null.</summary>
    public static ConditionInfo? MissingCondition(this Model model, Conditions conditions)
    {
        var declared = model.Info.Conditions;
        for (int k = 0; k < declared.Count; k++)
        {
            if (
                declared[k] is { Default: null, Optional: false } needed
                && conditions.Find(needed.Name) is null
                && !(needed.Name == "P" && conditions.IsSaturated)
            )
            {
                return needed;
            }
        }

        return null;
    }

    /// <summary>Why there can be no prediction at a state, or null.</summary>
    public static string? Obstacle(this Model model, Conditions conditions) =>
        model.MissingCondition(conditions) is { } missing ? $"no value of {missing.Name}" : model.Refusal(conditions);

    /// <summary>Names the first solute in the fluid that a model does not declare; null if there is none.</summary>
    public static string? ForeignSolute(this ModelInfo model, Conditions conditions) =>
        Solutes
            .In(conditions)
            .Where(solute => model.Conditions.All(c => Solutes.FormulaOf(c.Name) != solute.Formula))
            .Select(solute => $"the fluid holds {solute.Formula}, which the model does not describe")
            .FirstOrDefault();

    /// <summary>Why the model does not describe the solid of a row, or null.</summary>
    public static string? ForeignSolid(this Model model, Observation row)
    {
        if (Solubility.SolidOf(row) is not { } solid)
        {
            return null;
        }

        string? own = model.Info.Solid
            ?? (model.Info.Observables.Any(o => QuartzSystem.Describes(o.Name)) ? QuartzSystem.Solid : null);
        return own is null or ModelInfo.AnySolid || own == solid ? null : OtherSolid(solid, own);
    }

    /// <summary>
    /// Why a row in the model's own terms cannot be set against the model whatever its parameters, or null.
    /// </summary>
    public static string? Mismatch(this Model model, Observation row)
    {
        var observables = model.Info.Observables;
        for (int k = 0; k < observables.Count; k++)
        {
            if (observables[k].Name == row.Observable)
            {
                return model.ForeignSolid(row) ?? (observables[k].IsGlobal ? null : model.Obstacle(row.Conditions));
            }
        }

        return $"the model does not predict {row.Observable}";
    }

    internal static string OtherSolid(string solid, string wanted) => $"the solid is {solid}, not {wanted}";

    /// <summary>Only the conditions that the model reads, with its defaults filled in.</summary>
    public static Conditions OwnConditions(this Model model, Conditions conditions)
    {
        var declared = model.Info.Conditions;
        int present = 0;
        for (int k = 0; k < declared.Count; k++)
        {
            conditions =
                declared[k].Default is { } value && conditions.Find(declared[k].Name) is null
                    ? conditions.With(declared[k].Name, value)
                    : conditions;
            present += conditions.Find(declared[k].Name) is null ? 0 : 1;
        }

        return present == conditions.Count ? conditions : Among(declared, conditions);

        static Conditions Among(IReadOnlyList<ConditionInfo> declared, Conditions conditions) =>
            conditions.Only(name => declared.Any(c => c.Name == name));
    }

    /// <summary>Everything to say beside a prediction: extrapolation, and the model's own notes.</summary>
    public static IEnumerable<string> AllNotes(
        this Model model,
        Conditions conditions,
        IReadOnlyList<double> parameters
    ) =>
        model
            .Info.Conditions.Select(c =>
                c.Range is { } range ? Extrapolation(conditions, c.Name, range, "the model's range") : null
            )
            .OfType<string>()
            .Concat(model.Notes(conditions, parameters));

    /// <summary>
    /// A note if a condition lies outside a range that belongs to <paramref name="owner"/>, otherwise null.
    /// </summary>
    internal static string? Extrapolation(Conditions conditions, string name, Interval range, string owner) =>
        conditions.Find(name) switch
        {
            not { } => null,
            { } value when range.Contains(value) => null,
            { } value when value < range.Min => $"extrapolated below {Display.Of(name, range.Min)}, the end of {owner}",
            _ => $"extrapolated above {Display.Of(name, range.Max)}, the end of {owner}",
        };
}

using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Results;

namespace Fitting;

/// <summary>A model with one set of parameter values: the published ones, or those of a result.</summary>
public sealed class FittedModel
{
    private readonly IReadOnlyList<CalibratedRegion> regions = [];
    private readonly ReactionRuns? runs;

    /// <summary>The model as published.</summary>
    /// <exception cref="InputException">One of its parameters has no published value.</exception>
    public FittedModel(Model model)
    {
        Model = model;
        Parameters = model.Info.Parameters.FirstOrDefault(p => p.Published is null) is { } open
            ? throw new InputException(
                null,
                $"Parameter '{open.Name}' of model '{model.Info.Id}' has no published value.",
                "Fit the model, and give the result.json as its parameters."
            )
            : model.Info.PublishedValues();
    }

    /// <summary>The model as a fit left it.</summary>
    /// <exception cref="InputException">The result is of another model, or has no parameters.</exception>
    public FittedModel(Model model, FitResult result)
    {
        model = (model as IRestorable)?.AsIn(result) ?? model;
        model = result.Splits is { } splits && model is not SplitModel ? new SplitModel(model, splits) : model;
        if (result.Parameters.Count == 0 && model.Info.Parameters.Count > 0)
        {
            throw new InputException(
                null,
                $"The fit '{result.Name}' failed and has no parameters.",
                "Use a result that converged."
            );
        }

        if (
            result.Model != model.Info.Id
            || !result
                .Parameters.Select(p => p.Name)
                .Order(StringComparer.Ordinal)
                .SequenceEqual(model.Info.Parameters.Select(p => p.Name).Order(StringComparer.Ordinal))
        )
        {
            throw new InputException(
                null,
                $"The parameters of '{result.Name}', a fit of model '{result.Model}', are not those of model "
                    + $"'{model.Info.Id}' in this form.",
                "Name the model and settings that the result was made with."
            );
        }

        runs = SplitModel.WholeOf(model) is IReactionModel ? new(result) : null;
        Model =
            runs is not null && model is SplitModel split
                ? new SplitModel(split.Whole, split.Splits) { ReleasedAt = runs.ReleasedAt }
                : model;
        Result = result;
        Parameters = [.. model.Info.Parameters.Select(p => result[p.Name].Value)];
        regions = CalibratedRegion.WithBasis(result.CalibratedRange, result.Basis);
    }

    /// <summary>The model.</summary>
    public Model Model { get; }

    /// <summary>The result that the values come from; null for the published set.</summary>
    public FitResult? Result { get; }

    /// <summary>The values, in the model's order.</summary>
    public IReadOnlyList<double> Parameters { get; }

    /// <summary>One prediction; by default of the model's first observable.</summary>
    public double Predict(Conditions conditions, string? observable = null) =>
        ForeignQuantity(new(conditions, observable ?? Model.Info.Observables[0].Name)) is { } reason
            ? throw new InputException(
                null,
                $"The fit '{Result!.Name}' has no value here: {reason}.",
                "Predict from the fit that has them."
            )
            : Model.Predict(conditions, observable, Parameters);

    /// <summary>
    /// Why a query does not suit the reaction that its labels choose, or null. Only a reaction's runs tell which
    /// species it releases, so one whose parameters were merely taken over from another fit has no equilibrium.
    /// </summary>
    public string? ForeignQuantity(Query query) =>
        Model.Info.Observables.Any(o => o.IsReversed && o.Name == query.Observable)
        && Model.Obstacle(query.Conditions) is null
        && runs?.Lacks(query.Conditions) == true
            ? "the runs of this reaction are not in this fit"
            : null;

    /// <summary>Why the model, or the fit that gave these values, is not about the solid of a row; or null.</summary>
    public string? ForeignSolid(Observation row) =>
        Result?.Solid is { } own && Solubility.SolidOf(row) is { } solid && solid != own
            ? ModelExtensions.OtherSolid(solid, own)
            : Model.ForeignSolid(row);

    /// <summary>
    /// Whether a state lies among the rows that the parameters were fitted to. Always so for published parameters,
    /// whose rows are not known.
    /// </summary>
    public bool IsCalibratedAt(Conditions conditions) =>
        !CalibratedRegion.Notes(regions, Model.Info, Model.OwnConditions(conditions)).Any();

    /// <summary>
    /// What to say beside a prediction: extrapolation beyond the model's range or the calibration rows, and the model's
    /// own notes.
    /// </summary>
    public IEnumerable<string> Notes(Conditions conditions)
    {
        Conditions own = Model.OwnConditions(conditions);
        return runs is not null && Model.Obstacle(own) is null && !runs.Lacks(own)
            ? NotesOnReaction(runs, own)
            : Model.AllNotes(own, Parameters).Concat(CalibratedRegion.Notes(regions, Model.Info, own));
    }

    // Whichever of T and the composition is not given is predicted, and is held against the same ranges.
    private IEnumerable<string> NotesOnReaction(ReactionRuns fitted, Conditions given)
    {
        string? sought =
            given.Find(ReactionRuns.Temperature) is null ? ReactionRuns.Temperature
            : ReactionRuns.FractionIn(given) is null ? fitted.ReleasedAt(given)
            : null;
        double value = sought is null ? double.NaN : Model.Predict([new Query(given, sought)], Parameters)[0];
        Conditions whole = double.IsFinite(value) ? given.With(sought!, value) : given;

        // The model has notes of its own on a composition that it is left to find.
        return Model
            .AllNotes(sought == ReactionRuns.Temperature ? whole : given, Parameters)
            .Concat(
                fitted.Extrapolations(whole, ofAll: sought is null)
                    ?? CalibratedRegion.Notes(regions, Model.Info, whole)
            );
    }
}

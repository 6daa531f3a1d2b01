using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Results;

namespace Fitting;

/// <summary>A model with one set of parameter values: the published ones, or those of a result.</summary>
public sealed class FittedModel
{
    private readonly IReadOnlyList<CalibratedRegion> regions = [];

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

        Model = model;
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
                "Use that quantity."
            )
            : Model.Predict(conditions, observable, Parameters);

    /// <summary>
    /// Why a query does not suit the reaction that its labels choose, or null. Where reactions release different
    /// species, the parameters of each hold only for the composition in which its own rows were reversed.
    /// </summary>
    public string? ForeignQuantity(Query query)
    {
        string[] reversed = [.. Model.Info.Observables.Where(o => o.IsReversed).Select(o => o.Name)];
        if (Result?.Splits is not { } splits || !reversed.Contains(query.Observable))
        {
            return null;
        }

        IEnumerable<string> Quantities(string observable, Conditions at) =>
            at.Names.Append(observable).Intersect(reversed);
        bool IsOwn(RowResult row) =>
            splits.All(split => RowLabels.In(row.Conditions, split.By) == RowLabels.In(query.Conditions, split.By));

        var byLabels = Result.Rows.ToLookup(IsOwn, row => Quantities(row.Observable, row.Conditions));
        string[] own = [.. byLabels[true].SelectMany(names => names).Distinct()];
        string[] others = [.. byLabels[false].SelectMany(names => names).Except(own)];
        return
            own.Length > 0
            && others.Intersect(Quantities(query.Observable, query.Conditions)).FirstOrDefault() is { } foreign
            ? $"this reaction was fitted in {string.Join(" and ", own)}, and not in {foreign}"
            : null;
    }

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
        return Model.AllNotes(own, Parameters).Concat(CalibratedRegion.Notes(regions, Model.Info, own));
    }
}

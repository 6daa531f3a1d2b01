using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Modelling;
using Fitting.Models;

namespace Fitting.Cli.Commands;

/// <summary>The models against which <c>data check</c> holds rows.</summary>
/// <param name="chosen">The user's own; null for the best built-in one for each row.</param>
internal sealed class ReferenceModels(FittedModel? chosen)
{
    private const string ForOtherMinerals = "dolejs-manning-2010";

    // Far beyond every range, as with a pressure in the wrong unit, a model's value says nothing.
    private const double HighestPressure = 1e5;

    // In order of preference: a row is held against the first that covers it.
    private static readonly (string Model, string Set)[] Preferred =
    [
        ("subregular", ParameterSets.Published),
        ("density", "recalibrated"),
        ("akinfiev-diamond-2009", ParameterSets.Published),
        ("evans-salt", ParameterSets.Published),
        ("van-laar", ParameterSets.Published),
    ];

    private static readonly string[] OtherMinerals = ["corundum", "calcite", "fluorite", "rutile", "fluorapatite"];

    private readonly FittedModel[] models = chosen is null ? BuiltIn() : [chosen];

    /// <summary>The value on the row's own scale; null if no model covers the row.</summary>
    public double? ValueFor(Observation row)
    {
        var able =
            row.Conditions.Find("P") > HighestPressure
                ? []
                : models.Where(model => ObservableFor(model, row) is not null).ToList();
        FittedModel? best = able.Find(model => IsInRange(model, row.Conditions))
            ?? able.Find(model => model.Model.Info.Id != "subregular")
            ?? able.FirstOrDefault();
        if (best is null)
        {
            return null;
        }

        string observable = ObservableFor(best, row)!;
        Observation predicted = row with { Observable = observable, Value = best.Predict(row.Conditions, observable) };
        return Solubility.OnScale(predicted, row.Observable).Value;
    }

    private static FittedModel[] BuiltIn() =>
        [
            .. Preferred.Select(reference => ParameterSets.Load(reference.Model, reference.Set)),
            .. OtherMinerals
                .Select(mineral =>
                    ModelCatalog.Create(ForOtherMinerals, new Dictionary<string, string> { ["mineral"] = mineral })
                )
                .Select(model => new FittedModel(model)),
        ];

    // A row of Al or Ca that names no solid could be of several, so only a model that the user chose is held against it.
    private string? ObservableFor(FittedModel fitted, Observation row)
    {
        Model model = fitted.Model;
        string? observable = model
            .Info.Observables.Where(o =>
                o.Standard && (o.Name == row.Observable || Solubility.AreOneQuantity(o.Name, row.Observable))
            )
            .OrderBy(o => o.Name != row.Observable)
            .FirstOrDefault()
            ?.Name;
        bool covers =
            observable is not null
            && (chosen is not null || model.Info.Solid is null || Solubility.SolidOf(row) is not null)
            && fitted.ForeignSolid(row) is null
            && model.Mismatch(row with { Observable = observable }) is null
            && model.Objection(model.OwnConditions(row.Conditions), fitted.Parameters) is null;
        return covers ? observable : null;
    }

    private static bool IsInRange(FittedModel fitted, Conditions conditions) =>
        fitted.Model.Info.Conditions.All(c =>
            conditions.Find(c.Name) is not { } value || c.Range?.Contains(value) != false
        ) && (Solutes.WaterFraction(conditions) == 1 || fitted.IsCalibratedAt(conditions));
}

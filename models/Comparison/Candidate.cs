using Fitting.Chemistry;
using Fitting.Modelling;

namespace Fitting.Models.Comparison;

/// <summary>A model with one set of parameters, as an entry of a <see cref="LocalComparison"/>.</summary>
/// <param name="Label">What the user calls it, such as density:published or the path of a result.</param>
/// <param name="Set">The name of a shipped set, or the path of a result.</param>
public sealed record Candidate(string Label, string Set, FittedModel Fitted)
{
    /// <summary>The solids that a built-in model describes.</summary>
    public static IReadOnlyList<string> BuiltInSolids => DolejsManning2010.Solids;

    /// <summary>The molality that it predicts; null if it is no model of solubility.</summary>
    public string? Molality =>
        Fitted.Model.Info.Observables.FirstOrDefault(o => Solubility.Dissolved(o.Name) is not null)?.Name switch
        {
            QuartzSystem.MoleFraction => QuartzSystem.Molality,
            var other => other,
        };

    /// <summary>The solid that it describes; null if neither the model nor its fit names one.</summary>
    public string? Solid =>
        Fitted.Result?.Solid ?? (Fitted.Model.Info.Solid is { } own and not ModelInfo.AnySolid ? own : null);

    /// <summary>Every set of every built-in model. A model that has a choice of solids is set to this one.</summary>
    public static IReadOnlyList<Candidate> BuiltIn(string? solid) =>
        [.. ModelCatalog.Ids.SelectMany(id => ParameterSets.Of(id).Select(set => Shipped(id, set, solid)))];

    /// <summary>The solid of the built-in model that predicts a solubility, as corundum for m_Al; or null.</summary>
    public static string? BuiltInSolidOf(string observable) =>
        BuiltInSolids.FirstOrDefault(solid =>
            Solubility.AreOneQuantity(DolejsManning2010.Of(solid)!.Info.Observables[0].Name, observable)
        );

    private static Candidate Shipped(string id, string set, string? solid)
    {
        FittedModel fitted = ParameterSets.Load(id, set);
        if (fitted is { Model: DolejsManning2010, Result: null } && DolejsManning2010.Of(solid) is { } ofThisSolid)
        {
            fitted = new(ofThisSolid);
        }

        return new($"{id}:{set}", set, fitted);
    }
}

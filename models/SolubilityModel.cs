using Fitting.Chemistry;
using Fitting.Data;
using Fitting.Derivatives;
using Fitting.Modelling;
using Fitting.Models.Fluids;

namespace Fitting.Models;

/// <summary>
/// A model of solubility that is written in molality, which is its first observable. One of quartz fits and predicts
/// mole fractions too.
/// </summary>
/// <typeparam name="TState">What the equation needs of the conditions, computed once.</typeparam>
public abstract class SolubilityModel<TState> : EquationModel<(TState State, double? WaterFraction)>
{
    /// <summary>The observables of a model of quartz.</summary>
    protected static IReadOnlyList<ObservableInfo> Observables { get; } = [Silica.Molality, Silica.MoleFraction];

    /// <inheritdoc/>
    public override IReadOnlyList<Observation> Adapt(IReadOnlyList<Observation> rows)
    {
        string molality = Info.Observables.Any(o => Silica.IsSolubility(o.Name))
            ? Silica.Molality.Name
            : Info.Observables[0].Name;
        return [.. rows.Select(row => Solubility.OnScale(row, molality))];
    }

    /// <inheritdoc/>
    public override string? Refusal(Conditions conditions) =>
        Silica.ForeignSolute(conditions, Info) ?? Water.Refusal(conditions);

    /// <inheritdoc/>
    public override IEnumerable<string> Notes(Conditions conditions, IReadOnlyList<double> parameters) =>
        Water.Notes(conditions).Concat(BrinePhases.Notes(conditions));

    /// <summary>Runs once per row.</summary>
    protected abstract TState PrepareState(Conditions conditions);

    /// <summary>The solubility in mol per kg of water.</summary>
    protected abstract T Molality<T>(in TState state, ReadOnlySpan<T> p)
        where T : unmanaged, IScalar<T>;

    /// <inheritdoc/>
    protected sealed override (TState State, double? WaterFraction) PrepareRow(Query query) =>
        (
            PrepareState(query.Conditions),
            query.Observable == Silica.MoleFraction.Name ? Silica.WaterFraction(query.Conditions) : null
        );

    /// <inheritdoc/>
    protected sealed override T Evaluate<T>(in (TState State, double? WaterFraction) row, ReadOnlySpan<T> p)
    {
        T molality = Molality(row.State, p);
        return row.WaterFraction is { } water ? Silica.ToMoleFraction(molality, water) : molality;
    }
}

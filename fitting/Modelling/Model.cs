using Fitting.Data;
using Fitting.LinearAlgebra;

namespace Fitting.Modelling;

/// <summary>One thing to predict.</summary>
public readonly record struct Query(Conditions Conditions, string Observable);

/// <summary>
/// The contract of every model, built in or not. Most derive from <see cref="EquationModel{TRow}"/>,
/// which gives exact derivatives, or from <see cref="ValueModel"/>, which takes central differences.
/// </summary>
public abstract class Model
{
    /// <summary>Parameters, conditions, observables, range and citation.</summary>
    public abstract ModelInfo Info { get; }

    /// <summary>
    /// For a model whose first observable can jump, as from one phase to another: a further observable that is smooth,
    /// about 1 far from a jump and falls to 0 at one. With it, a fit that runs into a jump can follow its edge.
    /// </summary>
    public virtual string? JumpMargin => null;

    /// <summary>Computes, once, all that does not depend on the parameters.</summary>
    public abstract IPreparedModel Prepare(IReadOnlyList<Query> queries);

    /// <summary>
    /// The rows in the model's own terms, one for one, such as molalities turned into mole fractions.
    /// A row that the model cannot describe comes back with its <see cref="Observation.Exclusion"/> set.
    /// </summary>
    public virtual IReadOnlyList<Observation> Adapt(IReadOnlyList<Observation> rows) => rows;

    /// <summary>Why the model cannot be evaluated at a state whatever its parameters, or null.</summary>
    public virtual string? Refusal(Conditions conditions) => null;

    /// <summary>Why these very parameters must not be used at a state, with what to do instead; or null.</summary>
    public virtual InputException? Objection(Conditions conditions, IReadOnlyList<double> parameters) => null;

    /// <summary>The substitute sub-models on which a prediction rests.</summary>
    public virtual IEnumerable<string> Substitutes(Query query) => Info.Substitutes;

    /// <summary>What a reader of this prediction should know beyond the model's declared range.</summary>
    public virtual IEnumerable<string> Notes(Conditions conditions, IReadOnlyList<double> parameters) => [];

    /// <summary>The form of the model that suits a fit, for a model that has several.</summary>
    /// <param name="named">The parameter names and patterns that the fit mentions.</param>
    /// <param name="rows">The fit's rows.</param>
    public virtual Model Specialise(IReadOnlyCollection<string> named, IReadOnlyList<Observation> rows) => this;

    /// <summary>What the model makes of a converged fit: further tables for its report, and warnings.</summary>
    public virtual Findings Examine(FitOutcome outcome) => new([], []);
}

/// <summary>A model bound to a list of queries. Its methods may be called from several threads at once.</summary>
public interface IPreparedModel
{
    /// <summary>The relative error of the derivatives.</summary>
    double DerivativeError => 1e-16;

    /// <summary>
    /// The same model for the use of one thread, which may leave the queries that are not wanted unwritten.
    /// </summary>
    IPreparedModel Only(IReadOnlyList<bool> wanted) => this;

    /// <summary>Writes one value per query; NaN where the model has none at these parameters.</summary>
    void Evaluate(ReadOnlySpan<double> parameters, Span<double> values);

    /// <summary>
    /// Writes the values, and in column j of <paramref name="jacobian"/> their derivatives by parameter <c>free[j]</c>.
    /// </summary>
    void Differentiate(
        ReadOnlySpan<double> parameters,
        ReadOnlySpan<int> free,
        Span<double> values,
        ColumnMatrix jacobian
    );
}
